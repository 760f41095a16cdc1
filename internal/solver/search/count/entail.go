package count

import (
	"math/bits"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
)

// settled reports whether a constraint is sure to hold, whatever values its variables go on to take.
func (w *Walker) settled(constraint int32) bool {
	c := &w.Problem.Constraints[constraint]
	open, last := 0, ground.VarID(0)
	for _, v := range c.Scope {
		if w.Fixed(encode.Var(v)) {
			w.values[v] = w.Value(encode.Var(v))
		} else {
			open, last = open+1, v
		}
	}
	w.Work += int64(len(c.Scope))
	if open == 1 && w.Consistent[constraint] {
		return true
	}
	w.Work += int64(c.Expr.Size)
	v := encode.Var(last)
	if open != 1 || !w.Small(v) {
		return w.entailment.Sure(c.Expr, true)
	}
	for set := w.Mask(v); set != 0; set &= set - 1 {
		w.Work += int64(c.Expr.Size / 2)
		w.values[last] = w.Values(v)[bits.TrailingZeros64(set)]
		if !c.Expr.Holds(w.values) {
			return false
		}
	}
	return true
}

// apart tells from the values of a small variable whether a and b have none in common.
func (w *Walker) apart(a, b *ground.Expr) (apart, known bool) {
	if a.Op != ground.OpVar {
		a, b = b, a
	}
	v := encode.Var(a.Var())
	if a.Op != ground.OpVar || !w.Small(v) {
		return false, false
	}
	if b.Op == ground.OpVar && sameValues(w.Solver, v, encode.Var(b.Var())) {
		return w.Mask(v)&w.Mask(encode.Var(b.Var())) == 0, true
	}
	within := w.entailment.Hull(b)
	return within.Lo != ground.NegInf && w.Mask(v)&w.AtLeast(v.Plus(), within.Lo).Mask()&w.AtMost(v.Plus(), within.Hi).Mask() == 0, true
}

// sameValues relies on equal domains sharing their list of values.
func sameValues(s *core.Solver, small, other core.Var) bool {
	return s.Small(other) && &s.Values(small)[0] == &s.Values(other)[0]
}

func (w *Walker) bounds(v ground.VarID) ground.Interval {
	x := encode.Var(v).Plus()
	return ground.Interval{Lo: w.Min(x), Hi: w.Max(x)}
}
