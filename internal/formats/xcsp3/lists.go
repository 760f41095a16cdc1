package xcsp3

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

// item appends the terms that the next token stands for: any number, in the compact forms.
func (c *cursor) item(terms []term, depth int) []term {
	first := c.next()
	start := c.pos
	c.spend(1)
	if depth > limits.Nesting/4 { // one level here can take several in the translation
		c.invalid(c.since(start), "the expression nests more than %d deep", limits.Nesting/4)
	}
	switch {
	case first == '%':
		return c.parameter(terms)
	case c.take("*"):
		return c.repeated(terms, term{kind: star})
	case c.atNumber():
		in := c.interval()
		if in.Lo != in.Hi {
			return c.repeated(terms, term{kind: interval, bounds: in})
		}
		return c.repeated(terms, c.integerTerm(in.Lo))
	}
	switch name := c.word(); {
	case name == "":
		c.expected("a value, a variable or an expression")
	case c.peek() == '(':
		return append(terms, c.operation(name, start, depth))
	case c.arrays[name] != nil:
		return c.cellsOf(terms, c.selection(c.arrays[name], start), start)
	case c.symbols[name]:
		return append(terms, c.symbol(name))
	case name == "true" || name == "false":
		return append(terms, c.boolean(name == "true"))
	}
	c.invalid(c.since(start), "`%s` is neither a declared variable nor a symbol in a domain", c.text[start:c.pos])
	return nil
}

// repeated appends a value as often as it repeats.
func (c *cursor) repeated(terms []term, value term) []term {
	for range c.repeats() {
		terms = append(terms, value)
	}
	return terms
}

// repeats reads a count like the x3 of 0x3. Without one it is 1.
func (c *cursor) repeats() int {
	if !c.takeAdjacent("x") {
		return 1
	}
	if !isDigit(c.peek()) {
		c.expected("how often the value repeats")
	}
	times := c.integer()
	c.spendOnCopies(times)
	return int(times)
}

// spendOnCopies charges for a run of terms that is made in one go, by its weight in memory.
func (r *reader) spendOnCopies(n int64) { r.spend(4 * min(n, ground.PosInf/4)) }

// cellsOf appends the selected variables. A range of cells passes over holes.
func (c *cursor) cellsOf(terms []term, s selection, start int) []term {
	s.each(func(v cell) {
		switch {
		case v.domain() != nil:
			terms = append(terms, c.variable(v))
			terms[len(terms)-1].shifted = c.passedHole
		case len(s.wide) == 0:
			c.invalid(c.since(start), "`%s` has no domain", c.text[start:c.pos])
		default:
			c.passedHole = true
		}
	})
	return terms
}

// items reads a list as it is written, with any intervals and stars.
func (r *reader) items(e *element) []term { return r.appendItems(nil, e) }

func (r *reader) appendItems(terms []term, e *element) []term {
	for c := r.scan(e); c.more(); c.separated() {
		before, passedHole := len(terms), c.passedHole
		terms = c.item(terms, 0)
		for i := before; passedHole && i < len(terms); i++ {
			terms[i].shifted = true
		}
	}
	return terms
}

// list reads a list of values, variables and expressions.
func (r *reader) list(e *element) []term { return r.plain(r.items(e)) }

// positioned reads a list whose items are known by their places. Passing over a hole would move them.
func (r *reader) positioned(e *element) []term {
	terms := r.list(e)
	if slices.ContainsFunc(terms, func(t term) bool { return t.shifted }) {
		r.unsupported(e.span, "an array with holes, in a list whose indices matter,")
	}
	return terms
}

// plain spells out the intervals among terms, and refuses stars.
func (r *reader) plain(terms []term) []term {
	if !slices.ContainsFunc(terms, func(t term) bool { return t.kind >= interval }) {
		return terms
	}
	var all []term
	for _, t := range r.starless(terms) {
		if t.kind != interval {
			all = append(all, t)
			continue
		}
		values := ground.Between(t.bounds.Lo, t.bounds.Hi)
		r.spendOnCopies(values.Size())
		for value := range values.Values() {
			r.spend(1)
			all = append(all, r.integerTerm(value))
		}
	}
	return all
}

func (r *reader) starless(terms []term) []term {
	if slices.ContainsFunc(terms, func(t term) bool { return t.kind == star }) {
		r.invalid(r.at.Span(), "`*` cannot stand for a value here")
	}
	return terms
}

// sized checks that the terms read from e are as many as they must be.
func (r *reader) sized(e *element, terms []term, want int) []term {
	if len(terms) != want {
		span := e.span
		if r.arguments != nil {
			span = r.at.Span()
		}
		r.invalid(span, "<%s> has %s, but needs %d", e.name, wording.Count(len(terms), "item"), want)
	}
	return terms
}

func (r *reader) single(e *element) term { return r.sized(e, r.list(e), 1)[0] }

// tuples reads rows such as (a,b)(c,d), or a two-dimensional part of an array.
func (r *reader) tuples(e *element) [][]term {
	var rows [][]term
	for c := r.scan(e); c.more(); {
		if !c.take("(") {
			rows = append(rows, c.arrayRows()...)
			continue
		}
		var row []term
		c.commaSeparated(")", func() { row = c.item(row, 0) })
		rows = append(rows, r.plain(row))
	}
	return r.rectangular(e, rows)
}

func (c *cursor) arrayRows() [][]term {
	start := c.pos
	a := c.arrays[c.word()]
	if a == nil {
		c.pos = start
		c.expected("`(` or an array")
	}
	s := c.selection(a, start)
	if len(a.sizes) == 2 {
		s.wide = []int{0, 1} // even a single row or column
	}
	if len(s.wide) != 2 {
		c.invalid(c.since(start), "`%s` is no matrix: it must range over two dimensions", c.text[start:c.pos])
	}
	across := s.box[s.wide[1]]
	s.wide = nil // a hole would shift the columns
	return slices.Collect(slices.Chunk(c.cellsOf(nil, s, start), max(1, int(across.Hi-across.Lo+1))))
}

func (r *reader) rectangular(e *element, rows [][]term) [][]term {
	for _, row := range rows {
		if len(row) != len(rows[0]) {
			r.invalid(e.tag, "the rows or lists of <%s> differ in length: %d and %d", e.name, len(rows[0]), len(row))
		}
	}
	return rows
}

// lists reads all of e's <list> children, which must be equally long.
func (r *reader) lists(e *element) [][]term {
	var rows [][]term
	for _, list := range e.all("list") {
		rows = append(rows, r.list(list))
	}
	return r.rectangular(e, rows)
}

func transposed(rows [][]term) [][]term {
	if len(rows) == 0 {
		return nil
	}
	columns := make([][]term, len(rows[0]))
	for _, row := range rows {
		for j, t := range row {
			columns[j] = append(columns[j], t)
		}
	}
	return columns
}

// A condition tests a term.
type condition func(term) term

var comparisons = map[string]ast.Op{"lt": ast.Lt, "le": ast.Le, "ge": ast.Ge, "gt": ast.Gt, "eq": ast.Eq, "ne": ast.Ne}

// condition reads (operator,operand).
func (r *reader) condition(e *element) condition {
	c := r.scan(e)
	c.expect("(")
	start := c.pos
	name := c.word()
	op, isComparison := comparisons[name]
	if !isComparison && name != "in" && name != "notin" {
		c.pos = start
		c.expected("lt, le, ge, gt, eq, ne, in or notin")
	}
	c.expect(",")
	var operand []term
	if isComparison {
		operand = r.sized(e, r.plain(c.item(nil, 0)), 1)
	} else {
		operand = c.set(0)
	}
	c.expect(")")
	if c.next() == '(' {
		c.unsupported(c.since(c.pos), "a second condition")
	}
	c.end()
	return func(t term) term {
		switch name {
		case "in":
			return r.among(t, operand)
		case "notin":
			return r.outside(t, operand)
		}
		return r.compare(op, t, operand[0])
	}
}

// set reads the right side of "in": set(a,b), {a,b} or a range.
func (c *cursor) set(depth int) []term {
	var members []term
	member := func() { members = c.item(members, depth+1) }
	switch {
	case c.take("set("):
		c.commaSeparated(")", member)
	case c.take("{"):
		c.commaSeparated("}", member)
	default:
		member()
	}
	return c.starless(members)
}
