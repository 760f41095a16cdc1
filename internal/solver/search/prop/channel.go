package prop

import (
	"sort"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// A channel keeps the bounds of a wide variable and its pages in step.
type channel struct{ *Enum }

// The notes of a channel.
const (
	belowMin int32 = iota
	aboveMax
)

func (c channel) Propagate(s *core.Solver) bool {
	s.Work += int64(6 + len(c.Pages))
	x := c.Var.Plus()
	for page, v := range c.Pages {
		if s.Mask(v)&1 == 0 && !c.confine(s, page) {
			return false
		}
	}
	lo, hi := c.Rank(s.Min(x)), c.Rank(s.Max(x)+1)-1
	first, last := len(c.Values), -1
	for page := range c.Pages {
		live := c.Live(s, page)
		if live == 0 {
			continue
		}
		if below := live & between(page, 0, lo-1); below != 0 && !s.Narrow(c.Without(page, below), belowMin) {
			return false
		}
		if above := live & between(page, hi+1, len(c.Values)); above != 0 && !s.Narrow(c.Without(page, above), aboveMax) {
			return false
		}
		live &= between(page, lo, hi)
		if live != 0 {
			first, last = min(first, firstLabel(page, live)), lastLabel(page, live)
		}
	}
	if last < 0 {
		s.BecauseBounds(c.Var)
		c.becauseGone(s, lo, hi)
		return s.Conclude(core.False)
	}
	return c.skipGone(s, x.Neg(), -c.Values[first], lo, first-1) && c.skipGone(s, x, c.Values[last], last+1, hi) && c.claim(s, first, last)
}

// confine keeps the bounds within a page that has lost its bit for all other values.
func (c channel) confine(s *core.Solver, page int) bool {
	x, live := c.Var.Plus(), c.Live(s, page)
	lo, hi := firstLabel(page, live), lastLabel(page, live)
	if s.Min(x) >= c.Values[lo] && s.Max(x) <= c.Values[hi] {
		return true
	}
	s.Because(c.Without(page, between(page, lo, hi)).Not())
	why := s.Keep()
	return s.Deduce(s.AtLeast(x, c.Values[lo]), why) && s.Deduce(s.AtMost(x, c.Values[hi]), why)
}

// skipGone moves a bound past the labels lo..hi, which are gone.
func (c channel) skipGone(s *core.Solver, x core.Slot, bound int64, lo, hi int) bool {
	if s.Max(x) <= bound {
		return true
	}
	s.BecauseMax(x, s.Max(x))
	c.becauseGone(s, lo, hi)
	return s.Conclude(s.AtMost(x, bound))
}

func (c channel) becauseGone(s *core.Solver, lo, hi int) {
	for page := lo / pageSize; lo <= hi && page <= hi/pageSize; page++ {
		s.Because(c.Without(page, between(page, lo, hi)))
	}
}

// claim tells a page that the value is on it, if all the labels from first to last are.
func (c channel) claim(s *core.Solver, first, last int) bool {
	page := first / pageSize
	if page != last/pageSize || s.Mask(c.Pages[page])&1 == 0 {
		return true
	}
	s.BecauseMin(c.Var.Plus(), c.Values[firstLabel(page, 1)])
	s.BecauseMax(c.Var.Plus(), c.Values[lastLabel(page, c.all(page))])
	return s.Conclude(c.Pages[page].NotIn(1))
}

func (c channel) Explain(s *core.Solver, f core.Literal, note int32) {
	if page, set := c.excluded(f); note == belowMin {
		s.BecauseMin(c.Var.Plus(), c.Values[lastLabel(page, set)]+1)
	} else {
		s.BecauseMax(c.Var.Plus(), c.Values[firstLabel(page, set)]-1)
	}
}

// holes keeps the bounds of a wide variable out of the gaps in its domain.
type holes struct {
	v      core.Var
	domain ground.Domain
}

// AddHoles keeps the wide variable v, whose bounds lie within the domain's, in the domain.
func AddHoles(s *core.Solver, v core.Var, domain ground.Domain) {
	s.OnBounds(s.Add(&holes{v, domain}, core.Instant, true), v)
}

func (h *holes) Propagate(s *core.Solver) bool {
	x, d := h.v.Plus(), h.domain
	s.Work += 8
	if i := sort.Search(len(d), func(i int) bool { return d[i].Hi >= s.Min(x) }); d[i].Lo > s.Min(x) {
		s.BecauseMin(x, d[i-1].Hi+1)
		if !s.Conclude(s.AtLeast(x, d[i].Lo)) {
			return false
		}
	}
	if i := sort.Search(len(d), func(i int) bool { return d[i].Hi >= s.Max(x) }); d[i].Lo > s.Max(x) {
		s.BecauseMax(x, d[i].Lo-1)
		return s.Conclude(s.AtMost(x, d[i-1].Hi))
	}
	return true
}
