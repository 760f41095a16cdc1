package pipeline

import (
	"context"
	"fmt"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/readback"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/lang/diag"
)

// ReadSolution returns the values of a saved solution, which are never nil, and the warnings about it.
func (m *Model) ReadSolution(ctx context.Context, path string, options readback.Options) ([]Given, []diag.Diagnostic, error) {
	given, diagnostics, err := readback.File(ctx, m.Model, path, options)
	switch {
	case err != nil:
		return nil, nil, err
	case diag.HasErrors(diagnostics):
		return nil, nil, &InvalidError{Diagnostics: diagnostics}
	case len(given) == 0 && len(m.Vars) > 0:
		return nil, diagnostics, fmt.Errorf("%s has no value for any of the model's variables", path)
	}
	return append([]Given{}, given...), diagnostics, nil
}

// ReportChanges adds to a document the table of what a run changed, if it changed anything.
func (m *Model) ReportChanges(document *report.Document, changes []Change) {
	var cells []ground.Cell
	for _, change := range changes {
		cells = append(cells, ground.Cell{Kind: ground.TextCell, Text: m.VarName(change.Var)}, change.From, change.To)
	}
	if cells != nil {
		document.AddTable(report.ChangesTab, []string{"Variable", "From", "To"}, cells)
	}
}
