package unroll

import (
	"math/big"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

// A decimal is an integer, constant or not, over a power of ten. Sums and comparisons
// bring their operands to the same power, so the ground model has only integers.

const maxPlaces = 18

// stepsPerRat is the cost of arithmetic on fractions.
const stepsPerRat = 50

func pow10(places uint8) int64 {
	power := int64(1)
	for range places {
		power *= 10
	}
	return power
}

// decimal returns n / 10^places, without needless places.
func decimal(n int64, places uint8) value {
	for places > 0 && n%10 == 0 {
		n, places = n/10, places-1
	}
	return value{kind: kindDecimal, known: true, n: n, places: places}
}

// whole returns a constant decimal without a fraction as an integer, and any other value as it is.
func (v value) whole() value {
	if v.kind == kindDecimal && v.constant() && v.places == 0 {
		v.kind = kindInteger
	}
	return v
}

func (v *value) rat() *big.Rat { return big.NewRat(v.n, pow10(v.places)) }

func (u *unroller) tooPrecise(at ast.Node) value {
	return u.fault(at, codeOverflow, roundHelp, "the result has more than %d decimal places, which cannot be kept exactly", maxPlaces)
}

func (u *unroller) fromRat(r *big.Rat, at ast.Node) value {
	u.spend(stepsPerRat)
	if u.inOutput {
		r = shownExactly(r)
	}
	places, finite := r.FloatPrec()
	if !finite {
		return u.fault(at, codeInexact, u.inexactHelp(), "%s has no finite decimal form", wording.Number(r))
	}
	if places > maxPlaces {
		return u.tooPrecise(at)
	}
	n := new(big.Int).Mul(r.Num(), big.NewInt(pow10(uint8(places))))
	n.Quo(n, r.Denom())
	if !n.IsInt64() {
		return u.overflow(at)
	}
	return decimal(n.Int64(), uint8(places))
}

// numeral evaluates a literal that is a decimal, or an integer too long for the parser.
func (u *unroller) numeral(digits string, at ast.Node) value {
	const longest = 100
	whole, fraction, pointed := strings.Cut(digits, ".")
	fraction = strings.TrimRight(fraction, "0")
	var n big.Int
	if len(digits) <= longest {
		n.SetString(whole+fraction, 10)
	}
	switch fits := len(digits) <= longest && n.IsInt64() && len(fraction) <= maxPlaces; {
	case fits && pointed:
		return decimal(n.Int64(), uint8(len(fraction)))
	case fits:
		return integer(n.Int64())
	case pointed:
		return u.fail(at, codeOverflow, "", "this decimal has more digits than can be kept exactly (%d)", maxPlaces)
	}
	return u.fail(at, codeOverflow, "", "this number does not fit in 64 bits")
}

// rescaled returns a known number as a decimal with more places.
func (u *unroller) rescaled(v value, places uint8, at ast.Expr) value {
	factor := pow10(places - v.places)
	v.kind, v.places = kindDecimal, places
	if v.variable {
		return u.computed(v, u.build(at).Scale(factor, v.expr))
	}
	var fits bool
	if v.n, fits = checked.Mul(v.n, factor); !fits {
		return u.fault(at, codeOverflow, roundHelp, "scaled to %s, this does not fit in 64 bits", wording.Count(int(places), "decimal place"))
	}
	return v
}

// exactQuotient returns a / b where one is a decimal, and b is not the constant 0.
func (u *unroller) exactQuotient(a, b value, at, divisor ast.Expr) value {
	b = u.needConstant(b, divisor, "with decimals and reals, a divisor", u.quotientHelp())
	if !a.known || !b.known {
		return unknown(kindDecimal, a)
	}
	if !a.variable {
		return u.fromRat(new(big.Rat).Quo(a.rat(), b.rat()), at)
	}
	// Each coefficient is divided on its own, since 1.5 * x / 3 is exact though 1 / 3 is not.
	var form ground.Linear
	u.spend(int64(a.expr.Size))
	if !form.Add(1, a.expr) || !form.Collect() {
		return u.overflow(at)
	}
	share := func(n int64) value {
		numerator := decimal(n, a.places)
		return u.fromRat(new(big.Rat).Quo(numerator.rat(), b.rat()), at)
	}
	t := u.total(at)
	u.add(&t, value{kind: kindDecimal, known: true, variable: true, expr: u.term(integer(0)), guard: a.guard})
	u.add(&t, unknownAs(kindDecimal, share(form.Offset)))
	for _, term := range form.Terms {
		atom := value{kind: kindDecimal, known: true, variable: true, expr: term.Atom}
		u.add(&t, u.product(share(term.Coef), atom, at))
	}
	return u.sum(&t)
}

// unknownAs gives the result of a fault a kind.
func unknownAs(k kind, v value) value {
	if v.kind == kindAny {
		v.kind = k
	}
	return v
}
