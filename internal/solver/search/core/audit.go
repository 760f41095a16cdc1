package core

import "fmt"

// An Auditor is shown each step of conflict analysis, so that tests can check it independently.
// The slices are valid only during the call.
type Auditor interface {
	// Reason says that the premises imply the conclusion, which is False for the conflict itself.
	Reason(premises []Literal, conclusion Literal)
	// Learnt says that the reasons since the last call show that these literals cannot all hold.
	Learnt(nogood []Literal)
}

func (s *Solver) auditReason(premises []Literal, conclusion Literal, at int32) {
	for _, f := range premises {
		if !s.Holds(f) || s.since(f) >= at {
			panic(fmt.Sprintf("core: the reason for %v has %v, which did not hold yet", conclusion, f))
		}
	}
	s.Audit.Reason(premises, conclusion)
}

// HoldsAtRoot reports whether f holds before any decision.
func (s *Solver) HoldsAtRoot(f Literal) bool { return f.followsFrom(s.root[f.Slot]) }

// AuditTrail shows the Auditor the reason for each change from a position on, whether or not any conflict rests on it.
func (s *Solver) AuditTrail(from int) {
	for at := int32(from); int(at) < len(s.trail); at++ {
		e := &s.trail[at]
		if e.cause == byDecision {
			continue
		}
		s.moment = at + 1
		f := Literal{s.before(e.slot), e.slot}
		if f.IsSet() {
			f = f.Var().In(f.Mask())
		}
		s.explain(at, f)
		s.reason = s.reason[:0]
	}
}
