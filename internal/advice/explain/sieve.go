package explain

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/temporal/distnet"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A sieve finds, of many groups of bounds that contradict each other, those that are needed.
//
// Trying each group alone would be quadratic. Instead the groups are halved, and each half is judged
// against a summary of everything else, from which the points that the half does not touch have been
// eliminated. Around a cycle a summary is no larger than its half, so the cost is n log n.
type sieve struct {
	meter  *work.Meter
	origin distnet.Point // the last point; its bounds are kept with their other ends
	points []point
	met    []distnet.Point // the points that are in use
}

type point struct {
	links     []link // may repeat a neighbour, or name one that has gone
	toOrigin  link
	number    distnet.Point // among the points in use
	met, gone bool
	pinned    bool
}

// A link holds the tightest bounds from a point to a neighbour and back.
type link struct {
	other       distnet.Point
	there, back distnet.Length
}

func (l *link) tighten(there, back distnet.Length) {
	if there.Less(l.there) {
		l.there = there
	}
	if back.Less(l.back) {
		l.back = back
	}
}

func along(a, b distnet.Length) distnet.Length {
	if a == distnet.Infinite || b == distnet.Infinite {
		return distnet.Infinite
	}
	return a.Plus(b)
}

func newSieve(m *work.Meter, variables int) *sieve {
	return &sieve{meter: m, origin: distnet.Point(variables), points: make([]point, variables)}
}

// sift sets to nil each group that is not needed beside the background and the groups that stay.
func (s *sieve) sift(background []distnet.Bound, groups [][]distnet.Bound) {
	if len(groups) == 1 {
		if rest, consistent := s.summarise(background, nil, nil); !consistent || !s.consistent(rest) {
			groups[0] = nil
		}
		return
	}
	halves := [2][][]distnet.Bound{groups[:len(groups)/2], groups[len(groups)/2:]}
	for i, half := range halves {
		summary, consistent := s.summarise(background, halves[1-i], half)
		switch {
		case s.meter.Err() != nil:
		case consistent:
			s.sift(summary, half)
		default:
			clear(half)
		}
	}
}

// summarise returns bounds that say the same about the points of the subject
// as the background and the others do, unless it sees that those contradict each other.
func (s *sieve) summarise(background []distnet.Bound, others, subject [][]distnet.Bound) (summary []distnet.Bound, consistent bool) {
	defer s.reset()
	consistent = s.addAll(background)
	for _, group := range others {
		consistent = consistent && s.addAll(group)
	}
	for _, group := range subject {
		for _, b := range group {
			s.pin(b.From)
			s.pin(b.To)
		}
	}
	for _, p := range s.met {
		consistent = consistent && s.meter.Spend(10) && (s.points[p].pinned || s.eliminate(p))
	}
	if !consistent {
		return nil, false
	}
	emit := func(from, to distnet.Point, length distnet.Length) {
		if length != distnet.Infinite {
			summary = append(summary, distnet.Bound{From: from, To: to, Length: length})
		}
	}
	for _, p := range s.met {
		if s.points[p].gone {
			continue
		}
		for _, l := range append(s.neighbours(p), s.points[p].toOrigin) {
			if p < l.other {
				emit(p, l.other, l.there)
				emit(l.other, p, l.back)
			}
		}
	}
	return summary, true
}

func (s *sieve) reset() {
	for _, p := range s.met {
		s.points[p] = point{links: s.points[p].links[:0]}
	}
	s.met = s.met[:0]
}

func (s *sieve) meet(p distnet.Point) *point {
	at := &s.points[p]
	if !at.met {
		at.met, at.number = true, distnet.Point(len(s.met))
		at.toOrigin = link{s.origin, distnet.Infinite, distnet.Infinite}
		s.met = append(s.met, p)
	}
	return at
}

func (s *sieve) pin(p distnet.Point) {
	if p != s.origin {
		s.points[p].pinned = s.points[p].met
	}
}

func (s *sieve) addAll(bounds []distnet.Bound) (consistent bool) {
	s.meter.Spend(3 * int64(len(bounds)))
	for _, b := range bounds {
		if b.From != b.To {
			s.join(b.From, b.To, b.Length, distnet.Infinite)
		} else if b.Length.Negative() {
			return false
		}
	}
	return true
}

func (s *sieve) join(a, b distnet.Point, there, back distnet.Length) {
	if a == s.origin {
		a, b, there, back = b, a, back, there
	}
	first := s.meet(a)
	if b == s.origin {
		first.toOrigin.tighten(there, back)
		return
	}
	second := s.meet(b)
	first.links, second.links = append(first.links, link{b, there, back}), append(second.links, link{a, back, there})
}

// neighbours tidies p's links, leaving one for each point that it is still joined to.
func (s *sieve) neighbours(p distnet.Point) []link {
	links := s.points[p].links
	slices.SortFunc(links, func(a, b link) int { return cmp.Compare(a.other, b.other) })
	merged := links[:0]
	for _, l := range links {
		switch last := len(merged) - 1; {
		case s.points[l.other].gone:
		case last >= 0 && merged[last].other == l.other:
			merged[last].tighten(l.there, l.back)
		default:
			merged = append(merged, l)
		}
	}
	s.points[p].links = merged
	return merged
}

// eliminate replaces p by the paths through it, unless they would outnumber its links.
func (s *sieve) eliminate(p distnet.Point) (consistent bool) {
	const mostNeighbours = 3
	links := s.neighbours(p)
	if len(links) > mostNeighbours {
		return true
	}
	links = append(links, s.points[p].toOrigin)
	s.points[p].links, s.points[p].gone = links, true
	for i, a := range links {
		if along(a.there, a.back).Negative() {
			return false
		}
		for _, b := range links[:i] {
			s.join(a.other, b.other, along(a.back, b.there), along(b.back, a.there))
		}
	}
	return true
}

// consistent decides what elimination has left.
func (s *sieve) consistent(bounds []distnet.Bound) bool {
	if len(bounds) == 0 {
		return true
	}
	defer s.reset()
	number := func(p distnet.Point) distnet.Point {
		if p == s.origin {
			return 0
		}
		return 1 + s.meet(p).number
	}
	for i, b := range bounds {
		bounds[i].From, bounds[i].To = number(b.From), number(b.To)
	}
	_, cycle, _ := distnet.Build(s.meter, 1+len(s.met), bounds)
	return cycle == nil
}
