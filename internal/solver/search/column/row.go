package column

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/diagram"
)

// forbidden is the cost of a value that a row may not have.
const forbidden = diagram.Infinite

// A row is a sum over several blocks, with what all the constraints and objective terms on it make each value cost.
type row struct {
	lowest int64   // value
	costs  []int64 // from there
	convex bool
	unit   float64 // the root mean square of its coefficients
}

func (r *row) highest() int64 { return r.lowest + int64(len(r.costs)) - 1 }

// A hull is the corners of the greatest convex function that is nowhere above a row's costs. It is empty if no value is allowed.
type hull []corner

type corner struct {
	value, cost int64
	slope       float64 // towards the next; infinite for the last
}

// hull returns the lower convex hull of the costs from lo to hi.
func (r *row) hull(lo, hi int64) (h hull) {
	for value := max(lo, r.lowest); value <= min(hi, r.highest()); value++ {
		cost := r.costs[value-r.lowest]
		if cost == forbidden {
			continue
		}
		// Costs are below mostCost and values less than longestTable apart, so the products fit.
		for n := len(h); n > 1 && (h[n-1].cost-h[n-2].cost)*(value-h[n-1].value) >= (cost-h[n-1].cost)*(h[n-1].value-h[n-2].value); n-- {
			h = h[:n-1]
		}
		h = append(h, corner{value, cost, math.Inf(1)})
	}
	for i := 1; i < len(h); i++ {
		h[i-1].slope = float64(h[i].cost-h[i-1].cost) / float64(h[i].value-h[i-1].value)
	}
	return slices.Clip(h)
}

// window returns the hull from lo to hi, which must hold an allowed value, with its outer slopes carried on to the ends of whole.
func (r *row) window(whole hull, lo, hi int64) hull {
	h := r.hull(lo, hi)
	if last := len(h) - 1; last > 0 {
		h[last].cost += int64(h[last-1].slope * float64(whole.hi()-h[last].value))
		h[0].cost -= int64(h[0].slope * float64(h[0].value-whole.lo()))
		h[0].value, h[last].value = whole.lo(), whole.hi()
	}
	return h
}

// liesOn reports whether a hull meets every cost between its ends.
func (r *row) liesOn(h hull) bool {
	for i := 1; i < len(h); i++ {
		for value := h[i-1].value; value < h[i].value; value++ {
			if float64(r.costs[value-r.lowest]-h[i-1].cost) > h[i-1].slope*float64(value-h[i-1].value)+0.01 {
				return false
			}
		}
	}
	return true
}

func (h hull) lo() int64 { return h[0].value }
func (h hull) hi() int64 { return h[len(h)-1].value }

// smoothSlope is the derivative of the hull's Moreau envelope: the slope p of the hull at the point at - p/stiffness.
func (h hull) smoothSlope(at, stiffness float64) float64 {
	for i := 0; ; i++ {
		slope := stiffness * (at - float64(h[i].value))
		if slope <= h[i].slope {
			return slope
		}
		if stiffness*(at-float64(h[i+1].value)) <= h[i].slope {
			return h[i].slope
		}
	}
}

// at returns the hull's height at the nearest point that it covers, and how far off that is.
func (h hull) at(value float64) (cost, distance float64) {
	within := min(max(value, float64(h.lo())), float64(h.hi()))
	i := 0
	for i+1 < len(h) && float64(h[i+1].value) <= within {
		i++
	}
	cost = float64(h[i].cost)
	if i+1 < len(h) {
		cost += h[i].slope * (within - float64(h[i].value))
	}
	return cost, math.Abs(value - within)
}

// least returns the least of weight * cost - price * value: the row's part of a Lagrangian bound.
func (h hull) least(weight, price int64) int64 {
	least := int64(math.MaxInt64)
	for _, c := range h {
		least = min(least, weight*c.cost-price*c.value)
	}
	return least
}

// steepest returns the greatest magnitude of a slope.
func (h hull) steepest() float64 {
	if len(h) < 2 {
		return 0
	}
	return max(math.Abs(h[0].slope), math.Abs(h[len(h)-2].slope))
}
