package encode

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/util/checked"
)

// mostKeys bounds the numbers that the tuples of a unique are packed into.
const mostKeys = 1 << 40

// postUnique posts an alldifferent of one number for each item: its tuple in mixed radix if it is
// present, and otherwise a number of its own. Unlike the pairs, that sees when the tuples run out.
func (x *encoder) postUnique(e *ground.Expr, guard core.Literal) bool {
	b, items := &x.build, e.Items()
	terms, keys := make([][]*ground.Expr, len(items)), int64(1)
	var least int64 // of the keys
	for column := range items[0].Values {
		span := x.hull(items[0].Values[column])
		for _, item := range items {
			own := x.hull(item.Values[column])
			span = ground.Interval{Lo: min(span.Lo, own.Lo), Hi: max(span.Hi, own.Hi)}
		}
		more, fits := checked.Mul(keys, ground.Domain{span}.Size())
		if !fits || more > mostKeys || max(checked.Magnitude(span.Lo), checked.Magnitude(span.Hi)) > uint64(mostKeys/keys) {
			return false
		}
		for i, item := range items {
			terms[i] = append(terms[i], b.Scale(keys, item.Values[column]))
		}
		least, keys = least+keys*span.Lo, more
	}
	numbers := make([]*ground.Expr, len(items))
	for i, item := range items {
		numbers[i] = b.If(item.Present, b.Sum(0, terms[i]...), b.Const(least+keys+int64(i)))
	}
	x.post(b.AllDifferent(numbers...), true, guard)
	return true
}

// equalCountDistinct adds to the decomposition that the count is also the items less the repeats.
// The values that are taken bound it from below, and only the repeats do so from above before the end.
func (x *encoder) equalCountDistinct(e *ground.Expr, z core.Var) bool {
	b, items := &x.build, e.Items()
	values, few := ground.FewValues(items, x.hull)
	if !few {
		return false
	}
	var terms []*ground.Expr
	for _, item := range items {
		terms = append(terms, item.Present)
	}
	for value := range values.Values() {
		if !x.Meter.Spend(10 * int64(len(items))) {
			break
		}
		repeats := b.Extreme(ground.OpMax, b.Const(0), b.Sum(-1, b.Takers(items, value)...))
		terms = append(terms, b.Scale(-1, repeats))
	}
	x.compare(ground.OpEq, x.ref(z), x.decomposed(e), core.True)
	x.compare(ground.OpEq, x.ref(z), b.Sum(0, terms...), core.True)
	return true
}
