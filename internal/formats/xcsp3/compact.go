package xcsp3

import (
	"slices"

	"github.com/cspc-lang/cspc/lang/ast"
)

// The functions here spell a list as shortly as a person would, where it is a regular part of an array.

// subarray returns the array and the leading indices that select exactly these terms, if there are such.
func subarray(terms []term) (a *array, leading []int) {
	if len(terms) < 2 || !terms[0].isVariable() || !terms[0].cell.whole {
		return nil, nil
	}
	first := terms[0].cell
	for i, t := range terms {
		if t.cell != (cell{first.array, first.offset + i}) {
			return nil, nil
		}
	}
	cells := 1
	for k, size := range slices.Backward(first.sizes) {
		cells *= size
		if cells == len(terms) && first.offset%cells == 0 {
			return first.array, first.indices()[:k]
		}
	}
	return nil, nil
}

// aggregate calls a function that takes any number of arguments.
func (r *reader) aggregate(function string, terms []term) ast.Expr {
	if a, leading := subarray(terms); a != nil {
		return r.call(function, r.part(a, leading))
	}
	return r.call(function, exprs(terms)...)
}

// row returns terms as one list, and the index of its first item.
func (r *reader) row(terms []term) (list ast.Expr, first int64) {
	if a, leading := subarray(terms); a != nil && len(leading) == len(a.sizes)-1 {
		return r.part(a, leading), 0
	}
	return &ast.List{At: r.at, Items: exprs(terms)}, 1
}

// lineDimension returns the dimension of a whole array along which the terms follow each other, or -1.
func lineDimension(terms []term) int {
	const worthALoop = 4
	if len(terms) < worthALoop || !terms[0].isVariable() || !terms[0].cell.whole {
		return -1
	}
	first, step := terms[0].cell, terms[1].cell.offset-terms[0].cell.offset
	for i, t := range terms {
		if t.cell != (cell{first.array, first.offset + i*step}) {
			return -1
		}
	}
	stride, indices := 1, first.indices()
	for k, size := range slices.Backward(first.sizes) {
		if stride == step && indices[k]+len(terms) <= size {
			return k
		}
		stride *= size
	}
	return -1
}

// over calls an aggregate function on f of each term and its index, where the first has the index start.
func (r *reader) over(function string, terms []term, start int64, f func(t, index term) term) ast.Expr {
	k := lineDimension(terms)
	if k < 0 {
		args := make([]ast.Expr, len(terms))
		for i, t := range terms {
			args[i] = f(t, r.integerTerm(start+int64(i))).expr
		}
		return r.call(function, args...)
	}
	indices := terms[0].cell.indices()
	from, lookup := int64(indices[k]), r.part(terms[0].cell.array, indices).(*ast.Lookup)
	lookup.Indices[k] = r.name(r.loopName)
	item := term{expr: lookup, kind: terms[0].kind, bounds: unbounded}
	return r.call(function, &ast.Comprehension{
		At: r.at, Element: f(item, r.plus(numberTerm(r.name(r.loopName)), start-from)).expr,
		Generators: []*ast.Generator{{At: r.at, Pattern: r.name(r.loopName), Source: r.between(from, from+int64(len(terms))-1)}},
	})
}

// every returns the test that f holds of each term and its index.
func (r *reader) every(terms []term, start int64, f func(t, index term) term) term {
	return truthTerm(r.over("all", terms, start, f))
}

// occurrences returns how many terms equal one of the values.
func (r *reader) occurrences(terms, values []term) term {
	return numberTerm(r.over("count", terms, 0, func(t, _ term) term { return r.among(t, values) }))
}
