package strategy

import "github.com/cspc-lang/cspc/internal/solver/search/core"

// A Tidier has the learnt clauses thinned out now and then. Their allowance grows, but only so far, so memory levels off.
type Tidier struct{ rounds int }

// Tidy reduces the learnt clauses if there are too many.
func (t *Tidier) Tidy(s *core.Solver) {
	const first, step, most, mostFacts = 2000, 100, 40_000, 1 << 21
	if s.Learnt() > min(first+step*t.rounds, most)+s.Vars()/8 || s.LearntFacts() > mostFacts+4*s.Events() {
		t.rounds++
		s.Reduce()
	}
}
