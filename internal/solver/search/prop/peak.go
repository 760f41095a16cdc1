package prop

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// peakReached keeps z at most the greatest load that tasks could have if each filled its whole window.
// With timetabling under the capacity z, it makes z the peak of the load.
type peakReached struct {
	tasks   []Task
	z       core.Var
	changes []loadChange
}

type loadChange struct{ at, by int64 }

// AddPeakReached adds that z is 0 or less, or that the tasks need at least z at some moment.
func AddPeakReached(s *core.Solver, tasks []Task, z core.Var) {
	id := s.Add(&peakReached{tasks: tasks, z: z}, core.Costly, false)
	for _, t := range tasks {
		s.OnBounds(id, t.Start.X.Var())
		s.OnMax(id, t.Length.Plus())
		s.OnMax(id, t.Need.Plus())
		s.OnHolds(id, t.Present.Not())
	}
}

func (p *peakReached) Propagate(s *core.Solver) bool {
	p.changes = p.changes[:0]
	for _, t := range p.tasks {
		if length, need := s.Max(t.Length.Plus()), s.Max(t.Need.Plus()); length > 0 && !s.Fails(t.Present) {
			p.changes = append(p.changes, loadChange{t.Start.min(s), need}, loadChange{t.Start.max(s) + length, -need})
		}
	}
	slices.SortFunc(p.changes, func(a, b loadChange) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.by, b.by)) })
	s.Work += int64(12 * len(p.tasks))
	var load, peak int64
	for _, c := range p.changes {
		load += c.by
		peak = max(peak, load)
	}
	if peak >= s.Max(p.z.Plus()) {
		return true
	}
	for _, t := range p.tasks {
		if s.Fails(t.Present) {
			s.Because(t.Present.Not())
			continue
		}
		s.BecauseBounds(t.Start.X.Var())
		s.BecauseMax(t.Length.Plus(), s.Max(t.Length.Plus()))
		s.BecauseMax(t.Need.Plus(), s.Max(t.Need.Plus()))
	}
	return s.Conclude(s.AtMost(p.z.Plus(), peak))
}
