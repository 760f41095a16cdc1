package flatzinc

import (
	"maps"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// A predicate is a relation, or a function whose result is one of its arguments. Either may be reified or half-reified.
type predicate struct {
	signature string // a parameter for each argument
	relation  func(r *reader, args []value) *ground.Expr
	// function also returns the condition under which it is defined, or nil if it always is.
	function func(r *reader, args []value) (result, defined *ground.Expr)
	result   int // which argument

	mayOmitReif bool // its plain name with one more argument is the reified form
	monotone    int  // so many of its first arguments can only help it by being true
	equates     equation
}

// An equation is a relation that may define any variable with a coefficient of 1 or -1.
type equation uint8

const (
	noEquation equation = iota
	twoSides
	linearSum
)

// predicates has every predicate by name. It is filled in by init, since translating a call refers back to it.
var predicates = map[string]*predicate{}

func init() {
	maps.Copy(predicates, builtins())
	maps.Copy(predicates, globals())
}

func builtins() map[string]*predicate {
	and, or := (*ground.Builder).And, (*ground.Builder).Or
	return map[string]*predicate{
		"int_eq": {signature: "ii", relation: comparison(ground.OpEq), equates: twoSides},
		"int_ne": {signature: "ii", relation: comparison(ground.OpNe)},
		"int_le": {signature: "ii", relation: comparison(ground.OpLe)},
		"int_lt": {signature: "ii", relation: comparison(ground.OpLt)},
		"int_ge": {signature: "ii", relation: swapped(comparison(ground.OpLe))},
		"int_gt": {signature: "ii", relation: swapped(comparison(ground.OpLt))},
		"set_in": {signature: "is", relation: func(r *reader, a []value) *ground.Expr { return r.member(r.term(a[0].atom), a[1].members) }},

		"int_lin_eq":  {signature: "CIi", relation: linear(ground.OpEq), equates: linearSum},
		"int_lin_ne":  {signature: "CIi", relation: linear(ground.OpNe)},
		"int_lin_le":  {signature: "CIi", relation: linear(ground.OpLe)},
		"int_lin_lt":  {signature: "CIi", relation: linear(ground.OpLt)},
		"bool_lin_ne": {signature: "CBi", relation: linear(ground.OpNe)},
		"bool_lin_le": {signature: "CBi", relation: linear(ground.OpLe)},
		"bool_lin_lt": {signature: "CBi", relation: linear(ground.OpLt)},
		"bool_lin_eq": total("CBi", 2, func(r *reader, a []value) *ground.Expr { return r.build.Sum(0, r.products(a[0], a[1])...) }),

		"bool2int":      total("bi", 1, func(r *reader, a []value) *ground.Expr { return r.term(a[0].atom) }),
		"int_abs":       total("ii", 1, func(r *reader, a []value) *ground.Expr { return r.build.Abs(r.term(a[0].atom)) }),
		"int_plus":      total("iii", 2, func(r *reader, a []value) *ground.Expr { return r.build.Sum(0, r.pair(a)...) }),
		"int_times":     total("iii", 2, comparison(ground.OpMul)),
		"int_max":       total("iii", 2, func(r *reader, a []value) *ground.Expr { return r.build.Extreme(ground.OpMax, r.pair(a)...) }),
		"int_min":       total("iii", 2, func(r *reader, a []value) *ground.Expr { return r.build.Extreme(ground.OpMin, r.pair(a)...) }),
		"int_div":       {signature: "iii", result: 2, function: division(ground.OpDiv)},
		"int_mod":       {signature: "iii", result: 2, function: division(ground.OpMod)},
		"int_pow":       {signature: "iii", result: 2, function: (*reader).power},
		"int_pow_fixed": {signature: "ici", result: 2, function: (*reader).power},

		"array_int_maximum":      {signature: "iI", function: extreme(ground.OpMax)},
		"array_int_minimum":      {signature: "iI", function: extreme(ground.OpMin)},
		"array_int_element":      {signature: "iCi", result: 2, function: (*reader).element},
		"array_var_int_element":  {signature: "iIi", result: 2, function: (*reader).element},
		"array_bool_element":     {signature: "iBb", result: 2, function: (*reader).element},
		"array_var_bool_element": {signature: "iBb", result: 2, function: (*reader).element},

		"bool_eq":  {signature: "bb", relation: comparison(ground.OpEq), equates: twoSides},
		"bool_ne":  {signature: "bb", relation: comparison(ground.OpNe)},
		"bool_xor": {signature: "bb", relation: comparison(ground.OpNe), mayOmitReif: true},
		"bool_not": total("bb", 1, func(r *reader, a []value) *ground.Expr { return r.build.Not(r.term(a[0].atom)) }),
		"bool_le":  {signature: "bb", relation: negatingFirst(or)},
		"bool_lt":  {signature: "bb", relation: negatingFirst(and)},
		"bool_ge":  {signature: "bb", relation: swapped(negatingFirst(or))},
		"bool_gt":  {signature: "bb", relation: swapped(negatingFirst(and))},

		"bool_and":       {signature: "bb", relation: ofPair(and), mayOmitReif: true, monotone: 2},
		"bool_or":        {signature: "bb", relation: ofPair(or), mayOmitReif: true, monotone: 2},
		"array_bool_and": {signature: "B", relation: ofArray(and), mayOmitReif: true, monotone: 1},
		"array_bool_or":  {signature: "B", relation: ofArray(or), mayOmitReif: true, monotone: 1},
		"array_bool_xor": {signature: "B", relation: ofArray(odd), mayOmitReif: true},
		"bool_clause":    {signature: "BB", relation: (*reader).clause, monotone: 1},
	}
}

type (
	translation = func(r *reader, args []value) *ground.Expr
	partial     = func(r *reader, args []value) (result, defined *ground.Expr)
	connective  = func(*ground.Builder, ...*ground.Expr) *ground.Expr
)

func total(signature string, result int, translate translation) *predicate {
	return &predicate{signature: signature, result: result, function: func(r *reader, a []value) (_, _ *ground.Expr) { return translate(r, a), nil }}
}

func (r *reader) pair(a []value) []*ground.Expr { return r.terms([]atom{a[0].atom, a[1].atom}) }

func comparison(op ground.Op) translation {
	return func(r *reader, a []value) *ground.Expr { return r.binary(op, r.term(a[0].atom), r.term(a[1].atom)) }
}

// binary is Builder.Binary, but spells a truth value that is compared with a constant as itself or its negation.
func (r *reader) binary(op ground.Op, x, y *ground.Expr) *ground.Expr {
	truth, ifFalse, ifTrue := x, false, false
	holds := func(x, y *ground.Expr) bool { return r.build.Binary(op, x, y) == ground.True }
	switch {
	case op < ground.OpEq:
		return r.build.Binary(op, x, y)
	case x.Bool && y.Op == ground.OpConst:
		ifFalse, ifTrue = holds(ground.False, y), holds(ground.True, y)
	case y.Bool && x.Op == ground.OpConst:
		truth, ifFalse, ifTrue = y, holds(x, ground.False), holds(x, ground.True)
	default:
		return r.build.Binary(op, x, y)
	}
	switch {
	case ifFalse == ifTrue:
		return ground.Truth(ifTrue)
	case ifTrue:
		return truth
	}
	return r.build.Not(truth)
}

func swapped(translate translation) translation {
	return func(r *reader, a []value) *ground.Expr { return translate(r, []value{a[1], a[0]}) }
}

func ofPair(join connective) translation {
	return func(r *reader, a []value) *ground.Expr { return join(&r.build, r.pair(a)...) }
}

func ofArray(join connective) translation {
	return func(r *reader, a []value) *ground.Expr { return join(&r.build, r.terms(a[0].atoms)...) }
}

func negatingFirst(join connective) translation {
	return func(r *reader, a []value) *ground.Expr {
		return join(&r.build, r.build.Not(r.term(a[0].atom)), r.term(a[1].atom))
	}
}

// odd is the exclusive or, as a balanced tree.
func odd(b *ground.Builder, args ...*ground.Expr) *ground.Expr {
	switch len(args) {
	case 0:
		return ground.False
	case 1:
		return args[0]
	}
	return b.Binary(ground.OpNe, odd(b, args[:len(args)/2]...), odd(b, args[len(args)/2:]...))
}

func (r *reader) clause(a []value) *ground.Expr {
	literals := r.exprs.Make(len(a[0].atoms) + len(a[1].atoms))[:0]
	for _, negative := range a[1].atoms {
		literals = append(literals, r.build.Not(r.term(negative)))
	}
	for _, positive := range a[0].atoms {
		literals = append(literals, r.term(positive))
	}
	return r.build.Or(literals...)
}

// member returns the test that x is in a set, which is a constant if x's range decides it.
func (r *reader) member(x *ground.Expr, members ground.Domain) *ground.Expr {
	if len(members) == 0 {
		return ground.False
	}
	within := r.valuesOf(x)
	switch {
	case includes(members, within):
		return ground.True
	case len(members) > 1:
	case members.Min() == members.Max():
		return r.binary(ground.OpEq, x, r.build.Const(members.Min()))
	case members.Min() <= within.Min():
		return r.binary(ground.OpLe, x, r.build.Const(members.Max()))
	case members.Max() >= within.Max():
		return r.binary(ground.OpLe, r.build.Const(members.Min()), x)
	}
	return r.build.InSet(x, members)
}

func (r *reader) requireSameLength(arrays ...value) {
	for _, other := range arrays[1:] {
		if len(other.atoms) != len(arrays[0].atoms) {
			r.invalid(r.build.Span, "one array here has %s and another has %d", wording.Count(len(arrays[0].atoms), "item"), len(other.atoms))
		}
	}
}

func (r *reader) products(coefficients, items value) []*ground.Expr {
	r.requireSameLength(coefficients, items)
	terms := r.terms(items.atoms)
	for i, coefficient := range coefficients.atoms {
		terms[i] = r.build.Scale(coefficient.n, terms[i])
	}
	return terms
}

// linear moves the negative terms to the right, as a modeller would have them.
func linear(op ground.Op) translation {
	return func(r *reader, a []value) *ground.Expr {
		r.requireSameLength(a[0], a[1])
		left, right := make([]*ground.Expr, 0, 8), make([]*ground.Expr, 0, 8)
		for i, item := range a[1].atoms {
			if coefficient := a[0].atoms[i].n; coefficient < 0 {
				right = append(right, r.build.Scale(-coefficient, r.term(item)))
			} else {
				left = append(left, r.build.Scale(coefficient, r.term(item)))
			}
		}
		if bound := r.term(a[2].atom); len(left) == 0 {
			left = append(left, r.build.Scale(-1, bound))
		} else {
			right = append(right, bound)
		}
		return r.binary(op, r.build.Sum(0, left...), r.build.Sum(0, right...))
	}
}

var nonZero = ground.DomainOf(0).Complement()

func division(op ground.Op) partial {
	return func(r *reader, a []value) (result, defined *ground.Expr) {
		dividend, divisor := r.term(a[0].atom), r.term(a[1].atom)
		return r.build.Binary(op, dividend, divisor), r.member(divisor, nonZero)
	}
}

var nonNegative = ground.Between(0, ground.PosInf)

// power takes a negative exponent as 1 divided by the positive power, towards zero.
func (r *reader) power(a []value) (result, defined *ground.Expr) {
	b, base, exponent := &r.build, r.term(a[0].atom), r.term(a[1].atom)
	natural := r.member(exponent, nonNegative)
	even := b.Binary(ground.OpEq, b.Binary(ground.OpMod, exponent, b.Const(2)), b.Const(0))
	reciprocal := b.If(b.Binary(ground.OpEq, b.Abs(base), b.Const(1)), b.If(even, b.Const(1), base), b.Const(0))
	return b.If(natural, b.Pow(base, exponent), reciprocal), b.Or(natural, r.member(base, nonZero))
}

func extreme(op ground.Op) partial {
	return func(r *reader, a []value) (result, defined *ground.Expr) {
		if len(a[1].atoms) == 0 {
			return ground.False, ground.False
		}
		return r.build.Extreme(op, r.terms(a[1].atoms)...), nil
	}
}

func (r *reader) element(a []value) (result, defined *ground.Expr) {
	if len(a[1].atoms) == 0 {
		return ground.False, ground.False
	}
	items := a[1].items
	if items == nil {
		items = r.build.List(r.terms(a[1].atoms)...)
		a[1].items = items
	}
	index, first := r.term(a[0].atom), int64(1)
	defined = r.member(index, ground.Between(1, int64(len(items.Args))))
	if index.Op == ground.OpSum && index.Val == int64(int32(index.Val)) { // as where the modeller's array does not start at 1
		index, first = r.build.Sum(0, index.Args...), 1-index.Val
	}
	return r.build.Element(index, first, items), defined
}
