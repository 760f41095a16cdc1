package core

import (
	"cmp"
	"slices"
)

// A clause is stored as a nogood: literals that cannot all hold, at most one for each key.
// The first two are watched. It is named by the place of its header in the arena.
type clauses struct {
	arena     []Literal
	permanent int32 // the arena's length before any learnt clause
	watches   [][]watcher
	learnt    int
}

// A header is a clause's first cell. Its Slot is the number of literals, and its Val packs the rest.
const (
	glueMask   = 1<<16 - 1
	usedShift  = 16 // how many more reductions the clause is spared
	usedMask   = 3 << usedShift
	deadBit    = 1 << 18
	scanShift  = 32 // where the last search for a new watch ended
	binaryFlag = -1 << 31
)

// A watcher waits for one literal of a clause to hold. While the blocker, which is the
// opposite of another of its literals, holds, the clause need not be looked at.
type watcher struct {
	val         int64
	blocker     int64
	blockerSlot Slot
	clause      int32 // with binaryFlag if the blocker is all the rest
}

func (s *Solver) literals(clause int32) []Literal {
	return s.arena[clause+1 : clause+1+int32(s.arena[clause].Slot)]
}

// Forbid adds, for good, that the literals cannot all hold. It may reorder them. The solver must not be sealed.
func (s *Solver) Forbid(literals ...Literal) {
	switch literals, needed := s.simplify(literals); {
	case !needed:
	case len(literals) == 0:
		s.refuted = true
	case len(literals) == 1:
		s.Require(literals[0].Not())
	default:
		s.store(literals, 0)
	}
}

// Require makes f hold for good. No decision may be in force.
func (s *Solver) Require(f Literal) {
	switch v := f.Var(); {
	case s.Holds(f):
	case s.Fails(f):
		s.refuted = true
	case s.slots != nil:
		s.Assume(f)
	case f.IsSet():
		mask := s.Mask(v) & f.Mask()
		s.state[v.set()], s.state[v.set()+1] = int64(mask), int64(mask)
		s.state[v.Plus()], s.state[v.Minus()] = s.vars[v].bound(v.Plus(), mask), s.vars[v].bound(v.Minus(), mask)
	default:
		s.state[f.Slot] = f.Val
	}
}

// simplify merges the literals of each key and drops those that hold. It reports false if one fails.
func (s *Solver) simplify(literals []Literal) (rest []Literal, needed bool) {
	s.Work += int64(4 * len(literals))
	slices.SortFunc(literals, func(a, b Literal) int { return cmp.Compare(a.Slot, b.Slot) })
	rest = literals[:0]
	for _, f := range literals {
		if s.Holds(f) {
			continue
		}
		if last := len(rest) - 1; last >= 0 && rest[last].Slot.key() == f.Slot.key() {
			f, rest = f.and(rest[last]), rest[:last]
		}
		if s.Fails(f) {
			return nil, false
		}
		rest = append(rest, f)
	}
	return rest, true
}

func (s *Solver) store(literals []Literal, glue int) int32 {
	clause := int32(len(s.arena))
	s.arena = append(append(s.arena, Literal{int64(min(glue, glueMask)) | 1<<usedShift, Slot(len(literals))}), literals...)
	return clause
}

func (s *Solver) attach(clause int32) {
	literals := s.literals(clause)
	if len(literals) == 2 {
		clause |= binaryFlag
	}
	s.watch(literals[0], literals[1].Not(), clause)
	s.watch(literals[1], literals[0].Not(), clause)
}

func (s *Solver) watch(f, blocker Literal, clause int32) {
	s.watches[f.Slot] = append(s.watches[f.Slot], watcher{f.Val, blocker.Val, blocker.Slot, clause})
}

// reserveWatches carves the first watch lists out of one allocation. It also puts on the
// trail, as if new, each watched literal that has come to hold since its clause was added.
func (s *Solver) reserveWatches() {
	counts, total := make([]int32, len(s.watches)), 0
	for clause := int32(0); int(clause) < len(s.arena); clause += 1 + int32(s.arena[clause].Slot) {
		for _, f := range s.literals(clause)[:2] {
			counts[f.Slot]++
			total++
			if key := f.Slot.key(); s.Holds(f) && s.slots[key].last == never {
				s.slots[key].last = int32(len(s.trail))
				s.trail = append(s.trail, event{old: s.state[key], slot: key, prev: never, cause: byDecision})
			}
		}
	}
	room := make([]watcher, total)
	for slot, n := range counts {
		s.watches[slot], room = room[:0:n], room[n:]
	}
}

func (s *Solver) rewatch() {
	for slot := range s.watches {
		s.watches[slot] = s.watches[slot][:0]
	}
	for clause := int32(0); int(clause) < len(s.arena); clause += 1 + int32(s.arena[clause].Slot) {
		s.attach(clause)
	}
}

// propagateClauses shows the clauses each new event. It returns early, with more to do, after a long run.
func (s *Solver) propagateClauses() bool {
	const longRun = 1 << 12
	for stop := s.head + longRun; s.head < len(s.trail); s.head++ {
		if s.head == stop {
			return true
		}
		s.Work += 3
		key := s.trail[s.head].slot
		if int(s.slots[key].last) != s.head {
			continue // a later event will do
		}
		// Sets that exclude a variable's first value are watched at its key, and the others next to it.
		isSet, content := key&setBit != 0, s.state[key]
		if (!isSet || content&1 == 0) && len(s.watches[key]) > 0 && !s.visit(key) {
			return false
		}
		if isSet && len(s.watches[key+1]) > 0 && (content != 2 || len(s.vars[key.Var()].values) > 2) && !s.visit(key+1) {
			return false
		}
	}
	return true
}

// visit looks at the clauses that watch a slot.
func (s *Solver) visit(slot Slot) bool {
	list, state := s.watches[slot], s.state
	content, visited := state[slot], 0
	for i := 0; i < len(list); i++ {
		w := &list[i]
		blocker := Literal{w.blocker, w.blockerSlot}
		if !(Literal{w.val, slot}).followsFrom(content) || blocker.followsFrom(state[blocker.Slot]) {
			continue
		}
		clause := w.clause &^ binaryFlag
		if w.clause >= 0 {
			visited++
			literals := s.literals(clause)
			if literals[0].Slot == slot {
				literals[0], literals[1] = literals[1], literals[0]
			}
			blocker = literals[0].Not()
			w.blocker, w.blockerSlot = blocker.Val, blocker.Slot
			if blocker.followsFrom(state[blocker.Slot]) {
				continue
			}
			if at := s.openLiteral(clause, literals); at > 0 {
				if other := literals[at].Not(); other.followsFrom(state[other.Slot]) {
					w.blocker, w.blockerSlot = other.Val, other.Slot
					continue
				}
				literals[1], literals[at] = literals[at], literals[1]
				s.watch(literals[1], blocker, clause)
				*w, list = list[len(list)-1], list[:len(list)-1]
				i--
				continue
			}
		}
		if s.Fails(blocker) {
			s.watches[slot] = list
			s.Work += int64(i>>1 + 4*visited)
			s.conflict, s.failure.cause = append(s.conflict[:0], s.use(clause)...), byClause
			return false
		}
		s.apply(blocker, blocker.Slot.key(), byClause, clause)
	}
	s.watches[slot] = list
	s.Work += int64(len(list)>>1 + 4*visited)
	return true
}

// openLiteral returns the place of an unwatched literal that does not hold, or 0.
// It goes on from where it last stopped, so that long clauses are not read again and again.
func (s *Solver) openLiteral(clause int32, literals []Literal) int {
	header, state := &s.arena[clause].Val, s.state
	from := max(int(*header>>scanShift), 2)
	at := from
	for at < len(literals) && literals[at].followsFrom(state[literals[at].Slot]) {
		at++
	}
	if at == len(literals) {
		for at = 2; at < from && literals[at].followsFrom(state[literals[at].Slot]); {
			at++
		}
		if at == from {
			s.Work += int64(len(literals) >> 2)
			return 0
		}
	}
	*header = *header&(1<<scanShift-1) | int64(at)<<scanShift
	return at
}

// use returns a clause's literals, and notes that it has taken part in a conflict.
func (s *Solver) use(clause int32) []Literal {
	if !s.minimising {
		header := &s.arena[clause].Val
		*header = *header&^usedMask | 2<<usedShift
	}
	return s.literals(clause)
}
