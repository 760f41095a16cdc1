package coreguided

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/clique"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// takeCliques relaxes each set of terms of which at most one can have its least value. Cores would
// come to the same bound only by as many steps as the set has members, each harder than the last.
func (s *solver) takeCliques(terms []*term) {
	const fewest = 3
	cliques := clique.Cover(s.Meter, len(terms), s.exclusions(terms), fewest, 0)
	slices.SortStableFunc(cliques, func(a, b []core.Var) int { return cmp.Compare(len(b), len(a)) })
	for _, places := range cliques {
		var members []*term
		for _, i := range places {
			members = append(members, terms[i])
		}
		for s.Charge() {
			members = slices.DeleteFunc(members, func(t *term) bool { return t.weight == 0 })
			if len(members) < fewest {
				break
			}
			s.relax(members, len(members)-1)
		}
	}
}

// exclusions returns the places of pairs of terms that propagation alone keeps from both having their least values.
func (s *solver) exclusions(terms []*term) (pairs [][2]core.Var) {
	const allowance, mostPairs = 20 * work.Millisecond, 1 << 18
	literals, places := s.assumptions(terms), make(map[core.Var]core.Var, len(terms))
	for i, t := range terms {
		places[t.x.Var()] = core.Var(i)
	}
	until := s.Meter.Used() + allowance
	for i := core.Var(0); int(i) < len(terms) && s.Charge() && s.Meter.Used() < until && len(pairs) < mostPairs; i++ {
		s.Decide(literals[i])
		if s.Propagate() == core.Settled {
			for event := s.EventsUpTo(0); event < s.Events(); event++ {
				if j, isTerm := places[s.Changed(event)]; isTerm && s.Fails(literals[j]) {
					pairs = append(pairs, [2]core.Var{min(i, j), max(i, j)})
				}
			}
		}
		s.Work += int64(10 + 2*s.Events())
		s.Backtrack(0)
	}
	slices.SortFunc(pairs, func(a, b [2]core.Var) int { return slices.Compare(a[:], b[:]) })
	s.Work += int64(10 * len(pairs))
	return slices.Compact(pairs)
}
