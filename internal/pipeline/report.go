package pipeline

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/report"
)

// Report returns the document of a solution, which is nil for an answer without one.
// Its warnings are the model's, and then any fault in the outputs.
func (m *Model) Report(solution *ground.Solution) *report.Document {
	document := report.New(m.Model, solution)
	document.Warnings = slices.Concat(m.Warnings, document.Warnings)
	for _, path := range m.Loaded.Files {
		if path != m.Source.Name && !slices.Contains(document.Data, path) {
			document.Data = append(document.Data, path)
		}
	}
	return document
}
