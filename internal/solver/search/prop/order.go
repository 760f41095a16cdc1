package prop

import "github.com/cspc-lang/cspc/internal/solver/search/core"

// A TemporaryOrder is precedences that are replaced from one subproblem to the next.
type TemporaryOrder struct {
	from map[core.Slot]*differences
}

// AddTemporaryOrder prepares for precedences between the variables.
func AddTemporaryOrder(s *core.Solver, vars []core.Var) *TemporaryOrder {
	o := &TemporaryOrder{from: make(map[core.Slot]*differences, 2*len(vars))}
	for _, v := range vars {
		for _, x := range [2]core.Slot{v.Plus(), v.Minus()} {
			o.from[x] = &differences{}
			s.OnMax(s.Add(o.from[x], core.Cheap, false), x)
		}
	}
	return o
}

// Clear removes all precedences. No decision may be in force.
func (o *TemporaryOrder) Clear() {
	for _, ds := range o.from {
		ds.list = ds.list[:0]
	}
}

// Impose adds, at a subproblem's first level, that after is at least lag more than before. It reports false if that cannot be.
func (o *TemporaryOrder) Impose(s *core.Solver, before, after core.Var, lag int64) bool {
	d := Difference{From: after.Plus(), To: before.Plus(), Length: -lag}
	for _, side := range [2]Difference{d, d.mirror()} {
		ds := o.from[side.From]
		ds.list = append(ds.list, side)
		f := s.AtMost(side.To, s.Max(side.From)+side.Length)
		if s.Fails(f) {
			return false
		}
		s.Assume(f)
	}
	s.Work += 10
	return true
}
