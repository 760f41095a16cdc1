package encode

import (
	"math"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
)

// largestFactor keeps the rows for a product within the range of floating point.
const largestFactor = 1 << 20

// noteSquare gives the relaxation the convex hull of z = a * b, if the factors differ by a constant.
// No integer lies between k and k + 1, so (a - k)(a - k - 1) >= 0: the parabola is above each such secant.
func (x *encoder) noteSquare(a, b *ground.Expr, z core.Var) {
	const shortRange = 48
	if x.notes == nil {
		return
	}
	// Relaxing must add no variable, so this speaks only of those that the product has.
	v, shift, ok := x.number(a), int64(0), true
	if v != x.number(b) {
		shift, ok = x.constantDifference(b, a)
	}
	lo, hi := x.Min(v.Plus()), x.Max(v.Plus())
	if !ok || lo == hi || max(-float64(lo), float64(hi), math.Abs(float64(shift))) > largestFactor {
		return
	}
	// note adds that z is at least, or with sign -1 at most, the line through the parabola's points at p and q.
	note := func(sign, p, q int64) {
		x.noteRow(form{[]prop.Term{{Coef: sign * (p + q + shift), X: v.Plus()}, {Coef: -sign, X: z.Plus()}}, sign * p * q})
	}
	note(-1, lo, hi)
	// Over a long range they thin out with the distance from the vertex.
	vertex, growth := min(max(-shift/2, lo), hi), int64(shortRange)
	if hi-lo > shortRange {
		growth = shortRange / 6
	}
	for distance := int64(0); vertex+distance < hi || vertex-distance > lo; distance += 1 + distance/growth {
		if k := vertex + distance; k < hi {
			note(1, k, k+1)
		}
		if k := vertex - distance; k > lo {
			note(1, k-1, k)
		}
	}
}

// noteProduct gives the relaxation McCormick's four planes round z = a * b: the distances of a and b from any two of their bounds have a product of known sign.
func (x *encoder) noteProduct(a, b, z core.Var) {
	if x.notes == nil || a == b {
		return
	}
	for _, p := range [2]core.Slot{a.Plus(), a.Minus()} {
		for _, q := range [2]core.Slot{b.Plus(), b.Minus()} {
			// From (p - lp)(q - lq) >= 0.
			lp, lq, product := x.Min(p), x.Min(q), z.Plus()
			if (p == a.Plus()) != (q == b.Plus()) {
				product = z.Minus()
			}
			if max(math.Abs(float64(lp)), math.Abs(float64(lq))) <= largestFactor {
				x.noteRow(form{[]prop.Term{{Coef: lq, X: p}, {Coef: lp, X: q}, {Coef: -1, X: product}}, lp * lq})
			}
		}
	}
}

func (x *encoder) noteRow(row form) {
	row.normalise()
	x.notes.sums = append(x.notes.sums, guardedForm{row, core.True})
}

// constantDifference returns a - b, if they are sums of the same multiples of the same things.
func (x *encoder) constantDifference(a, b *ground.Expr) (difference int64, ok bool) {
	var sum ground.Linear
	if !sum.SetDifference(a, b) {
		return 0, false
	}
	coefs := map[*meaning]int64{}
	for _, t := range sum.Terms {
		if math.Abs(float64(t.Coef)) > prop.LargestRow {
			return 0, false
		}
		coefs[x.meaningOf(t.Atom)] += t.Coef
	}
	for _, coef := range coefs {
		if coef != 0 {
			return 0, false
		}
	}
	return sum.Offset, true
}
