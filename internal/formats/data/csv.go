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

type csvReader struct {
	ctx      context.Context
	file     *diag.File
	headings record     // empty in a file without a header
	width    int        // how many fields a row may have
	places   []int      // of the wanted columns
	body     csvScanner // positioned at the first row

	latest     record                    // the row read last
	firstShown [doubtfulComma + 1]*Value // the first cell in each notation
	errors     []diag.Diagnostic
}

// CSV reads the columns with the given headings from a spreadsheet export, or
// all columns if none are named. It returns a List of rows, each a List of
// cells, or a Matrix if the rows are many and every cell is an integer as strconv spells it.
// Once ctx is done its result means nothing, so the caller must look at ctx.
func CSV(ctx context.Context, file *diag.File, columns []string) (Value, []diag.Diagnostic) {
	h := findHeader(file.Text, columns)
	if h == nil {
		return Value{}, []diag.Diagnostic{errorAt(file, diag.Span{}, codeColumn, "the file has no row of headings", "")}
	}
	r := &csvReader{ctx: ctx, file: file, headings: h.fields, width: len(h.fields), body: h.below}
	if len(columns) == 0 {
		r.takeAllColumns(h)
	} else if r.places, r.errors = h.places(file, columns); len(r.errors) > 0 {
		return Value{}, r.errors
	}
	rows, packed := r.matrix()
	if !packed {
		rows = r.list()
	}
	if len(r.errors) == 0 {
		r.checkTotals(slices.Clone(r.latest))
	}
	if len(r.errors) > 0 {
		return Value{}, r.errors
	}
	rows.Span = h.fields.span()
	return rows, nil
}

// takeAllColumns takes every column that has a heading. A first row of numbers is no header, but data.
func (r *csvReader) takeAllColumns(h *header) {
	numeric := true
	for i, f := range h.fields {
		if f.text != "" {
			r.places = append(r.places, i)
			cell, _, _ := parseCell(f)
			numeric = numeric && cell.Kind != String
		}
	}
	if numeric {
		r.headings, r.body = nil, h.above
	}
}

// eachRow visits the rows while visit reports true, and reports whether it saw them all.
func (r *csvReader) eachRow(scanner *csvScanner, visit func(record) bool) bool {
	nextPoll := 0
	for row := scanner.next(nil); row != nil; row = scanner.next(row) {
		if scanner.pos >= nextPoll {
			if nextPoll = scanner.pos + pollBytes; r.ctx.Err() != nil {
				return false
			}
		}
		if r.latest = append(r.latest[:0], row...); !visit(row) {
			return false
		}
	}
	return scanner.unclosed == nil
}

func (r *csvReader) overflows(row record) bool {
	return len(row) > r.width && row[r.width:].filled() > 0
}

func (r *csvReader) matrix() (Value, bool) {
	var cells []int64
	scanner := r.body
	whole := r.eachRow(&scanner, func(row record) bool {
		for _, place := range r.places {
			if place >= len(row) {
				return false
			}
			written := row[place].text
			n, err := strconv.ParseInt(written, 10, 64)
			if err != nil || n == math.MinInt64 || written[0] == '+' || hasLeadingZero(written) || written == "-0" {
				return false
			}
			cells = append(cells, n)
		}
		return !r.overflows(row)
	})
	return Value{Kind: Matrix, Width: int32(len(r.places)), Cells: cells}, whole && len(cells) >= packedRows*len(r.places)
}

func (r *csvReader) list() Value {
	var storage slab.Of[Value]
	rows, scanner := Value{Kind: List}, r.body
	r.eachRow(&scanner, func(row record) bool {
		if r.wellShaped(row) {
			cells := storage.Make(len(r.places))
			for i, place := range r.places {
				r.readCell(&cells[i], row, place)
			}
			rows.Items = append(rows.Items, Value{Kind: List, Span: row.span(), Items: cells})
		}
		return len(r.errors) < maxErrors
	})
	if scanner.unclosed != nil {
		r.fail(*scanner.unclosed, codeSyntax, "this quote is never closed", "inside a quoted cell, write a quote as `\"\"`")
	}
	// Where decimal commas are the custom, a point may separate thousands.
	if cell := r.firstShown[doubtfulPoint]; cell != nil &&
		(r.firstShown[decimalComma] != nil || r.body.separator == ';' && r.firstShown[decimalPoint] == nil) {
		r.doubtful(cell, ".")
	}
	return rows
}

func (r *csvReader) wellShaped(row record) bool {
	switch {
	case r.overflows(row):
		r.fail(row[r.width:].span(), codeAmbiguous,
			fmt.Sprintf("this row has %s, but the table has %s", wording.Count(len(row), "cell"), wording.Count(r.width, "column")),
			fmt.Sprintf("put quotes around a cell that contains %q, or give the extra column a heading", r.body.separator))
	case len(row) > 1 && slices.EqualFunc(row, r.headings, func(a, b field) bool { return a.text == b.text }):
		r.fail(row.span(), codeAmbiguous, "this row repeats the headings", "remove it")
	default:
		return true
	}
	return false
}

func (r *csvReader) readCell(cell *Value, row record, place int) {
	if place >= len(row) || row[place].text == "" {
		at := diag.Span{Start: row.span().End, End: row.span().End}
		if place < len(row) {
			at = row[place].span
		}
		r.fail(at, codeAmbiguous, "the cell in column "+r.columnName(place)+" is empty", "fill it in; in a table, `_` stands for any value")
		return
	}
	value, shown, err := parseCell(row[place])
	*cell = value
	switch {
	case err != nil:
		r.fail(cell.Span, codeValue, fmt.Sprintf("`%s` %v", excerpt(cell.Text), err), "")
	case shown == doubtfulComma:
		r.doubtful(cell, ",")
	case r.firstShown[shown] == nil:
		r.firstShown[shown] = cell
	}
}

func (r *csvReader) columnName(place int) string {
	if r.headings == nil {
		return strconv.Itoa(place + 1)
	}
	return wording.Quote(excerpt(r.headings[place].text))
}

func (r *csvReader) doubtful(cell *Value, mark string) {
	r.fail(cell.Span, codeAmbiguous,
		fmt.Sprintf("`%s` is ambiguous: the `%s` may separate thousands or decimals", cell.Text, mark),
		fmt.Sprintf("write `%s` for the whole number, or `%s0` for the decimal", strings.Replace(cell.Text, mark, "", 1), cell.Text))
}

func (r *csvReader) fail(at diag.Span, code, message, help string) {
	if len(r.errors) < maxErrors {
		r.errors = append(r.errors, errorAt(r.file, at, code, message, help))
	}
}
