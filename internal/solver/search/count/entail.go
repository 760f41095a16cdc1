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
	if w.Work += int64(len(c.Scope)); open == 1 && w.Consistent[constraint] {
		return true
	}
	w.Work += int64(c.Expr.Size)
	v := encode.Var(last)
	if open != 1 || !w.Small(v) {
		return w.sure(c.Expr, true)
	}
	for set := w.Mask(v); set != 0; set &= set - 1 {
		w.Work += int64(c.Expr.Size / 2)
		if w.values[last] = w.Values(v)[bits.TrailingZeros64(set)]; !c.Expr.Holds(w.values) {
			return false
		}
	}
	return true
}

// sure reports whether e is seen to have the wanted truth value in all that is left.
func (w *Walker) sure(e *ground.Expr, want bool) bool {
	switch e.Op {
	case ground.OpNot:
		return w.sure(e.Args[0], !want)
	case ground.OpAnd, ground.OpOr:
		one := (e.Op == ground.OpOr) == want
		for _, arg := range e.Args {
			if w.sure(arg, want) == one {
				return one
			}
		}
		return !one
	case ground.OpEq, ground.OpNe:
		if (e.Op == ground.OpNe) == want {
			return w.apart(e.Args[0], e.Args[1])
		}
		a, b := w.hull(e.Args[0]), w.hull(e.Args[1])
		return a.Lo == a.Hi && a == b
	case ground.OpLe, ground.OpLt:
		a, b := w.hull(e.Args[0]), w.hull(e.Args[1])
		if !want {
			a, b = b, a
		}
		return a.Hi < b.Lo || a.Hi == b.Lo && (e.Op == ground.OpLe) == want
	case ground.OpInSet:
		within := ground.Domain{w.hull(e.Args[0])}
		common := e.Set.Intersect(within)
		return want && len(common) == 1 && common[0] == within[0] || !want && len(common) == 0
	case ground.OpVar, ground.OpConst:
		within := w.hull(e)
		return within.Lo == within.Hi && (within.Lo != 0) == want
	}
	return false
}

// apart reports whether a and b are seen to have no value in common.
func (w *Walker) apart(a, b *ground.Expr) bool {
	if a.Op != ground.OpVar {
		a, b = b, a
	}
	if v := encode.Var(a.Var()); a.Op == ground.OpVar && w.Small(v) {
		if b.Op == ground.OpVar && sameValues(w.Solver, v, encode.Var(b.Var())) {
			return w.Mask(v)&w.Mask(encode.Var(b.Var())) == 0
		}
		within := w.hull(b)
		return within.Lo != ground.NegInf && w.Mask(v)&w.AtLeast(v.Plus(), within.Lo).Mask()&w.AtMost(v.Plus(), within.Hi).Mask() == 0
	}
	x, y := w.hull(a), w.hull(b)
	return x.Hi < y.Lo || y.Hi < x.Lo
}

// sameValues relies on equal domains sharing their list of values.
func sameValues(s *core.Solver, small, other core.Var) bool {
	return s.Small(other) && &s.Values(small)[0] == &s.Values(other)[0]
}

// hull returns an interval that holds every value that e can still take.
func (w *Walker) hull(e *ground.Expr) (within ground.Interval) {
	switch {
	case e.Op == ground.OpVar:
		return w.bounds(e.Var())
	case e.Op == ground.OpSum:
		within = ground.Interval{Lo: e.Val, Hi: e.Val}
		for _, arg := range e.Args {
			term := w.hull(arg)
			within = ground.Interval{Lo: within.Lo + term.Lo, Hi: within.Hi + term.Hi}
		}
	case e.Op == ground.OpConst || !e.Bool:
		within, _ = e.Range(w.bounds)
	case w.sure(e, true):
		within = ground.Interval{Lo: 1, Hi: 1}
	case e.Depth > 2 || !w.sure(e, false):
		within.Hi = 1
	}
	return within
}

func (w *Walker) bounds(v ground.VarID) ground.Interval {
	x := encode.Var(v).Plus()
	return ground.Interval{Lo: w.Min(x), Hi: w.Max(x)}
}
