package route

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Distances says how far apart nodes are, to guide heuristics. To the costs it adds the steps of the attributes that the other terms
// mention, such as times of return. If that tells no arcs apart, it looks inside those terms, then at all attributes, and then at limits.
func (r *Route) Distances(m *work.Meter, costs [][]int64, others []ground.Term) [][]int64 {
	distances := make([][]int64, len(costs))
	for tail, row := range costs {
		distances[tail] = slices.Clone(row)
	}
	r.addSteps(m, distances, r.familiesIn(m, others))
	if r.isFlat(distances) {
		var exprs []*ground.Expr
		for _, term := range others {
			exprs = append(exprs, term.Expr)
		}
		r.addLookups(m, distances, exprs)
	}
	if r.isFlat(distances) {
		r.addSteps(m, distances, slices.Repeat([]bool{true}, r.Families))
	}
	if r.isFlat(distances) {
		var limited []*ground.Expr
		for _, c := range r.problem.Constraints {
			if (c.Expr.Op == ground.OpLe || c.Expr.Op == ground.OpLt) && len(c.Scope) > 1 {
				limited = append(limited, c.Expr.Args[0])
			}
		}
		r.addLookups(m, distances, limited)
	}
	return distances
}

// isFlat reports whether the arcs of each tail to other nodes are all alike.
func (r *Route) isFlat(distances [][]int64) bool {
	last := ends{noNode, noNode}
	for at := range r.possibleArcs() {
		if at[0] == at[1] {
			continue
		}
		if at[0] == last[0] && distances[at[0]][at[1]] != distances[last[0]][last[1]] {
			return false
		}
		last = at
	}
	return true
}

// familiesIn marks the families of the attributes that terms mention.
func (r *Route) familiesIn(m *work.Meter, terms []ground.Term) []bool {
	mentioned, families := map[ground.VarID]bool{}, make([]bool, r.Families)
	for _, term := range terms {
		for _, v := range term.Scope {
			mentioned[v] = true
		}
	}
	for _, d := range r.shorthands {
		if mentioned[d.Var] {
			mentioned[d.Expr.AppendScope(nil)[0]] = true
		}
	}
	for _, c := range r.conditions(m) {
		families[c.Family] = families[c.Family] || mentioned[c.Target]
	}
	return families
}

// addSteps adds for each arc the most by which it raises an attribute of these families.
func (r *Route) addSteps(m *work.Meter, distances [][]int64, families []bool) {
	for at, arc := range r.possibleArcs() {
		var step int64
		for _, c := range arc.Conditions {
			if c.Target != NoTarget && families[c.Family] {
				step = max(step, c.Offset)
			}
		}
		distances[at[0]][at[1]] += step
	}
	m.Spend(int64(len(distances) * len(distances)))
}

// addLookups adds the entries of the tables that expressions look up by a link alone. Numbers may wrap round, which only misleads.
func (r *Route) addLookups(m *work.Meter, distances [][]int64, exprs []*ground.Expr) {
	var lookups []ground.Term
	var visit func(e *ground.Expr)
	visit = func(e *ground.Expr) {
		if e.Op == ground.OpElement && e.Args[1].ConstantList() {
			lookups = append(lookups, ground.Term{Expr: e, Scope: e.AppendScope(nil)})
			return
		}
		for _, arg := range e.Args {
			visit(arg)
		}
	}
	for _, e := range exprs {
		visit(e)
		m.Spend(int64(e.Size))
	}
	entries, _ := r.Costs(m, lookups)
	for at := range r.possibleArcs() {
		distances[at[0]][at[1]] += entries[at[0]][at[1]]
	}
}
