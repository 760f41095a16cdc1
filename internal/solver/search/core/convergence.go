package core

// Bounds converge slowly when constraints push each other round a loop, a little at a time. The solver
// notices that the trail has grown too long, and lets Accelerate look at the loop as a whole.
// If that does not help it breaks propagation off, so that memory stays bounded, and lets
// the next decision split the domain.

// A convergenceWatch is the state of that during one propagation.
type convergenceWatch struct {
	limit int // the length of the trail at which to look
	gap   int // the events between looks
}

// A deferral is a propagator that was due to run at a level but did not.
type deferral struct {
	prop  ID
	level int
}

func (s *Solver) watchConvergence() convergenceWatch {
	gap := 1000 + 8*len(s.vars)
	return convergenceWatch{len(s.trail) + gap, gap}
}

// handleSlowConvergence reports whether propagation ends here, and if so how.
func (s *Solver) handleSlowConvergence(c *convergenceWatch) (outcome Outcome, ended bool) {
	if s.Accelerate != nil && !s.Accelerate(s) {
		return Conflict, true
	}
	c.gap *= 2
	tooLong := c.gap > 1<<16+64*len(s.vars)
	if tooLong {
		c.gap /= 2
		for s.head < len(s.trail) && s.Charge() {
			if !s.propagateClauses() {
				return Conflict, true
			}
		}
	}
	if tooLong && s.head == len(s.trail) && s.Undecided() != 0 {
		s.deferQueued()
		return Settled, true
	}
	c.limit = len(s.trail) + c.gap
	return Settled, false
}

// Undecided returns the variable that changed last among those that are not fixed, or 0.
func (s *Solver) Undecided() Var {
	for i := len(s.trail) - 1; i >= 0; i-- {
		if v := s.Changed(i); !s.Fixed(v) {
			return v
		}
	}
	return 0
}

// deferQueued notes the propagators that are still due, since backtracking empties the queues.
func (s *Solver) deferQueued() {
	for _, q := range s.queues {
		for id := q.first; id != nobody; id = s.props[id].next {
			s.deferred = append(s.deferred, deferral{id, len(s.levels)})
		}
	}
}

func (s *Solver) resumeDeferred() {
	for len(s.deferred) > 0 && s.deferred[len(s.deferred)-1].level > len(s.levels) {
		s.deferred = s.deferred[:len(s.deferred)-1]
	}
	for i := len(s.deferred) - 1; i >= 0 && s.deferred[i].level == len(s.levels); i-- {
		if id := s.deferred[i].prop; !s.props[id].queued {
			s.enqueue(id)
		}
	}
}

// Unsettled reports whether propagation was broken off with propagators still due.
func (s *Solver) Unsettled() bool {
	for _, q := range s.queues {
		if q.first != nobody {
			return true
		}
	}
	return false
}

// A Step is a change of a bound by a propagator.
type Step struct {
	Slot Slot
	By   Propagator
	Note int32
}

// RecentSteps returns, newest first, the steps among the last so many events.
func (s *Solver) RecentSteps(events int) (steps []Step) {
	for i := len(s.trail) - 1; i >= max(0, len(s.trail)-events); i-- {
		if e := &s.trail[i]; e.cause >= 0 && e.slot&setBit == 0 {
			steps = append(steps, Step{e.slot, s.props[e.cause].Propagator, e.note})
		}
	}
	s.Work += int64(events)
	return steps
}
