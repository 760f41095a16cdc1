package prop

import (
	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// A Difference says that To <= From + Length where Guard holds. From and To are signs of
// different variables. Their bounds and the length are less than MaxSafeMagnitude in size.
type Difference struct {
	From, To core.Slot
	Length   int64
	Guard    core.Literal
}

// MaxSafeMagnitude bounds the numbers that can be added and subtracted a few times without a check.
const MaxSafeMagnitude = 1 << 61

// mirror returns the same constraint as it carries lower bounds.
func (d Difference) mirror() Difference {
	return Difference{d.To.Neg(), d.From.Neg(), d.Length, d.Guard}
}

// differences are those that one change sets off: they share their From, or their guard.
type differences struct{ list []Difference }

// AddDifferences adds bounds consistency on the differences.
func AddDifferences(s *core.Solver, all []Difference) {
	var guarded []Difference
	both := make([]Difference, 0, 2*len(all))
	for _, d := range all {
		both = append(both, d, d.mirror())
		if d.Guard != core.True {
			guarded = append(guarded, d, d.mirror())
		}
	}
	slots := int(core.Var(s.Vars()).Plus())
	both = SortedBy(both, slots, func(d *Difference) int { return int(d.From) })
	addRuns(both, func(a, b Difference) bool { return a.From == b.From }, func(run *differences) {
		s.OnMax(s.Add(run, core.PriorityFor(len(run.list)), false), run.list[0].From)
	})
	guarded = SortedBy(guarded, slots, func(d *Difference) int { return int(d.Guard.Slot) })
	addRuns(guarded, func(a, b Difference) bool { return a.Guard == b.Guard }, func(run *differences) {
		s.OnHolds(s.Add(run, core.Instant, true), run.list[0].Guard)
	})
	s.Work += int64(30 * len(all))
}

func addRuns(list []Difference, together func(a, b Difference) bool, add func(*differences)) {
	for len(list) > 0 {
		n := 1
		for n < len(list) && together(list[0], list[n]) {
			n++
		}
		add(&differences{list[:n]})
		list = list[n:]
	}
}

func (ds *differences) Propagate(s *core.Solver) bool {
	s.Work += int64(2 + 2*len(ds.list)/3)
	for i := range ds.list {
		d := &ds.list[i]
		switch reach := s.Max(d.From) + d.Length; {
		case reach >= s.Max(d.To):
		case s.Holds(d.Guard):
			if !s.Tighten(d.To, reach, int32(i)) {
				return false
			}
		case reach < s.Min(d.To):
			s.Narrow(d.Guard.Not(), ^int32(i))
		}
	}
	return true
}

func (ds *differences) Explain(s *core.Solver, f core.Literal, note int32) {
	if note >= 0 {
		d := &ds.list[note]
		s.Because(d.Guard)
		s.BecauseMax(d.From, f.Val-d.Length)
		return
	}
	d := &ds.list[^note]
	from := s.MaxThen(d.From)
	from += (-s.MaxThen(d.To.Neg()) - d.Length - 1 - from) / 2
	s.BecauseMax(d.From, from)
	s.BecauseMin(d.To, from+d.Length+1)
}

func (ds *differences) inequality(note int32) (terms []Term, bound int64, guard core.Literal) {
	d := ds.list[max(note, ^note)]
	return []Term{{1, d.To}, {1, d.From.Neg()}}, d.Length, d.Guard
}
