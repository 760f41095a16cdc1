package data

import (
	"iter"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A fieldKind is what a file itself says of a field.
type fieldKind uint8

const (
	textField     fieldKind = iota
	numberField             // stored as a number, so that a point in it is a decimal point
	errorField              // a spreadsheet's error, such as #DIV/0!
	unsavedField            // a formula without a value
	nestedField             // a JSON list or object
	unclosedField           // a quote that nothing closes; no field follows it
)

// A field is a cell as written, without its quotes and the white space around it.
type field struct {
	text string
	span diag.Span
	kind fieldKind
	// A merged cell is repeated over all that it covers.
	fromLeft, fromAbove bool
}

// own reports whether a field has text that is not just that of its neighbour to the left.
func (f field) own() bool { return f.text != "" && !f.fromLeft }

// A record is a row of fields.
type record []field

func (r record) span() diag.Span {
	whole := r[0].span
	for _, f := range r[1:] {
		whole = diag.Span{Start: min(whole.Start, f.span.Start), End: max(whole.End, f.span.End)}
	}
	return whole
}

// at returns a field, which past the last is an empty one.
func (r record) at(place int) field {
	if place < len(r) {
		return r[place]
	}
	end := r.span().End
	return field{span: diag.Span{Start: end, End: end}}
}

func (r record) filled() (count int) {
	for _, f := range r {
		if f.own() {
			count++
		}
	}
	return count
}

// start returns the place of the first field that is filled, or the length if there is none.
func (r record) start() int {
	if place := slices.IndexFunc(r, field.own); place >= 0 {
		return place
	}
	return len(r)
}

// first returns the first field that is filled.
func (r record) first() field { return r.at(r.start()) }

// end returns the length without the empty fields at the end.
func (r record) end() int {
	end := len(r)
	for end > 0 && r[end-1].text == "" {
		end--
	}
	return end
}

// headerWindow is how many records are searched for the headings.
const headerWindow = 50

// A split is a sheet cut into records. A CSV file has one for each separator that it could have.
type split struct {
	text      string           // that the spans are in
	records   iter.Seq[record] // none is blank, and each may reuse the storage of the one before
	window    []record         // the first records
	separator byte             // 0 unless it is CSV
	unsplit   *split           // the same CSV file as a single column
	headed    bool             // the first record is sure to be the headings
}

func newSplit(content string, separator byte, records iter.Seq[record]) *split {
	s := &split{text: content, separator: separator, records: records}
	for row := range records {
		s.window = append(s.window, slices.Clone(row))
		if len(s.window) == headerWindow {
			break
		}
	}
	return s
}

// gapBelow reports whether a blank row follows a record of the window.
func (s *split) gapBelow(i int) bool {
	if i+1 >= len(s.window) {
		return false
	}
	between := s.text[s.window[i].span().End:s.window[i+1].span().Start]
	// A careless program ends its lines with CR CR LF.
	return strings.Count(between, "\n") > 1 || !strings.Contains(between, "\n") && strings.Count(between, "\r") > 1
}

// gapAbove reports whether a blank row, or in a single column "", comes before a record of the window but the first.
func (s *split) gapAbove(i int) bool { return s.gapBelow(i-1) || s.window[i-1].filled() == 0 }

// Fold makes texts equal that differ only in case and spacing.
func Fold(heading string) string {
	heading = text.Canonical(heading)
	if strings.ContainsFunc(heading, lex.Blank) {
		heading = strings.Join(strings.FieldsFunc(heading, lex.Blank), " ")
	}
	return strings.ToLower(heading)
}
