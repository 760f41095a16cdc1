package strategy

import "github.com/cspc-lang/cspc/internal/solver/search/core"

// A ReductionPolicy says when to delete learnt clauses. Their allowance grows, but only so far, so memory levels off.
type ReductionPolicy struct{ rounds int }

// ReduceIfDue reduces the learnt clauses if there are too many.
func (t *ReductionPolicy) ReduceIfDue(s *core.Solver) {
	const first, step, most, mostLiterals = 2000, 100, 40_000, 1 << 21
	if s.Learnt() > min(first+step*t.rounds, most)+s.Vars()/8 || s.LearntLiterals() > mostLiterals+4*s.Events() {
		t.rounds++
		s.Reduce()
	}
}
