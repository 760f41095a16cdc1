package xcsp3

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/ast"
)

type kind uint8

const (
	number kind = iota
	truth
	symbol
	interval // a range, which only some lists may hold
	star     // the * that stands for any value
)

// A term is a translated expression, with what is known of its values.
type term struct {
	expr   ast.Expr
	kind   kind
	bounds ground.Interval // of a number, truth value or interval
	cell   cell            // if it is a variable
	// shifted says that a hole of an array was passed over before it in its list.
	shifted bool
}

var unbounded = ground.Interval{Lo: ground.NegInf, Hi: ground.PosInf}

func numberTerm(e ast.Expr) term { return term{expr: e, bounds: unbounded} }

func truthTerm(e ast.Expr) term { return term{expr: e, kind: truth, bounds: ground.Interval{Hi: 1}} }

func (t term) constant() (int64, bool) {
	_, isInt := t.expr.(*ast.Int)
	return t.bounds.Lo, isInt
}

func (t term) isVariable() bool { return t.cell.array != nil }

func exprs(terms []term) []ast.Expr {
	all := make([]ast.Expr, len(terms))
	for i, t := range terms {
		all[i] = t.expr
	}
	return all
}

func (r *reader) name(text string) *ast.Name { return &ast.Name{At: r.at, Text: text} }

func (r *reader) integerTerm(value int64) term {
	return term{expr: &ast.Int{At: r.at, Value: value}, bounds: ground.Interval{Lo: value, Hi: value}}
}

func (r *reader) boolean(value bool) term {
	if value {
		return truthTerm(&ast.Keyword{At: r.at, Word: "true"})
	}
	return truthTerm(&ast.Keyword{At: r.at, Word: "false"})
}

func (r *reader) symbol(text string) term {
	if lex.IsName(text) && r.arrays[text] == nil {
		return term{expr: r.name(text), kind: symbol}
	}
	return term{expr: &ast.String{At: r.at, Value: text}, kind: symbol}
}

func (r *reader) variable(v cell) term {
	r.spend(1)
	t := term{cell: v}
	if d := v.domain(); d.symbolic {
		t.kind = symbol
	} else if len(d.integers) > 0 {
		t.bounds = ground.Interval{Lo: d.integers.Min(), Hi: d.integers.Max()}
	}
	t.expr = r.reference(v)
	return t
}

// reference returns a node for one use of a variable. The uses share all that lies below that node.
func (r *reader) reference(v cell) ast.Expr {
	if v.references == nil {
		v.references = make([]ast.Expr, len(v.domains))
	}
	switch earlier := v.references[v.offset].(type) {
	case *ast.Lookup:
		return &ast.Lookup{At: r.at, X: earlier.X, Indices: earlier.Indices}
	case *ast.Name:
		return r.name(earlier.Text)
	}
	if v.whole {
		v.references[v.offset] = r.part(v.array, v.indices())
	} else {
		v.references[v.offset] = r.name(v.String())
	}
	return v.references[v.offset]
}

// part returns what the leading indices select of a whole array.
func (r *reader) part(a *array, indices []int) ast.Expr {
	if len(indices) == 0 {
		return r.name(a.name)
	}
	lookup := &ast.Lookup{At: r.at, X: r.name(a.name), Indices: make([]ast.Expr, len(indices))}
	for k, index := range indices {
		lookup.Indices[k] = r.integerTerm(int64(index)).expr
	}
	return lookup
}

// chain joins one or more operands with one operator.
func (r *reader) chain(op ast.Op, operands ...ast.Expr) ast.Expr {
	if len(operands) == 1 {
		return operands[0]
	}
	r.spend(int64(len(operands)))
	chain := &ast.Chain{At: r.at, Operands: operands, Ops: make([]ast.Op, len(operands)-1)}
	for i := range chain.Ops {
		chain.Ops[i] = op
	}
	return chain
}

func (r *reader) call(function string, args ...ast.Expr) ast.Expr {
	if len(args) == 0 {
		args = []ast.Expr{&ast.List{At: r.at}}
	}
	return &ast.Call{At: r.at, Func: r.name(function), Args: args}
}

// compare returns the comparison of each term with the next.
func (r *reader) compare(op ast.Op, terms ...term) term {
	if len(terms) < 2 {
		return r.boolean(true)
	}
	if op != ast.Eq && op != ast.Ne {
		r.numbers(terms)
	}
	r.alike(terms)
	return truthTerm(r.chain(op, exprs(terms)...))
}

// numbers checks that no term is a symbol.
func (r *reader) numbers(terms []term) []term {
	for _, t := range terms {
		if t.kind == symbol {
			r.invalid(r.at.Span(), "symbols have no order and take no arithmetic")
		}
	}
	return terms
}

// alike checks that either all terms are symbols or none is.
func (r *reader) alike(terms []term) []term {
	for _, t := range terms {
		if (t.kind == symbol) != (terms[0].kind == symbol) {
			r.invalid(r.at.Span(), "a symbol cannot be compared with a number")
		}
	}
	return terms
}

// holds returns t as a truth value, which XCSP3 does not tell from 0 and 1.
func (r *reader) holds(t term) term {
	switch {
	case t.kind == truth:
		return t
	case t.kind == number && t.bounds.Lo >= 0 && t.bounds.Hi <= 1:
		return r.compare(ast.Eq, t, r.integerTerm(1))
	}
	return r.compare(ast.Ne, t, r.integerTerm(0))
}

// connect joins terms with a logical operator. Of none, "and" is true and "or" is false.
func (r *reader) connect(op ast.Op, terms ...term) term {
	var operands []ast.Expr
	for _, t := range terms {
		e := r.holds(t).expr
		if chain, ok := e.(*ast.Chain); ok && chain.Ops[0] == op && (op == ast.And || op == ast.Or) {
			operands = append(operands, chain.Operands...)
		} else {
			operands = append(operands, e)
		}
	}
	if len(operands) == 0 {
		return r.boolean(op == ast.And)
	}
	return truthTerm(r.chain(op, operands...))
}

func (r *reader) not(t term) term {
	return truthTerm(&ast.Unary{At: r.at, Op: ast.Not, X: r.holds(t).expr})
}

// plus returns t + offset, for an offset that fits 32 bits.
func (r *reader) plus(t term, offset int64) term {
	value, isConstant := t.constant()
	switch {
	case offset == 0:
		return t
	case isConstant && value == int64(int32(value)):
		return r.integerTerm(value + offset)
	case offset < 0:
		return numberTerm(r.chain(ast.Sub, t.expr, r.integerTerm(-offset).expr))
	}
	return numberTerm(r.chain(ast.Add, t.expr, r.integerTerm(offset).expr))
}

func (r *reader) between(lo, hi int64) ast.Expr {
	ends := []ast.Expr{r.integerTerm(lo).expr, r.integerTerm(hi).expr}
	if lo == ground.NegInf {
		ends[0] = &ast.Unary{At: r.at, Op: ast.Sub, X: &ast.Keyword{At: r.at, Word: "inf"}}
	}
	if hi == ground.PosInf {
		ends[1] = &ast.Keyword{At: r.at, Word: "inf"}
	}
	return r.chain(ast.Range, ends...)
}

func (r *reader) integerSet(values ground.Domain) ast.Expr {
	if len(values) == 1 && values.Min() < values.Max() {
		return r.between(values.Min(), values.Max())
	}
	set := &ast.Set{At: r.at}
	for _, in := range values {
		if in.Lo == in.Hi {
			set.Items = append(set.Items, r.integerTerm(in.Lo).expr)
		} else {
			set.Items = append(set.Items, r.between(in.Lo, in.Hi))
		}
	}
	return set
}

// among returns the test that t equals one of the choices, which may be intervals or variables too.
func (r *reader) among(t term, choices []term) term {
	if len(choices) == 1 && choices[0].kind != interval {
		return r.compare(ast.Eq, t, choices[0])
	}
	r.spend(int64(len(choices)))
	var integers []ground.Interval
	var symbols []ast.Expr
	var tests []term
	for _, choice := range choices {
		r.alike([]term{t, choice})
		switch _, isConstant := choice.constant(); {
		case isConstant || choice.kind == interval:
			integers = append(integers, choice.bounds)
		case choice.kind == symbol && isLiteral(choice):
			symbols = append(symbols, choice.expr)
		default:
			tests = append(tests, r.compare(ast.Eq, t, choice))
		}
	}
	if len(symbols) > 0 {
		tests = append(tests, truthTerm(r.chain(ast.In, t.expr, &ast.Set{At: r.at, Items: symbols})))
	} else if len(integers) > 0 {
		tests = append(tests, truthTerm(r.chain(ast.In, t.expr, r.integerSet(ground.Union(integers)))))
	}
	if len(tests) == 0 {
		return truthTerm(r.chain(ast.In, t.expr, &ast.Set{At: r.at}))
	}
	return r.connect(ast.Or, tests...)
}

// outside is the opposite of among, but is false like it where t is undefined.
func (r *reader) outside(t term, choices []term) term {
	test := r.among(t, choices).expr.(*ast.Chain)
	tests := []ast.Expr{test}
	if test.Ops[0] == ast.Or {
		tests = test.Operands
	}
	for _, e := range tests {
		op := &e.(*ast.Chain).Ops[0]
		*op = map[ast.Op]ast.Op{ast.Eq: ast.Ne, ast.In: ast.NotIn}[*op]
	}
	return truthTerm(r.chain(ast.And, tests...))
}

// isLiteral reports whether t is an integer or a symbol, written out.
func isLiteral(t term) bool {
	switch t.expr.(type) {
	case *ast.Int, *ast.String, *ast.Name:
		return !t.isVariable()
	}
	return false
}
