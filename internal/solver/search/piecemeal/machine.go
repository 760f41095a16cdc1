package piecemeal

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/clique"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// pairConditions gives each condition to the task whose start it is most often seen with. Either way would be sound.
func (f *finder) pairConditions() {
	together := map[[2]ground.VarID]int{}
	for _, x := range f.exclusions {
		for _, t := range x.tasks {
			if t.when != always {
				together[[2]ground.VarID{x.tasks[0].start, t.when.v}]++
				together[[2]ground.VarID{x.tasks[1].start, t.when.v}]++
			}
		}
	}
	if len(together) == 0 {
		return
	}
	for i := range f.exclusions {
		a, b := &f.exclusions[i].tasks[0], &f.exclusions[i].tasks[1]
		asRead := together[[2]ground.VarID{a.start, a.when.v}] + together[[2]ground.VarID{b.start, b.when.v}]
		swapped := together[[2]ground.VarID{a.start, b.when.v}] + together[[2]ground.VarID{b.start, a.when.v}]
		if swapped > asRead {
			a.when, b.when = b.when, a.when
		}
	}
}

// findMachines covers the exclusions with cliques.
func (f *finder) findMachines() {
	const fewestTasks = 3
	if len(f.exclusions) == 0 {
		return
	}
	f.pairConditions()
	g := machineGraph{finder: f, tasks: []task{{}}, edgeOf: make(map[[2]core.Var]int, len(f.exclusions)), unimplied: map[int32]int{}, unreplaced: map[int32]int{}, covered: make([]bool, len(f.exclusions))}
	numbers := map[task]core.Var{}
	edges := make([][2]core.Var, len(f.exclusions))
	for i, x := range f.exclusions {
		for side, t := range x.tasks {
			if numbers[t] == 0 {
				numbers[t], g.tasks = core.Var(len(g.tasks)), append(g.tasks, t)
			}
			edges[i][side] = numbers[t]
		}
		g.edgeOf[edges[i]] = i
		g.unimplied[x.constraint]++
		g.unreplaced[x.constraint]++
	}
	f.meter.Spend(int64(30 * len(edges)))
	for _, members := range clique.Cover(f.meter, len(g.tasks), edges, fewestTasks, 0) {
		if len(members) >= fewestTasks {
			g.addMachine(members)
		}
	}
	for i, edge := range edges {
		if !g.covered[i] && g.edgeOf[edge] == i {
			g.addMachine(edge[:])
		}
	}
}

// A machineGraph has a vertex, from 1, for each task.
type machineGraph struct {
	*finder
	tasks   []task
	edgeOf  map[[2]core.Var]int // an exclusion between two tasks, in its order
	covered []bool              // by exclusion: a machine has both its tasks
	// By constraint, how many of its exclusions no machine implies yet, and no machine that replaces.
	unimplied, unreplaced map[int32]int
}

// edge returns the exclusion of two tasks, and which of its sides the first is.
func (g *machineGraph) edge(a, b core.Var) (at, side int) {
	if at, ok := g.edgeOf[[2]core.Var{a, b}]; ok {
		return at, 0
	}
	return g.edgeOf[[2]core.Var{b, a}], 1
}

// addMachine makes each task last as long as all its pairs agree.
func (g *machineGraph) addMachine(members []core.Var) {
	g.meter.Spend(int64(10 * len(members) * len(members)))
	tasks := make([]ground.Task, len(members))
	lengths := make([]int64, len(members))
	conditional := false
	for i, a := range members {
		lengths[i] = maxMagnitude
		for _, b := range members {
			if at, side := g.edge(a, b); a != b {
				lengths[i] = min(lengths[i], g.exclusions[at].lengths[side])
			}
		}
		t := g.tasks[a]
		tasks[i] = ground.Task{Start: g.variable(t.start), Length: g.Const(lengths[i])}
		if t.when != always {
			tasks[i].Present, conditional = g.test(t.when), true
		}
	}
	var implied []int32 // the constraint of each exclusion that this machine is the first to imply
	for i, a := range members {
		for j, b := range members[:i] {
			at, side := g.edge(a, b)
			if x := &g.exclusions[at]; !g.covered[at] && x.lengths[side] == lengths[i] && x.lengths[1-side] == lengths[j] {
				implied = append(implied, x.constraint)
			}
			g.covered[at] = true
		}
	}
	// Unconditional pairs are posted as well as a machine would post them.
	r := Resource{Expr: g.NoOverlap(tasks...), Replaces: conditional && 2*len(implied) == len(members)*(len(members)-1)}
	g.found.Resources = append(g.found.Resources, r)
	g.found.Implied = countDown(g.found.Implied, g.unimplied, implied)
	if r.Replaces {
		g.found.Replaced = countDown(g.found.Replaced, g.unreplaced, implied)
	}
}

// countDown lowers the count of each constraint, and appends those that reach 0.
func countDown(done []int32, counts map[int32]int, constraints []int32) []int32 {
	for _, c := range constraints {
		counts[c]--
		if counts[c] == 0 {
			done = append(done, c)
		}
	}
	return done
}

func (f *finder) test(c condition) *ground.Expr {
	v := f.variable(c.v)
	switch {
	case !v.Bool:
		return f.Binary(ground.OpEq, v, f.Const(c.value))
	case c.value == 0:
		return f.Not(v)
	case c.value == 1:
		return v
	}
	return ground.False
}
