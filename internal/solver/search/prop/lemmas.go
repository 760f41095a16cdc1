package prop

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// LargeDomain is the length of a range that bounds must not be left to cross step by step.
const LargeDomain = 1 << 16

// lemmas are the inequalities that adding up a loop has shown to hold everywhere, and that have caused a conflict.
// Without them search would meet the same loop again at every other value.
type lemmas struct{ list []linear }

// The most lemmas, and the notes set aside for each.
const mostLemmas, lemmaNotes = 32, 32

func (ls *lemmas) add(s *core.Solver) {
	id := core.ID(-1)
	for v := range core.Var(s.Vars()) {
		if !s.Small(v) && uint64(s.Max(v.Plus())-s.Min(v.Plus())) > LargeDomain {
			if id < 0 {
				id = s.Add(ls, core.Costly, false)
			}
			s.OnBounds(id, v)
		}
	}
}

func (ls *lemmas) keep(s *core.Solver, c *combination) {
	if len(ls.list) == mostLemmas || len(c.coefs) >= lemmaNotes || slices.ContainsFunc(c.guards, func(f core.Literal) bool { return !s.HoldsAtRoot(f) }) {
		return
	}
	size, _ := new(big.Int).Abs(c.bound).Float64()
	lemma := linear{bound: c.bound.Int64()}
	for _, t := range BigTerms(c.coefs) {
		coef, _ := t.Coef.Float64()
		size += coef * float64(max(s.RootMax(t.X), s.RootMax(t.X.Neg()), 1))
		lemma.terms = append(lemma.terms, linearTerm{Term{t.Coef.Int64(), t.X}, math.MaxInt64})
	}
	if size < MaxSafeMagnitude/2 {
		ls.list = append(ls.list, lemma)
	}
}

func (ls *lemmas) Propagate(s *core.Solver) bool {
	for i := range ls.list {
		l := &ls.list[i]
		slack := l.bound
		for _, t := range l.terms {
			slack -= t.Coef * s.Min(t.X)
		}
		if !l.enforce(s, slack, int32(i*lemmaNotes)-brokenSum) {
			return false
		}
	}
	return true
}

func (ls *lemmas) Explain(s *core.Solver, f core.Literal, note int32) {
	ls.list[note/lemmaNotes].Explain(s, f, note%lemmaNotes+brokenSum)
}

func (ls *lemmas) inequality(note int32) (terms []Term, bound int64, guard core.Literal) {
	return ls.list[note/lemmaNotes].inequality(0)
}

// A linearised propagator can name the inequality, "the terms add up to at most bound", behind a step.
type linearised interface {
	inequality(note int32) (terms []Term, bound int64, guard core.Literal)
}

// addUpLoops follows the last few steps back through the steps that caused them.
func (ls *lemmas) addUpLoops(s *core.Solver) bool {
	const attempts, window = 6, 2000
	steps := s.RecentSteps(window)
	for i := range min(attempts, len(steps)) {
		if !ls.addUpLoop(s, steps[i:]) {
			return false
		}
	}
	return true
}

// A combination is a sum of inequalities: the multiples of the variables add up to at most bound.
type combination struct {
	coefs  map[core.Var]*big.Int
	bound  *big.Int
	guards []core.Literal
}

func (ls *lemmas) addUpLoop(s *core.Solver, steps []core.Step) bool {
	const laps, widest = 3, 256
	c := combination{map[core.Var]*big.Int{}, new(big.Int), []core.Literal{core.True}}
	start, lap := steps[0].Slot, 0
	var last []Term
	for i, step := range steps {
		s.Work += int64(len(last))
		if i > 0 && !slices.ContainsFunc(last, func(t Term) bool { return t.X == step.Slot.Neg() }) {
			continue
		}
		if i > 0 && step.Slot == start {
			lap++
			if !propagateBig(s, BigTerms(c.coefs), c.bound, c.guards) {
				ls.keep(s, &c)
				return false
			}
		}
		source, ok := step.By.(linearised)
		if !ok || lap == laps || c.bound.BitLen() > widest {
			break
		}
		terms, bound, guard := source.inequality(step.Note)
		if !s.Holds(guard) || !c.add(terms, bound, step.Slot, i == 0) {
			break
		}
		last, c.guards = slices.DeleteFunc(terms, func(t Term) bool { return t.X == step.Slot }), append(c.guards, guard)
		c.reduce(s)
		s.Work += int64(50 * len(c.coefs))
	}
	return true
}

func signed(t Term) *big.Int {
	if t.X == t.X.Var().Minus() {
		return big.NewInt(-t.Coef)
	}
	return big.NewInt(t.Coef)
}

// add adds a multiple of an inequality that bounds x, so that x cancels if it was there. It reports whether it could.
func (c *combination) add(terms []Term, bound int64, x core.Slot, first bool) bool {
	at := slices.IndexFunc(terms, func(t Term) bool { return t.X == x })
	mine, theirs := big.NewInt(1), big.NewInt(1)
	if !first {
		had := c.coefs[x.Var()]
		if at < 0 || had == nil || had.Sign() == signed(terms[at]).Sign() {
			return false
		}
		mine.SetInt64(terms[at].Coef)
		theirs.Abs(had)
	}
	for _, coef := range c.coefs {
		coef.Mul(coef, mine)
	}
	c.bound.Add(c.bound.Mul(c.bound, mine), new(big.Int).Mul(theirs, big.NewInt(bound)))
	for _, t := range terms {
		coef := signed(t)
		coef.Mul(coef, theirs)
		if had := c.coefs[t.X.Var()]; had != nil {
			coef.Add(coef, had)
		}
		c.coefs[t.X.Var()] = coef
		if coef.Sign() == 0 {
			delete(c.coefs, t.X.Var())
		}
	}
	return true
}

// reduce puts in the values of small variables that are fixed, and then divides
// by the common divisor, rounding the bound down as integers allow.
func (c *combination) reduce(s *core.Solver) {
	var divisor big.Int
	for _, v := range slices.Sorted(maps.Keys(c.coefs)) {
		if coef := c.coefs[v]; s.Small(v) && s.Fixed(v) {
			c.bound.Sub(c.bound, coef.Mul(coef, big.NewInt(s.Value(v))))
			c.guards = append(c.guards, v.In(s.Mask(v)))
			delete(c.coefs, v)
		} else {
			divisor.GCD(nil, nil, &divisor, coef)
		}
	}
	if divisor.Sign() == 0 {
		return
	}
	for _, coef := range c.coefs {
		coef.Quo(coef, &divisor)
	}
	c.bound.Div(c.bound, &divisor)
}

// BigTerms returns the multiples of variables as terms.
func BigTerms(coefs map[core.Var]*big.Int) (terms []BigTerm) {
	for _, v := range slices.Sorted(maps.Keys(coefs)) {
		switch coefs[v].Sign() {
		case 1:
			terms = append(terms, BigTerm{coefs[v], v.Plus()})
		case -1:
			terms = append(terms, BigTerm{new(big.Int).Neg(coefs[v]), v.Minus()})
		}
	}
	return terms
}
