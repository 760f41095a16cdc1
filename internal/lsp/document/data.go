package document

import (
	"os"
	"path/filepath"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/lang/ast"
)

// LeftToData reports whether a symbol is a param or an enum that only data can give.
func LeftToData(symbol *resolve.Symbol) bool {
	switch node := symbol.Node.(type) {
	case *ast.Param:
		return symbol.Kind == resolve.Param && node.Value == nil
	case *ast.Enum:
		return node.Members == nil
	}
	return false
}

// AllData returns the files that the model names, and those that were chosen in their place.
// A file of a chosen folder has the span of the name that it stands in for.
func (s *Syntax) AllData() []DataFile {
	named := s.DataFiles()
	all := named
	for _, chosen := range s.ChosenData {
		if info, err := os.Stat(chosen); err != nil || !info.IsDir() {
			all = append(all, DataFile{Path: chosen})
			continue
		}
		for _, file := range named {
			if name, err := filepath.Rel(filepath.Dir(s.File.Name), file.Path); err == nil {
				file.Path = filepath.Join(chosen, name)
				all = append(all, file)
			}
		}
	}
	return all
}
