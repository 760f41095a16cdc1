package relax

import (
	"math/big"

	"github.com/cspc-lang/cspc/internal/compile/query"
	"github.com/cspc-lang/cspc/internal/ground"
)

// A missBuilder makes the expressions that say by how much constraints miss, all in one unit and on the grid.
// A comparison or range test of numbers misses by its distance from holding, and anything else by 1.
type missBuilder struct {
	ground.Builder
	units  *ground.Units
	grid   *query.Grid
	unit   int64
	graded bool // some miss can be other than 1

	leastStep int64 // the least miss for each 1 of distance, among the constraints since it was reset; 0 if one has no distance
	onReals   bool  // the current constraint is on real variables
}

// miss returns nil if the miss of a constant constraint does not fit 64 bits.
func (b *missBuilder) miss(c ground.Constraint) *ground.Expr {
	if distance := b.units.Constants[c.Instance]; distance != nil {
		b.graded = true
		units := new(big.Rat).Mul(distance, big.NewRat(b.unit, 1)).Num()
		if !units.IsInt64() {
			return nil
		}
		return b.Const(units.Int64())
	}
	b.onReals = b.grid.OnReals(c.Scope)
	parts := []*ground.Expr{c.Expr}
	if c.Expr.Op == ground.OpAnd {
		parts = c.Expr.Args // the two ends of a range, and the guards that keep an operand defined
	}
	var distances, others []*ground.Expr
	for _, part := range parts {
		if distance := b.distance(part); distance != nil {
			distances, b.graded = append(distances, distance), true
		} else {
			others = append(others, b.onGrid(part))
		}
	}
	if others != nil {
		b.leastStep = 0
	}
	if distances == nil {
		return b.Scale(b.unit, b.Not(b.And(others...)))
	}
	return b.If(b.And(others...), b.Sum(0, distances...), b.Const(b.unit))
}

func (b *missBuilder) onGrid(e *ground.Expr) *ground.Expr {
	if b.onReals {
		return b.grid.Scaled(e)
	}
	return e
}

// distance returns how far a test of numbers is from holding, or nil for any other.
func (b *missBuilder) distance(test *ground.Expr) *ground.Expr {
	negated := test.Op == ground.OpNot
	if negated {
		test = test.Args[0]
	}
	places, ofNumbers := b.units.Places(test)
	if !ofNumbers {
		return nil
	}
	step, strictness := b.unit, int64(1)
	for range places {
		step /= 10
	}
	if b.onReals {
		step, strictness = step/b.grid.Scale, 0
	}
	b.leastStep, test = min(b.leastStep, step), b.onGrid(test)
	x, zero := test.Args[0], b.Const(0)
	var steps *ground.Expr
	switch test.Op {
	case ground.OpEq:
		steps = b.Abs(b.Sub(x, test.Args[1]))
	case ground.OpLe:
		steps = b.Extreme(ground.OpMax, zero, b.Sub(x, test.Args[1]))
	case ground.OpLt:
		steps = b.Extreme(ground.OpMax, zero, b.Sum(strictness, b.Sub(x, test.Args[1])))
	case ground.OpInSet:
		set := *test.Set
		if negated {
			set = set.Complement()
		}
		if len(set) == 0 {
			return nil
		}
		steps = b.distanceTo(x, set)
	default:
		b.leastStep, steps = 0, b.Not(test) // numbers that must differ are one step from it
	}
	return b.Scale(step, steps)
}

func (b *missBuilder) distanceTo(x *ground.Expr, set ground.Domain) *ground.Expr {
	nearest := make([]*ground.Expr, len(set))
	for i, in := range set {
		sides := []*ground.Expr{b.Const(0)}
		if in.Lo != ground.NegInf {
			sides = append(sides, b.Sub(b.Const(in.Lo), x))
		}
		if in.Hi != ground.PosInf {
			sides = append(sides, b.Sub(x, b.Const(in.Hi)))
		}
		nearest[i] = b.Extreme(ground.OpMax, sides...)
	}
	return b.Extreme(ground.OpMin, nearest...)
}
