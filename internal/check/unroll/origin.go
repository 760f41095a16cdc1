package unroll

import (
	"strings"

	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// An origin is where a word was written, or where in data any other constant was.
type origin struct {
	place  diag.Location
	names  *namesakes // of its text, if it is a word or spelt
	bare   bool       // a name that the model declares; it has no place
	spelt  bool       // from a sheet or -D, where 7 or true may be a member's name
	packed bool       // the place is that of a whole JSON list of integers, or of rows of them
	usedAs kind       // what some use has taken a cell for, if that is not what it is held as

	datum *data.Value  // what was read, if it is a scalar with a text, or an object
	sheet *sheetOrigin // nil unless it is from a sheet
	row   int32        // where in the file its row of the sheet starts, or noRow
}

const noRow = -1

// A sheetOrigin is what the values from one call of csv or sheet share.
type sheetOrigin struct {
	rows   []diag.Span // only if the cells are packed
	width  int64
	truths bool // a cell that a variable picks was used as a truth value
}

// row returns the start of the row of a sheet that a value is, or is a cell of.
func (v *value) row() (diag.Location, bool) {
	from, cell := v.origin(), int64(v.part)
	if v.kind == kindList {
		from, cell = v.array().origin, v.n
	}
	if from == nil || from.sheet == nil {
		return diag.Location{}, false
	}
	start := from.row
	if from.sheet.rows != nil && !from.bare && (v.kind != kindList || v.part > 0) {
		start = from.sheet.rows[cell/from.sheet.width].Start
	}
	return diag.Location{File: from.place.File, Span: diag.Span{Start: start, End: start}}, start != noRow
}

func (o *origin) maySpell() bool { return o != nil && o.spelt }

func (o *origin) quoted() string { return wording.Quote(o.names.text) }

// source returns where a constant was written, if that is known.
func (v *value) source() (diag.Location, bool) {
	from := v.origin()
	if v.kind == kindList {
		from = v.array().origin
	}
	switch {
	case from == nil || from.bare:
		return diag.Location{}, false
	case from.sheet != nil && from.sheet.rows != nil && (v.kind != kindList || v.part > 0):
		return v.row()
	case !from.packed:
		return from.place, true
	case v.kind != kindList:
		return from.cell(int64(v.part)), true
	case v.n == 0 && v.len()*v.axis().stride == int64(len(v.array().ints)) && v.part == 0:
		return from.place, true
	}
	row := from.cell(v.n)
	text := row.File.Text
	row.Span.Start = int32(strings.LastIndexByte(text[:row.Span.Start], '['))
	row.Span.End += int32(strings.IndexByte(text[row.Span.End:], ']')) + 1
	return row, true
}

// cell finds one integer of a packed list by reading the list again.
func (o *origin) cell(n int64) diag.Location {
	text, at := o.place.File.Text[:o.place.Span.End], int(o.place.Span.Start)
	for ; n > 0; n-- {
		at += strings.IndexByte(text[at:], ',') + 1
	}
	at += strings.IndexAny(text[at:], "-0123456789")
	end := len(text) - len(strings.TrimLeft(text[at:], "+-.eE0123456789"))
	return diag.Location{File: o.place.File, Span: diag.Span{Start: int32(at), End: int32(end)}}
}
