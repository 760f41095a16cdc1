package encode

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/piecemeal"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
)

// tasks returns the tasks of a no_overlap or a cumulative, if their numbers are safe from overflow.
func (x *encoder) tasks(e *ground.Expr) (tasks []prop.Task, safe bool) {
	var total float64
	for _, t := range e.Tasks() {
		present := x.truth(t.Present)
		if x.Fails(present) {
			continue
		}
		start, fits := x.point(t.Start)
		task := prop.Task{Start: start, Length: x.number(t.Length), Need: x.number(t.Need), Present: present}
		total += float64(max(x.Max(task.Length.Plus()), 0)) + float64(max(x.Max(task.Need.Plus()), 0))
		if !fits || !x.isSafePoint(start) || total >= prop.MaxTaskMagnitude {
			return nil, false
		}
		tasks = append(tasks, task)
	}
	return tasks, true
}

func (x *encoder) isSafePoint(p prop.Point) bool {
	return max(x.Max(p.X), x.Max(p.X.Neg()), p.Offset, -p.Offset) < prop.MaxTaskMagnitude/2
}

// orderedPairsBudget is the most pairs of tasks in a problem that get a Boolean for their order.
const orderedPairsBudget = 150_000

// postNoOverlap also gives each pair a Boolean for its order, while they are few: those are the best things to branch on and to learn about.
func (x *encoder) postNoOverlap(e *ground.Expr, guard core.Literal) bool {
	const mostOrdered, mostOptional, fewestForSets = 120, 16, 3
	tasks, safe := x.tasks(e)
	if !safe {
		return false
	}
	n := len(tasks)
	optional := slices.ContainsFunc(tasks, func(t prop.Task) bool { return !x.Holds(t.Present) })
	ordered := n <= mostOrdered && (!optional || n <= mostOptional) && x.orderedPairs < orderedPairsBudget
	if ordered {
		x.orderedPairs += n * (n - 1) / 2
		x.post(x.decomposed(e), true, guard)
	} else {
		x.markUnordered(tasks)
	}
	if !ordered || n >= fewestForSets {
		prop.AddNoOverlap(x.Solver, tasks, guard, ordered)
		x.postWorkload(e, tasks, 1, guard)
	}
	return true
}

// postCumulative also treats the tasks that need more than half of the resource as a machine.
func (x *encoder) postCumulative(e, limit *ground.Expr, guard core.Literal) bool {
	const fewestLarge = 3
	tasks, safe := x.tasks(e)
	capacity, fits := x.point(limit)
	if !safe || !fits || !x.isSafePoint(capacity) {
		return false
	}
	prop.AddCumulative(x.Solver, tasks, capacity, guard)
	x.markUnordered(tasks)
	most := x.Max(capacity.X) + capacity.Offset
	x.postWorkload(e, tasks, most, guard)
	large := slices.DeleteFunc(slices.Clone(tasks), func(t prop.Task) bool { return 2*x.Min(t.Need.Plus()) <= max(most, 0) })
	if len(large) >= fewestLarge {
		prop.AddNoOverlap(x.Solver, large, guard, true)
	}
	return true
}

// postWorkload adds that the tasks' lengths times their needs fit the capacity times the period that they span. Where those
// depend on choices, this sum prunes before any is made, and tells the linear relaxation about the resource.
func (x *encoder) postWorkload(e *ground.Expr, tasks []prop.Task, capacity int64, guard core.Literal) {
	b := &x.build
	var loads []*ground.Expr
	var first, last, total float64
	for _, t := range tasks {
		length := float64(max(x.Max(t.Length.Plus()), 0))
		first, last = min(first, float64(x.Min(t.Start.X)+t.Start.Offset)), max(last, float64(x.Max(t.Start.X)+t.Start.Offset)+length)
		total += length * float64(x.Max(t.Need.Plus()))
	}
	const exactInFloats = 1 << 52
	if capacity <= 0 || total+float64(capacity)*(last-first) >= exactInFloats {
		return
	}
	for _, t := range e.Tasks() {
		length, need := x.hull(t.Length), x.hull(t.Need)
		if length.Hi <= 0 || float64(length.Hi)*float64(need.Hi) >= exactInFloats {
			continue
		}
		load := b.Binary(ground.OpMul, b.Binary(ground.OpMul, t.Length, t.Need), t.Present)
		if _, single := few(load, nil, 1); !single || length.Lo < 0 {
			load = b.Scale(max(length.Lo, 0)*max(need.Lo, 0), t.Present)
		}
		loads = append(loads, load)
	}
	if workload := b.Sum(0, loads...); workload.Op != ground.OpConst && len(tasks) > 0 {
		period := x.newVar(ground.Between(0, int64(last-first)))
		x.hide(period)
		prop.AddSpan(x.Solver, tasks, period)
		x.compare(ground.OpLe, workload, b.Scale(capacity, x.ref(period)), guard)
	}
}

func (x *encoder) markUnordered(tasks []prop.Task) {
	x.Unordered = append(x.Unordered, make([]bool, x.Vars()-len(x.Unordered))...)
	for _, t := range tasks {
		x.Unordered[t.Start.X.Var()] = true
	}
}

// equalCumulative declines few tasks, whose decomposition says more about a peak that must be high.
func (x *encoder) equalCumulative(e *ground.Expr, z core.Var) bool {
	const fewest = 5
	tasks, safe := x.tasks(e)
	if !safe || len(tasks) < fewest || !x.postCumulative(e, x.ref(z), core.True) {
		return false
	}
	prop.AddPeakReached(x.Solver, tasks, z)
	return true
}

// postPiecemeal posts the resources that the constraints which are always on spell out, and marks the constraints that they replace.
func (x *encoder) postPiecemeal(groupOf []int32) (replaced []bool) {
	if x.resources == nil {
		found := piecemeal.Find(x.Meter, x.Problem, func(i int) bool { return groupOf == nil || groupOf[i] < 0 })
		x.resources = &found
	}
	replaced = make([]bool, len(x.Problem.Constraints))
	for _, r := range x.resources.Resources {
		if !x.going() {
			break
		}
		if !r.Replaces {
			x.postImpliedMachine(r.Expr)
			continue
		}
		x.post(r.Expr, true, core.True)
	}
	for _, i := range x.resources.Replaced {
		replaced[i] = true
	}
	return replaced
}

// postImpliedMachine adds reasoning on sets to tasks that are kept apart in pairs. Small variables are better served by their bit matrices.
func (x *encoder) postImpliedMachine(e *ground.Expr) {
	const fewest = 3
	tasks, safe := x.tasks(e)
	if safe && len(tasks) >= fewest && slices.ContainsFunc(tasks, func(t prop.Task) bool { return !x.Small(t.Start.X.Var()) }) {
		prop.AddNoOverlap(x.Solver, tasks, core.True, true)
	}
}
