package prop

import (
	"cmp"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/simplex"
)

// A certificate is a sum of whole multiples of rows: the columns times coefs come to at most bound plus Cost times weight.
type certificate struct {
	coefs         []int64
	bound, weight int64

	multipliers []simplex.Entry
	premises    []premise
	conclusions []core.Literal
}

// A premise is a bound, with how much more it makes the sum than the bound at the root would.
type premise struct {
	core.Literal
	gain int64
}

// addUp makes the certificate of the last verdict, and reports false if there is none to speak of.
func (r *Relaxation) addUp(s *core.Solver) bool {
	const room = MaxSafeMagnitude / 8
	objective := r.Objective
	if r.verdict == simplex.Infeasible {
		objective = Row{}
	} else if len(objective.Summands) == 0 {
		return false
	}
	r.multipliers = r.program.Multipliers(r.multipliers[:0])
	size := 1 + objective.Size
	for _, m := range r.multipliers {
		size += math.Abs(m.Value) * r.Rows[m.At].Size
	}
	scale := math.Floor(room / size)
	if scale < 1 || math.IsNaN(scale) {
		return false
	}
	clear(r.coefs)
	r.bound, r.weight = 0, 0
	if len(objective.Summands) > 0 {
		r.weight = int64(scale)
		r.add(s, r.weight, objective)
	}
	for _, m := range r.multipliers {
		r.add(s, int64(math.Round(scale*m.Value)), r.Rows[m.At])
	}
	return true
}

func (c *certificate) add(s *core.Solver, factor int64, row Row) {
	if factor < 0 {
		c.bound += factor * row.Lo
	} else {
		c.bound += factor * row.Hi
	}
	for _, t := range row.Summands {
		c.coefs[t.Column] += factor * t.Coef
	}
	s.Work += int64(2 + len(row.Summands)/6)
}

// enforce narrows the columns to the certificate's slack, all for one reason.
func (r *Relaxation) enforce(s *core.Solver) bool {
	slack := r.bound + r.weight*s.Max(r.Cost)
	for j, coef := range r.coefs {
		slack -= min(coef*r.lo[j], coef*r.hi[j])
	}
	s.Work += int64(len(r.coefs) / 2)
	if slack < 0 {
		r.because(s, -slack-1)
		return s.Conclude(core.False)
	}
	r.conclusions = r.conclusions[:0]
	spare := int64(MaxSafeMagnitude)
	for j, coef := range r.coefs {
		if size := max(coef, -coef); size*(r.hi[j]-r.lo[j]) > slack {
			f := r.Columns[j].atLeast(s, r.hi[j]-slack/size)
			if coef > 0 {
				f = r.Columns[j].atLeast(s, r.lo[j]+slack/size+1).Not()
			}
			r.conclusions, spare = append(r.conclusions, f), min(spare, size-slack%size-1)
		}
	}
	if r.weight > 0 && s.Level() == 0 {
		r.rootBound = max(r.rootBound, s.Max(r.Cost)-slack/r.weight)
		r.conclusions = append(r.conclusions, s.AtLeast(r.Cost, r.rootBound))
	}
	if len(r.conclusions) == 0 {
		return true
	}
	if s.Level() > 0 {
		r.because(s, spare)
	}
	why := s.Keep()
	return !slices.ContainsFunc(r.conclusions, func(f core.Literal) bool { return !s.Deduce(f, why) })
}

// because gives the bounds that make the sum as large as it is, but for the weakest, of which it can spare so much.
func (r *Relaxation) because(s *core.Solver, spare int64) {
	r.premises = r.premises[:0]
	for j, coef := range r.coefs {
		c := r.Columns[j]
		if coef == 0 || c.Is != core.True && (r.lo[j] != r.hi[j] || (coef > 0) != (r.lo[j] == 1)) {
			continue
		}
		f, gained := c.atLeast(s, r.lo[j]), r.lo[j]+s.RootMax(c.Var.Minus())
		if coef < 0 {
			f, gained = c.atLeast(s, r.hi[j]+1).Not(), s.RootMax(c.Var.Plus())-r.hi[j]
		}
		if c.Is != core.True {
			gained = 1
		}
		if !s.HoldsAtRoot(f) {
			r.premises = append(r.premises, premise{f, gained * max(coef, -coef)})
		}
	}
	slices.SortFunc(r.premises, func(a, b premise) int { return cmp.Compare(a.gain, b.gain) })
	s.Work += int64(len(r.coefs)/2 + 4*len(r.premises))
	for _, p := range r.premises {
		spare -= p.gain
		if spare < 0 {
			s.Because(p.Literal)
		}
	}
	if r.weight > 0 {
		s.BecauseMax(r.Cost, s.Max(r.Cost))
	}
}
