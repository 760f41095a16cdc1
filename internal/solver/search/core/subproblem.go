package core

import "slices"

// A subproblem is solved above a first level whose changes count as given. Learned clauses then leave those
// out, and are as short as if the subproblem had been encoded on its own; in return they are all dropped afterwards.

// TakeAsGiven makes what holds now, at level 1 and after propagation, part of the root until LeaveSubproblem.
// Refuted then speaks of the subproblem.
func (s *Solver) TakeAsGiven() {
	for i := range s.trail {
		s.slots[s.trail[i].slot].last = never
		s.copyToRoot(s.trail[i].slot.Var())
	}
}

func (s *Solver) copyToRoot(v Var) { copy(s.root[v.Plus():][:4], s.state[v.Plus():][:4]) }

// LeaveSubproblem goes back to the real root, which must not have been refuted, and drops every learned clause.
func (s *Solver) LeaveSubproblem() {
	s.Backtrack(1)
	given := s.trail
	s.Backtrack(0)
	for i := range given {
		s.copyToRoot(given[i].slot.Var())
	}
	isLearned := func(w watcher) bool { return w.clause&^binaryFlag >= s.permanent }
	var watched []Slot
	for clause := s.permanent; int(clause) < len(s.arena); clause += 1 + int32(s.arena[clause].Slot) {
		watched = append(watched, s.arena[clause+1].Slot, s.arena[clause+2].Slot)
	}
	slices.Sort(watched)
	for _, slot := range slices.Compact(watched) {
		s.Work += int64(10 + len(s.watches[slot])/2)
		s.watches[slot] = slices.DeleteFunc(s.watches[slot], isLearned)
	}
	s.arena, s.learnt, s.refuted = s.arena[:s.permanent], 0, false
}
