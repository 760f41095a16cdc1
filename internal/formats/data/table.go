package data

import (
	"context"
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

const noColumn = -1

// A Query says what to read from a sheet.
type Query struct {
	Headings []string // none means every column that has one
	Key      string   // the heading of the rows' labels, if it is stated
	Blanks   bool     // an empty cell, or a member without a row or a column, is a Blank and no error
	// Axes are the index sets of the param that is read, if it has any. The rows are put in the order of the first,
	// and the columns in that of the second.
	Axes []*Axis
	// SameEnum reports whether some enum has both texts as members. It may be nil.
	SameEnum func(a, b string) bool
}

// A Table is what a Query found.
type Table struct {
	// Rows is a List of rows, each a List of cells, or a Matrix if they are many and every cell is an integer as strconv spells it.
	Rows Value
	// Spans are those of the rows of a Matrix.
	Spans []diag.Span
	// Width is how many cells a row has.
	Width int
	// Headings are those of the columns that were read, before any were moved to match their labels.
	Headings []string
	// Warnings are of what was read in one way, but may have been meant in another.
	Warnings []diag.Diagnostic
}

type tableReader struct {
	*header
	Query
	ctx    context.Context
	file   *diag.File
	places []int // of the wanted columns

	latest    record // the row read last
	notations        // of the cells read so far
	errors    []diag.Diagnostic
	warnings  []diag.Diagnostic
}

// Read finds the table in a sheet, or else errors.
// Once the context of OpenBook is done its result means nothing, so the caller must look at that.
func (s *Sheet) Read(q Query) (Table, []diag.Diagnostic) {
	r := &tableReader{Query: q, ctx: s.ctx, file: s.File, header: s.headerFor(q)}
	switch {
	case r.header == nil && s.splits[0].headed:
		return Table{Rows: Value{Kind: List}, Width: len(q.Headings), Headings: q.Headings}, nil // a list of no records
	case r.header == nil:
		r.fail(diag.Span{}, codeColumn, "the file has no row of headings", "")
	case r.doubt != nil && len(q.Headings) == 0:
		r.fail(r.doubt.at, codeAmbiguous, r.doubt.message, r.doubt.help)
	default:
		if table := r.table(); len(r.errors) == 0 {
			return table, nil
		}
	}
	return Table{}, r.errors
}

func (s *Sheet) headerFor(q Query) *header {
	wanted := q.Headings
	if q.Key != "" {
		wanted = append(slices.Clip(wanted), q.Key)
	}
	if len(wanted) > 0 {
		if h := findHeader(s.splits, wanted); h != nil {
			return h
		}
	}
	g := guesser{sameEnum: q.SameEnum, sized: len(q.Axes) > 0 && !q.Blanks}
	if g.sameEnum == nil {
		g.sameEnum = func(_, _ string) bool { return false }
	}
	return g.header(s.splits)
}

func (r *tableReader) table() Table {
	r.chooseColumns()
	key := noColumn
	if r.Key != "" {
		key = r.column(r.Key)
	}
	if len(r.errors) > 0 {
		return Table{}
	}
	rowLabels, columnLabels := r.findLabels(key)
	table := Table{Width: len(r.places)}
	for _, place := range r.places {
		table.Headings = append(table.Headings, r.heading(place))
	}
	packed := false
	if rowLabels == nil && columnLabels == nil && len(r.places) > 0 {
		table.Rows, table.Spans, packed = r.matrix()
	}
	if !packed {
		table.Rows, table.Spans = r.list(), nil
	}
	if len(r.errors) == 0 {
		r.checkTotals(slices.Clone(r.latest))
	}
	if len(r.errors) == 0 && r.ctx.Err() == nil {
		r.warnOfSerials(&table)
		r.arrange(&table, rowLabels, columnLabels)
	}
	table.Rows.Span, table.Warnings = r.fields.span(), r.warnings
	return table
}

// chooseColumns takes the columns that are named, or else every one that has a heading.
func (r *tableReader) chooseColumns() {
	for _, heading := range r.Headings {
		r.places = append(r.places, r.column(heading))
	}
	if len(r.Headings) > 0 {
		return
	}
	for place := range r.fields {
		filled := r.heading(place) != ""
		if r.absent {
			filled = slices.ContainsFunc(r.below(), func(row record) bool { return row.at(place).own() })
		}
		if filled {
			r.places = append(r.places, place)
		}
	}
}

// rows visits the rows of data.
func (r *tableReader) rows(yield func(record) bool) {
	count := 0
	for row := range r.records {
		if count++; count%pollRows == 0 && r.ctx.Err() != nil {
			return
		}
		if count <= r.firstRow {
			continue
		}
		if r.latest = append(r.latest[:0], row...); !yield(row) {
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
	for row := range r.rows {
		if r.wellShaped(row) {
			cells := storage.Make(len(r.places))
			for i, place := range r.places {
				r.readCell(&cells[i], row.at(place), place)
			}
			rows.Items = append(slab.Doubled(rows.Items), Value{Kind: List, Span: row.span(), Items: cells})
		}
		if len(r.errors) == maxErrors {
			break
		}
	}
	for column := range r.places {
		settleDates(len(rows.Items), func(i int) *Value { return &rows.Items[i].Items[column] })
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
	default:
		return true
	}
	return false
}

// errorValues are how an export spells the errors of a spreadsheet.
var errorValues = []string{"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "#CALC!"}

// readable reports a field that holds no value.
func (r *tableReader) readable(f field) bool {
	switch {
	case f.kind == errorField || strings.HasPrefix(f.text, "#") && slices.Contains(errorValues, f.text):
		r.fail(f.span, codeValue, fmt.Sprintf("this cell holds the error `%s`", excerpt(f.text)), "mend its formula in the spreadsheet")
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
		if *cell = (Value{Kind: Blank, Span: f.span}); !r.Blanks {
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

func (r *tableReader) fail(at diag.Span, code, message, help string) {
	if len(r.errors) < maxErrors {
		r.errors = append(r.errors, errorAt(r.file, at, code, message, help))
	}
}

func (r *tableReader) warn(at diag.Span, code, message, help string) {
	warning := errorAt(r.file, at, code, message, help)
	warning.Severity = diag.Warning
	r.warnings = append(r.warnings, warning)
}

// note adds a place to the last error, unless errors are being left out.
func (r *tableReader) note(at diag.Span, message string) {
	if len(r.errors) < maxErrors {
		last := &r.errors[len(r.errors)-1]
		last.Related = append(last.Related, diag.Note{Location: diag.Location{File: r.file, Span: at}, Message: message})
	}
}
