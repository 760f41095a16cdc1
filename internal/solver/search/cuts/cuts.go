// Package cuts strengthens an inequality on bounded integers so that it cuts off a fractional point.
//
// The point only guides the choices. Each step is in integers, and keeps every integer point that meets the inequality.
package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/util/checked"
)

// A Term is a multiple of an integer in 0..Range, whose value at the point is Value.
type Term struct {
	Coef, Range int64
	Value       float64
	Source      int32 // the caller's name for the integer
	Flipped     bool  // it is measured down from the source's greatest value, not up from its least
}

// An Inequality says that its terms add up to at most Bound. The magnitudes of
// the bound and of each term over its range must add up to less than 2^62.
type Inequality struct {
	Terms []Term
	Bound int64
}

// Clone returns a copy that can be changed.
func (q Inequality) Clone() Inequality { return Inequality{slices.Clone(q.Terms), q.Bound} }

// Efficacy returns the distance by which the point breaks the inequality.
func (q Inequality) Efficacy() float64 {
	excess, squares := -float64(q.Bound), 0.0
	for _, t := range q.Terms {
		excess, squares = excess+float64(t.Coef)*t.Value, squares+float64(t.Coef)*float64(t.Coef)
	}
	return excess / math.Sqrt(max(squares, 1))
}

// Negate gives the other half of an equation.
func (q *Inequality) Negate() {
	q.Bound = -q.Bound
	for i := range q.Terms {
		q.Terms[i].Coef *= -1
	}
}

func (q *Inequality) flip(i int) {
	t := &q.Terms[i]
	q.Bound -= t.Coef * t.Range
	t.Coef, t.Value, t.Flipped = -t.Coef, float64(t.Range)-t.Value, !t.Flipped
}

// Orient measures each integer from the end that the point is nearer to.
func (q *Inequality) Orient() {
	for i, t := range q.Terms {
		if 2*t.Value > float64(t.Range) {
			q.flip(i)
		}
	}
}

func divide(a, by int64) (floor, remainder int64) {
	floor = checked.FloorDiv(a, by)
	return floor, a - floor*by
}

// Divide rounds each coefficient over the divisor down or up, whichever gives away less at the point.
func (q *Inequality) Divide(divisor int64) {
	const room = 1 << 40 // for what rounding one term up adds to the bound
	for i := range q.Terms {
		t := &q.Terms[i]
		floor, down := divide(t.Coef, divisor)
		up, span := divisor-down, float64(t.Range)
		t.Coef = floor
		if float64(up)*(span-t.Value) < float64(down)*t.Value && float64(up)*span < room {
			t.Coef, q.Bound = floor+1, q.Bound+up*t.Range
		}
	}
	q.Bound = checked.FloorDiv(q.Bound, divisor)
}

// Reduce drops the terms that are 0, and divides by what the others have in common, and further until none is above largest.
func (q *Inequality) Reduce(largest int64) {
	var common, most int64
	for _, t := range q.Terms {
		common, most = checked.GCD(common, max(t.Coef, -t.Coef)), max(most, t.Coef, -t.Coef)
	}
	if common > 0 {
		q.Divide(common * ((most/common-1)/largest + 1))
	}
	q.Terms = slices.DeleteFunc(q.Terms, func(t Term) bool { return t.Coef == 0 })
}

// Round is mixed-integer rounding by a divisor. No coefficient's magnitude grows by more than the divisor.
func (q *Inequality) Round(divisor int64) {
	floor, spare := divide(q.Bound, divisor)
	step := divisor - spare
	for i, t := range q.Terms {
		whole, rest := divide(t.Coef, divisor)
		q.Terms[i].Coef = whole*step + max(rest-spare, 0)
	}
	q.Bound = floor * step
}

// fractional reports whether the point has the integer strictly between its ends.
func (t Term) fractional() bool {
	const tolerance = 1e-6
	return t.Value > tolerance && t.Value < float64(t.Range)-tolerance
}

// BestRounding tries the coefficients of the fractional terms as divisors, and their halves (Marchand and Wolsey).
func (q Inequality) BestRounding() (best Inequality) {
	const mostDivisors = 8
	q = q.Clone()
	q.Orient()
	var tried []int64
	for _, t := range q.Terms {
		for size, halvings := max(t.Coef, -t.Coef), 0; t.fractional() && size > 1 && halvings < 2; size, halvings = size/2, halvings+1 {
			if len(tried) == mostDivisors || slices.Contains(tried, size) {
				continue
			}
			tried = append(tried, size)
			rounded := q.Clone()
			rounded.Round(size)
			if rounded.Efficacy() > best.Efficacy() {
				best = rounded
			}
		}
	}
	return best
}

// Cover finds a minimal set of truth values that cannot all be 1, and lifts the others into it as Balas does.
// The result is empty if there is none.
func (q Inequality) Cover() (cut Inequality) {
	q = q.Clone()
	for i, t := range q.Terms {
		if t.Coef < 0 {
			q.flip(i)
		}
	}
	q.Terms = slices.DeleteFunc(q.Terms, func(t Term) bool { return t.Range != 1 || t.Coef == 0 })
	slices.SortStableFunc(q.Terms, func(a, b Term) int {
		return cmp.Compare((1-a.Value)/float64(a.Coef), (1-b.Value)/float64(b.Coef))
	})
	size, weight := 0, int64(0)
	for ; size < len(q.Terms) && weight <= q.Bound; size++ {
		weight += q.Terms[size].Coef
	}
	if weight <= q.Bound || q.Bound < 0 {
		return cut
	}
	slices.SortStableFunc(q.Terms[:size], func(a, b Term) int { return cmp.Compare(b.Value, a.Value) })
	for i := size - 1; i >= 0; i-- {
		if weight-q.Terms[i].Coef > q.Bound {
			weight, size = weight-q.Terms[i].Coef, size-1
			q.Terms[i], q.Terms[size] = q.Terms[size], q.Terms[i]
		}
	}
	slices.SortFunc(q.Terms[:size], func(a, b Term) int { return cmp.Compare(b.Coef, a.Coef) })
	heaviest, sum := make([]int64, size), int64(0) // what so many of the cover weigh at most
	for i := range heaviest {
		sum += q.Terms[i].Coef
		heaviest[i], q.Terms[i].Coef = sum, 1
	}
	for i := size; i < len(q.Terms); i++ {
		displaced, _ := slices.BinarySearch(heaviest, q.Terms[i].Coef+1)
		q.Terms[i].Coef = int64(displaced)
	}
	q.Bound = int64(size - 1)
	return q
}
