package coreguided

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/strategy"
)

// blamed returns the terms whose assumptions the last conflict rests on, and goes back to the root.
func (s *solver) blamed() (terms []*term) {
	vars := []core.Var{s.Refused.Var()}
	if s.Refused == core.True {
		vars = s.Assumptions()
	}
	for _, v := range vars {
		terms = append(terms, s.termOf[v])
	}
	s.Rewind(0)
	return terms
}

// takeCore uses that the terms cannot all have the values that they were assumed to have.
func (s *solver) takeCore(terms []*term) {
	// What search has learned may have raised one of them at the root, and then the core is spent.
	if slices.ContainsFunc(terms, func(t *term) bool { return s.Min(t.x) > t.assumed }) {
		return
	}
	terms = s.minimise(terms)
	if len(terms) == 1 {
		s.raise(terms[0].x)
	} else if len(terms) > 1 {
		s.relax(terms, 1)
	}
}

// minimise leaves out of a core each term without which propagation still fails, the light ones first.
func (s *solver) minimise(terms []*term) []*term {
	const mostTries = 24
	slices.SortStableFunc(terms, func(a, b *term) int { return cmp.Compare(a.weight, b.weight) })
	for at, tries := 0, 0; at < len(terms) && len(terms) > 1 && tries < mostTries; tries++ {
		s.Open()
		for i, t := range terms {
			if i != at {
				s.Assume(s.AtMost(t.x, t.assumed))
			}
		}
		if s.Propagate() != core.Conflict {
			s.Rewind(0)
			at++
			continue
		}
		needed := map[*term]bool{}
		for _, t := range s.blamed() {
			needed[t] = true
		}
		at = len(slices.DeleteFunc(slices.Clone(terms[:at]), func(t *term) bool { return !needed[t] }))
		terms = slices.DeleteFunc(terms, func(t *term) bool { return !needed[t] })
	}
	return terms
}

// raise lifts a term that cannot have its least value, by steps that double while they are easy to prove.
func (s *solver) raise(x core.Slot) {
	const conflicts = 1
	refuted := s.Min(x)
	for step := int64(1); ; step *= 2 {
		s.Require(s.AtLeast(x, refuted+1))
		if s.Propagate() != core.Settled || s.Min(x)+step >= s.Max(x) {
			return
		}
		refuted = s.Min(x) + step
		answer := s.search([]core.Literal{s.AtMost(x, refuted)}, conflicts)
		s.Rewind(0)
		if answer != strategy.Impossible || s.Refuted() {
			return
		}
	}
}
