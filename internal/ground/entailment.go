package ground

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/util/checked"
)

// An Entailment tells by intervals whether an expression is sure to hold, or to fail, on the values that are left.
type Entailment struct {
	Bounds func(VarID) Interval
	// Values, if set, returns a variable's values with their gaps.
	Values func(VarID) Domain
	// Apart, if set, may know better than intervals whether two expressions have no value in common.
	Apart func(a, b *Expr) (apart, known bool)
	// Collect makes the two sides of a comparison cancel first, as in x < x + 1, at some cost.
	Collect bool

	form Linear
}

// Sure reports whether e is seen to have the wanted truth value, whatever values its variables take.
func (t *Entailment) Sure(e *Expr, want bool) bool {
	switch e.Op {
	case OpNot:
		return t.Sure(e.Args[0], !want)
	case OpAnd, OpOr:
		oneIsEnough := (e.Op == OpOr) == want
		for _, arg := range e.Args {
			if t.Sure(arg, want) == oneIsEnough {
				return oneIsEnough
			}
		}
		return !oneIsEnough
	case OpEq, OpNe:
		return t.sureOfEquality(e.Args[0], e.Args[1], (e.Op == OpEq) == want)
	case OpLe, OpLt:
		a, b := t.sides(e.Args[0], e.Args[1])
		if !want {
			a, b = b, a
		}
		return a.Hi < b.Lo || a.Hi == b.Lo && (e.Op == OpLe) == want
	case OpInSet:
		values := Domain{t.Hull(e.Args[0])}
		if t.Values != nil && e.Args[0].Op == OpVar {
			values = t.Values(e.Args[0].Var())
		}
		common := e.Set.Intersect(values)
		return want && slices.Equal(common, values) || !want && len(common) == 0
	case OpInTable:
		return !want && e.Table.Len() == 0
	case OpVar, OpConst:
		within := t.Hull(e)
		return within.Lo == within.Hi && (within.Lo != 0) == want
	default:
		return false
	}
}

func (t *Entailment) sureOfEquality(x, y *Expr, equal bool) bool {
	if !equal && t.Apart != nil {
		if apart, known := t.Apart(x, y); known {
			return apart
		}
	}
	a, b := t.sides(x, y)
	if equal {
		return a.Lo == a.Hi && a == b
	}
	return a.Hi < b.Lo || b.Hi < a.Lo
}

// sides returns intervals that compare as x and y do.
func (t *Entailment) sides(x, y *Expr) (a, b Interval) {
	if !t.Collect || !t.form.SetDifference(x, y) {
		return t.Hull(x), t.Hull(y)
	}
	a = Interval{t.form.Offset, t.form.Offset}
	for _, term := range t.form.Terms {
		atom, _ := term.Atom.Range(t.Bounds) // Hull might reuse the form
		a = a.plus(term.Coef, atom)
	}
	return a, Interval{}
}

// Hull returns an interval that holds every value that e can still take.
func (t *Entailment) Hull(e *Expr) (within Interval) {
	const deepestTest = 2 // that is tried both ways, since each level doubles the work
	switch {
	case e.Op == OpVar:
		return t.Bounds(e.Var())
	case e.Op == OpSum:
		within = Interval{e.Val, e.Val}
		for _, arg := range e.Args {
			within = within.plus(1, t.Hull(arg))
		}
	case e.Op == OpConst || !e.Bool:
		within, _ = e.Range(t.Bounds)
	case t.Sure(e, true):
		within = Interval{1, 1}
	case e.Depth > deepestTest || !t.Sure(e, false):
		within.Hi = 1
	}
	return within
}

// plus adds a multiple of another interval. An end that overflows is infinite.
func (in Interval) plus(factor int64, other Interval) Interval {
	if factor < 0 {
		other.Lo, other.Hi = other.Hi, other.Lo
	}
	return Interval{addEnd(in.Lo, factor, other.Lo, NegInf), addEnd(in.Hi, factor, other.Hi, PosInf)}
}

func addEnd(sum, factor, end, infinite int64) int64 {
	product, productFits := end, true
	if factor != 1 {
		product, productFits = checked.Mul(factor, end)
	}
	total, totalFits := checked.Add(sum, product)
	if sum == infinite || end == NegInf || end == PosInf || !productFits || !totalFits {
		return infinite
	}
	return total
}
