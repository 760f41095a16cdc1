package ground

import (
	"context"

	"github.com/cspc-lang/cspc/lang/diag"
)

// An OutputStatement is an output as declared. It may share its name with a variable, but not with another output.
type OutputStatement struct {
	Name string
	Span diag.Span
	// Copies names the variable or the array of them that it shows unchanged, if it does.
	Copies string
}

// An OutputEvaluator works out a model's outputs. It is safe for concurrent use.
type OutputEvaluator interface {
	Evaluate(ctx context.Context, s Solution) ([]Output, error)
}

// An Output is what an output statement comes to in one solution: a table if it has Headings,
// an array if it has Axes, and otherwise one cell.
type Output struct {
	Name     string
	Axes     []Axis
	Headings []string
	Cells    []Cell // row after row
}

// OutputsAt returns a value for each of the Outputs. An error is the context's, or a [diag.Diagnostic] for a
// fault that only a solution could show; with the latter, the outputs are whole but for the cells at fault.
func (m *Model) OutputsAt(ctx context.Context, s Solution) ([]Output, error) {
	if m.Evaluator == nil {
		return nil, nil
	}
	return m.Evaluator.Evaluate(ctx, s)
}
