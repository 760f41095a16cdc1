package ground

// Pow returns base to the power of exponent, where 0 to the power of 0 is 1. Its value for a negative
// exponent is arbitrary. The bounds of the variables say which powers it has to choose among.
func (b *Builder) Pow(base, exponent *Expr, bounds func(VarID) Interval) *Expr {
	const overflowing = 64 // with any base beyond -1..1
	bases, _ := base.Range(bounds)
	exponents, _ := exponent.Range(bounds)
	if bases.Lo >= -1 && bases.Hi <= 1 {
		even := b.Binary(OpEq, b.Binary(OpMod, exponent, b.Const(2)), b.Const(0))
		return b.If(b.Binary(OpLe, exponent, b.Const(0)), b.Const(1), b.If(even, b.Abs(base), base))
	}
	least, most := min(max(exponents.Lo, 0), overflowing), min(max(exponents.Hi, 0), overflowing)
	if least == most {
		return b.power(base, least)
	}
	var powers []*Expr
	for n := least; n <= most; n++ {
		powers = append(powers, b.power(base, n))
	}
	return b.Element(exponent, least, b.List(powers...))
}

// power multiplies by repeated squaring.
func (b *Builder) power(base *Expr, n int64) *Expr {
	switch {
	case n == 0:
		return b.Const(1)
	case n == 1:
		return base
	case n%2 == 1:
		return b.Binary(OpMul, b.power(base, n-1), base)
	}
	root := b.power(base, n/2)
	return b.Binary(OpMul, root, root)
}
