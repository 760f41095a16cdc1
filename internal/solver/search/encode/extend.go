package encode

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
)

// An Extension adds variables and constraints to an encoding that is in use. Expressions may mention the
// problem's variables and those from Ref and NewVar. If the worker exports clauses, what it adds must remove no best solution.
type Extension struct {
	*ground.Builder
	x *encoder
}

// Extend calls add, and makes what it adds part of the solver. The encoding must be Extensible, and no decision may be in force.
func (e *Encoding) Extend(add func(Extension)) error {
	x := e.encoder
	x.links, x.pagedLinks, x.differences, x.apart = nil, nil, nil, nil
	x.notes, x.wantRows, x.instance = nil, false, -1
	e.Solver.Extend(func() {
		add(Extension{&x.build, x})
		x.mergeLinks()
		prop.AddLinks(x.Solver, x.links)
		prop.AddPagedLinks(x.Solver, x.pagedLinks)
		prop.AddDifferences(x.Solver, x.differences)
		prop.AddApart(x.Solver, x.apart)
		x.grow()
	})
	if x.err == nil && !x.Charge() {
		return x.Meter.Err()
	}
	return x.err
}

// NewVar adds a variable.
func (t Extension) NewVar(d ground.Domain) core.Var { return t.x.newVar(d) }

// Ref returns an expression for any variable of the solver.
func (t Extension) Ref(v core.Var) *ground.Expr { return t.x.ref(v) }

// Post adds that e holds.
func (t Extension) Post(e *ground.Expr) { t.x.post(e, true, core.True) }

// Number returns a variable that equals e.
func (t Extension) Number(e *ground.Expr) core.Var { return t.x.number(e) }

// Literal returns a literal that holds exactly when e does.
func (t Extension) Literal(e *ground.Expr) core.Literal { return t.x.truth(e) }
