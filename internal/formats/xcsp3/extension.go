package xcsp3

import (
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

// A literal is a table or list of constants as it is written and used. Equal ones share a declaration.
type literal struct {
	text, use string
}

type namedLiteral struct {
	name  string
	sizes []int
	kind  kind
}

func (r *reader) extension(e *element) term {
	list := r.required(e, "list")
	op, rows := ast.In, r.optional(e, "supports")
	if rows == nil {
		op, rows = ast.NotIn, r.optional(e, "conflicts")
		if rows == nil {
			r.invalid(e.tag, "<extension> lacks a <supports> or <conflicts>")
		}
	}
	if kind := e.attribute("type", ""); kind != "" {
		r.unsupported(e.tag, "<extension> with type=%q", kind)
	}
	if r.arguments == nil && list.span.End <= rows.span.Start && list.span.Start > e.span.Start {
		r.at.End = list.span.End // a report should not quote a long table
	}
	scope := r.list(list)
	switch len(scope) {
	case 0:
		r.invalid(list.tag, "<extension> has no variables")
	case 1:
		return r.unary(scope[0], op, r.scan(rows))
	}
	return truthTerm(r.chain(op, &ast.Tuple{At: r.at, Items: exprs(scope)}, r.table(rows, scope)))
}

// unary reads the values of a table with one column, which may be written bare or as rows.
func (r *reader) unary(t term, op ast.Op, c *cursor) term {
	var values []term
	everything := false
	for c.more() {
		r.spend(1)
		bracketed := c.take("(")
		switch {
		case c.take("*"):
			everything = true
		case t.kind != symbol:
			values = append(values, term{kind: interval, bounds: c.interval()})
		default:
			if value, known := c.symbolCell(); known {
				values = append(values, value)
			}
		}
		if bracketed {
			c.expect(")")
		} else {
			c.separated()
		}
	}
	switch {
	case everything:
		return r.boolean(op == ast.In)
	case op == ast.In:
		return r.among(t, values)
	}
	return r.outside(t, values)
}

// table declares the rows, unless equal ones have a name already, and returns their name.
func (r *reader) table(rows *element, scope []term) ast.Expr {
	c := r.scan(rows)
	if !c.more() {
		return &ast.Set{At: r.at}
	}
	var columns strings.Builder
	for _, t := range scope {
		if t.kind == symbol {
			columns.WriteByte('s')
		} else {
			columns.WriteByte('n')
		}
	}
	key := literal{rows.text, columns.String()}
	if _, known := r.named[key]; !known {
		table := &ast.Table{At: ast.At(rows.span), Name: &ast.Name{At: ast.At(rows.tag), Text: r.freshName("table")}}
		if strings.Contains(key.use, "s") {
			table.Value = c.symbolicRows(scope)
		} else {
			table.Value = &ast.Rows{At: table.At, Width: len(scope), Cells: c.integerRows(len(scope))}
		}
		r.emit(table)
		r.named[key] = namedLiteral{name: table.Name.Text}
	}
	return r.name(r.named[key].name)
}

// tableRow reads one row, and passes each column's number to readCell.
func (c *cursor) tableRow(width int, readCell func(column int)) {
	start, columns := c.pos, 0
	c.expect("(")
	for more := true; more; more = c.take(",") {
		if c.next() == '{' {
			c.unsupported(c.since(c.pos), "a set in a table's row")
		}
		readCell(min(columns, width-1))
		columns++
	}
	c.expect(")")
	if columns != width {
		c.invalid(c.since(start), "this row has %s, but the list has %d", wording.Count(columns, "item"), width)
	}
}

func (c *cursor) integerCell() int64 {
	if c.take("*") {
		return ast.AnyCell
	}
	return c.integer()
}

// symbolCell reads a symbol, and reports whether any domain has it.
func (c *cursor) symbolCell() (term, bool) {
	text := c.word()
	if text == "" {
		c.expected("a symbol")
	}
	return c.symbol(text), c.symbols[text]
}

func (c *cursor) integerRows(width int) []int64 {
	size := strings.Count(c.text, ",") + strings.Count(c.text, ")")
	if limit := c.scale.Cells(); int64(size) > limit {
		c.tooLarge(c.whole, limit, "cells in one table")
	}
	cells := make([]int64, 0, size)
	readCell := func(int) { cells = append(cells, c.integerCell()) }
	for row := 0; c.more(); row++ {
		c.tableRow(width, readCell)
		if row%1024 == 0 {
			c.poll()
		}
	}
	return cells
}

// symbolicRows leaves out the rows with a symbol that no domain has, as nothing can match them.
func (c *cursor) symbolicRows(scope []term) ast.Expr {
	set := &ast.Set{At: c.at}
	for c.more() {
		c.spend(int64(len(scope)))
		row := &ast.Tuple{At: c.at}
		c.tableRow(len(scope), func(column int) {
			var cell ast.Expr
			if c.take("*") {
				cell = &ast.Wildcard{At: c.at}
			} else if scope[column].kind != symbol {
				cell = c.integerTerm(c.integer()).expr
			} else if value, known := c.symbolCell(); known {
				cell = value.expr
			}
			row.Items = append(row.Items, cell)
		})
		if !slices.Contains(row.Items, nil) {
			set.Items = append(set.Items, row)
		}
	}
	return set
}

func (r *reader) instantiation(e *element) term {
	r.choice(e, "type", "solution", "optimum")
	e.attribute("cost", "") // a pasted solution says what it is worth
	list, valueList := r.list(r.required(e, "list")), r.required(e, "values")
	values := r.items(valueList)
	if len(values) != len(list) {
		values = r.sized(valueList, r.plain(values), len(list))
	}
	var tests []term
	for i, value := range values {
		if value.kind != star {
			tests = append(tests, r.compare(ast.Eq, list[i], r.sized(valueList, r.plain([]term{value}), 1)[0]))
		}
	}
	return r.connect(ast.And, tests...)
}
