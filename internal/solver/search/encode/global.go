package encode

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// A native is the propagators that search has of its own for a global. Each is optional, and may decline
// by returning false. What is left, such as every negated global, is decomposed.
type native struct {
	// post adds that the truth-valued e holds where the guard does.
	post func(x *encoder, e *ground.Expr, guard core.Literal) bool
	// atMost adds that the numeric e is at most limit where the guard holds.
	atMost func(x *encoder, e, limit *ground.Expr, guard core.Literal) bool
	// equal adds that z equals the numeric e.
	equal func(x *encoder, e *ground.Expr, z core.Var) bool
}

// nativeOf is the table of native propagators.
func nativeOf(op ground.Op) native {
	switch op {
	case ground.OpAllDifferent:
		return native{post: (*encoder).postAllDifferent}
	case ground.OpNoOverlap:
		return native{post: (*encoder).postNoOverlap}
	case ground.OpCumulative:
		return native{atMost: (*encoder).postCumulative, equal: (*encoder).equalCumulative}
	case ground.OpCircuit, ground.OpSubcircuit:
		return native{post: (*encoder).postCircuit}
	case ground.OpUnique:
		return native{post: (*encoder).postUnique}
	case ground.OpCountDistinct:
		return native{equal: (*encoder).equalCountDistinct}
	case ground.OpRegular:
		return native{post: (*encoder).postRegular}
	default:
		return native{}
	}
}

func (x *encoder) postGlobal(e *ground.Expr, want bool, guard core.Literal) {
	if post := nativeOf(e.Op).post; want && post != nil && post(x, e, guard) {
		return
	}
	x.post(x.decomposed(e), want, guard)
}

// postLimit posts a comparison that bounds a numeric global from above, if there is a propagator for that.
func (x *encoder) postLimit(e *ground.Expr, guard core.Literal) bool {
	global, limit, ok := x.build.AsLimit(e)
	if !ok {
		return false
	}
	atMost := nativeOf(global.Op).atMost
	return atMost != nil && atMost(x, global, limit, guard)
}

// globalNumber returns a variable that equals a numeric global. It may be into, unless that is 0.
func (x *encoder) globalNumber(e *ground.Expr, into core.Var) core.Var {
	z, propagators := x.result(e, into), nativeOf(e.Op)
	if propagators.equal != nil && propagators.equal(x, e, z) {
		return z
	}
	x.compare(ground.OpEq, x.ref(z), x.decomposed(e), core.True)
	if propagators.atMost != nil {
		propagators.atMost(x, e, x.ref(z), core.True) // redundant, but it prunes far more
	}
	return z
}

// decomposed returns the decomposition of a global, whose helpers are variables of the solver.
func (x *encoder) decomposed(e *ground.Expr) *ground.Expr {
	const bytesPerPart = 400
	if needed := bytesPerPart * e.DecompositionSize(); x.memory > 0 && needed > float64(x.memory) {
		x.failed(&engine.MemoryError{Needed: needed, Allowed: x.memory, Estimated: true})
		return ground.True
	}
	d := ground.Decomposer{Builder: &x.build, Meter: x.Meter}
	d.Bounds = func(v ground.VarID) ground.Interval {
		domain := x.domains[Var(v)]
		return ground.Interval{Lo: domain.Min(), Hi: domain.Max()}
	}
	d.Define = func(step *ground.Expr) *ground.Expr {
		helper := x.ref(x.number(step))
		if step.Bool {
			return x.build.Var(helper.Var(), ground.Bool)
		}
		return helper
	}
	return d.Decompose(e)
}
