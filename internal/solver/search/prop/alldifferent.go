package prop

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// A Shifted is an Enum plus a constant.
type Shifted struct {
	*Enum
	Offset int64
}

// A holder is the bit that stands for some value in one item of an alldifferent.
type holder struct {
	bit  uint64
	page core.Var
	item int32
}

// distinct is what the propagators of one alldifferent share. It numbers the values of all its items.
type distinct struct {
	items   []Shifted
	numbers [][]int32  // by item and label
	holders [][]holder // by number
	guard   core.Literal
}

// AddAllDifferent adds that no two items are equal. If implied, other constraints see to it that a
// fixed item's value is taken from the others, and only the stronger reasoning is added.
func AddAllDifferent(s *core.Solver, items []Shifted, guard core.Literal, implied bool) {
	d := newDistinct(s, items, guard)
	for i, item := range items {
		for page, v := range item.Pages {
			if !implied {
				id := s.Add(&taken{d, d.numbers[i][page*pageSize:], v, int32(i), item.shift}, core.Instant, false)
				s.OnFixed(id, v)
				s.OnHolds(id, guard)
			}
		}
	}
	if len(d.holders) == len(items) {
		var nobodyHasIt []core.Literal
		for _, holders := range d.holders {
			nobodyHasIt = append(nobodyHasIt[:0], guard)
			for _, h := range holders {
				nobodyHasIt = append(nobodyHasIt, h.page.NotIn(h.bit))
			}
			s.Forbid(nobodyHasIt...)
		}
	}
	if len(items) > 2 {
		addMatching(s, d)
	}
}

func newDistinct(s *core.Solver, items []Shifted, guard core.Literal) *distinct {
	var values []int64
	for i, item := range items {
		if i == 0 || item.Offset != items[i-1].Offset || !slices.Equal(item.Values, items[i-1].Values) {
			for _, value := range item.Values {
				values = append(values, value+item.Offset)
			}
		}
	}
	slices.Sort(values)
	values = slices.Compact(values)
	d := &distinct{items, make([][]int32, len(items)), make([][]holder, len(values)), guard}
	numbering, counts, total := Enum{Values: values}, make([]int32, len(values)), 0
	for i, item := range items {
		d.numbers[i] = make([]int32, len(item.Values))
		for label, value := range item.Values {
			d.numbers[i][label] = int32(numbering.Rank(value + item.Offset))
			counts[d.numbers[i][label]]++
		}
		total += len(item.Values)
	}
	room := make([]holder, total)
	for number, n := range counts {
		d.holders[number], room = room[:0:n], room[n:]
	}
	for i, item := range items {
		for label, number := range d.numbers[i] {
			is := item.Is(label)
			d.holders[number] = append(d.holders[number], holder{is.Mask(), is.Var(), int32(i)})
		}
		s.Work += int64(10 * len(item.Values))
	}
	return d
}

// taken removes the value of one item from the others, once one of its pages has fixed it.
type taken struct {
	*distinct
	numbers []int32 // from the page's first label on
	page    core.Var
	item    int32
	shift   uint
}

func (t *taken) Propagate(s *core.Solver) bool {
	set := s.Mask(t.page)
	if set&(set-1) != 0 || set>>t.shift == 0 {
		return true
	}
	holders, applies := t.holders[t.numbers[firstLabel(0, set>>t.shift)]], s.Holds(t.guard)
	s.Work += int64(len(holders) >> 1)
	for _, h := range holders {
		switch other := s.Mask(h.page); {
		case other&h.bit == 0 || h.item == t.item:
		case applies:
			if !s.Narrow(h.page.NotIn(h.bit), 0) {
				return false
			}
		case other == h.bit && !s.Fails(t.guard):
			s.Because(t.page.In(set))
			s.Because(h.page.In(other))
			return s.Conclude(t.guard.Not())
		}
	}
	return true
}

func (t *taken) Explain(s *core.Solver, _ core.Literal, _ int32) {
	s.Because(t.guard)
	s.Because(t.page.In(s.Mask(t.page)))
}
