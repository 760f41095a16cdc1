package strategy

import "github.com/cspc-lang/cspc/internal/solver/search/core"

// Enter begins a subproblem: whatever is assumed from now until Leave is given, and nothing learned outlives it.
// Propagation must have settled at the root.
func (s *Searcher) Enter() {
	s.Open()
	s.floor, s.runs, s.remaining = 1, 0, 0
	clear(s.conflictsOn)
}

// Restrict assumes f in the subproblem, and reports false if it has failed.
func (s *Searcher) Restrict(f core.Literal) bool {
	if s.Fails(f) {
		return false
	}
	s.Assume(f)
	return true
}

// SearchWithin is Search in the subproblem. After Found, GuideHere allows further restrictions.
func (s *Searcher) SearchWithin(conflicts int64) Answer {
	switch s.Propagate() {
	case core.Conflict:
		return Impossible
	case core.Stopped:
		return Stopped
	case core.Settled:
	}
	s.TakeAsGiven()
	s.seen = s.Events()
	s.rebuild(s.weights)
	return s.Search(nil, conflicts)
}

// Leave ends the subproblem.
func (s *Searcher) Leave() {
	s.LeaveSubproblem()
	s.floor, s.seen = 0, 0
}
