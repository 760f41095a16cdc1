package flatzinc

import (
	"embed"
	"encoding/json"
	"io/fs"
	"path"
)

//go:embed mznlib
var library embed.FS

// The names of what a folder of MiniZinc solvers holds for cspc.
const (
	ConfigurationFile = "cspc.msc"
	LibraryFolder     = "cspc"
)

// SolverFiles returns the solver configuration and library, by their slash-separated paths in a folder of solvers.
// The program's path may be relative to that folder.
func SolverFiles(program, version string) (map[string][]byte, error) {
	configuration, err := json.MarshalIndent(map[string]any{
		"id": "org.cspc-lang.cspc", "name": "cspc", "version": version,
		"description": "Picks the method that a model's structure allows",
		"executable":  []string{program, "minizinc", "solve"},
		"mznlib":      LibraryFolder,
		"tags":        []string{"cp", "lcg", "int"},
		"stdFlags":    []string{"-a", "-n", "-i", "-f", "-p", "-r", "-s", "-t", "-v"},
		"extraFlags": [][]string{
			{"--method", "The method to use, as for cspc run", "string", "auto"},
			{"--memory", "What a method's tables and caches may take", "string", "2GiB"},
			{"--size-limit", "Multiply the limits on a model's size by this", "int", "1"},
		},
		"supportsFzn": true, "needsSolns2Out": true,
	}, "", "  ")
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{ConfigurationFile: append(configuration, '\n')}
	err = fs.WalkDir(library, "mznlib", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path.Join(LibraryFolder, entry.Name())], err = library.ReadFile(name)
		}
		return err
	})
	return files, err
}
