package prop

import "github.com/cspc-lang/cspc/internal/solver/search/core"

// span keeps z at most the time from the tasks' earliest start to their latest end, whether they are present or not.
type span struct {
	tasks []Task
	z     core.Var
}

// AddSpan adds that z is at most the time from the first start to the last end. A negative length counts as 0.
func AddSpan(s *core.Solver, tasks []Task, z core.Var) {
	id := s.Add(&span{tasks, z}, core.Costly, true)
	for _, t := range tasks {
		s.OnBounds(id, t.Start.X.Var())
		s.OnMax(id, t.Length.Plus())
	}
}

func (p *span) Propagate(s *core.Solver) bool {
	first, last := int64(MaxSafeMagnitude), int64(-MaxSafeMagnitude)
	for _, t := range p.tasks {
		first, last = min(first, t.Start.min(s)), max(last, t.Start.max(s)+max(s.Max(t.Length.Plus()), 0))
	}
	s.Work += int64(len(p.tasks))
	if last-first >= s.Max(p.z.Plus()) {
		return true
	}
	for _, t := range p.tasks {
		length := max(s.Max(t.Length.Plus()), 0)
		t.Start.becauseWithin(s, first, last-length)
		s.BecauseMax(t.Length.Plus(), length)
	}
	return s.Conclude(s.AtMost(p.z.Plus(), last-first))
}
