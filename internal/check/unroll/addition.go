package unroll

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// An Addition is constraints that are added to a model after it has been unrolled.
type Addition struct {
	Tree  *ast.File // whose text starts with the model's own
	Names *resolve.Names
}

// Extend returns a copy of a model with more constraints, or else their faults. The model is o's own, or one that Extend returned.
func (o *Output) Extend(ctx context.Context, model *ground.Model, addition Addition) (*ground.Model, []diag.Diagnostic) {
	return o.extend(ctx, model, addition, func(u *unroller) {
		for _, constraint := range addition.Tree.Statements {
			u.attempt(func() { u.statement(constraint) })
		}
	})
}

// extend lets add work on a copy of a model, with the names and the text of an addition.
func (o *Output) extend(ctx context.Context, model *ground.Model, addition Addition, add func(*unroller)) (*ground.Model, []diag.Diagnostic) {
	o.retained.lock.Lock()
	defer o.retained.lock.Unlock()
	u := o.retained.unroller
	defer u.restore(*u)
	extended := *model
	extended.Constraints, extended.Instances, extended.Statements = slices.Clip(model.Constraints), slices.Clip(model.Instances), slices.Clip(model.Statements)
	locals := len(addition.Names.Symbols) - len(u.values)
	u.values, u.depths = slices.Concat(u.values, make([]value, locals)), slices.Concat(u.depths, make([]int32, locals))
	u.ctx, u.model, u.Names, u.extendedText, u.solution, u.dataWords = ctx, &extended, addition.Names, addition.Tree.Source, nil, nil
	u.checked, u.invariants, u.bindings = map[ast.Node]bool{}, map[ast.Expr]value{}, nil
	u.budget, u.faults = budget{}, faults{reported: map[diag.Location]bool{}}
	u.Read = func(string, diag.Span) (*diag.File, error) {
		return nil, errors.New("an assumption cannot read a file")
	}
	clear(u.mentions[:])

	add(u)
	u.attempt(func() { u.finishAddition(len(model.Constraints)) })
	if !u.whole() {
		return nil, u.diagnostics
	}
	return &extended, nil
}

// restore forgets an addition.
func (u *unroller) restore(before unroller) {
	u.Input, u.model, u.values, u.depths, u.dataWords = before.Input, before.model, before.values, before.depths, before.dataWords
	u.checked, u.invariants, u.incomplete, u.extendedText, u.latest = before.checked, before.invariants, false, nil, nil
	clear(u.mentions[:])
}

// finishAddition is finish for the constraints from first on. Only unbounded variables make it look at the others.
func (u *unroller) finishAddition(first int) {
	m := u.model
	if !m.Finite() {
		declared := m.Declared
		u.finish()
		m.Declared = declared
		return
	}
	for i := first; i < len(m.Constraints); i++ {
		c := &m.Constraints[i]
		u.checkRange(c.Expr, c, u.statementOf(c).Span())
	}
}

// written returns the source text of a span.
func (u *unroller) written(span diag.Span) string {
	return cmp.Or(u.extendedText, u.Tree.Source).Slice(span)
}
