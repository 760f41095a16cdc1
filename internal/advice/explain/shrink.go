package explain

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// A shrinker makes a conflict minimal by trying it without each entry in turn.
//
// If the rest are still contradictory, their core takes the conflict's place, and more entries are left
// out at once next time. If they have a solution the entry is needed, and the solution is rotated to show
// that others are. A hard question is put off until the easy ones have made it smaller.
type shrinker struct {
	parts   entryExtractor
	entries []int32 // always a conflict
	needed  map[int32]bool

	afreshLeads bool // in the next decider
	decider     *decider
	rotator     *rotator // nil unless the decider's domains are finite
}

func (s *shrinker) run(m *work.Meter, budget int64) (minimal bool, err error) {
	for ; ; budget = min(4*budget, work.Unlimited/4) {
		before := len(s.entries)
		putOff, err := s.pass(m, budget)
		if len(s.needed) == len(s.entries) {
			return true, nil
		}
		if err != nil || !putOff && len(s.entries) == before {
			return false, err
		}
	}
}

// pass tries each entry that is not known to be needed, and reports whether any question was put off.
func (s *shrinker) pass(m *work.Meter, budget int64) (putOff bool, err error) {
	queue := slices.Clone(s.entries)
	for chunk := 1; ; {
		queue = slices.DeleteFunc(queue, func(entry int32) bool { return s.needed[entry] || !has(s.entries, entry) })
		if len(queue) == 0 || !m.Spend(10*int64(len(s.entries))) {
			return putOff, m.Err()
		}
		if len(s.entries) == 1 {
			s.needed[queue[0]] = true // no domain is empty
			continue
		}
		s.refresh(m)
		chunk = min(chunk, len(queue), len(s.entries)-1)
		left := queue[len(queue)-chunk:]
		rest := slices.DeleteFunc(slices.Clone(s.entries), func(entry int32) bool { return has(left, entry) })
		start := m.Used()
		found, err := s.decider.decide(m, rest, budget)
		if err != nil {
			return putOff, err
		}
		s.afreshLeads = s.decider.afreshLeads
		if found.status == contradictory {
			s.entries, chunk = found.core, 2*chunk
			continue
		}
		if found.status == satisfiable && s.rotator != nil {
			s.rotator.rotate(m, found.solution, s.entries, m.Used()-start)
		}
		if chunk > 1 {
			chunk /= 2
			continue
		}
		if found.status == satisfiable {
			s.needed[left[0]] = true
		}
		queue, putOff = queue[:len(queue)-1], putOff || found.status == unfinished
	}
}

// refresh starts a new decider once half of the old one's questions are settled. It loses what
// that one learnt, but has a smaller problem, in which the needed entries are plain facts.
func (s *shrinker) refresh(m *work.Meter) {
	const fewOpen = 8
	if d := s.decider; d != nil {
		open := len(d.entries) - len(d.always)
		halved := open > fewOpen && 2*(len(s.entries)-len(s.needed)) <= open
		if !halved && (d.finite || len(s.entries) == len(d.entries)) {
			return
		}
	}
	p, _ := s.parts.cut(m, s.entries)
	s.decider, s.rotator = newDecider(p, s.needed), nil
	s.decider.afreshLeads = s.afreshLeads
	if s.decider.finite {
		s.rotator = newRotator(p, s.needed)
	}
}

func has(ascending []int32, entry int32) bool {
	_, found := slices.BinarySearch(ascending, entry)
	return found
}
