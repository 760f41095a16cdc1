package prop

import "github.com/cspc-lang/cspc/internal/solver/search/core"

// apart says that x, once fixed, differs from each of the others. It moves a bound of theirs that stands on its value.
type apart struct {
	x      core.Slot
	others []Point
}

// AddApart adds that in each difference, which has no guard, To is not From + Length.
func AddApart(s *core.Solver, pairs []Difference) {
	of := map[core.Slot]*apart{}
	for _, d := range pairs {
		for _, side := range [2]Difference{d, {From: d.To, To: d.From, Length: -d.Length}} {
			if of[side.To] == nil {
				of[side.To] = &apart{x: side.To}
				s.OnFixed(s.Add(of[side.To], core.Instant, true), side.To.Var())
			}
			of[side.To].others = append(of[side.To].others, Point{side.From, side.Length})
		}
	}
	s.Work += int64(10 * len(pairs))
}

func (a *apart) Propagate(s *core.Solver) bool {
	if !s.Fixed(a.x.Var()) {
		return true
	}
	s.Work += int64(len(a.others))
	for _, other := range a.others {
		value := s.Max(a.x) - other.Offset
		x := other.X
		if s.Max(x) != value {
			x, value = x.Neg(), -value
		}
		if s.Max(x) != value {
			continue
		}
		s.BecauseBounds(a.x.Var())
		s.BecauseMax(x, value)
		if !s.Conclude(s.AtMost(x, value-1)) {
			return false
		}
	}
	return true
}
