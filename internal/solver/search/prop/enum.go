// Package prop holds the propagators, each of which can say why it did what it did.
//
// Most take a guard: the constraint applies where the guard holds, and makes the
// guard fail once it is seen to be broken. An unconditional one has the guard core.True.
package prop

import (
	"math/bits"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// pageSize is the number of values on a page. Its first bit stands for all other values.
const pageSize = core.SmallSize - 1

// An Enum is a variable whose values can be removed one by one. A small variable is its own
// single page. A wide one has a small variable for each run of values, kept in step with its bounds.
// A label is the position of a value in Values.
type Enum struct {
	Var    core.Var
	Values []int64
	Pages  []core.Var
	shift  uint // the bit of a page's first value
}

// NewEnum returns v as an Enum over the given values, which for a small variable are its own.
func NewEnum(s *core.Solver, v core.Var, values []int64) *Enum {
	if s.Small(v) {
		return &Enum{Var: v, Values: values, Pages: []core.Var{v}}
	}
	e := &Enum{Var: v, Values: values, shift: 1}
	id := s.Add(channel{e}, core.Instant, false)
	s.OnBounds(id, v)
	for run := range slices.Chunk(values, pageSize) {
		page := s.NewSmall(counting[:len(run)+1])
		e.Pages = append(e.Pages, page)
		s.OnChange(id, page)
	}
	return e
}

var counting = func() (values [core.SmallSize]int64) {
	for i := range values {
		values[i] = int64(i)
	}
	return values
}()

// Place returns the page that a label is on, and its bit in that page's Live set.
func (e *Enum) Place(label int) (page int, bit uint64) {
	if e.shift == 0 {
		return 0, 1 << uint(label)
	}
	return label / pageSize, 1 << uint(label%pageSize)
}

// Rank returns how many of the values are less than the given one, which is at least the least.
func (e *Enum) Rank(value int64) int {
	if guess := uint64(value - e.Values[0]); guess < uint64(len(e.Values)) && e.Values[guess] == value {
		return int(guess)
	}
	rank, _ := slices.BinarySearch(e.Values, value)
	return rank
}

// Is returns the literal that the variable has the value with this label.
func (e *Enum) Is(label int) core.Literal {
	page, bit := e.Place(label)
	return e.Without(page, bit).Not()
}

// Without returns the literal that the variable has none of some values of a page.
func (e *Enum) Without(page int, set uint64) core.Literal { return e.Pages[page].NotIn(set << e.shift) }

// Live returns the values that a page has left.
func (e *Enum) Live(s *core.Solver, page int) uint64 { return s.Mask(e.Pages[page]) >> e.shift }

// Size returns the number of values left.
func (e *Enum) Size(s *core.Solver) (n int) {
	for page := range e.Pages {
		n += bits.OnesCount64(e.Live(s, page))
	}
	return n
}

// all returns every value of a page.
func (e *Enum) all(page int) uint64 {
	return ^uint64(0) >> uint(core.SmallSize-min(len(e.Values)-page*pageSize, core.SmallSize-int(e.shift)))
}

func (e *Enum) goneThen(s *core.Solver, page int) uint64 {
	return e.all(page) &^ (s.MaskThen(e.Pages[page]) >> e.shift)
}

// excluded returns the page that a set speaks of, and the values there that it excludes.
func (e *Enum) excluded(f core.Literal) (page int, set uint64) {
	return int(f.Var() - e.Pages[0]), ^f.Mask() >> e.shift
}

// Allowed returns the page that a set speaks of, the values there that it allows, and whether it allows those of other pages.
func (e *Enum) Allowed(f core.Literal) (page int, set uint64, others bool) {
	page, set = e.excluded(f.Not())
	return page, set & e.all(page), f.Mask()&uint64(e.shift) != 0
}

// Label returns the label of the first value in a set of a page.
func (*Enum) Label(page int, set uint64) int { return firstLabel(page, set) }

func (e *Enum) onChange(s *core.Solver, id core.ID) {
	for _, page := range e.Pages {
		s.OnChange(id, page)
	}
}

// firstLabel returns the label of the first value in a set of a page.
func firstLabel(page int, set uint64) int { return page*pageSize + bits.TrailingZeros64(set) }

func lastLabel(page int, set uint64) int { return page*pageSize + bits.Len64(set) - 1 }

// between returns the values of a page whose labels are in lo..hi.
func between(page, lo, hi int) uint64 {
	lo, hi = max(lo-page*pageSize, 0), min(hi-page*pageSize, pageSize-1)
	if lo > hi {
		return 0
	}
	return 2<<uint(hi) - 1<<uint(lo)
}

func count(set uint64) int { return bits.OnesCount64(set) }

// PageValues returns the values from the first of a page on.
func (e *Enum) PageValues(page int) []int64 { return e.Values[page*pageSize:] }
