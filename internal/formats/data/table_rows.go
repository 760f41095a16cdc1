package data

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// packedRows is the length from which a table of plain integers is packed.
// A shorter one keeps the place of each cell, for the sake of error messages.
const packedRows = 10_000

// pollRows is how many rows are read between looks at the context.
const pollRows = 1 << 10

// rows visits the rows of data.
func (r *tableReader) rows(yield func(record) bool) {
	count := 0
	for row := range r.records {
		count++
		if count%pollRows == 0 && r.ctx.Err() != nil {
			return
		}
		if count <= r.firstRow || r.skipsEmpty && row.filled() == 0 {
			continue
		}
		r.latest = append(r.latest[:0], row...)
		if !yield(row) {
			return
		}
	}
}

func (r *tableReader) matrix() (rows Value, spans []diag.Span, packed bool) {
	rows = Value{Kind: Matrix, Width: int32(len(r.places))}
	for row := range r.rows {
		if row.end() > len(r.fields) || row[len(row)-1].kind == unclosedField {
			return Value{}, nil, false
		}
		for _, place := range r.places {
			written := row.at(place).text
			n, err := strconv.ParseInt(written, 10, 64)
			if err != nil || n == math.MinInt64 || written[0] == '+' || hasLeadingZero(written) || written == "-0" {
				return Value{}, nil, false
			}
			rows.Cells = append(rows.Cells, n)
		}
		spans = append(spans, row.span())
	}
	return rows, spans, len(spans) >= packedRows
}

func (r *tableReader) list() Value {
	var storage slab.Of[Value]
	rows := Value{Kind: List}
	read := r.readCell
	if r.Lists {
		read = r.listReader()
	}
	for row := range r.rows {
		if r.wellShaped(row) {
			cells := storage.Make(len(r.places))
			for i, place := range r.places {
				read(&cells[i], row.at(place), place)
			}
			rows.Items = append(slab.Doubled(rows.Items), Value{Kind: List, Span: row.span(), Items: cells})
		}
		if len(r.errors) == maxErrors {
			break
		}
	}
	for column := range r.places {
		if r.Lists {
			items := itemsIn(rows.Items, column)
			settleDates(len(items), func(i int) *Value { return items[i] })
		} else {
			settleDates(len(rows.Items), func(i int) *Value { return &rows.Items[i].Items[column] })
		}
	}
	if r.BlankIsFalse {
		settleCrosses(rows.Items, len(r.places))
	}
	r.settleMarks()
	return rows
}

func (r *tableReader) wellShaped(row record) bool {
	switch last := row[len(row)-1]; {
	case last.kind == unclosedField:
		r.fail(last.span, codeSyntax, "this quote is never closed", "inside a quoted cell, write a quote as `\"\"`")
	case row.end() > len(r.fields):
		r.fail(row[len(r.fields):].span(), codeAmbiguous,
			fmt.Sprintf("this row has %s, but the table has %s", wording.Count(row.end(), "cell"), wording.Count(len(r.fields), "column")),
			fmt.Sprintf("put quotes around a cell that contains %q, or give the extra column a heading", r.separator))
	case len(row) > 1 && !r.absent && !r.headed && slices.EqualFunc(row, r.fields, func(a, b field) bool { return a.text == b.text }):
		r.fail(row.span(), codeAmbiguous, "this row repeats the headings", "remove it")
	case r.fields.end() == 1 && !r.absent && !r.headed && strings.EqualFold(row[0].text, r.fields[0].text) && len(r.warnings) == 0:
		r.remark(diag.Info, row[0].span, codeLayout, "this cell is read as data, but repeats the heading", "if what stands above it is a title, reword or remove that")
		return true
	default:
		return true
	}
	return false
}

// readable reports whether a field holds a value, and otherwise says why not.
func (r *tableReader) readable(f field) bool {
	switch {
	case r.Use == AsMembers && f.kind == textField && spellsError(f.text) && !r.isMember(f.text):
		r.remark(diag.Info, f.span, codeLayout, fmt.Sprintf("`%s` is read as a member, but is how a spreadsheet shows an error", f.text), mendFormula)
		return true
	case f.kind == errorField:
		r.fail(f.span, codeValue, fmt.Sprintf("this cell holds the error `%s`", excerpt(f.text)), mendFormula)
	case f.kind == unsavedField:
		r.fail(f.span, codeValue, "this cell's formula was saved without its value", "open the workbook in a spreadsheet program and save it, which works the values out")
	case f.kind == nestedField:
		r.fail(f.span, codeValue, "a cell cannot be a list or an object", "name the keys to read, and leave this one out")
	default:
		return true
	}
	return false
}

func (r *tableReader) readCell(cell *Value, f field, place int) {
	if f.text == "" {
		*cell = Value{Kind: Blank, Span: f.span}
		if !r.Blanks {
			r.fail(f.span, codeAmbiguous, "the cell in column "+r.columnName(place)+" is empty",
				"fill it in, or say what an empty cell means, as in `blank: 0`; in a table, `_` stands for any value")
		}
		return
	}
	value, shown, err := parseCell(f)
	*cell = value
	switch {
	case !r.readable(f):
	case err != nil:
		r.fail(cell.Span, codeValue, fmt.Sprintf("`%s` %v", excerpt(cell.Text), err), "")
	default:
		r.noteNotation(cell, shown, place)
	}
}

func (r *tableReader) columnName(place int) string {
	if r.heading(place) == "" {
		return strconv.Itoa(place + 1)
	}
	return quote(r.heading(place))
}
