package data

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A title may stand above the header, and the file does not say which separator
// it uses. So the first records are split by each separator in turn, and the one
// that looks most like a header decides both.

// headerWindow is how many records are searched for the header.
const headerWindow = 50

// A header is a record that may hold the headings.
type header struct {
	fields       record
	above, below csvScanner // positioned before and after the record
	matches      int        // how many of the wanted headings it has
	followers    int        // how many later records in the window have as many fields
}

// fold makes headings equal that differ only in case and spacing.
func fold(heading string) string {
	return strings.ToLower(strings.Join(strings.FieldsFunc(text.Canonical(heading), lex.Blank), " "))
}

// scanners returns a scanner for each separator that the text could have.
func scanners(content string) []csvScanner {
	// Excel's own way to state the separator.
	if line, _, _ := strings.Cut(content, text.LineEnd(content)); len(line) == len("sep=;") && strings.EqualFold(line[:4], "sep=") {
		return []csvScanner{{text: content, pos: len(line), separator: line[4]}}
	}
	var all []csvScanner
	for _, separator := range []byte("\t;,|") {
		all = append(all, csvScanner{text: content, separator: separator})
	}
	return all
}

// findHeader returns nil for a file with no records.
func findHeader(content string, columns []string) *header {
	var best *header
	for _, scanner := range scanners(content) {
		if h := bestHeader(scanner, columns); h != nil && (best == nil || h.splitsBetterThan(best, len(columns) > 0)) {
			best = h
		}
	}
	if best != nil && len(best.fields) == 1 {
		best.above.separator, best.below.separator = oneColumn, oneColumn
	}
	return best
}

func (h *header) splitsBetterThan(other *header, named bool) bool {
	switch {
	case h.matches != other.matches:
		return h.matches > other.matches
	case named && len(h.fields) != len(other.fields), len(h.fields) == 1, len(other.fields) == 1:
		return len(h.fields) > len(other.fields)
	}
	return h.followers > other.followers
}

// bestHeader returns the first record with the most wanted headings that is as wide as the table.
func bestHeader(scanner csvScanner, columns []string) *header {
	var candidates []*header
	for len(candidates) < headerWindow {
		h := &header{above: scanner}
		if h.fields = scanner.next(nil); h.fields == nil {
			break
		}
		h.below = scanner
		for _, column := range columns {
			if len(h.fields.find(column)) > 0 {
				h.matches++
			}
		}
		for _, earlier := range candidates {
			if len(earlier.fields) == len(h.fields) {
				earlier.followers++
			}
		}
		candidates = append(candidates, h)
	}
	if len(candidates) == 0 {
		return nil
	}
	return slices.MaxFunc(candidates, func(a, b *header) int {
		// A title fills one cell, however many separators a spreadsheet puts after it.
		return cmp.Or(a.matches-b.matches, min(a.fields.filled(), 2)-min(b.fields.filled(), 2), a.followers-b.followers)
	})
}

// find returns the places of a heading: those spelt exactly so, or else those that fold to it.
func (r record) find(heading string) []int {
	var exact, folded []int
	for i, want := 0, fold(heading); i < len(r); i++ {
		if fold(r[i].text) == want {
			folded = append(folded, i)
			if text.Canonical(r[i].text) == heading {
				exact = append(exact, i)
			}
		}
	}
	if len(exact) > 0 {
		return exact
	}
	return folded
}

// places returns where each wanted column is.
func (h *header) places(file *diag.File, columns []string) (places []int, errs []diag.Diagnostic) {
	for _, column := range columns {
		switch found := h.fields.find(column); len(found) {
		case 0:
			errs = append(errs, h.missing(file, column))
		case 1:
			places = append(places, found[0])
		default:
			err := errorAt(file, h.fields[found[1]].span, codeColumn, "more than one column is headed "+wording.Quote(column), "rename all but the one that you mean")
			err.Related = []diag.Note{{Location: diag.Location{File: file, Span: h.fields[found[0]].span}, Message: "the first is here"}}
			errs = append(errs, err)
		}
	}
	return places, errs
}

func (h *header) missing(file *diag.File, column string) diag.Diagnostic {
	const mostShown = 12
	var headings, quoted []string
	for _, f := range h.fields {
		if f.text != "" {
			headings, quoted = append(headings, f.text), append(quoted, wording.Quote(excerpt(f.text)))
		}
	}
	help := "the headings are " + wording.Few(quoted, mostShown)
	if nearest := wording.Nearest(column, headings); nearest != "" {
		help = fmt.Sprintf("did you mean %s?", wording.Quote(nearest))
	}
	return errorAt(file, h.fields.span(), codeColumn, "no column is headed "+wording.Quote(column), help)
}
