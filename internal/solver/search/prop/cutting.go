package prop

import (
	"cmp"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph/mincut"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/simplex"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// cutting is the state of the cutting planes. They hold of every solution that the root allows, and follow the program's own rows.
type cutting struct {
	ownRows    int
	idle       []int // by cut, the solutions since it was last tight
	candidates []candidateCut
	dropped    []Row // the latest short cuts to have gone, which come back when the optimum breaks them
	rootWork   int64 // spent on rounds at the root
	fruitless  int   // visits to the root at which rounding has not raised the bound
	support    mincut.Graph
}

const leastEfficacy = 1e-4

type candidateCut struct {
	Row
	efficacy float64
}

// cut adds cutting planes and solves again, for as long as that raises the bound.
func (r *Relaxation) cut(s *core.Solver) {
	const rootRounds, nodeRounds, patience, allowance = 60, 3, 4, 300 * work.Millisecond
	if len(r.Objective.Summands) == 0 || r.verdict != simplex.Optimal {
		return
	}
	r.ageCuts(s)
	root := s.Level() == 0
	if !root || r.rootWork > allowance+s.Meter.Used()/8 {
		for round := 0; round < nodeRounds && r.verdict == simplex.Optimal && r.cutRound(s, false); round++ {
			r.optimise(s)
		}
		return
	}
	start, first := s.Meter.Used(), r.program.Objective()
	for round, stalls, reached := 0, 0, first; round < rootRounds && stalls < patience && r.verdict == simplex.Optimal; round++ {
		if s.Meter.Used()-start > allowance || !r.cutRound(s, r.fruitless < patience && !r.WithoutRounding) {
			break
		}
		r.optimise(s)
		r.ageCuts(s)
		const leastProgress = 0.02 // of all that this visit has gained
		if cost := r.program.Objective(); cost-reached <= leastProgress*(cost-first)+r.noise() {
			stalls++
		}
		reached = r.program.Objective()
	}
	r.rootWork += s.Meter.Used() - start
	if r.program.Objective()-first <= r.noise() {
		r.fruitless++
	}
}

// noise is the change of the optimum that means nothing.
func (r *Relaxation) noise() float64 { return 1e-3 + 1e-6*math.Abs(r.program.Objective()) }

// cutRound adds the cuts that the optimum breaks most, and reports whether there were any.
func (r *Relaxation) cutRound(s *core.Solver, rounding bool) bool {
	const mostPerRound, spareRows, mostParallel = 30, 100, 0.9
	r.candidates = r.candidates[:0]
	for i := range r.Circuits {
		r.findSubtours(s, &r.Circuits[i])
	}
	if rounding && len(r.candidates) == 0 && len(r.idle) < spareRows+r.ownRows/2 {
		r.findRoundings(s)
	}
	r.recall(s)
	slices.SortStableFunc(r.candidates, func(a, b candidateCut) int { return cmp.Compare(b.efficacy, a.efficacy) })
	first := len(r.Rows)
	for _, c := range r.candidates {
		alike := func(added Row) bool {
			s.Work += int64(len(added.Summands)+len(c.Summands)) / 2
			return cosine(added.Summands, c.Summands) > mostParallel
		}
		if len(r.Rows)-first < mostPerRound && !slices.ContainsFunc(r.Rows[first:], alike) {
			r.Rows, r.idle = append(r.Rows, c.Row), append(r.idle, 0)
			r.program.AddRow(c.approximate())
			r.Cuts++
		}
	}
	return len(r.Rows) > first
}

// recall makes candidates of the dropped cuts that the optimum breaks.
func (r *Relaxation) recall(s *core.Solver) {
	r.dropped = slices.DeleteFunc(r.dropped, func(row Row) bool {
		s.Work += int64(1 + len(row.Summands)/4)
		excess := r.valueOf(row.Summands) - float64(row.Hi)
		if excess <= 0 || excess < leastEfficacy*norm(row.Summands) {
			return false
		}
		r.candidates = append(r.candidates, candidateCut{row, excess / norm(row.Summands)})
		return true
	})
}

// remember keeps a cut that is not in the program, if it is short.
func (r *Relaxation) remember(row Row) {
	const longest, most = 30, 1000
	if len(row.Summands) > longest {
		return
	}
	if len(r.dropped) == most {
		r.dropped = slices.Delete(r.dropped, 0, most/4)
	}
	r.dropped = append(r.dropped, row)
}

// cosine compares two sums whose columns ascend.
func cosine(a, b []Summand) float64 {
	var product float64
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch {
		case a[i].Column < b[j].Column:
			i++
		case a[i].Column > b[j].Column:
			j++
		default:
			product, i, j = product+float64(a[i].Coef)*float64(b[j].Coef), i+1, j+1
		}
	}
	return product / (norm(a) * norm(b))
}

func norm(sum []Summand) float64 {
	var squares float64
	for _, t := range sum {
		squares += float64(t.Coef) * float64(t.Coef)
	}
	return math.Sqrt(squares)
}

// valueOf returns what a sum comes to at the optimum.
func (r *Relaxation) valueOf(sum []Summand) (value float64) {
	for _, t := range sum {
		value += float64(t.Coef) * r.program.Value(int(t.Column))
	}
	return value
}

// Merged adds up the summands of each column, and puts the columns in order. It reuses their memory.
func Merged(sum []Summand) []Summand {
	slices.SortFunc(sum, func(a, b Summand) int { return cmp.Compare(a.Column, b.Column) })
	kept := sum[:0]
	for _, t := range sum {
		if last := len(kept) - 1; last >= 0 && kept[last].Column == t.Column {
			kept[last].Coef += t.Coef
		} else {
			kept = append(kept, t)
		}
	}
	return slices.DeleteFunc(kept, func(t Summand) bool { return t.Coef == 0 })
}

// consider keeps the cut that a sum is at most bound, if the optimum breaks it and its numbers are modest.
func (r *Relaxation) consider(s *core.Solver, sum []Summand, bound int64) {
	s.Work += int64(10 + 8*len(sum))
	row := Row{Summands: slices.Clone(r.merged(sum)), Hi: bound, Size: math.Abs(float64(bound))}
	for _, t := range row.Summands {
		lo, hi := int64(0), int64(1)
		if c := r.Columns[t.Column]; c.Is == core.True {
			lo, hi = -s.RootMax(c.Var.Minus()), s.RootMax(c.Var.Plus())
			lo, hi = min(lo, r.lo[t.Column]), max(hi, r.hi[t.Column])
		}
		row.Lo += min(t.Coef*lo, t.Coef*hi)
		row.Size += 2 * math.Abs(float64(t.Coef)) * (math.Abs(float64(lo)) + math.Abs(float64(hi)))
	}
	efficacy := (r.valueOf(row.Summands) - float64(bound)) / norm(row.Summands)
	if len(row.Summands) > 0 && row.Size <= LargestRow && efficacy > leastEfficacy {
		row.Lo = min(row.Lo, row.Hi)
		r.candidates = append(r.candidates, candidateCut{row, efficacy})
	}
}

// ageCuts drops the cuts that have long been slack, and at the root also the columns that are fixed at 0, once there are enough.
func (r *Relaxation) ageCuts(s *core.Solver) {
	const idleAtRoot, idleBelow, batch = 2, 50, 20
	longestIdle, stale, dead := idleBelow, 0, 0
	isDead := func(j int) bool { return s.Level() == 0 && r.lo[j] == 0 && r.hi[j] == 0 }
	if s.Level() == 0 {
		longestIdle = idleAtRoot
		for j := range r.Columns {
			if isDead(j) {
				dead++
			}
		}
	}
	for i := range r.idle {
		r.idle[i]++
		if r.program.Tight(r.ownRows + i) {
			r.idle[i] = 0
		} else if r.idle[i] > longestIdle {
			stale++
		}
	}
	if stale < batch && dead <= len(r.Columns)/4+len(r.Rows)/2 {
		return
	}
	rows, columns := r.program.Drop(func(i int) bool { return i >= r.ownRows && r.idle[i-r.ownRows] > longestIdle }, isDead)
	for i, row := range r.Rows {
		if rows[i] == simplex.Dropped {
			r.remember(row)
		}
	}
	r.Rows, r.idle = simplex.Compact(r.Rows, rows), simplex.Compact(r.idle, rows[r.ownRows:])
	if dead > 0 {
		r.renumber(columns)
	}
}

func (r *Relaxation) renumber(columns []int32) {
	rename := func(sum *[]Summand) {
		kept := (*sum)[:0]
		for _, t := range *sum {
			if columns[t.Column] != simplex.Dropped {
				kept = append(kept, Summand{columns[t.Column], t.Coef})
			}
		}
		*sum = kept
	}
	for i := range r.Rows {
		rename(&r.Rows[i].Summands)
	}
	for i := range r.dropped {
		rename(&r.dropped[i].Summands)
	}
	rename(&r.Objective.Summands)
	for i := range r.Circuits {
		c := &r.Circuits[i]
		for k := range c.Arcs {
			rename(&c.Arcs[k].Summands)
		}
		c.Arcs = slices.DeleteFunc(c.Arcs, func(a ArcSum) bool { return len(a.Summands) == 0 && a.Constant == 0 })
	}
	r.Columns, r.lo, r.hi = simplex.Compact(r.Columns, columns), simplex.Compact(r.lo, columns), simplex.Compact(r.hi, columns)
	r.gains, r.coefs, r.last = simplex.Compact(r.gains, columns), r.coefs[:len(r.Columns)], rounding{}
}
