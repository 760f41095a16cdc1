package xcsp3

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/lang/ast"
)

// An indexed is a list or matrix that can be looked up.
type indexed struct {
	expr   ast.Expr
	kind   kind
	sizes  []int
	starts []int64 // the first indices in the instance
	firsts []int64 // and in expr
}

func (r *reader) indexedList(terms []term, start int64) indexed {
	list, first := r.row(r.alike(terms))
	return indexed{list, kindOf(terms), []int{len(terms)}, []int64{start}, []int64{first}}
}

func kindOf(terms []term) kind {
	if len(terms) > 0 && terms[0].kind == symbol {
		return symbol
	}
	return number
}

// indexedBy reads a <list> with one start or a <matrix> with two. One of constants is declared, and read only once.
func (r *reader) indexedBy(e *element, starts ...int64) indexed {
	key := literal{e.text, fmt.Sprint(starts)}
	if known, ok := r.named[key]; ok {
		e.textRead = true
		return indexed{r.name(known.name), known.kind, known.sizes, starts, starts}
	}
	var terms []term
	var sizes []int
	if len(starts) == 1 {
		terms = r.positioned(e)
		sizes = []int{len(terms)}
	} else if rows := r.tuples(e); len(rows) > 0 {
		terms, sizes = slices.Concat(rows...), []int{len(rows), len(rows[0])}
	}
	if len(r.alike(terms)) == 0 {
		return indexed{sizes: make([]int, len(starts)), starts: starts}
	}
	if !strings.Contains(e.text, "%") && !slices.ContainsFunc(terms, func(t term) bool { return !isLiteral(t) }) {
		name := &ast.Name{At: ast.At(e.tag), Text: r.freshName(e.name)}
		r.emit(&ast.Param{At: ast.At(e.span), Name: name, Indices: r.axes(sizes, starts), Value: r.nested(exprs(terms), sizes)})
		r.named[key] = namedLiteral{name.Text, sizes, kindOf(terms)}
		return r.indexedBy(e, starts...)
	}
	if len(starts) == 1 {
		return r.indexedList(terms, starts[0])
	}
	if a, leading := subarray(terms); a != nil && slices.Equal(a.sizes[len(leading):], sizes) {
		return indexed{r.part(a, leading), kindOf(terms), sizes, starts, []int64{0, 0}}
	}
	return indexed{r.nested(exprs(terms), sizes), kindOf(terms), sizes, starts, []int64{1, 1}}
}

// selected returns the test that the indices select an item, and that it passes test.
func (r *reader) selected(items indexed, test condition, indices ...term) term {
	for k, index := range r.numbers(indices) {
		value, isConstant := index.constant()
		if size := int64(items.sizes[k]); size == 0 || isConstant && (value < items.starts[k] || value >= items.starts[k]+size) {
			return r.boolean(false)
		}
	}
	lookup := &ast.Lookup{At: r.at, X: items.expr}
	if part, ok := items.expr.(*ast.Lookup); ok {
		lookup.X, lookup.Indices = part.X, slices.Clone(part.Indices)
	}
	for k, index := range indices {
		lookup.Indices = append(lookup.Indices, r.plus(index, items.firsts[k]-items.starts[k]).expr)
	}
	return test(term{expr: lookup, kind: items.kind, bounds: unbounded})
}

func (r *reader) equalTo(value term) condition {
	return func(t term) term { return r.compare(ast.Eq, t, value) }
}

func (r *reader) element(e *element) term {
	var test condition
	if value := r.optional(e, "value"); value != nil {
		test = r.equalTo(r.single(value))
	} else if given := r.optional(e, "condition"); given != nil {
		test = r.condition(given)
	} else {
		r.invalid(e.tag, "<element> lacks a <value> or <condition>")
	}
	if matrix := r.optional(e, "matrix"); matrix != nil {
		items := r.indexedBy(matrix, r.integerAttribute(matrix, "startRowIndex", 0), r.integerAttribute(matrix, "startColIndex", 0))
		index := r.required(e, "index")
		r.choice(index, "rank", "any")
		return r.selected(items, test, r.sized(index, r.list(index), 2)...)
	}
	list := r.required(e, "list")
	start := r.integerAttribute(list, "startIndex", 0)
	if index := r.optional(e, "index"); index != nil {
		return r.ranked(list, start, index, test)
	}
	return truthTerm(r.over("any", r.list(list), start, func(t, _ term) term { return test(t) }))
}

// ranked returns the test that an <index> selects an item that passes test: any, the first or the last such, as its rank says.
func (r *reader) ranked(list *element, start int64, indexElement *element, test condition) term {
	index := r.single(indexElement)
	passes := r.selected(r.indexedBy(list, start), test, index)
	rank := r.choice(indexElement, "rank", "any", "first", "last")
	if rank == "any" {
		return passes
	}
	op := map[string]ast.Op{"first": ast.Le, "last": ast.Ge}[rank]
	return r.connect(ast.And, passes, r.every(r.list(list), start, func(t, place term) term {
		return r.connect(ast.Implies, test(t), r.compare(op, index, place))
	}))
}

// extreme translates <minimum> and <maximum>.
func (r *reader) extreme(e *element) term {
	list := r.required(e, "list")
	start, best := r.integerAttribute(list, "startIndex", 0), r.extremeOf(e.name, list, r.list(list))
	var tests []term
	index := r.optional(e, "index")
	if index != nil {
		tests = append(tests, r.ranked(list, start, index, r.equalTo(best)))
	}
	if index == nil || r.optional(e, "condition") != nil {
		tests = append(tests, r.condition(r.required(e, "condition"))(best))
	}
	return r.connect(ast.And, tests...)
}

func (r *reader) extremeOf(which string, list *element, terms []term) term {
	if len(terms) == 0 {
		r.invalid(list.tag, "an empty list has no %s", which)
	}
	return numberTerm(r.aggregate(which[:len("min")], r.numbers(terms)))
}

func (r *reader) channel(e *element) term {
	lists := e.all("list")
	if len(lists) == 0 {
		lists = append(lists, r.body(e, "list"))
	}
	if len(lists) > 2 {
		r.unsupported(lists[2].tag, "a third <list> in <channel>")
	}
	xs, xStart := r.numbers(r.positioned(lists[0])), r.integerAttribute(lists[0], "startIndex", 0)
	if len(lists) == 2 {
		ys, yStart := r.numbers(r.positioned(lists[1])), r.integerAttribute(lists[1], "startIndex", 0)
		if len(xs) > len(ys) {
			r.invalid(e.tag, "the first list of <channel> is longer than the second")
		}
		forward := r.connect(ast.And, r.distinct(xs, nil), r.pointedBack(xs, xStart, ys, yStart))
		if len(xs) < len(ys) {
			return forward
		}
		return r.connect(ast.And, forward, r.pointedBack(ys, yStart, xs, xStart))
	}
	value := r.optional(e, "value")
	if value == nil {
		return r.connect(ast.And, r.distinct(xs, nil), r.pointedBack(xs, xStart, xs, xStart))
	}
	position := r.numbers([]term{r.single(value)})[0]
	inside := truthTerm(r.chain(ast.In, position.expr, r.between(xStart, xStart+int64(len(xs))-1)))
	return r.connect(ast.And, inside, r.every(xs, xStart, func(x, index term) term {
		return r.connect(ast.Iff, r.compare(ast.Eq, x, r.integerTerm(1)), r.compare(ast.Eq, position, index))
	}))
}

// pointedBack returns the test that ys[xs[i]] == i for each index i.
func (r *reader) pointedBack(xs []term, xStart int64, ys []term, yStart int64) term {
	items := r.indexedList(ys, yStart)
	return r.every(xs, xStart, func(x, index term) term { return r.selected(items, r.equalTo(index), x) })
}

// circuit is the language's subcircuit, but for needing a circuit to be there.
func (r *reader) circuit(e *element) term {
	list := r.body(e, "list")
	next, start := r.numbers(r.positioned(list)), r.integerAttribute(list, "startIndex", 0)
	successors, first := r.row(next)
	if first != start {
		shifted := make([]term, len(next))
		for i, t := range next {
			shifted[i] = r.plus(t, 1-start)
		}
		successors = &ast.List{At: r.at, Items: exprs(shifted)}
	}
	leaves := func(t, index term) term { return r.compare(ast.Ne, t, index) }
	tests := []term{truthTerm(r.call("subcircuit", successors)), truthTerm(r.over("any", next, start, leaves))}
	if size := r.optional(e, "size"); size != nil {
		tests = append(tests, r.among(numberTerm(r.over("count", next, start, leaves)), r.sized(size, r.starless(r.items(size)), 1)))
	}
	return r.connect(ast.And, tests...)
}
