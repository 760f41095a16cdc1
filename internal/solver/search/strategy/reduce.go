package strategy

import "github.com/cspc-lang/cspc/internal/solver/search/core"

// A ReductionPolicy says when to delete learnt clauses. Their allowance grows, but only so far, so memory levels off.
type ReductionPolicy struct {
	Memory int64 // the bytes that they may take; 0 for no limit
	rounds int
}

// ReduceIfDue reduces the learnt clauses if there are too many.
func (t *ReductionPolicy) ReduceIfDue(s *core.Solver) {
	const first, step, most, mostLiterals = 2000, 100, 40_000, 1 << 21
	const bytesPerLiteral = 64 // with its share of watches, and room for the trail
	literals := mostLiterals + 4*s.Events()
	if t.Memory > 0 {
		literals = int(min(int64(literals), t.Memory/bytesPerLiteral+int64(s.Events())))
	}
	if s.Learnt() > min(first+step*t.rounds, most)+s.Vars()/8 || s.LearntLiterals() > literals {
		t.rounds++
		s.Reduce()
	}
}
