package prop

import (
	"math"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/util/checked"
)

// product is z = x * y, on bounds.
type product struct {
	x, y, z core.Slot
	natural bool // neither factor is ever negative
}

// AddProduct adds that z = x * y.
func AddProduct(s *core.Solver, x, y, z core.Var) {
	p := &product{x: x.Plus(), y: y.Plus(), z: z.Plus()}
	for _, factor := range [2]*core.Slot{&p.x, &p.y} {
		if s.Max(*factor) <= 0 {
			*factor, p.z = factor.Neg(), p.z.Neg()
		}
	}
	p.natural = s.Min(p.x) >= 0 && s.Min(p.y) >= 0
	id := s.Add(p, core.Cheap, false)
	for _, v := range [3]core.Var{x, y, z} {
		s.OnBounds(id, v)
	}
}

// times multiplies, and stops at the ends of int64, where no variable has a value.
func times(a, b int64) int64 {
	switch n, fits := checked.Mul(a, b); {
	case fits && n != math.MinInt64:
		return n
	case (a < 0) == (b < 0):
		return math.MaxInt64
	}
	return -math.MaxInt64
}

func (p *product) Propagate(s *core.Solver) bool {
	s.Work += 10
	if p.natural {
		return follow(s, p.z, times(s.Max(p.x), s.Max(p.y)), p.x, p.y) &&
			follow(s, p.z.Neg(), -times(s.Min(p.x), s.Min(p.y)), p.x.Neg(), p.y.Neg()) &&
			p.divideNatural(s, p.x, p.y) && p.divideNatural(s, p.y, p.x)
	}
	a, b := times(s.Min(p.x), s.Min(p.y)), times(s.Min(p.x), s.Max(p.y))
	c, d := times(s.Max(p.x), s.Min(p.y)), times(s.Max(p.x), s.Max(p.y))
	return confine(s, p.z, min(a, b, c, d), max(a, b, c, d), p.x, p.y) && p.divide(s, p.x, p.y) && p.divide(s, p.y, p.x)
}

// follow makes x <= bound because of the upper bounds of a and b.
func follow(s *core.Solver, x core.Slot, bound int64, a, b core.Slot) bool {
	if bound >= s.Max(x) {
		return true
	}
	s.BecauseMax(a, s.Max(a))
	s.BecauseMax(b, s.Max(b))
	return s.Conclude(s.AtMost(x, bound))
}

// confine keeps x within lo..hi because of both bounds of a and b.
func confine(s *core.Solver, x core.Slot, lo, hi int64, a, b core.Slot) bool {
	if lo <= s.Min(x) && hi >= s.Max(x) {
		return true
	}
	s.BecauseBounds(a.Var())
	s.BecauseBounds(b.Var())
	why := s.Keep()
	return s.Deduce(s.AtLeast(x, lo), why) && s.Deduce(s.AtMost(x, hi), why)
}

func (p *product) divideNatural(s *core.Solver, x, by core.Slot) bool {
	if s.Min(by) > 0 && !follow(s, x, s.Max(p.z)/s.Min(by), p.z, by.Neg()) {
		return false
	}
	return s.Max(by) == 0 || follow(s, x.Neg(), -checked.CeilDiv(s.Min(p.z), s.Max(by)), p.z.Neg(), by)
}

func (p *product) divide(s *core.Solver, x, by core.Slot) bool {
	least, most := s.Min(by), s.Max(by)
	if least <= 0 && most >= 0 && s.Min(p.z) <= 0 && s.Max(p.z) >= 0 {
		return true
	}
	lo, hi := int64(math.MaxInt64), int64(-math.MaxInt64)
	for _, divisor := range [4]int64{least, most, -1, 1} {
		if divisor == 0 || divisor < least || divisor > most {
			continue
		}
		for _, z := range [2]int64{s.Min(p.z), s.Max(p.z)} {
			lo, hi = min(lo, checked.CeilDiv(z, divisor)), max(hi, checked.FloorDiv(z, divisor))
		}
	}
	return confine(s, x, lo, hi, p.z, by)
}
