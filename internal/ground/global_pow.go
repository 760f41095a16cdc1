package ground

import "github.com/cspc-lang/cspc/internal/util/checked"

// Pow returns base to the power of exponent. It is 1 for an exponent of 0 or less, whatever the base.
func (b *Builder) Pow(base, exponent *Expr) *Expr {
	const fewFactors = 4 // up to which a plain product serves best
	if exponent.Op == OpConst && exponent.Val <= fewFactors {
		return b.power(base, exponent.Val)
	}
	return b.global(Expr{Op: OpPow}, []*Expr{base, exponent})
}

type pow struct{}

func (pow) Traits() Traits { return Traits{Name: "pow", Noun: "power", Numeric: true} }

func (pow) value(e *Expr, values []int64) int64 {
	result, _ := checkedPow(e.Args[0].Eval(values), e.Args[1].Eval(values))
	return result
}

func checkedPow(base, exponent int64) (result int64, fits bool) {
	if exponent > 2 && base >= -1 && base <= 1 {
		exponent = 2 - exponent%2
	}
	result, fits = 1, true
	for ; exponent > 0 && fits; exponent-- {
		result, fits = checked.Mul(result, base)
	}
	return result, fits
}

func (pow) bounds(_ *Expr, args []Interval) (Interval, bool) {
	base, exponent := args[0], args[1]
	most, fits := checkedPow(max(base.Hi, -base.Lo, 1), exponent.Hi)
	if base.Lo >= 0 {
		return Interval{0, most}, fits
	}
	return Interval{-most, most}, fits && base.Lo != NegInf
}

// mostExponent is the greatest that 64 bits allow, with a base beyond -1..1.
const mostExponent = 62

func (pow) parts(*Expr) float64 { return mostExponent }

// decompose chooses among the powers that the exponent can ask for.
func (pow) decompose(d *Decomposer, e *Expr) *Expr {
	base, exponent := d.define(e.Args[0]), d.define(e.Args[1])
	bases, exponents := d.hull(base), d.hull(exponent)
	if bases.Lo >= -1 && bases.Hi <= 1 {
		even := d.Binary(OpEq, d.Binary(OpMod, exponent, d.Const(2)), d.Const(0))
		return d.If(d.Binary(OpLe, exponent, d.Const(0)), d.Const(1), d.If(even, d.Abs(base), base))
	}
	least, most := max(exponents.Lo, 0), min(max(exponents.Hi, 0), mostExponent)
	var powers []*Expr
	for n := min(least, most); n <= most; n++ {
		powers = append(powers, d.power(base, n))
	}
	return d.Element(exponent, min(least, most), d.List(powers...))
}

// power multiplies by repeated squaring.
func (b *Builder) power(base *Expr, n int64) *Expr {
	switch {
	case n <= 0:
		return b.Const(1)
	case n == 1:
		return base
	case n%2 == 1:
		return b.Binary(OpMul, b.power(base, n-1), base)
	}
	root := b.power(base, n/2)
	return b.Binary(OpMul, root, root)
}
