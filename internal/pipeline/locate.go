package pipeline

import (
	"errors"
	"slices"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/compile/query"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Locate adds a diagnostic to an error from solving, if that is about a place in the model.
func (m *Model) Locate(err error) error {
	var refusal *plan.Refusal
	var overflow *engine.OverflowError
	var memory *engine.MemoryError
	d := diag.Diagnostic{Severity: diag.Error}
	switch {
	case errors.As(err, new(*locatedError)):
		return err
	case errors.As(err, &refusal):
		d.Location, d.Code, d.Message = m.At(m.DeclarationOf(refusal.Var).Span), "method-refused", refusal.Error()
		d.Help = "leave out `--method`, and a method that suits is chosen"
		if errors.As(err, &memory) {
			d.Help = "allow more with `--memory`, or " + d.Help
		}
	case errors.As(err, &overflow):
		d.Location, d.Code, d.Message, d.Help = m.At(m.ObjectiveSpan), "overflow", overflow.Error(), "give the variables smaller domains"
		if overflow.Instance >= 0 {
			d.Location.Span = m.Instances[overflow.Instance].Statement.Node.Span()
		}
	case errors.Is(err, plan.ErrInfinite):
		infinite := slices.IndexFunc(m.Vars, func(v ground.Var) bool { return !v.Domain.Finite() })
		d.Location, d.Code, d.Message = m.At(m.DeclarationOf(ground.VarID(infinite)).DomainSpan), "infinite-solutions", err.Error()
		d.Help = "give the variables finite domains, or list some solutions with `cspc run --limit N`"
	case errors.Is(err, query.ErrNoBest):
		d.Location, d.Code, d.Message = m.At(m.ObjectiveSpan), "no-best", err.Error()
		d.Help = "bound the objective, or leave out `--at-best`"
	default:
		return err
	}
	return &locatedError{d, err}
}

// A locatedError is both a diagnostic and the error that it describes.
type locatedError struct {
	diag.Diagnostic
	cause error
}

func (e *locatedError) Unwrap() []error { return []error{e.Diagnostic, e.cause} }
