package neighbourhood

import (
	"cmp"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
)

// A neighbourhood that the relaxation induces frees the columns in which its optimum differs
// from the current solution (RINS), and then those whose reduced costs are low.

// useRelaxation does without the dearer cuts, which serve proofs. Its nodes are dear even so, which only a good bound repays.
func (s *search) useRelaxation() {
	const tight, loose, firstPart = 2.5, 0.3, 0.1
	s.Relaxation.WithoutRounding = true
	s.arms = append([]arm{{induced: true, part: firstPart}, {induced: true, holdsWide: true, part: firstPart}}, s.arms...)
	s.shared.Share = func() float64 {
		if s.Relaxation.Tight(s.shared.Best().Cost) {
			return tight
		}
		return loose
	}
}

// A holding keeps a column as it is in the current solution.
type holding struct {
	bounds   [2]core.Literal
	firmness float64
}

// holdInduced holds the firmest columns, all but the arm's part. It reports false if that fails at once.
func (s *search) holdInduced(a *arm) bool {
	const whole = 1e-6
	spread := 3 * s.random.Float64() * s.random.Float64() // how far chance may overrule the reduced costs
	s.holdings = s.holdings[:0]
	s.Relaxation.CatchUp(s.Solver)
	for j, c := range s.Relaxation.Columns {
		bounds, value, ok := s.columnAsItIs(c, a.holdsWide)
		if !ok {
			continue
		}
		optimum, reduced := s.Relaxation.Optimum(j)
		difference := math.Abs(optimum - float64(value))
		firmness := -difference * s.random.Float64()
		if difference < whole {
			firmness = (math.Abs(reduced) + whole) * math.Exp(spread*s.random.NormFloat64())
		}
		s.holdings = append(s.holdings, holding{bounds, firmness})
	}
	slices.SortFunc(s.holdings, func(a, b holding) int { return cmp.Compare(a.firmness, b.firmness) })
	s.Work += int64(20 * len(s.holdings))
	fails := func(h holding) bool { return !s.Restrict(h.bounds[0]) || !s.Restrict(h.bounds[1]) }
	return !slices.ContainsFunc(s.holdings[a.size(len(s.holdings)):], fails)
}

// columnAsItIs returns a column's value in the current solution, and what holds it there. It reports false for one that is not to be held.
func (s *search) columnAsItIs(c prop.Column, holdsAmounts bool) (bounds [2]core.Literal, value int64, ok bool) {
	v := s.Owner[c.Var]
	lo, hi := c.Bounds(s.Solver)
	if lo == hi || v == 0 || int(v) > len(s.current.Values) {
		return bounds, 0, false
	}
	value = s.current.Values[v-1]
	if c.Is == core.True {
		return s.Equals(v, value), value, holdsAmounts || value == lo
	}
	if other, _ := s.Differs(v, value); other.Var() != c.Var || other.Mask()&c.Is.Mask() != 0 {
		return [2]core.Literal{c.Is.Not()}, 0, true
	}
	// Holding a variable to one of many values would hold all its columns.
	return [2]core.Literal{c.Is}, 1, len(s.Values(v)) == 2
}
