package unroll

import (
	"math"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/lang/ast"
)

// A total gathers the terms of a sum. Constant integers are added at once, and the others wait on the stack.
type total struct {
	at     ast.Expr
	base   int
	offset int64
}

func (u *unroller) total(at ast.Expr) total { return total{at: at, base: len(u.stack)} }

// add adds a number.
func (u *unroller) add(t *total, v value) {
	if v.kind == kindInteger && v.constant() {
		if sum, fits := checked.Add(t.offset, v.n); fits {
			t.offset = sum
			return
		}
		v, t.offset = unknown(kindInteger, u.overflow(t.at)), 0
	}
	u.push(v)
}

func (u *unroller) sum(t *total) value {
	if len(u.stack) == t.base {
		return integer(t.offset)
	}
	if terms := u.stack[t.base:]; !slices.ContainsFunc(terms, func(v value) bool { return v.kind != kindInteger || !v.known || v.guard != nil }) {
		exprs := u.terms(u.pop(t.base))
		return u.computed(value{kind: kindInteger}, u.build(t.at).Sum(t.offset, exprs...))
	}
	u.push(integer(t.offset))
	terms := u.pop(t.base)
	like := u.alike(terms, t.at)
	switch {
	case !like.known:
		return like
	case like.variable:
		like.guard = u.guardOf(terms)
		last := len(terms) - 1
		exprs := u.terms(terms[:last])
		return u.computed(like, u.build(t.at).Sum(terms[last].n, exprs...))
	}
	var sum int64
	for _, term := range terms {
		var fits bool
		if sum, fits = checked.Add(sum, term.n); !fits {
			return u.overflow(t.at)
		}
	}
	return decimal(sum, like.places)
}

func (u *unroller) additive(e *ast.Chain) value {
	t := u.total(e)
	for i, operand := range e.Operands {
		v := u.number(u.eval(operand), operand)
		if i > 0 && e.Ops[i-1] == ast.Sub {
			v = u.negated(v, e)
		}
		u.add(&t, v)
	}
	return u.sum(&t)
}

func (u *unroller) negated(v value, at ast.Expr) value {
	switch {
	case !v.known:
		return v
	case v.variable:
		return u.computed(v, u.build(at).Scale(-1, v.expr))
	case v.n == math.MinInt64:
		return u.overflow(at)
	}
	return value{kind: v.kind, known: true, places: v.places, n: -v.n}
}

func (u *unroller) multiplicative(e *ast.Chain) value {
	left := u.number(u.eval(e.Operands[0]), e.Operands[0])
	for i, op := range e.Ops {
		operand := e.Operands[i+1]
		right := u.number(u.eval(operand), operand)
		exact := left.kind == kindDecimal || right.kind == kindDecimal
		switch {
		case op == ast.Mul:
			left = u.product(left, right, e)
		case right.constant() && right.n == 0:
			left = u.zeroDivisor(right, operand)
		case op == ast.Div && exact && left.variable && right.constant() && right.n > 0 && u.dividesOutput(e, operand):
			left = u.notated(left, &notation{kind: ground.NumberCell, divisor: right.rat()}) // the quotient may have no decimal form
		case op == ast.Div && exact:
			left = u.exactQuotient(left, right, e, operand)
		default:
			left = u.divide(op, u.integral(left, e.Operands[i]), u.integral(right, operand), e)
		}
	}
	return left
}

func (u *unroller) zeroDivisor(divisor value, at ast.Expr) value {
	return unknownAs(kindInteger, u.raise(u.traced(u.problem(at, codeZeroDivisor, "", "the divisor is zero"), divisor)))
}

func (u *unroller) product(a, b value, at ast.Expr) value {
	like := value{kind: max(a.kind, b.kind), places: a.places + b.places}
	switch {
	case !a.known || !b.known:
		return unknown(like.kind, a, b)
	case !a.variable && !b.variable && like.kind == kindDecimal:
		return u.fromRat(new(big.Rat).Mul(a.rat(), b.rat()), at)
	case !a.variable && !b.variable:
		if n, fits := checked.Mul(a.n, b.n); fits {
			return integer(n)
		}
		return u.overflow(at)
	case like.places > maxPlaces:
		return u.tooPrecise(at)
	}
	u.noteLongDecimal(a)
	u.noteLongDecimal(b)
	like.guard = u.both(a.guard, b.guard)
	if !b.variable {
		a, b = b, a
	}
	if !a.variable {
		return u.computed(like, u.build(at).Scale(a.n, b.expr))
	}
	return u.computed(like, u.build(at).Binary(ground.OpMul, a.expr, b.expr))
}

// divide returns the quotient or remainder of integers. The divisor is not the constant 0.
func (u *unroller) divide(op ast.Op, a, b value, at ast.Expr) value {
	switch {
	case !a.known || !b.known:
		return unknown(kindInteger, a, b)
	case a.variable || b.variable:
	case op == ast.Mod:
		return integer(a.n % b.n)
	case b.n == -1:
		return u.negated(a, at)
	default:
		return integer(a.n / b.n)
	}
	x, y := u.term(a), u.term(b)
	like := value{kind: kindInteger, guard: u.both(a.guard, b.guard)}
	if b.variable && u.hull(y).Contains(0) {
		like.guard = u.both(like.guard, u.made(u.b.Binary(ground.OpNe, y, u.term(integer(0)))))
	}
	if op == ast.Mod {
		return u.computed(like, u.build(at).Binary(ground.OpMod, x, y))
	}
	return u.computed(like, u.build(at).Binary(ground.OpDiv, x, y))
}

func (u *unroller) abs(v value, at ast.Expr) value {
	switch {
	case v.known && v.variable:
		return u.computed(v, u.build(at).Abs(v.expr))
	case v.n < 0:
		return u.negated(v, at)
	}
	return v
}

// hull returns a superset of the values of e, by the declared domains.
func (u *unroller) hull(e *ground.Expr) ground.Domain {
	if e.Op == ground.OpVar {
		return u.model.Vars[e.Val].Domain
	}
	u.spend(int64(e.Size))
	in, _ := e.Range(u.model.Hull)
	return ground.Domain{in}
}

// possible is hull, but exact for an expression over one variable with few values.
func (u *unroller) possible(e *ground.Expr) ground.Domain {
	const few = 1024
	hull := u.hull(e)
	if e.Op == ground.OpVar || !hull.Finite() {
		return hull
	}
	scope := e.AppendScope(nil)
	if len(scope) != 1 || u.model.Vars[scope[0]].Domain.Size() > few {
		return hull
	}
	u.point = append(u.point, make([]int64, len(u.model.Vars)-len(u.point))...)
	var values []int64
	for u.point[scope[0]] = range u.model.Vars[scope[0]].Domain.Values() {
		u.spend(int64(e.Size))
		values = append(values, e.Eval(u.point))
	}
	return ground.DomainOf(values...)
}
