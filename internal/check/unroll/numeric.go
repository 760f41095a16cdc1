package unroll

import (
	"math/big"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
)

func (u *unroller) pow(e *ast.Call) value {
	base := u.number(u.eval(e.Args[0]), e.Args[0]).whole()
	if base.kind == kindDecimal && (base.known || base.variable) {
		base = u.mismatch(base, e.Args[0], "an integer", "`pow` is of integers; multiply a decimal by itself, as in `d * d`")
	}
	base, exponent := u.integral(base, e.Args[0]), u.integral(u.eval(e.Args[1]), e.Args[1])
	if exponent.constant() && exponent.n < 0 {
		problem := u.problem(e.Args[1], codeArgumentValue, "`pow` is of integers; divide by the power instead", "the exponent %d is negative", exponent.n)
		return unknown(kindInteger, base, u.raise(u.traced(problem, exponent)))
	}
	var g gathering
	u.note(&g, base, presence{})
	u.note(&g, exponent, presence{})
	return u.gathered(&g, value{kind: kindInteger}, e, func(b *ground.Builder) *ground.Expr {
		if guard := u.within(u.term(exponent), ground.Between(0, ground.PosInf)); guard != nil {
			g.guards = append(g.guards, guard)
		}
		return b.Pow(u.term(base), u.term(exponent))
	})
}

// constantNumber evaluates an argument of a function that takes no variables.
func (u *unroller) constantNumber(e *ast.Call, at ast.Expr, help string) value {
	return u.needConstant(u.number(u.eval(at), at), at, "the argument of `"+e.Func.Text+"`", help)
}

// fraction evaluates a constant that is about to be rounded, and so may be a quotient that no decimal holds. It is nil if unknown.
func (u *unroller) fraction(e *ast.Call, at ast.Expr, help string) *big.Rat {
	if paren, ok := at.(*ast.Paren); ok {
		return u.fraction(e, paren.X, help)
	}
	var v value
	if chain, ok := at.(*ast.Chain); !ok || chain.Ops[len(chain.Ops)-1] != ast.Div {
		v = u.constantNumber(e, at, help)
	} else {
		last, front := len(chain.Ops), chain.Operands[0]
		if last > 1 {
			front = &ast.Chain{At: chain.At, Operands: chain.Operands[:last], Ops: chain.Ops[:last-1]}
		}
		dividend, divisor := u.constantNumber(e, front, help), u.constantNumber(e, chain.Operands[last], help)
		switch {
		case !dividend.known || !divisor.known:
		case divisor.n == 0:
			u.zeroDivisor(divisor, chain.Operands[last])
		case dividend.kind == kindDecimal || divisor.kind == kindDecimal:
			return new(big.Rat).Quo(dividend.rat(), divisor.rat())
		default:
			v = u.divide(ast.Div, dividend, divisor, at)
		}
	}
	if !v.known {
		return nil
	}
	return v.rat()
}

// rounded evaluates floor, ceil or round.
func (u *unroller) rounded(e *ast.Call) value {
	r := u.fraction(e, e.Args[0], "on variables, `/` of integers rounds toward zero, and `(a + b - 1) / b` rounds positive numbers up")
	result, places := kindInteger, integer(0)
	if len(e.Args) > 1 {
		result, places = kindDecimal, u.integral(u.constantNumber(e, e.Args[1], ""), e.Args[1])
	}
	if places.known && (places.n < -maxPlaces || places.n > maxPlaces) {
		places = u.fault(e.Args[1], codeArgumentValue, "", "a number has at most %d decimal places, so it cannot be rounded to %d", maxPlaces, places.n)
	}
	if r == nil || !places.known {
		return value{kind: result}
	}
	unit := big.NewRat(1, pow10(uint8(max(places.n, -places.n))))
	if places.n < 0 {
		unit.Inv(unit)
	}
	r.Quo(r, unit)
	switch e.Func.Text {
	case "floor":
		r.SetInt(floorOf(r))
	case "ceil":
		r.Neg(r.SetInt(floorOf(r.Neg(r))))
	default:
		sign := big.NewRat(int64(r.Sign()), 1)
		r.Mul(sign, r.SetInt(floorOf(r.Add(r.Abs(r), big.NewRat(1, 2)))))
	}
	v := u.fromRat(r.Mul(r, unit), e)
	v.kind = result
	return v
}

func floorOf(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }

func (u *unroller) sqrt(e *ast.Call) value {
	const rootPlaces = 9
	r := u.fraction(e, e.Args[0], "on variables, compare the squares instead")
	if r == nil {
		return value{kind: kindDecimal}
	}
	if r.Sign() < 0 {
		return unknownAs(kindDecimal, u.fault(e.Args[0], codeArgumentValue, "", "a negative number has no square root"))
	}
	// The root in half units, rounded down, tells which whole unit is nearest.
	halfUnits := big.NewRat(2*pow10(rootPlaces), 1)
	root := floorOf(r.Mul(r.Mul(r, halfUnits), halfUnits))
	root.Rsh(root.Add(root.Sqrt(root), big.NewInt(1)), 1)
	return unknownAs(kindDecimal, u.fromRat(new(big.Rat).SetFrac(root, big.NewInt(pow10(rootPlaces))), e))
}
