package load

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/internal/syntax/include"
	"github.com/cspc-lang/cspc/lang/diag"
)

// StdinPath stands among Options.Data for standard input.
const StdinPath = "-"

// A folder stands in for the model's own.
type folder struct {
	path string
	used bool
}

// sortData tells the folders in Options.Data from the files.
func (g *gatherer) sortData() {
	for _, path := range g.options.Data {
		if info, err := os.Stat(path); path != StdinPath && err == nil && info.IsDir() {
			g.folders = append(g.folders, folder{path: path})
		} else {
			g.dataFiles = append(g.dataFiles, path)
		}
	}
}

// readBeside reads a file that the model names at a place: from the last folder given that has it, or else from beside that place.
func (g *gatherer) readBeside(name string, at diag.Span) (*diag.File, error) {
	path, found := filepath.FromSlash(name), include.Beside(g.result.At(at).File, name)
	if filepath.IsAbs(path) {
		return g.read(found)
	}
	for i := range g.folders {
		standIn := filepath.Join(g.folders[i].path, path)
		if _, err := os.Lstat(standIn); err == nil {
			found, g.folders[i].used = standIn, true
		}
	}
	return g.read(found)
}

// readGiven reads a file of Options.Data.
func (g *gatherer) readGiven(path string) (*diag.File, error) {
	switch {
	case path != StdinPath:
		return g.read(path)
	case g.options.Stdin == nil:
		return nil, errors.New("data cannot come from standard input here")
	}
	return g.options.Stdin()
}

func (g *gatherer) read(path string) (file *diag.File, err error) {
	file = g.files[path]
	if file != nil {
		return file, nil
	}
	if !slices.Contains(g.result.Files, path) {
		g.result.Files = append(g.result.Files, path)
	}
	if g.options.Read != nil {
		file, err = g.options.Read(path)
	} else {
		file, err = text.ReadData(path, g.options.Scale)
	}
	g.files[path] = file
	return file, err
}

// afterUnrolling judges what was given by what the model turned out to read.
func (g *gatherer) afterUnrolling() {
	r := g.result
	for _, tab := range r.unrolled.TabsRead {
		r.UnusedKeys = slices.DeleteFunc(r.UnusedKeys, func(key UnusedKey) bool {
			return key.Location.File == tab.File && data.Fold(key.Key) == data.Fold(tab.Tab)
		})
	}
	r.Warnings = r.unrolled.Warnings
	// With its files misnamed, a folder would leave the model's own data in force without a word.
	for _, folder := range g.folders {
		if !folder.used && r.Model != nil {
			r.Warnings = append(r.Warnings, diag.Diagnostic{
				Location: diag.Location{File: r.Tree.Source}, Severity: diag.Warning, Code: codeUnusedKey,
				Message: fmt.Sprintf("the folder %s has none of the files that this model reads", folder.path),
				Help:    "a file there stands in only for one of the same name",
			})
		}
	}
}
