package plan

import (
	"errors"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Locate turns an error from solving a model into a diagnostic, if it is about a place in the model. Any other error it returns as it is.
func Locate(model *ground.Model, err error) error {
	var refusal *Refusal
	var overflow *engine.OverflowError
	var memory *engine.MemoryError
	d := diag.Diagnostic{Severity: diag.Error}
	switch {
	case errors.As(err, &refusal):
		d.Location, d.Code, d.Message = model.At(model.DeclarationOf(refusal.Var).Span), "method-refused", refusal.Error()
		d.Help = "leave out `--method`, and a method that suits is chosen"
		if errors.As(err, &memory) {
			d.Help = "allow more with `--memory`, or " + d.Help
		}
	case errors.As(err, &overflow):
		d.Location, d.Code, d.Message, d.Help = model.At(model.ObjectiveSpan), "overflow", overflow.Error(), "give the variables smaller domains"
		if overflow.Instance >= 0 {
			d.Location.Span = model.Instances[overflow.Instance].Statement.Node.Span()
		}
	case errors.Is(err, ErrInfinite):
		infinite := slices.IndexFunc(model.Vars, func(v ground.Var) bool { return !v.Domain.Finite() })
		d.Location, d.Code, d.Message = model.At(model.DeclarationOf(ground.VarID(infinite)).DomainSpan), "infinite-solutions", err.Error()
		d.Help = "give the variables finite domains, or list some solutions with `cspc run --limit N`"
	default:
		return err
	}
	return d
}
