package data

import (
	"context"
	"slices"

	"github.com/cspc-lang/cspc/lang/diag"
)

const noColumn = -1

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
	// Serials are the columns that may be dates without their format.
	Serials []SerialColumn
	// Warnings are of what was read in one way, but may have been meant in another. Most are only information.
	Warnings []diag.Diagnostic
}

type tableReader struct {
	*header
	Query
	ctx    context.Context
	file   *diag.File
	places []int // of the wanted columns

	skipsEmpty bool // see emptyRowsAreGaps

	latest    record // the row read last
	notations        // of the cells read so far
	errors    []diag.Diagnostic
	warnings  []diag.Diagnostic
}

// Read finds the table in a sheet, or else errors and a table with only its Warnings.
// Once the context of OpenBook is done its result means nothing, so the caller must look at that.
func (s *Sheet) Read(q Query) (Table, []diag.Diagnostic) {
	h := s.headerFor(q)
	switch {
	case h == nil && s.splits[0].headed:
		return Table{Rows: Value{Kind: List}, Width: len(q.Headings), Headings: q.Headings}, nil // a list of no records
	case h == nil:
		return Table{}, []diag.Diagnostic{errorAt(s.File, diag.Span{}, codeColumn, "the file has no row of headings", "")}
	}
	// Only a reading finds the last row, so a sheet that ends in totals is read again without them.
	var leftOut []diag.Diagnostic
	for {
		r := &tableReader{Query: q, ctx: s.ctx, file: s.File, header: h}
		r.reportDoubt()
		table := r.table()
		if remark := r.totalsLeftOut(); remark != nil {
			h, leftOut = h.withoutLastRow(), append(leftOut, *remark)
			continue
		}
		if len(r.errors) > 0 {
			table = Table{}
		}
		table.Warnings = slices.Concat(r.warnings, leftOut)
		return table, r.errors
	}
}

func (r *tableReader) reportDoubt() {
	switch d := r.doubt; {
	case d == nil || len(r.Headings) > 0:
	case d.decimalCommas && r.Use == AsCells:
		r.fail(d.at, codeAmbiguous, d.message, d.help)
	case d.decimalCommas:
		r.remark(diag.Info, d.at, codeLayout, d.message+"; it is read as two", d.help)
	default:
		r.remark(diag.Info, d.at, codeLayout, d.message, d.help)
	}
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
	return guesser{q}.header(s.splits)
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
	r.skipsEmpty = r.emptyRowsAreGaps()
	rowLabels, columnLabels := r.findLabels(key)
	table := Table{Width: len(r.places)}
	for _, place := range r.places {
		table.Headings = append(table.Headings, r.heading(place))
	}
	packed := false
	if rowLabels == nil && columnLabels == nil && len(r.places) > 0 && !r.Lists {
		table.Rows, table.Spans, packed = r.matrix()
	}
	if !packed {
		table.Rows, table.Spans = r.list(), nil
	}
	if len(r.errors) == 0 && r.ctx.Err() == nil {
		r.findSerials(&table)
		r.arrange(&table, rowLabels, columnLabels)
	}
	table.Rows.Span = r.fields.span()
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
			filled = r.fields[place].own() || slices.ContainsFunc(r.below(), func(row record) bool { return r.isDatum(row.at(place)) })
		}
		if filled {
			r.places = append(r.places, place)
		}
	}
}

// isDatum tells a cell of a table without headings from a note beside it.
func (r *tableReader) isDatum(f field) bool {
	return f.own() && (classOf(f) != textClass || isYesOrNo(f) || r.isMember(f.text))
}

// emptyRowsAreGaps reports whether the rows that are only "" in a single column can be left out as blank lines are.
// That moves no value: an enum has no use for them, or the index set has just as many members as there are other rows.
func (r *tableReader) emptyRowsAreGaps() bool {
	if r.separator != oneColumn || r.Blanks {
		return false
	}
	if !r.sized() {
		return r.Use == AsMembers
	}
	filled := 0
	for row := range r.rows {
		filled += row.filled()
	}
	return filled == r.Axes[0].Len
}

func (r *tableReader) fail(at diag.Span, code, message, help string) {
	if len(r.errors) < maxErrors {
		r.errors = append(r.errors, errorAt(r.file, at, code, message, help))
	}
}

// remark says how something is read. That is a warning, which fails a check, only where the reading is very likely wrong.
func (r *tableReader) remark(severity diag.Severity, at diag.Span, code, message, help string) {
	remark := errorAt(r.file, at, code, message, help)
	remark.Severity = severity
	r.warnings = append(r.warnings, remark)
}

// note adds a place to the last error, unless errors are being left out.
func (r *tableReader) note(at diag.Span, message string) {
	if len(r.errors) < maxErrors {
		last := &r.errors[len(r.errors)-1]
		last.Related = append(last.Related, diag.Note{Location: diag.Location{File: r.file, Span: at}, Message: message})
	}
}
