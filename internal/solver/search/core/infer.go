package core

import "math/bits"

// Narrow makes f hold on behalf of the running Explainer, and reports false if that is a conflict.
func (s *Solver) Narrow(f Literal, note int32) bool {
	switch {
	case s.Holds(f):
	case s.Fails(f):
		if f.IsSet() {
			f = f.Var().NotIn(s.Mask(f.Var()))
		}
		return s.failLazily(f, f.Not(), note)
	default:
		s.apply(f, f.Slot.key(), cause(s.running), note)
	}
	return true
}

// Tighten makes x <= bound hold on behalf of the running Explainer, and reports false if that is a conflict.
func (s *Solver) Tighten(x Slot, bound int64, note int32) bool {
	switch least := s.Min(x); {
	case bound >= s.state[x]:
	case bound < least:
		return s.failLazily(Literal{least - 1, x}, s.AtLeast(x, least), note)
	default:
		s.apply(s.AtMost(x, bound), x, cause(s.running), note)
	}
	return true
}

// Fail records a conflict on behalf of the running Explainer, and reports false.
func (s *Solver) Fail(note int32) bool { return s.failLazily(False, True, note) }

func (s *Solver) failLazily(implied, opposite Literal, note int32) bool {
	s.conflict = append(s.conflict[:0], opposite)
	s.failure = failure{cause(s.running), note, implied}
	return false
}

// Because adds a literal to the reason that is being given.
func (s *Solver) Because(f Literal) { s.reason = append(s.reason, f) }

// BecauseMax adds x <= bound to the reason that is being given.
func (s *Solver) BecauseMax(x Slot, bound int64) {
	if bound < s.root[x] {
		s.Because(s.AtMost(x, bound))
	}
}

// BecauseMin adds x >= bound to the reason that is being given.
func (s *Solver) BecauseMin(x Slot, bound int64) { s.BecauseMax(x.Neg(), -bound) }

// BecauseBounds adds both current bounds of v to the reason that is being given.
func (s *Solver) BecauseBounds(v Var) {
	s.BecauseMax(v.Plus(), s.Max(v.Plus()))
	s.BecauseMax(v.Minus(), s.Max(v.Minus()))
}

// A Reason is literals kept until the solver backtracks.
type Reason int32

// Keep returns the literals passed to Because as a reason for Deduce.
func (s *Solver) Keep() Reason {
	at := len(s.kept)
	s.kept = append(append(withRoom(s.kept, 1+len(s.reason)), Literal{Val: int64(len(s.reason))}), s.reason...)
	s.Work += int64(len(s.reason))
	s.reason = s.reason[:0]
	return Reason(at)
}

func (s *Solver) keptLiterals(r Reason) []Literal { return s.kept[r+1:][:s.kept[r].Val] }

// Deduce makes f hold for a reason given in advance, and reports false if that is a conflict.
func (s *Solver) Deduce(f Literal, r Reason) bool {
	switch {
	case s.Holds(f):
	case s.Fails(f):
		s.conflict = append(append(s.conflict[:0], f.Not()), s.keptLiterals(r)...)
		s.failure.cause = byKept
		return false
	default:
		s.apply(f, f.Slot.key(), byKept, int32(r))
	}
	return true
}

// Conclude is Deduce for the literals just passed to Because.
func (s *Solver) Conclude(f Literal) bool { return s.Deduce(f, s.Keep()) }

// explain appends to s.reason why the event at a position made f hold, given what held before it.
// It returns what that reason implies, which may be more.
func (s *Solver) explain(at int32, f Literal) (implied Literal) {
	e, start := &s.trail[at], len(s.reason)
	if f.IsSet() {
		f = f.Var().NotIn(uint64(e.old &^ f.Val))
	}
	switch e.cause {
	case byClause:
		for _, g := range s.use(e.note) {
			if g.Not().Slot.key() == e.slot {
				f = g.Not()
			} else {
				s.reason = append(s.reason, g)
			}
		}
	case byKept:
		s.reason = append(s.reason, s.keptLiterals(Reason(e.note))...)
	default:
		asked := f
		if e.as != e.slot {
			asked = s.asBound(f, e.as)
			f = s.AtMost(asked.Slot, asked.Val)
		}
		s.moment = at
		s.explainers[e.cause].Explain(s, asked, e.note)
	}
	s.Work += int64(4 + 2*(len(s.reason)-start))
	if s.Audit != nil {
		s.auditReason(s.reason[start:], f, at)
	}
	return f
}

// asBound returns the weakest bound on x that excludes every value that the set f does.
func (s *Solver) asBound(f Literal, x Slot) Literal {
	values := s.vars[x.Var()].values
	if x&signBit == 0 {
		return Literal{values[bits.TrailingZeros64(^f.Mask())] - 1, x}
	}
	return Literal{-values[bits.Len64(^f.Mask())-1] - 1, x}
}

// Scratch returns n words for an Explainer to use until it returns.
func (s *Solver) Scratch(n int) []int64 {
	s.scratch = atLeast(s.scratch, n)
	return s.scratch[:n]
}
