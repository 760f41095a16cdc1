package core

// A Propagator removes values that its constraint rules out. Once all its variables
// are fixed it must fail if the constraint is broken, unless it is redundant.
type Propagator interface {
	// Propagate narrows domains, and reports false as soon as a step of that does.
	Propagate(s *Solver) bool
}

// An Explainer is a propagator that gives its reasons afterwards, as Narrow, Tighten and Fail require.
type Explainer interface {
	Propagator
	// Explain passes to s.Because literals that held at the time and imply f. For Narrow, f is a set
	// that excludes some of the values removed; for Tighten a bound, even on a small variable,
	// that is no tighter than the one given; for Fail it is False.
	Explain(s *Solver, f Literal, note int32)
}

// A Priority says how soon a propagator runs.
type Priority uint8

// The priorities, soonest first.
const (
	Instant Priority = iota
	Cheap
	Moderate
	Costly
	priorities
)

// PriorityFor returns the priority of a propagator that takes a short look at each of so many things.
func PriorityFor(things int) Priority {
	if things > 100 {
		return Moderate
	}
	return Cheap
}

// An ID numbers a propagator.
type ID int32

type scheduled struct {
	slack, threshold int64 // see WatchSlack
	queued           bool
	idempotent       bool
	priority         Priority
	next             ID
	Propagator
}

type subscription struct {
	slot   Slot
	prop   ID
	weight int64 // in a slack; otherwise 0
}

// A slackTerm is what a bound adds to the slack of a propagator.
type slackTerm struct {
	weight int64
	prop   ID
}

const nobody ID = -1

type schedule struct {
	props         []scheduled
	explainers    []Explainer
	subscriptions []subscription // until sealed
	wakes         []ID
	slackTerms    []slackTerm
	queues        [priorities]struct{ first, last ID }
	running       ID
	deferred      []deferral

	// Accelerate, if set, is called when bounds converge slowly. It may conclude literals, as a propagator does.
	Accelerate func(s *Solver) bool
}

// Add adds a propagator, which runs once at the start and then whenever it is woken.
// An idempotent one is not woken by its own changes.
func (s *Solver) Add(p Propagator, priority Priority, idempotent bool) ID {
	explainer, _ := p.(Explainer)
	s.props = append(s.props, scheduled{Propagator: p, priority: priority, idempotent: idempotent})
	s.explainers = append(s.explainers, explainer)
	return ID(len(s.props) - 1)
}

// OnMax wakes p when the upper bound of x falls.
func (s *Solver) OnMax(p ID, x Slot) {
	s.subscriptions = append(s.subscriptions, subscription{x, p, 0})
}

// OnChange wakes p when v loses any value.
func (s *Solver) OnChange(p ID, v Var) {
	if s.Small(v) {
		s.OnMax(p, v.set())
	} else {
		s.OnBounds(p, v)
	}
}

// OnBounds wakes p when either bound of v moves.
func (s *Solver) OnBounds(p ID, v Var) {
	s.OnMax(p, v.Plus())
	s.OnMax(p, v.Minus())
}

// OnFixed wakes p when v is fixed, and perhaps more often.
func (s *Solver) OnFixed(p ID, v Var) {
	if s.Small(v) {
		s.OnMax(p, v.set()+1)
	} else {
		s.OnBounds(p, v)
	}
}

// OnHolds wakes p when f comes to hold, and perhaps more often.
func (s *Solver) OnHolds(p ID, f Literal) {
	switch v := f.Var(); {
	case f == True:
	case !f.IsSet():
		s.OnMax(p, f.Slot)
	case len(s.Values(v)) != 2:
		s.OnChange(p, v)
	case f.Mask()&1 != 0:
		s.OnMax(p, v.Plus())
	default:
		s.OnMax(p, v.Minus())
	}
}

// WatchSlack gives p a slack: a sum that the solver keeps up to date, and that wakes p
// whenever it falls to below the threshold. The sum is base plus what AddToSlack adds.
func (s *Solver) WatchSlack(p ID, base, threshold int64) {
	s.props[p].slack, s.props[p].threshold = base, threshold
}

// AddToSlack adds weight * Max(x) to p's slack. The weight is positive.
func (s *Solver) AddToSlack(p ID, x Slot, weight int64) {
	s.subscriptions = append(s.subscriptions, subscription{x, p, weight})
}

// Slack returns the slack of the running propagator.
func (s *Solver) Slack() int64 { return s.props[s.running].slack }

// subscribe sorts the subscriptions by slot, and wakes every propagator.
func (s *Solver) subscribe() {
	spanOf := func(sub subscription) *span {
		if sub.weight != 0 {
			return &s.slots[sub.slot].slackTerms
		}
		return &s.slots[sub.slot].wakes
	}
	for _, sub := range s.subscriptions {
		spanOf(sub).to++
	}
	var wakes, slackTerms int32
	for i := range s.slots {
		info := &s.slots[i]
		info.wakes, wakes = span{wakes, wakes}, wakes+info.wakes.to
		info.slackTerms, slackTerms = span{slackTerms, slackTerms}, slackTerms+info.slackTerms.to
	}
	s.wakes, s.slackTerms = make([]ID, wakes), make([]slackTerm, slackTerms)
	for _, sub := range s.subscriptions {
		at := spanOf(sub)
		if sub.weight != 0 {
			s.slackTerms[at.to] = slackTerm{sub.weight, sub.prop}
			s.props[sub.prop].slack += sub.weight * s.state[sub.slot]
		} else {
			s.wakes[at.to] = sub.prop
		}
		at.to++
	}
	s.Work += int64(2 * len(s.subscriptions))
	s.subscriptions = nil
	for i := range s.queues {
		s.queues[i].first = nobody
	}
	for p := range s.props {
		s.enqueue(ID(p))
	}
}

func (s *Solver) wake(who span) {
	for _, p := range s.wakes[who.from:who.to] {
		if !s.props[p].queued {
			s.enqueue(p)
		}
	}
}

func (s *Solver) enqueue(id ID) {
	p := &s.props[id]
	p.queued, p.next = true, nobody
	q := &s.queues[p.priority]
	if q.first == nobody {
		q.first = id
	} else {
		s.props[q.last].next = id
	}
	q.last = id
}

func (s *Solver) dequeue() ID {
	for i := range s.queues {
		if id := s.queues[i].first; id != nobody {
			s.queues[i].first = s.props[id].next
			return id
		}
	}
	return nobody
}

func (s *Solver) clearQueues() {
	for id := s.dequeue(); id != nobody; id = s.dequeue() {
		s.props[id].queued = false
	}
}

// An Outcome is how propagation ended.
type Outcome uint8

// The outcomes.
const (
	Settled  Outcome = iota // nothing more follows for now
	Conflict                // Analyse can say why, unless the solver is Refuted
	Stopped                 // by the meter; propagation can be taken up again
)

// Propagate runs clauses and propagators until nothing changes.
func (s *Solver) Propagate() Outcome {
	if s.refuted {
		return Conflict
	}
	outcome := s.fixpoint()
	if len(s.levels) == 0 {
		s.refuted = outcome == Conflict
		if outcome == Settled {
			s.forget()
		}
	}
	return outcome
}

func (s *Solver) fixpoint() Outcome {
	const chargeAbove = 2000
	convergence := s.watchConvergence()
	for {
		if s.Work > chargeAbove && !s.Charge() {
			return Stopped
		}
		if s.head < len(s.trail) && !s.propagateClauses() {
			return Conflict
		}
		if len(s.trail) > convergence.limit {
			if outcome, ended := s.handleSlowConvergence(&convergence); ended {
				return outcome
			}
			continue
		}
		s.running = s.dequeue()
		if s.running == nobody {
			if s.head < len(s.trail) {
				continue
			}
			return Settled
		}
		p := &s.props[s.running]
		p.queued = p.idempotent
		consistent := p.Propagate(s)
		if p.idempotent {
			p.queued = false
		}
		s.Work += 3
		if !consistent {
			return Conflict
		}
	}
}

// Charge passes the work done to the meter, and reports whether more may be done.
func (s *Solver) Charge() bool {
	// Each step costs more as the state outgrows the processor's caches.
	done := s.Work + s.Work*int64(min(len(s.vars)>>13, 6))/4
	s.Work = 0
	return s.Meter.Spend(done)
}
