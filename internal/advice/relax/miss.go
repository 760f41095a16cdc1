package relax

import (
	"math/big"

	"github.com/cspc-lang/cspc/internal/compile/query"
	"github.com/cspc-lang/cspc/internal/ground"
)

// A ruler makes the expressions that say by how much constraints miss, all in one unit and on the grid.
// A comparison or range test of numbers misses by its distance from holding, and anything else by 1.
type ruler struct {
	ground.Builder
	units  *ground.Units
	grid   *query.Grid
	unit   int64
	graded bool // some miss can be other than 1

	leastStep int64 // that any constraint since this was reset misses by for each 1 of distance; 0 if one has no distance
	onReals   bool  // the current constraint is
}

func (r *ruler) miss(c ground.Constraint) *ground.Expr {
	if distance := r.units.Constants[c.Instance]; distance != nil {
		r.graded = true
		return r.Const(new(big.Rat).Mul(distance, big.NewRat(r.unit, 1)).Num().Int64())
	}
	r.onReals = r.grid.OnReals(c.Scope)
	parts := []*ground.Expr{c.Expr}
	if c.Expr.Op == ground.OpAnd {
		parts = c.Expr.Args // the two ends of a range, and the guards that keep an operand defined
	}
	var distances, others []*ground.Expr
	for _, part := range parts {
		if distance := r.distance(part); distance != nil {
			distances, r.graded = append(distances, distance), true
		} else {
			others = append(others, r.onGrid(part))
		}
	}
	if others != nil {
		r.leastStep = 0
	}
	if distances == nil {
		return r.Scale(r.unit, r.Not(r.And(others...)))
	}
	return r.If(r.And(others...), r.Sum(0, distances...), r.Const(r.unit))
}

func (r *ruler) onGrid(e *ground.Expr) *ground.Expr {
	if r.onReals {
		return r.grid.Scaled(e)
	}
	return e
}

// distance returns how far a test of numbers is from holding, or nil for any other.
func (r *ruler) distance(test *ground.Expr) *ground.Expr {
	negated := test.Op == ground.OpNot
	if negated {
		test = test.Args[0]
	}
	places, ofNumbers := r.units.Places(test)
	if !ofNumbers {
		return nil
	}
	step, strictness := r.unit, int64(1)
	for range places {
		step /= 10
	}
	if r.onReals {
		step, strictness = step/r.grid.Scale, 0
	}
	r.leastStep, test = min(r.leastStep, step), r.onGrid(test)
	x, zero := test.Args[0], r.Const(0)
	var steps *ground.Expr
	switch test.Op {
	case ground.OpEq:
		steps = r.Abs(r.Sub(x, test.Args[1]))
	case ground.OpLe:
		steps = r.Extreme(ground.OpMax, zero, r.Sub(x, test.Args[1]))
	case ground.OpLt:
		steps = r.Extreme(ground.OpMax, zero, r.Sum(strictness, r.Sub(x, test.Args[1])))
	case ground.OpInSet:
		set := *test.Set
		if negated {
			set = set.Complement()
		}
		if len(set) == 0 {
			return nil
		}
		steps = r.distanceTo(x, set)
	default:
		r.leastStep, steps = 0, r.Not(test) // numbers that must differ are one step from it
	}
	return r.Scale(step, steps)
}

func (r *ruler) distanceTo(x *ground.Expr, set ground.Domain) *ground.Expr {
	nearest := make([]*ground.Expr, len(set))
	for i, in := range set {
		sides := []*ground.Expr{r.Const(0)}
		if in.Lo != ground.NegInf {
			sides = append(sides, r.Sub(r.Const(in.Lo), x))
		}
		if in.Hi != ground.PosInf {
			sides = append(sides, r.Sub(x, r.Const(in.Hi)))
		}
		nearest[i] = r.Extreme(ground.OpMax, sides...)
	}
	return r.Extreme(ground.OpMin, nearest...)
}
