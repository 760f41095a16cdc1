package ground

import "slices"

// Cumulative returns the greatest total need of the tasks at any moment, which is 0 if they cover none.
func (b *Builder) Cumulative(tasks ...Task) *Expr { return b.DecimalCumulative(0, tasks...) }

// DecimalCumulative is Cumulative of needs that were written with so many decimal places, which only matters to their spelling.
func (b *Builder) DecimalCumulative(places int, tasks ...Task) *Expr {
	var args []*Expr
	for _, task := range tasks {
		args = task.appendTo(args)
	}
	return b.global(Expr{Op: OpCumulative, Val: int64(places)}, args)
}

// NeedPlaces returns the decimal places of the needs of an OpCumulative or an OpNoOverlap as written.
func (e *Expr) NeedPlaces() int { return int(e.Val) }

type cumulative struct{}

func (cumulative) Traits() Traits {
	return Traits{Name: "cumulative", Noun: "cumulative resource", Numeric: true}
}

func (cumulative) value(e *Expr, values []int64) int64 {
	peak, _ := e.Peak(values)
	return peak
}

func (cumulative) bounds(_ *Expr, args []Interval) (Interval, bool) {
	var needs []Interval
	for task := range slices.Chunk(args, taskWidth) {
		needs = append(needs, Interval{0, max(task[taskNeed].Hi, 0)})
	}
	total, fits := sumRange(needs)
	return total, fits && endsFit(args)
}

func (cumulative) parts(e *Expr) float64 { return 4 * pairsAmong(len(e.Args)/taskWidth) }

// decompose takes the greatest load at the start of a task, since a load rises nowhere else.
func (cumulative) decompose(d *Decomposer, e *Expr) *Expr {
	tasks := e.Tasks()
	active, ends := make([]*Expr, len(tasks)), make([]*Expr, len(tasks))
	for i, task := range tasks {
		active[i], ends[i] = d.active(task), d.Sum(0, task.Start, task.Length)
	}
	var loads []*Expr
	for i, starting := range tasks {
		if !d.afford(2 * len(tasks)) {
			return d.Const(0)
		}
		needs := make([]*Expr, len(tasks))
		for j, task := range tasks {
			covers := active[j]
			if j != i {
				covers = d.And(covers, d.Binary(OpLe, task.Start, starting.Start), d.Binary(OpLt, starting.Start, ends[j]))
			}
			needs[j] = d.Binary(OpMul, task.Need, covers)
		}
		loads = append(loads, d.Sum(0, needs...))
	}
	return d.Extreme(OpMax, loads...)
}
