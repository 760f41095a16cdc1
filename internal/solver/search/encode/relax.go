package encode

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/clique"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
)

// addRelaxation adds the linear relaxation, if it can see more than propagation does.
func (x *encoder) addRelaxation() {
	if x.notes == nil {
		return
	}
	x.noteLinks()
	w := newProgramWriter(x)
	telling := w.writeObjective()
	for _, sum := range x.notes.sums {
		telling = w.writeSum(sum) && len(sum.terms) > 2 || telling
	}
	for _, e := range x.notes.envelopes {
		w.writeEnvelope(e)
	}
	telling = w.writeNogoods(x.notes.nogoods) || telling
	for _, c := range x.notes.circuits {
		w.writeCircuit(c)
	}
	for _, vars := range x.distinct {
		w.writeAllDifferent(vars)
	}
	w.writeValues()
	if telling && len(w.Rows) > 0 && w.room > 0 {
		x.Relaxation = prop.AddRelaxation(x.Solver, w.LinearProgram)
	}
}

// writeObjective reports whether the objective is a sum.
func (w *programWriter) writeObjective() bool {
	x := w.encoder
	if x.Cost == 0 {
		return false
	}
	w.addTerms(x.notes.objective.terms)
	w.size += float64(max(x.Max(x.Cost), x.Max(x.Cost.Neg()), 0))
	if row, ok := w.take(x.notes.objective.bound); ok && len(row.Summands) > 0 {
		w.Objective, w.Cost = row, x.Cost
	}
	return len(w.Objective.Summands) > 1
}

// writeSum loosens a guarded sum by as much as it could be broken by. It reports whether that came to a row.
func (w *programWriter) writeSum(sum guardedForm) bool {
	const fewestGuarded = 3 // terms; guarded distances are many, and say next to nothing over fractions
	x := w.encoder
	if !x.Holds(sum.guard) {
		if !sum.guard.IsSet() || len(sum.terms) < fewestGuarded && !slices.Contains(x.Switches, sum.guard) {
			return false
		}
		excess := -sum.bound
		for _, t := range sum.terms {
			excess += t.Coef * x.Max(t.X)
		}
		w.addTruth(-max(excess, 0), sum.guard.Not())
	}
	w.addTerms(sum.terms)
	return w.atMost(sum.bound)
}

// writeEnvelope holds a variable between the mixtures of its least and of its greatest values.
func (w *programWriter) writeEnvelope(e envelope) {
	for sign, numbers := range [2][]int64{e.least, e.greatest} {
		w.addLookup(int64(1-2*sign), lookup{e.index, numbers})
		w.addValue(int64(2*sign-1), e.result)
		w.atMost(0)
	}
}

// writeNogoods writes those of two literals as cliques, of which at most one can hold. It reports whether any was larger than a pair.
func (w *programWriter) writeNogoods(nogoods [][]core.Literal) (merged bool) {
	x := w.encoder
	var literals []core.Literal
	var pairs [][2]core.Var
	numbers := map[core.Literal]core.Var{}
	number := func(f core.Literal) core.Var {
		f = f.Var().In(f.Mask() & x.Mask(f.Var()))
		if _, known := numbers[f]; !known {
			numbers[f], literals = core.Var(len(literals)), append(literals, f)
		}
		return numbers[f]
	}
	for _, nogood := range nogoods {
		x.Work += int64(10 * len(nogood))
		nogood = slices.DeleteFunc(nogood, x.Holds)
		switch {
		case slices.ContainsFunc(nogood, x.Fails):
		case slices.ContainsFunc(nogood, isBound):
			w.writeSwitchedBound(nogood)
		case len(nogood) != 2:
			w.atMostOf(len(nogood)-1, nogood)
		case nogood[0].Var() != nogood[1].Var():
			pairs = append(pairs, [2]core.Var{number(nogood[0]), number(nogood[1])})
		}
	}
	covered := map[[2]core.Var]bool{}
	for _, clique := range clique.Cover(x.Meter, len(literals), pairs, 3, 0) {
		members := make([]core.Literal, len(clique))
		for i, a := range clique {
			members[i] = literals[a]
			for _, b := range clique[:i] {
				covered[[2]core.Var{min(a, b), max(a, b)}] = true
			}
		}
		x.Work += int64(2 * len(clique) * len(clique))
		merged = w.atMostOf(1, members) && len(clique) > 2 || merged
	}
	for _, pair := range pairs {
		if a, b := min(pair[0], pair[1]), max(pair[0], pair[1]); !covered[[2]core.Var{a, b}] {
			w.atMostOf(1, []core.Literal{literals[a], literals[b]})
		}
	}
	return merged
}

func isBound(f core.Literal) bool { return !f.IsSet() }

// writeSwitchedBound writes a nogood with just one bound, as in "nothing is made unless the line is open".
func (w *programWriter) writeSwitchedBound(nogood []core.Literal) {
	at := slices.IndexFunc(nogood, isBound)
	kept := nogood[at].Not()
	reach := float64(w.encoder.Max(kept.Slot)) - float64(kept.Val)
	if slices.ContainsFunc(nogood[at+1:], isBound) || reach > prop.LargestRow {
		return
	}
	for _, f := range slices.Delete(nogood, at, at+1) {
		w.addTruth(kept.Val-w.encoder.Max(kept.Slot), f.Not())
	}
	w.addTerms([]prop.Term{{Coef: 1, X: kept.Slot}})
	w.atMost(kept.Val)
}

// writeCircuit gives each arc its sum, from which sub-tour cuts are made.
func (w *programWriter) writeCircuit(c *prop.Circuit) {
	sums := prop.CircuitSums{Nodes: len(c.Next)}
	for tail := range int32(sums.Nodes) {
		for head := int32(0); int(head) < sums.Nodes && w.room > 0; head++ {
			taken := c.Arc(tail, head)
			if w.encoder.Fails(taken) {
				continue
			}
			w.addTruth(1, taken)
			row, _ := w.take(0)
			sums.Arcs = append(sums.Arcs, prop.ArcSum{Tail: tail, Head: head, Summands: row.Summands, Constant: -row.Hi})
		}
	}
	w.Circuits = append(w.Circuits, sums)
}

// writeAllDifferent lets each value be taken once, among the variables whose values other rows tell apart.
func (w *programWriter) writeAllDifferent(vars []core.Var) {
	takers := map[int64][]core.Literal{}
	var values []int64
	for _, v := range vars {
		if _, told := w.byLabel[v]; told {
			for label, value := range w.enumOf(v).Values {
				if takers[value] == nil {
					values = append(values, value)
				}
				takers[value] = append(takers[value], w.enumOf(v).Is(label))
			}
		}
	}
	for _, value := range values {
		w.atMostOf(1, takers[value])
	}
}
