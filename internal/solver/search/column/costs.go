package column

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/checked"
)

// addObjective adds all the objective's terms, and reports whether it could.
func (r *reformulator) addObjective() bool {
	for _, term := range r.Problem.Terms() {
		t := ground.Monomial{Coef: 1, Atom: term.Expr}
		if r.Problem.Objective.Maximize {
			t.Coef = -1
		}
		if !r.addTerm(t) {
			return false
		}
		in, _ := rangeOf(r.Problem, t)
		r.ceiling += in.Hi
	}
	return true
}

// addTerm gives a term of the cost to its block or to a row, and reports whether it could.
func (r *reformulator) addTerm(t ground.Monomial) bool {
	e := t.Atom
	in, magnitude := rangeOf(r.Problem, t)
	r.costMagnitude += magnitude
	if r.costMagnitude > mostCost || !r.Meter.Spend(int64(e.Size)) {
		return false
	}
	local, isAtom := r.inOneBlock(e), r.inOneBlock
	if local {
		isAtom = r.isShort
	}
	if !local || !r.shortScope(r.scope) {
		if s, function := r.read(e, !local, isAtom); s != nil && r.addRow(s) {
			own := &r.rows[r.rowOf[s.key]]
			r.tabulate(s, function, func(value, cost int64) {
				// The term's range holds every cost that it can really have.
				if at := &own.costs[value-own.lowest]; *at != forbidden {
					*at += min(max(t.Coef*cost, in.Lo), in.Hi)
				}
			})
			return true
		}
	}
	if local {
		r.output(t, costSum)
	}
	return local
}

// penalise moves into the cost a constraint that holds an objective of higher rank at its best: each unit by which that is
// missed costs far more than a term of this one. No solution costs more for that, so bounds stay valid (Lagrangian relaxation).
func (r *reformulator) penalise(held *ground.Expr) bool {
	const dominance = 30
	var excess ground.Linear
	if !excess.SetDifference(held.Args[0], held.Args[1]) || len(excess.Terms) == 0 {
		return false
	}
	dearest := 1.0
	for _, term := range r.Problem.Terms() {
		if term.Expr.Op == ground.OpScale {
			dearest = max(dearest, float64(checked.Magnitude(term.Expr.Val)))
		}
	}
	var steps []float64
	for _, t := range excess.Terms {
		steps = append(steps, float64(checked.Magnitude(t.Coef)))
	}
	slices.Sort(steps)
	weight := max(dominance*dearest/steps[len(steps)/2], 1)
	r.costMagnitude += weight * float64(checked.Magnitude(excess.Offset))
	if r.costMagnitude > mostCost || weight*steps[len(steps)-1] > mostCost {
		return false
	}
	r.leftOut--
	r.rows = append(r.rows, row{costs: []int64{int64(weight) * excess.Offset}, unit: 1}) // a constant
	return !slices.ContainsFunc(excess.Terms, func(t ground.Monomial) bool {
		return !r.addTerm(ground.Monomial{Coef: int64(weight) * t.Coef, Atom: t.Atom})
	})
}
