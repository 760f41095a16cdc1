package main

import (
	"maps"
	"path"
	"slices"

	"github.com/cspc-lang/cspc/internal/formats/flatzinc"
)

// minizincSolver returns a folder for MZN_SOLVER_PATH, which finds the program beside it wherever the archive is unpacked.
func minizincSolver(top, system, version string) (entries []entry, err error) {
	program := "../cspc"
	if system == "windows" {
		program += ".exe"
	}
	files, err := flatzinc.SolverFiles(program, version)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		entries = append(entries, entry{path.Join(top, "minizinc", name), 0o644, files[name]})
	}
	return entries, err
}
