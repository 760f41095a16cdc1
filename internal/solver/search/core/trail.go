package core

import (
	"math"
	"math/bits"
)

// The trail positions before and after every event.
const (
	never   = -1
	present = math.MaxInt32
)

// A cause is a propagator's number, or one of these.
type cause int32

const (
	byDecision cause = -1 - iota
	byClause         // the note is the clause
	byKept           // the note is the place of the reason in Solver.kept
)

// An event is one change of a slot.
type event struct {
	old   int64
	slot  Slot  // a key
	as    Slot  // what the propagator narrowed: slot, or a bound of the same small variable
	prev  int32 // the slot's event before this one
	level int32
	cause cause
	note  int32
}

type slotInfo struct {
	last              int32 // the newest event of this key
	wakes, slackTerms span
}

type span struct{ from, to int32 }

// A level remembers how long everything was when a decision was made.
type level struct{ trail, saved, kept int32 }

type savedWord struct {
	at  *uint64
	old uint64
}

// Level returns the number of decisions in force.
func (s *Solver) Level() int { return len(s.levels) }

// Events returns the length of the trail.
func (s *Solver) Events() int { return len(s.trail) }

// EventsUpTo returns the length that the trail had at an earlier level.
func (s *Solver) EventsUpTo(level int) int { return int(s.levels[level].trail) }

// Changed returns the variable of an event.
func (s *Solver) Changed(event int) Var { return s.trail[event].slot.Var() }

// Open starts a new level.
func (s *Solver) Open() {
	s.levels = append(s.levels, level{int32(len(s.trail)), int32(len(s.saved)), int32(len(s.kept))})
}

// Assume makes f hold for no reason. It must not have failed already.
func (s *Solver) Assume(f Literal) {
	if !s.Holds(f) {
		s.apply(f, f.Slot.key(), byDecision, 0)
	}
}

// Decide opens a level and assumes f.
func (s *Solver) Decide(f Literal) {
	s.Open()
	s.Assume(f)
}

// Store sets a propagator's word, in such a way that backtracking restores it.
func (s *Solver) Store(at *uint64, word uint64) {
	s.saved = append(s.saved, savedWord{at, *at})
	*at = word
}

// apply makes f hold, which so far neither holds nor fails.
func (s *Solver) apply(f Literal, as Slot, why cause, note int32) {
	key := f.Slot.key()
	old, info := s.state[key], &s.slots[key]
	s.trail = append(withRoom(s.trail, 1), event{old, key, as, info.last, int32(len(s.levels)), why, note})
	info.last = int32(len(s.trail) - 1)
	if !f.IsSet() {
		s.lower(key, f.Val)
		return
	}
	v, mask := key.Var(), uint64(old&f.Val)
	s.state[key], s.state[key+1] = int64(mask), int64(mask)
	s.wake(info.wakes)
	if mask&(mask-1) == 0 {
		s.wake(s.slots[key+1].wakes)
	}
	values := s.vars[v].values
	if hi := values[bits.Len64(mask)-1]; hi != s.state[v.Plus()] {
		s.lower(v.Plus(), hi)
	}
	if lo := values[bits.TrailingZeros64(mask)]; -lo != s.state[v.Minus()] {
		s.lower(v.Minus(), -lo)
	}
}

func (s *Solver) lower(x Slot, bound int64) {
	info, fall := &s.slots[x], s.state[x]-bound
	s.state[x] = bound
	s.wake(info.wakes)
	s.Work += int64(info.slackTerms.to-info.slackTerms.from) >> 1
	for _, term := range s.slackTerms[info.slackTerms.from:info.slackTerms.to] {
		p := &s.props[term.prop]
		p.slack -= term.weight * fall
		if p.slack < p.threshold && !p.queued {
			s.enqueue(term.prop)
		}
	}
}

func (s *Solver) raise(x Slot, bound int64) {
	info, rise := &s.slots[x], bound-s.state[x]
	s.state[x] = bound
	for _, term := range s.slackTerms[info.slackTerms.from:info.slackTerms.to] {
		s.props[term.prop].slack += term.weight * rise
	}
}

// Backtrack undoes every level above the given one.
func (s *Solver) Backtrack(to int) {
	if to >= len(s.levels) {
		return
	}
	mark := s.levels[to]
	for i := len(s.trail) - 1; i >= int(mark.trail); i-- {
		e := &s.trail[i]
		s.slots[e.slot].last = e.prev
		if e.slot&setBit == 0 {
			s.raise(e.slot, e.old)
			continue
		}
		v := e.slot.Var()
		s.state[e.slot], s.state[e.slot+1] = e.old, e.old
		values := s.vars[v].values
		if hi := values[bits.Len64(uint64(e.old))-1]; hi != s.state[v.Plus()] {
			s.raise(v.Plus(), hi)
		}
		if lo := values[bits.TrailingZeros64(uint64(e.old))]; -lo != s.state[v.Minus()] {
			s.raise(v.Minus(), -lo)
		}
	}
	for i := len(s.saved) - 1; i >= int(mark.saved); i-- {
		*s.saved[i].at = s.saved[i].old
	}
	s.Work += int64(3*(len(s.trail)-int(mark.trail)) + (len(s.saved)-int(mark.saved))>>1)
	s.trail, s.saved, s.kept = s.trail[:mark.trail], s.saved[:mark.saved], s.kept[:mark.kept]
	s.levels, s.head = s.levels[:to], min(s.head, int(mark.trail))
	s.clearQueues()
	s.resumeDeferred()
}

// forget drops the history of the root level, which is never undone or explained.
func (s *Solver) forget() {
	s.TakeAsGiven()
	s.trail, s.saved, s.kept, s.head = s.trail[:0], s.saved[:0], s.kept[:0], 0
}

// since returns the position of the event that made f hold.
func (s *Solver) since(f Literal) int32 {
	if f.followsFrom(s.root[f.Slot]) {
		return never
	}
	at := s.slots[f.Slot.key()].last
	for at != never && f.followsFrom(s.trail[at].old) {
		at = s.trail[at].prev
		s.Work++
	}
	return at
}

// before returns what a key held just before the event that is being explained.
func (s *Solver) before(key Slot) int64 {
	content := s.state[key]
	for at := s.slots[key].last; at >= s.moment; at = s.trail[at].prev {
		content = s.trail[at].old
		s.Work++
	}
	return content
}

// MaskThen is Mask at the moment of the change that is being explained.
func (s *Solver) MaskThen(v Var) uint64 { return uint64(s.before(v.set())) }

// MaxThen is Max at the moment of the change that is being explained.
func (s *Solver) MaxThen(x Slot) int64 {
	switch v := x.Var(); {
	case !s.Small(v):
		return s.before(x)
	case s.slots[v.set()].last >= s.moment:
		return s.vars[v].bound(x, s.MaskThen(v))
	}
	return s.state[x]
}
