package temporal

import (
	"math/big"

	"github.com/cspc-lang/cspc/internal/ground"
)

// floydWarshall returns the upper end of each distance, with the origin first, or nil for a contradiction.
func (d *testProblem) floydWarshall() [][]End {
	ends := make([][]End, len(d.Vars)+1)
	for p := range ends {
		ends[p] = make([]End, len(ends))
		ends[p][p].Value = new(big.Rat)
	}
	offer := func(at *End, e End) {
		if at.Value == nil || e.Value.Cmp(at.Value) < 0 || e.Value.Cmp(at.Value) == 0 && e.Open {
			*at = e
		}
	}
	for _, b := range d.meant {
		e := End{big.NewRat(b.Bound, b.Coef), b.Strict}
		if v := max(b.From, b.To); v == ground.Origin || d.Vars[v].Kind != ground.Real {
			whole := int64(20)
			for whole*b.Coef > b.Bound || b.Strict && whole*b.Coef == b.Bound {
				whole--
			}
			e = End{Value: big.NewRat(whole, 1)}
		}
		offer(&ends[b.From+1][b.To+1], e)
	}
	for via := range ends {
		for from := range ends {
			for to := range ends {
				if a, b := ends[from][via], ends[via][to]; a.Value != nil && b.Value != nil {
					offer(&ends[from][to], End{new(big.Rat).Add(a.Value, b.Value), a.Open || b.Open})
				}
			}
		}
	}
	for p := range ends {
		if ends[p][p].Value.Sign() < 0 || ends[p][p].Open {
			return nil
		}
	}
	return ends
}

// objectiveDistance reads the objective's terms as a multiple of a distance.
func (d *testProblem) objectiveDistance() ground.Distance {
	var form ground.Linear
	for _, term := range d.Terms() {
		form.Add(1, term.Expr)
	}
	form.Collect()
	goal, _ := form.Distance()
	return goal
}

// furthered returns the ends of the distance that the objective wants as long as possible.
func (d *testProblem) furthered() (from, to ground.VarID) {
	goal := d.objectiveDistance()
	if d.Problem.Objective.Maximize {
		return goal.From, goal.To
	}
	return goal.To, goal.From
}

// best returns the objective's limit, from the table of all distances.
func (d *testProblem) best(ends [][]End) End {
	from, to := d.furthered()
	best := ends[from+1][to+1]
	if !d.Problem.Objective.Maximize {
		best = best.Neg()
	}
	if best.Value != nil {
		best.Value = new(big.Rat).Mul(best.Value, big.NewRat(d.objectiveDistance().Coef, 1))
		best.Value.Add(best.Value, big.NewRat(d.Problem.Objective.Offset, 1))
	}
	return best
}
