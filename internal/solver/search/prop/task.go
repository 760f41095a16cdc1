package prop

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// A Task uses Need of a resource from Start for Length, where Present holds and Length is positive. Need is never negative.
// The starts, the total length and the total need of a resource's tasks are less than MaxTaskMagnitude in size.
type Task struct {
	Start        Point
	Length, Need core.Var
	Present      core.Literal
}

// MaxTaskMagnitude leaves room for sums of starts and lengths.
const MaxTaskMagnitude = MaxSafeMagnitude / 8

// A window is what is known of a task at the start of one propagation, with time running forwards or backwards.
// It stands for the task's first length moments, which the task covers however long it turns out to be.
type window struct {
	*Task
	start            Point // in this direction of time
	length, need     int64 // the least
	earliest, latest int64 // its earliest start and latest end
	status           status
	constant         bool // neither length, need nor presence can change
}

type status uint8

const (
	absent   status = iota // or not sure to use anything
	optional               // it uses the resource if it is present
	present
)

func (w *window) earliestEnd() int64 { return w.earliest + w.length }
func (w *window) latestStart() int64 { return w.latest - w.length }

func newWindows(s *core.Solver, tasks []Task) []window {
	windows := make([]window, len(tasks))
	for i := range tasks {
		t := &tasks[i]
		windows[i] = window{Task: t}
		windows[i].load(s)
		windows[i].constant = s.Fixed(t.Length) && s.Fixed(t.Need) && s.Holds(t.Present)
	}
	return windows
}

// load reads the task's state, with time running forwards.
func (w *window) load(s *core.Solver) {
	if !w.constant {
		w.length, w.need, w.status = s.Min(w.Length.Plus()), s.Min(w.Need.Plus()), optional
		if w.length <= 0 || w.need <= 0 || s.Fails(w.Present) {
			w.status, w.length = absent, 0
		} else if s.Holds(w.Present) {
			w.status = present
		}
	}
	w.start = w.Start
	w.earliest, w.latest = w.start.min(s), w.start.max(s)+w.length
}

// mirror reverses time.
func (w *window) mirror() {
	w.start = Point{w.start.X.Neg(), -w.start.Offset - w.length}
	w.earliest, w.latest = -w.latest, -w.earliest
}

// becauseSized gives as a reason that the task is as large as the window says, and present if it is.
func (w *window) becauseSized(s *core.Solver) {
	if w.constant {
		return
	}
	s.BecauseMin(w.Length.Plus(), w.length)
	s.BecauseMin(w.Need.Plus(), w.need)
	if w.status == present {
		s.Because(w.Present)
	}
}

// becauseStarts gives as a reason that the task, at its size, starts in lo..hi.
func (w *window) becauseStarts(s *core.Solver, lo, hi int64) {
	w.becauseSized(s)
	w.start.becauseWithin(s, lo, hi)
}

// becauseStartsFrom gives as a reason that the task, at its size, starts at lo or later.
func (w *window) becauseStartsFrom(s *core.Solver, lo int64) {
	w.becauseSized(s)
	s.BecauseMin(w.start.X, lo-w.start.Offset)
}

// canDelay reports whether anything follows from the task's not starting before a moment if it is present.
func (w *window) canDelay(s *core.Solver, to int64) bool {
	if w.status == optional {
		return to > w.latestStart()
	}
	return to > w.start.min(s)
}

// delay draws that conclusion, for the reason that is being given.
func (w *window) delay(s *core.Solver, to int64) bool {
	if w.status == present {
		return s.Conclude(s.AtLeast(w.start.X, to-w.start.Offset))
	}
	s.BecauseMax(w.start.X, to-1-w.start.Offset)
	return s.Conclude(w.Present.Not())
}

// watchTasks wakes a propagator when a task's window may have changed.
func watchTasks(s *core.Solver, id core.ID, tasks []Task, guard core.Literal) {
	s.OnHolds(id, guard)
	for _, t := range tasks {
		s.OnBounds(id, t.Start.X.Var())
		s.OnHolds(id, t.Present)
		for _, v := range [2]core.Var{t.Length, t.Need} {
			if !s.Fixed(v) {
				s.OnMax(id, v.Minus())
			}
		}
	}
}

// A ranking is items by a key. It is kept between propagations, which mostly change it little.
type ranking []ranked

type ranked struct {
	key  int64
	item int32
}

func newRanking(n int) ranking {
	r := make(ranking, n)
	for i := range r {
		r[i].item = int32(i)
	}
	return r
}

// sort is insertion sort, until that proves slower than sorting afresh.
func (r ranking) sort() {
	const movesEach = 8
	moves := movesEach * len(r)
	for i := 1; i < len(r); i++ {
		if r[i-1].key <= r[i].key {
			continue
		}
		moving, at := r[i], i
		for ; at > 0 && r[at-1].key > moving.key; at-- {
			r[at] = r[at-1]
		}
		r[at] = moving
		moves -= i - at
		if moves < 0 {
			slices.SortFunc(r, func(a, b ranked) int { return cmp.Compare(a.key, b.key) })
			return
		}
	}
}
