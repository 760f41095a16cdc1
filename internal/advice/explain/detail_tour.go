package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// subtour finds nodes that the rest of the conflict closes off from the others. If successors need
// only differ, some solution falls into cycles, and the solver is asked of each whether it can be left.
func (q *inquiry) subtour(part int, tour *ground.Expr) *detail {
	first, next := tour.Successors()
	node := func(i int) int64 { return first + int64(i) }
	permutation := []*ground.Expr{q.b.AllDifferent(next...)}
	for _, successor := range next {
		permutation = append(permutation, q.b.InSet(successor, ground.Between(first, node(len(next)-1))))
	}
	result := q.solve(part, nil, permutation...)
	if result.Solution.Ints == nil {
		return nil
	}
	for _, cycle := range cyclesOf(tour, result.Solution.Ints) {
		var inside []int64
		for _, i := range cycle {
			inside = append(inside, node(i))
		}
		nodes := ground.DomainOf(inside...)
		var escapes, strays, idleInside, idleOutside []*ground.Expr
		for k, i := range cycle {
			escapes = append(escapes, q.b.Not(q.b.InSet(next[i], nodes)))
			strays = append(strays, q.b.Binary(ground.OpNe, next[i], q.b.Const(inside[(k+1)%len(cycle)])))
		}
		for i, successor := range next {
			if idle := q.b.Binary(ground.OpEq, successor, q.b.Const(node(i))); nodes.Contains(node(i)) {
				idleInside = append(idleInside, idle)
			} else {
				idleOutside = append(idleOutside, idle)
			}
		}
		if tour.Op == ground.OpSubcircuit { // which does not mind nodes that are left out
			escapes = append(escapes, q.b.And(idleInside...), q.b.And(idleOutside...))
		}
		if len(cycle) < len(next) && q.refutes(part, append(slices.Clip(permutation), q.b.Or(escapes...))...) {
			forced := q.refutes(part, append(slices.Clip(permutation), q.b.Or(strays...))...)
			return q.describeSubtour(tour, cycle, forced)
		}
	}
	return nil
}

// cyclesOf returns the cycles of successors that form a permutation, as places in the list, the shortest first.
func cyclesOf(tour *ground.Expr, values []int64) (cycles [][]int) {
	first, next := tour.Successors()
	seen := make([]bool, len(next))
	for start := range next {
		var cycle []int
		for at := start; !seen[at]; at = int(next[at].Eval(values) - first) {
			seen[at], cycle = true, append(cycle, at)
		}
		if len(cycle) > 1 || len(cycle) == 1 && tour.Op == ground.OpCircuit {
			cycles = append(cycles, cycle)
		}
	}
	slices.SortStableFunc(cycles, func(a, b []int) int { return cmp.Compare(len(a), len(b)) })
	return cycles
}

func (q *inquiry) describeSubtour(tour *ground.Expr, cycle []int, forced bool) *detail {
	first, next := tour.Successors()
	spell := func(node int64) string { return strconv.FormatInt(node, 10) }
	if at := slices.IndexFunc(next, func(e *ground.Expr) bool { return e.Op == ground.OpVar }); at >= 0 {
		d := q.model.DeclarationOf(q.vars[next[at].Var()])
		if d.Kind == ground.Member && first >= 1 && first+int64(len(next))-1 <= int64(len(d.Enum.Members)) {
			spell = d.ValueText
		}
	}
	d := &detail{kind: "subtour"}
	for _, i := range cycle {
		d.names = append(d.names, spell(first+int64(i)))
	}
	missed := fmt.Sprintf("the other %s", wording.Thousands(len(next)-len(cycle)))
	if tour.Op == ground.OpSubcircuit {
		missed = "others that must be visited"
	}
	if !forced {
		d.sentence = fmt.Sprintf("no tour can both enter and leave %s, so they form a sub-tour that misses %s", d.list(), missed)
		return d
	}
	steps := d.names
	if len(steps) > mostNames {
		steps = slices.Concat(steps[:mostNames-1], []string{"…", steps[len(steps)-1]})
	}
	d.sentence = fmt.Sprintf("the sub-tour %s → %s is forced, and misses %s", strings.Join(steps, " → "), steps[0], missed)
	return d
}
