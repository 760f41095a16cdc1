package explain

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// A resource is a no_overlap, or a cumulative with its limit, in the place of a part of the conflict.
type resource struct {
	*inquiry
	part          int
	global, limit *ground.Expr
}

// overload names the tasks of a resource that matter, and the moments for which they are too much if there are such.
func (q *inquiry) overload(part int, global, limit *ground.Expr) *detail {
	r := resource{q, part, global, limit}
	all := global.Tasks()
	tasks := r.neededTasks(all)
	q.parts[part] = q.b.Constraint(r.holding(tasks), q.parts[part].Instance)
	if len(tasks) == 0 {
		return nil
	}
	d := &detail{kind: "tasks"}
	for _, task := range tasks {
		name := q.name(task.Start, task.Present, task.Length, task.Need)
		if name == "" {
			name = fmt.Sprint("the one fixed at ", task.Start.Eval(nil))
		}
		d.names = append(d.names, name)
	}
	subject := "the tasks " + d.list()
	if len(tasks) == 1 {
		subject = "the task " + d.names[0]
	}
	if reason, moments := r.reason(tasks); reason != "" {
		d.kind, d.moments, d.sentence = "overload", moments, subject+" "+reason
		return d
	}
	if len(tasks) == len(all) {
		return nil
	}
	d.sentence = fmt.Sprintf("%d of the %s tasks are enough for the conflict: %s", len(tasks), wording.Thousands(len(all)), d.list())
	return d
}

// holding returns the constraint on only some of the tasks.
func (r resource) holding(tasks []ground.Task) *ground.Expr {
	if r.global.Op == ground.OpNoOverlap {
		return r.b.NoOverlap(tasks...)
	}
	return r.b.Binary(ground.OpLe, r.b.Cumulative(tasks...), r.limit)
}

// neededTasks leaves out ever shorter runs of tasks, as long as the conflict remains.
func (r resource) neededTasks(tasks []ground.Task) []ground.Task {
	for run := max(len(tasks)/2, 1); run > 0; run /= 2 {
		for end := len(tasks); end > 0 && r.m.Err() == nil; end -= run {
			if rest := slices.Concat(tasks[:max(end-run, 0)], tasks[end:]); r.refutes(r.part, r.holding(rest)) {
				tasks = rest
			}
		}
	}
	return tasks
}

// extreme returns the least or the greatest value that the rest of the conflict leaves e, if that is quickly found.
func (r resource) extreme(e *ground.Expr, greatest bool) (value int64, found bool) {
	if e.Op == ground.OpConst {
		return e.Val, true
	}
	result := r.solve(r.part, r.b.Objective(e, greatest))
	if result.Status != engine.Optimal {
		return 0, false
	}
	return e.Eval(result.Solution.Ints), true
}

// A footprint is what the rest of the conflict forces on a task.
type footprint struct {
	window       ground.Interval // the moments that it may cover
	sure         ground.Interval // those that it must; perhaps none
	length, need int64           // at least
}

// footprint reports false unless the task is proved to take something of the resource.
func (r resource) footprint(task ground.Task) (f footprint, ok bool) {
	ok = true
	extreme := func(e *ground.Expr, greatest bool) (value int64) {
		if ok {
			value, ok = r.extreme(e, greatest)
		}
		return value
	}
	last := r.b.Sum(-1, task.Start, task.Length)
	f.length, f.need = extreme(task.Length, false), extreme(r.b.Binary(ground.OpMul, task.Need, task.Present), false)
	f.window = ground.Interval{Lo: extreme(task.Start, false), Hi: extreme(last, true)}
	f.sure = ground.Interval{Lo: extreme(task.Start, true), Hi: extreme(last, false)}
	return f, ok && f.length > 0 && f.need > 0
}

// reason says why the tasks do not fit, as the rest of a sentence about them, if a moment or a total of work shows it.
func (r resource) reason(tasks []ground.Task) (text string, moments *ground.Interval) {
	capacity, ok := r.extreme(r.limit, true)
	if !ok || capacity < 0 {
		return "", nil
	}
	window, sure := ground.Interval{Lo: ground.PosInf, Hi: ground.NegInf}, ground.Interval{Lo: ground.NegInf, Hi: ground.PosInf}
	var needs []int64
	var totalNeed int64
	totalLength, energy := new(big.Int), new(big.Int)
	for _, task := range tasks {
		f, ok := r.footprint(task)
		if !ok {
			return "", nil
		}
		window = ground.Interval{Lo: min(window.Lo, f.window.Lo), Hi: max(window.Hi, f.window.Hi)}
		sure = ground.Interval{Lo: max(sure.Lo, f.sure.Lo), Hi: min(sure.Hi, f.sure.Hi)}
		needs, totalNeed = append(needs, f.need), totalNeed+f.need
		totalLength.Add(totalLength, big.NewInt(f.length))
		energy.Add(energy, new(big.Int).Mul(big.NewInt(f.length), big.NewInt(f.need)))
	}
	slices.Sort(needs)
	all, isMachine := "all", r.global.Op == ground.OpNoOverlap
	if len(tasks) == 2 {
		all = "both"
	}
	span := big.NewInt(ground.Domain{window}.Size())
	room := new(big.Int).Mul(span, big.NewInt(capacity))
	within := fmt.Sprintf("must %s run within %s, which is %s long", all, ground.Domain{window}, span)
	switch {
	case len(tasks) == 1 && totalNeed > capacity:
		return fmt.Sprintf("alone needs %s, and there is at most %s", r.amount(big.NewInt(totalNeed)), r.amount(big.NewInt(capacity))), nil
	case sure.Lo <= sure.Hi && totalNeed > capacity:
		text = fmt.Sprintf("must %s be running at %d", all, sure.Lo)
		if !isMachine {
			text += fmt.Sprintf(", when they need %s and there is at most %s", r.amount(big.NewInt(totalNeed)), r.amount(big.NewInt(capacity)))
		}
		return text, &ground.Interval{Lo: sure.Lo, Hi: sure.Lo}
	case isMachine && totalLength.Cmp(span) > 0:
		return fmt.Sprintf("%s, but together take %s", within, totalLength), &window
	case len(needs) > 1 && needs[0]+needs[1] > capacity && totalLength.Cmp(span) > 0:
		return fmt.Sprintf("%s, but no two fit side by side, and in a row they take %s", within, totalLength), &window
	case energy.Cmp(room) > 0:
		return fmt.Sprintf("%s and so has room for %s of work (length times need), but they bring %s", within, r.amount(room), r.amount(energy)), &window
	}
	return "", nil
}

// amount spells a quantity of the resource as the model wrote it.
func (r resource) amount(n *big.Int) string {
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(r.global.NeedPlaces())), nil)
	return wording.Number(new(big.Rat).SetFrac(n, unit))
}
