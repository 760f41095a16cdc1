package ground

import (
	"cmp"
	"slices"
)

// A Task covers the moments from Start to Start + Length - 1 where Present holds.
// So one whose length is 0 or less covers nothing.
type Task struct {
	Start, Length *Expr
	Need          *Expr // never negative; 1 in an OpNoOverlap
	Present       *Expr // a truth value; given to a Builder, nil stands for True
}

// The places of a task's parts in Args, where the tasks follow each other.
const (
	taskStart = iota
	taskLength
	taskNeed
	taskPresent
	taskWidth
)

var one = &Expr{Op: OpConst, Size: 1, Val: 1}

// NoOverlap returns the test that no moment lies in two of the tasks. It ignores their needs.
func (b *Builder) NoOverlap(tasks ...Task) *Expr {
	var args []*Expr
	for _, task := range tasks {
		task.Need = one
		args = task.appendTo(args)
	}
	if len(args) <= taskWidth {
		return True
	}
	return b.global(Expr{Op: OpNoOverlap}, args)
}

// appendTo lays out the task, unless it plainly never counts.
func (t Task) appendTo(args []*Expr) []*Expr {
	present := orTrue(t.Present)
	if present.IsConst(0) || t.Need.IsConst(0) || t.Length.Op == OpConst && t.Length.Val <= 0 {
		return args
	}
	return append(args, t.Start, t.Length, t.Need, present)
}

// Tasks returns the tasks of an OpNoOverlap or an OpCumulative. After a substitution, any part may be any constant.
func (e *Expr) Tasks() []Task {
	tasks := make([]Task, 0, len(e.Args)/taskWidth)
	for args := range slices.Chunk(e.Args, taskWidth) {
		tasks = append(tasks, Task{args[taskStart], args[taskLength], args[taskNeed], args[taskPresent]})
	}
	return tasks
}

// Peak returns the greatest total need of the tasks of an OpNoOverlap or an OpCumulative, and the first moment that has it.
func (e *Expr) Peak(values []int64) (peak, moment int64) {
	type change struct{ at, by int64 }
	changes := make([]change, 0, 32)
	for args := e.Args; len(args) > 0; args = args[taskWidth:] {
		if length := args[taskLength].Eval(values); length > 0 && args[taskPresent].Holds(values) {
			start, need := args[taskStart].Eval(values), args[taskNeed].Eval(values)
			changes = append(changes, change{start, need}, change{start + length, -need})
		}
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.by, b.by)) })
	var load int64
	for _, c := range changes {
		load += c.by
		if load > peak {
			peak, moment = load, c.at
		}
	}
	return peak, moment
}

// endsFit reports whether no task's end can overflow.
func endsFit(args []Interval) bool {
	for task := range slices.Chunk(args, taskWidth) {
		if _, fits := sumRange([]Interval{task[taskStart], task[taskLength]}); !fits {
			return false
		}
	}
	return true
}

// active returns the test that a task covers some moment.
func (d *Decomposer) active(t Task) *Expr {
	if d.hull(t.Length).Lo > 0 {
		return t.Present
	}
	return d.And(t.Present, d.Binary(OpLt, d.Const(0), t.Length))
}

type noOverlap struct{}

func (noOverlap) Traits() Traits {
	return Traits{Name: "no_overlap", Noun: "no overlap", Pairwise: true}
}

func (noOverlap) value(e *Expr, values []int64) int64 {
	peak, _ := e.Peak(values)
	return truth(peak <= 1)
}

func (noOverlap) bounds(_ *Expr, args []Interval) (Interval, bool) {
	return Interval{0, 1}, endsFit(args)
}

func (noOverlap) parts(e *Expr) float64 { return 2 * pairsAmong(len(e.Args)/taskWidth) }

func (noOverlap) decompose(d *Decomposer, e *Expr) *Expr {
	tasks := e.Tasks()
	idle, ends := make([]*Expr, len(tasks)), make([]*Expr, len(tasks))
	for i, task := range tasks {
		idle[i], ends[i] = d.Not(d.active(task)), d.Sum(0, task.Start, task.Length)
	}
	return d.eachPair(len(tasks), func(i, j int) *Expr {
		return d.Or(idle[i], idle[j], d.Binary(OpLe, ends[i], tasks[j].Start), d.Binary(OpLe, ends[j], tasks[i].Start))
	})
}
