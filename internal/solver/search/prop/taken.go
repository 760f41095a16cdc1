package prop

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// TakenValues is an alldifferent of many wide points that only notes the values of those that are fixed. Moving every
// other point's bound past each such value would take quadratic time and memory, so search asks for a free value instead.
type TakenValues struct {
	points []Point
	guard  core.Literal
	owners map[int64]int32 // by value
	blocks []block         // the same values: ascending, and not touching
	stack  []int64         // the same values, the newest last
	kept   uint64          // how many of them backtracking has left
}

type takenBy struct {
	*TakenValues
	item int32
}

// AddTakenValues adds that no two points are equal.
func AddTakenValues(s *core.Solver, points []Point, guard core.Literal) *TakenValues {
	t := &TakenValues{points: slices.Clone(points), guard: guard, owners: map[int64]int32{}}
	for i, p := range points {
		s.OnFixed(s.Add(takenBy{t, int32(i)}, core.Instant, true), p.X.Var())
	}
	return t
}

func (t takenBy) Propagate(s *core.Solver) bool {
	p := t.points[t.item]
	if !s.Fixed(p.X.Var()) || s.Fails(t.guard) {
		return true
	}
	t.catchUp()
	s.Work += 10
	value := p.min(s)
	switch owner, taken := t.owners[value]; {
	case !taken:
		t.owners[value], t.stack = t.item, append(t.stack, value)
		t.blocks, _ = takeFrom(t.blocks, value)
		s.Store(&t.kept, uint64(len(t.stack)))
	case owner != t.item:
		p.becauseWithin(s, value, value)
		t.points[owner].becauseWithin(s, value, value)
		return s.Conclude(t.guard.Not())
	}
	return true
}

// catchUp frees the values that backtracking has taken back.
func (t *TakenValues) catchUp() {
	for _, value := range t.stack[t.kept:] {
		delete(t.owners, value)
		at := reaching(t.blocks, value)
		around := []block{{t.blocks[at].lo, value - 1}, {value + 1, t.blocks[at].hi}}
		t.blocks = slices.Replace(t.blocks, at, at+1, slices.DeleteFunc(around, func(b block) bool { return b.lo > b.hi })...)
	}
	t.stack = t.stack[:t.kept]
}

// Free returns a value within the bounds of an open item's variable that no other item has: the wish, or else the next above or below it.
// If there is none, it returns the wish.
func (t *TakenValues) Free(s *core.Solver, item int, wish int64) int64 {
	t.catchUp()
	p := t.points[item]
	at := reaching(t.blocks, wish+p.Offset)
	switch {
	case at == len(t.blocks) || t.blocks[at].lo > wish+p.Offset:
	case t.blocks[at].hi < p.max(s):
		return t.blocks[at].hi + 1 - p.Offset
	case t.blocks[at].lo > p.min(s):
		return t.blocks[at].lo - 1 - p.Offset
	}
	return wish
}
