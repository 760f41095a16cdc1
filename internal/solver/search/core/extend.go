package core

import "slices"

// Extend lets build add variables, clauses and propagators to a sealed solver, which keeps all that it has learned.
// No decision may be in force. It takes time in proportion to the whole solver, so add many things at once.
func (s *Solver) Extend(build func()) {
	s.forget()
	s.clearQueues()
	s.deferred = s.deferred[:0]
	s.unsubscribe()
	learned := slices.Clone(s.arena[s.permanent:])
	s.arena, s.slots = s.arena[:s.permanent], nil
	build()
	s.seal(learned)
}

// unsubscribe undoes subscribe.
func (s *Solver) unsubscribe() {
	for slot, info := range s.slots {
		for _, p := range s.wakes[info.wakes.from:info.wakes.to] {
			s.OnMax(p, Slot(slot))
		}
		for _, term := range s.slackTerms[info.slackTerms.from:info.slackTerms.to] {
			s.AddToSlack(term.prop, Slot(slot), term.weight)
			s.props[term.prop].slack -= term.weight * s.state[slot]
		}
	}
}
