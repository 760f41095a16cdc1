package xcsp3

import "github.com/cspc-lang/cspc/lang/ast"

func (r *reader) sum(e *element) term {
	terms := r.numbers(r.list(r.required(e, "list")))
	return r.condition(r.required(e, "condition"))(r.weightedSum(terms, r.coefficients(e, len(terms))))
}

// coefficients returns e's <coeffs>, or nil if it has none.
func (r *reader) coefficients(e *element, n int) []term {
	if coeffs := r.optional(e, "coeffs"); coeffs != nil {
		return r.sized(coeffs, r.numbers(r.list(coeffs)), n)
	}
	return nil
}

func (r *reader) scaled(coefficient, t term) term {
	if value, isConstant := coefficient.constant(); isConstant && value == 1 {
		return t
	}
	return numberTerm(r.chain(ast.Mul, coefficient.expr, t.expr))
}

func (r *reader) weightedSum(terms, coefficients []term) term {
	if len(coefficients) == 0 {
		return numberTerm(r.aggregate("sum", terms))
	}
	sum := &ast.Chain{At: r.at}
	for i, coefficient := range coefficients {
		if value, isConstant := coefficient.constant(); i > 0 && isConstant && value < 0 {
			sum.Ops, coefficient = append(sum.Ops, ast.Sub), r.integerTerm(-value)
		} else if i > 0 {
			sum.Ops = append(sum.Ops, ast.Add)
		}
		sum.Operands = append(sum.Operands, r.scaled(coefficient, terms[i]).expr)
	}
	if len(sum.Operands) == 1 {
		return numberTerm(sum.Operands[0])
	}
	return numberTerm(sum)
}

func (r *reader) count(e *element) term {
	terms, values := r.list(r.required(e, "list")), r.starless(r.items(r.required(e, "values")))
	return r.condition(r.required(e, "condition"))(r.occurrences(terms, values))
}

func (r *reader) cardinality(e *element) term {
	terms, valueList, occurs := r.list(r.required(e, "list")), r.required(e, "values"), r.required(e, "occurs")
	values := r.list(valueList)
	var tests []term
	for i, times := range r.sized(occurs, r.starless(r.items(occurs)), len(values)) {
		tests = append(tests, r.among(r.occurrences(terms, values[i:i+1]), []term{times}))
	}
	if r.flag(valueList, "closed") {
		tests = append(tests, r.every(terms, 0, func(t, _ term) term { return r.among(t, values) }))
	}
	return r.connect(ast.And, tests...)
}

func (r *reader) nValues(e *element) term {
	terms, except := r.alike(r.list(r.required(e, "list"))), r.exceptions(e)
	return r.condition(r.required(e, "condition"))(r.distinctCount(terms, except))
}

// distinctCount returns how many different values the terms have, other than those in except.
func (r *reader) distinctCount(terms, except []term) term {
	if len(except) == 0 || len(terms) == 0 {
		return numberTerm(r.aggregate("count_distinct", terms))
	}
	list, _ := r.row(terms)
	item := term{expr: r.name(r.loopName), kind: terms[0].kind, bounds: unbounded}
	return numberTerm(r.call("count_distinct", &ast.Comprehension{
		At: r.at, Element: r.name(r.loopName),
		Generators: []*ast.Generator{{At: r.at, Pattern: r.name(r.loopName), Source: list, Where: r.outside(item, except).expr}},
	}))
}
