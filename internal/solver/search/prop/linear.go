package prop

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// A Term is a positive multiple of a sign of a variable.
type Term struct {
	Coef int64
	X    core.Slot
}

type linearTerm struct {
	Term
	reach int64 // how far the term can vary
}

// linear is "the terms add up to at most bound". Its slack is the bound less the least sum.
type linear struct {
	terms []linearTerm // greatest reach first
	bound int64
	guard core.Literal
}

const brokenSum = -1

// AddLinear adds that the terms, on different variables, add up to at most bound.
// The sizes of the terms and the bound must add up to less than MaxSafeMagnitude.
func AddLinear(s *core.Solver, terms []Term, bound int64, guard core.Literal) {
	l := &linear{make([]linearTerm, len(terms)), bound, guard}
	id := s.Add(l, core.PriorityFor(len(terms)), true)
	for i, t := range terms {
		l.terms[i] = linearTerm{t, t.Coef * (s.Max(t.X) - s.Min(t.X))}
		s.AddToSlack(id, t.X.Neg(), t.Coef)
	}
	slices.SortFunc(l.terms, func(a, b linearTerm) int { return cmp.Compare(b.reach, a.reach) })
	s.WatchSlack(id, bound, l.terms[0].reach)
	s.OnHolds(id, guard)
}

func (l *linear) Propagate(s *core.Solver) bool { return l.enforce(s, s.Slack(), 0) }

// enforce narrows the terms to the slack. It adds base to its notes.
func (l *linear) enforce(s *core.Solver, slack int64, base int32) bool {
	if slack < 0 {
		return s.Narrow(l.guard.Not(), base+brokenSum)
	}
	if !s.Holds(l.guard) {
		return true
	}
	i := 0
	for ; i < len(l.terms) && l.terms[i].reach > slack; i++ {
		t := &l.terms[i]
		if least := s.Min(t.X); t.Coef*(s.Max(t.X)-least) > slack {
			s.Tighten(t.X, least+slack/t.Coef, base+int32(i))
		}
	}
	s.Work += int64(i >> 1)
	return true
}

// Explain leaves out the terms, smallest first, that the sum is too large without.
func (l *linear) Explain(s *core.Solver, f core.Literal, note int32) {
	spare := -l.bound - 1
	least := s.Scratch(len(l.terms))
	for i := range l.terms {
		t := &l.terms[i]
		least[i] = -s.MaxThen(t.X.Neg())
		if i == int(note) {
			least[i] = f.Val + 1
		}
		spare += t.Coef * least[i]
	}
	s.Work += int64(len(l.terms))
	if note != brokenSum {
		s.Because(l.guard)
	}
	for i := len(l.terms) - 1; i >= 0; i-- {
		t := &l.terms[i]
		switch gain := t.Coef * (least[i] + s.RootMax(t.X.Neg())); {
		case i == int(note):
		case gain <= spare:
			spare -= gain
		case i <= 1 && spare >= t.Coef:
			s.BecauseMin(t.X, least[i]-spare/t.Coef)
			spare %= t.Coef
		default:
			s.BecauseMin(t.X, least[i])
		}
	}
}

func (l *linear) inequality(int32) (terms []Term, bound int64, guard core.Literal) {
	for _, t := range l.terms {
		terms = append(terms, t.Term)
	}
	return terms, l.bound, l.guard
}

// A BigTerm is a Term of any size.
type BigTerm struct {
	Coef *big.Int
	X    core.Slot
}

// bigLinear is linear for numbers of any size.
type bigLinear struct {
	terms []BigTerm
	bound *big.Int
	guard core.Literal
}

// AddBigLinear is AddLinear without the limit on sizes, and slower.
func AddBigLinear(s *core.Solver, terms []BigTerm, bound *big.Int, guard core.Literal) {
	id := s.Add(&bigLinear{terms, bound, guard}, core.Moderate, false)
	s.OnHolds(id, guard)
	for _, t := range terms {
		s.OnMax(id, t.X.Neg())
	}
}

func (l *bigLinear) Propagate(s *core.Solver) bool {
	if s.Fails(l.guard) {
		return true
	}
	return propagateBig(s, l.terms, l.bound, []core.Literal{l.guard})
}

// propagateBig makes "the terms add up to at most bound" bounds consistent. Of the guards, only the first may be in doubt.
func propagateBig(s *core.Solver, terms []BigTerm, bound *big.Int, guards []core.Literal) bool {
	var slack, n big.Int
	slack.Set(bound)
	for _, t := range terms {
		slack.Sub(&slack, n.Mul(n.SetInt64(s.Min(t.X)), t.Coef))
	}
	s.Work += int64(20 * len(terms))
	because := func(guards []core.Literal, except int) {
		for _, guard := range guards {
			s.Because(guard)
		}
		for i, t := range terms {
			if i != except {
				s.BecauseMin(t.X, s.Min(t.X))
			}
		}
	}
	if slack.Sign() < 0 {
		because(guards[1:], -1)
		return s.Conclude(guards[0].Not())
	}
	for i, t := range terms {
		n.Add(n.Div(&slack, t.Coef), big.NewInt(s.Min(t.X)))
		if s.Holds(guards[0]) && n.IsInt64() && n.Int64() < s.Max(t.X) {
			because(guards, i)
			s.Conclude(s.AtMost(t.X, n.Int64()))
		}
	}
	return true
}

// unequal is "the terms do not add up to value".
type unequal struct {
	terms []EnumTerm
	value int64
	guard core.Literal
}

// An EnumTerm is a multiple of an Enum.
type EnumTerm struct {
	Coef int64
	*Enum
}

// AddUnequal adds that the terms do not add up to value. The limits of AddLinear apply.
func AddUnequal(s *core.Solver, terms []EnumTerm, value int64, guard core.Literal) {
	id := s.Add(&unequal{terms, value, guard}, core.Cheap, true)
	s.OnHolds(id, guard)
	for _, t := range terms {
		s.OnFixed(id, t.Var)
	}
}

func (u *unequal) Propagate(s *core.Solver) bool {
	var open *EnumTerm
	rest := u.value
	for i := range u.terms {
		s.Work++
		switch t := &u.terms[i]; {
		case s.Fixed(t.Var):
			rest -= t.Coef * s.Value(t.Var)
		case open != nil:
			return true
		default:
			open = t
		}
	}
	implied := u.guard.Not()
	if open != nil {
		label, found := slices.BinarySearch(open.Values, rest/open.Coef)
		if !found || rest%open.Coef != 0 || !s.Holds(u.guard) {
			return true
		}
		implied = open.Is(label).Not()
	} else if rest != 0 {
		return true
	}
	if s.Holds(implied) {
		return true
	}
	for i := range u.terms {
		if t := &u.terms[i]; t == open {
			s.Because(u.guard)
		} else {
			s.BecauseBounds(t.Var)
		}
	}
	return s.Conclude(implied)
}
