package core

import (
	"cmp"
	"slices"
)

// Learnt returns the number of learnt clauses that are kept.
func (s *Solver) Learnt() int { return s.learnt }

// LearntLiterals returns the number of literals in them.
func (s *Solver) LearntLiterals() int { return len(s.arena) - int(s.permanent) - s.learnt }

// Import adds a nogood that another solver of the same problem has learnt. No decision may be in force.
func (s *Solver) Import(literals []Literal, glue int) {
	switch literals, needed := s.simplify(literals); {
	case !needed:
	case len(literals) == 0:
		s.refuted = true
	case len(literals) == 1:
		s.Require(literals[0].Not())
	default:
		s.learnt++
		s.attach(s.store(literals, glue))
	}
}

// Reduce deletes the worse half of the learnt clauses, by glue and recent use, and those that can never matter again.
func (s *Solver) Reduce() {
	var ranked []int32
	for clause := s.permanent; int(clause) < len(s.arena); clause += 1 + int32(s.arena[clause].Slot) {
		if slices.ContainsFunc(s.literals(clause), func(f Literal) bool { return s.HoldsAtRoot(f.Not()) }) {
			s.arena[clause].Val |= deadBit
		} else {
			ranked = append(ranked, clause)
		}
	}
	slices.SortFunc(ranked, func(a, b int32) int { return cmp.Or(cmp.Compare(s.badness(a), s.badness(b)), cmp.Compare(b, a)) })
	for _, clause := range ranked[len(ranked)/2:] {
		s.arena[clause].Val |= deadBit
	}
	var reasons []*event
	for i := range s.trail {
		if e := &s.trail[i]; e.cause == byClause && e.note >= s.permanent {
			s.arena[e.note].Val &^= deadBit
			reasons = append(reasons, e)
		}
	}
	slices.SortFunc(reasons, func(a, b *event) int { return cmp.Compare(a.note, b.note) })
	s.Work += int64(len(s.arena) + len(s.watches) + 30*len(ranked))
	s.compact(reasons)
	s.rewatch()
}

func (s *Solver) badness(clause int32) int64 {
	const precious, idle = 2, 8
	header := s.arena[clause]
	glue, used := header.Val&glueMask, header.Val&usedMask>>usedShift
	if glue > precious {
		glue *= 1 + (2-used)*(2-used)*idle/4
	}
	return glue<<20 + int64(header.Slot)
}

// compact closes the gaps of dead clauses, and tells the events, sorted by clause, where theirs went.
func (s *Solver) compact(reasons []*event) {
	to := s.permanent
	s.learnt = 0
	for from := s.permanent; int(from) < len(s.arena); {
		header := &s.arena[from]
		cells := 1 + int32(header.Slot)
		if header.Val&deadBit == 0 {
			if header.Val&usedMask != 0 {
				header.Val -= 1 << usedShift
			}
			for ; len(reasons) > 0 && reasons[0].note == from; reasons = reasons[1:] {
				reasons[0].note = to
			}
			copy(s.arena[to:], s.arena[from:from+cells])
			to += cells
			s.learnt++
		}
		from += cells
	}
	s.arena = s.arena[:to]
}
