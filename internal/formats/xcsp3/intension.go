package xcsp3

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

func (r *reader) intension(e *element) term { return r.holds(r.single(r.body(e, "function"))) }

// many marks an operator that takes any number of operands. One is enough, as a template's %... may give no more.
const many = -1

var arities = map[string]int{
	"neg": 1, "abs": 1, "sqr": 1, "not": 1,
	"sub": 2, "div": 2, "mod": 2, "pow": 2, "dist": 2, "imp": 2, "if": 3,
	"add": many, "mul": many, "min": many, "max": many, "and": many, "or": many, "xor": many, "iff": many,
	"lt": many, "le": many, "ge": many, "gt": many, "eq": many, "ne": many,
}

// operation reads the operands of the operator whose name stood at start.
func (c *cursor) operation(name string, start, depth int) term {
	arity, known := arities[name]
	if !known && name != "in" && name != "notin" {
		c.unsupported(c.since(start), "the operator `%s`", name)
	}
	c.expect("(")
	if !known {
		return c.membership(name == "notin", start, depth)
	}
	operands := make([]term, 0, 2)
	c.commaSeparated(")", func() { operands = c.item(operands, depth+1) })
	operands = c.plain(operands)
	_, isComparison := comparisons[name]
	if arity == many && (len(operands) == 0 || isComparison && len(operands) == 1) {
		c.invalid(c.since(start), "`%s` has too few operands", name)
	}
	if arity != many && len(operands) != arity {
		c.invalid(c.since(start), "`%s` takes %s, not %d", name, wording.Count(arity, "operand"), len(operands))
	}
	return c.apply(name, operands)
}

func (c *cursor) membership(negated bool, start, depth int) term {
	operands := c.plain(c.item(nil, depth+1))
	if len(operands) != 1 {
		c.invalid(c.since(start), "only one value can be tested against a set")
	}
	c.expect(",")
	members := c.set(depth)
	c.expect(")")
	if negated {
		return c.outside(operands[0], members)
	}
	return c.among(operands[0], members)
}

func (r *reader) apply(name string, operands []term) term {
	switch name {
	case "ne":
		if len(operands) > 2 {
			return r.distinct(operands, nil)
		}
		return r.compare(ast.Ne, operands...)
	case "lt", "le", "ge", "gt", "eq":
		return r.compare(comparisons[name], operands...)
	case "not":
		return r.not(operands[0])
	case "and", "or", "xor":
		return r.connect(ast.Op(name), operands...)
	case "imp":
		return r.connect(ast.Implies, operands...)
	case "iff": // all are equal, which a chain of the language's iff does not say
		var links []term
		for i := 1; i < len(operands); i++ {
			links = append(links, r.connect(ast.Iff, operands[i-1], operands[i]))
		}
		return r.connect(ast.And, links...)
	case "if":
		then, otherwise := r.alike(operands[1:])[0], operands[2]
		result := term{expr: &ast.If{At: r.at, Cond: r.holds(operands[0]).expr, Then: then.expr, Else: otherwise.expr}}
		result.bounds = ground.Interval{Lo: min(then.bounds.Lo, otherwise.bounds.Lo), Hi: max(then.bounds.Hi, otherwise.bounds.Hi)}
		if then.kind == otherwise.kind {
			result.kind = then.kind
		}
		return result
	}
	return r.arithmetic(name, r.numbers(operands)...)
}

func (r *reader) arithmetic(name string, operands ...term) term {
	x, args := operands[0], exprs(operands)
	switch name {
	case "add":
		return folded(r.chain(ast.Add, args...), operands, func(a, b float64) float64 { return a + b })
	case "sub":
		return folded(r.chain(ast.Sub, args...), operands, func(a, b float64) float64 { return a - b })
	case "mul":
		return folded(r.chain(ast.Mul, args...), operands, func(a, b float64) float64 { return a * b })
	case "min":
		return folded(r.aggregate(name, operands), operands, math.Min)
	case "max":
		return folded(r.aggregate(name, operands), operands, math.Max)
	case "neg":
		return folded(&ast.Unary{At: r.at, Op: ast.Sub, X: x.expr}, []term{x, x}, func(a, _ float64) float64 { return -a })
	case "abs":
		return term{expr: r.call("abs", x.expr), bounds: ground.Interval{Hi: magnitude(x)}}
	case "dist":
		return r.arithmetic("abs", r.arithmetic("sub", operands...))
	case "sqr":
		return r.power(x, r.integerTerm(2))
	case "pow":
		return r.power(x, operands[1])
	}
	result := term{expr: r.chain(map[string]ast.Op{"div": ast.Div, "mod": ast.Mod}[name], args...), bounds: ground.Interval{Hi: magnitude(x)}}
	if name == "mod" {
		result.bounds.Hi = min(result.bounds.Hi, magnitude(operands[1]))
	}
	if x.bounds.Lo < 0 || operands[1].bounds.Lo < 0 {
		result.bounds.Lo = -result.bounds.Hi
	}
	return result
}

func magnitude(t term) int64 { return max(t.bounds.Hi, -max(t.bounds.Lo, -ground.PosInf), 0) }

// folded returns e with the bounds that come of applying f, whose extremes lie at its arguments' bounds, along the operands.
func folded(e ast.Expr, operands []term, f func(a, b float64) float64) term {
	const exactInFloats = 1 << 52
	lo, hi := float64(operands[0].bounds.Lo), float64(operands[0].bounds.Hi)
	for _, t := range operands[1:] {
		a, b := float64(t.bounds.Lo), float64(t.bounds.Hi)
		corners := []float64{f(lo, a), f(lo, b), f(hi, a), f(hi, b)}
		lo, hi = slices.Min(corners), slices.Max(corners)
		if max(-lo, hi, -a, b, float64(magnitude(operands[0]))) > exactInFloats {
			return numberTerm(e)
		}
	}
	if len(operands) == 1 {
		return term{expr: e, bounds: operands[0].bounds}
	}
	return term{expr: e, bounds: ground.Interval{Lo: int64(lo), Hi: int64(hi)}}
}

// power multiplies out base to each power that the exponent can take, and lets the exponent choose.
func (r *reader) power(base, exponent term) term {
	const largestExponent = 64
	lo, hi := exponent.bounds.Lo, exponent.bounds.Hi
	if lo < 0 || hi > largestExponent {
		r.unsupported(r.at.Span(), "`pow` with an exponent that may lie outside 0..%d", largestExponent)
	}
	var powers []term
	for n := lo; n <= hi; n++ {
		if n == 0 {
			powers = append(powers, r.integerTerm(1))
		} else {
			powers = append(powers, r.arithmetic("mul", slices.Repeat([]term{base}, int(n))...))
		}
	}
	if _, isConstant := exponent.constant(); isConstant {
		return powers[0]
	}
	return numberTerm(&ast.Lookup{At: r.at, X: &ast.List{At: r.at, Items: exprs(powers)}, Indices: []ast.Expr{r.plus(exponent, 1-lo).expr}})
}

func (r *reader) clause(e *element) term {
	return r.connect(ast.Or, r.numbers(r.list(r.body(e, "list")))...)
}
