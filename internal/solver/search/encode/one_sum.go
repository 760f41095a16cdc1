package encode

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// postOnOneSum posts a disjunction of tests of one long sum, such as "none, or six to eight", on a variable for the sum.
// That shows propagation the range which no single test does. It reports false for any other expression.
func (x *encoder) postOnOneSum(e *ground.Expr, want bool, guard core.Literal) bool {
	var sum *ground.Expr
	allowed, ok := x.allowedValues(e, &sum)
	if !ok {
		return false
	}
	if !want {
		allowed = allowed.Complement()
	}
	b, v := &x.build, x.ref(x.number(sum))
	allowed = allowed.Intersect(ground.Domain{x.hull(sum)})
	var options []*ground.Expr
	for _, in := range allowed {
		options = append(options, b.And(b.Binary(ground.OpLe, b.Const(in.Lo), v), b.Binary(ground.OpLe, v, b.Const(in.Hi))))
	}
	if len(allowed) > 1 {
		x.post(b.InSet(v, ground.Between(allowed.Min(), allowed.Max())), true, guard)
	}
	x.post(b.Or(options...), true, guard)
	return true
}

// allowedValues returns where e holds, if it only compares a long sum with constants. It sets that sum if it is nil.
func (x *encoder) allowedValues(e *ground.Expr, sum **ground.Expr) (allowed ground.Domain, ok bool) {
	if e.Op == ground.OpAnd || e.Op == ground.OpOr || e.Op == ground.OpNot {
		for _, arg := range e.Args {
			part, ok := x.allowedValues(arg, sum)
			if !ok {
				return nil, false
			}
			if e.Op != ground.OpOr {
				part = part.Complement()
			}
			allowed = ground.Union(slices.Concat(allowed, part))
		}
		if e.Op == ground.OpAnd {
			allowed = allowed.Complement()
		}
		return allowed, true
	}
	const fewestTerms = 3
	side, allowed := testedValues(e)
	if side == nil || side.Op != ground.OpSum || len(side.Args) < fewestTerms {
		return nil, false
	}
	if *sum == nil {
		*sum = side
	}
	return allowed, x.meaningOf(side) == x.meaningOf(*sum)
}

// testedValues returns what e compares with constants, or nil, and the values of that for which e holds.
func testedValues(e *ground.Expr) (side *ground.Expr, allowed ground.Domain) {
	if e.Op == ground.OpInSet {
		return e.Args[0], *e.Set
	}
	at := slices.IndexFunc(e.Args, func(arg *ground.Expr) bool { return arg.Op == ground.OpConst })
	if !isComparison(e) || at < 0 {
		return nil, nil
	}
	c := e.Args[at].Val
	beyond := [2]ground.Domain{ground.Between(c, ground.PosInf), ground.Between(ground.NegInf, c)}
	switch e.Op {
	case ground.OpEq:
		allowed = ground.Between(c, c)
	case ground.OpNe:
		allowed = ground.Between(c, c).Complement()
	case ground.OpLe:
		allowed = beyond[at]
	default:
		allowed = beyond[1-at].Complement()
	}
	return e.Args[1-at], allowed
}
