package data

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/lang/diag"
)

// With no heading named, the table has to be found by its shape. A line is skipped only if it is plainly a title, and
// the first row is data only if it is like those below it. Anything between is read in the plainer way, with a doubt.

const (
	nameHeadings = "name the headings to read, as in `csv(file, \"name\", \"cost\")`"
	giveHeadings = "give the columns headings, and " + nameHeadings
)

// A guesser finds the header from what the model says of a sheet.
type guesser struct{ Query }

// A doubt is why a sheet could be read in another way than it is.
type doubt struct {
	at            diag.Span
	message, help string
	decimalCommas bool // its two columns may be one
}

// header returns nil for a sheet with no records.
func (g guesser) header(splits []*split) *header {
	if len(splits[0].window) == 0 {
		return nil
	}
	if splits[0].headed {
		return splits[0].headerAt(0)
	}
	var best *header
	for _, s := range splits {
		if h := g.table(s); h != nil && (best == nil || h.fitting() > best.fitting()) {
			best = h
		}
	}
	if best == nil || len(best.below()) == 0 && paddedColumn(splits, 0) != nil {
		best = g.column(singleColumn(splits))
	}
	best = g.choose(best, headerByWidth(splits))
	if best.groups == nil {
		g.judgeFirstRow(best)
		best.doubt = cmp.Or(best.doubt, g.secondHeadings(best), g.firstMember(best), best.sentenceDoubt())
	}
	return best
}

// singleColumn returns the split that suits a sheet of one column.
func singleColumn(splits []*split) *split {
	if padded := paddedColumn(splits, 0); padded != nil {
		return padded
	}
	if whole := splits[0].unsplit; whole != nil && len(whole.window) > 0 {
		return whole
	}
	return splits[0]
}

// table returns the header of a table of several columns, or nil if the split is better taken for one column.
func (g guesser) table(s *split) *header {
	top := 0
	for top < len(s.window) && s.isTitle(top) {
		top++
	}
	if top == len(s.window) {
		return nil
	}
	h := s.headerAt(top)
	if g.continuesColumn(h, top) {
		return g.column(s)
	}
	if both := h.stacked(); both != nil && (h.mergedDown() || h.hasHoles() && h.continuesBelow()) {
		h = both
	}
	if top > 0 && s.unsplit != nil && len(s.window[top-1]) == 1 && !g.isTableUnderLine(h, top) {
		return nil
	}
	return h
}

// continuesColumn reports whether the first record with several cells only has a note beside a single column, which starts above it.
func (g guesser) continuesColumn(h *header, top int) bool {
	isData := func(f field) bool { return f.plain() || g.isMember(f.text) }
	if top == 0 || len(h.window[top-1]) == 1 || !isData(h.fields[0]) || !h.fields[1:].allText() || g.hasMember(h.fields[1:]) {
		return false
	}
	return len(h.below()) == 0 || isData(h.window[top-1][0])
}

// isTableUnderLine judges a table below a line without any separator, which may instead be the heading of a single column.
func (g guesser) isTableUnderLine(h *header, top int) bool {
	rows, apart := h.window[top:], h.gapBelow(top-1)
	lines := rows // all that the single column would have
	if !apart {
		lines = h.window[1:]
	}
	unsplit, unsplitNumber, decimals := 0, false, h.separator == ','
	for _, row := range lines {
		number := classOf(field{text: h.text[row.span().Start:row.span().End]}) == numberClass
		if len(row) == 1 {
			unsplit, unsplitNumber = unsplit+1, unsplitNumber || number
		} else {
			decimals = decimals && len(row) == 2 && number
		}
	}
	even := !slices.ContainsFunc(rows, func(r record) bool { return len(r) == 1 })
	switch {
	case decimals && (unsplitNumber || !even):
		return false
	case even && (g.isHeadings(h) || g.hasMember(rows[0])):
	case decimals && !apart && len(g.Axes) < 2:
		h.doubt = &doubt{
			at: h.fields.span(), message: "the comma here may be a decimal comma, or separate two columns", decimalCommas: true,
			help: "for one column, name its heading: `csv(file, " + quote(h.window[top-1][0].text) + ")`; for two, give each a heading",
		}
	case decimals:
	case 2*unsplit >= len(lines) && (!even || !rows[0].allPlain()):
		return false
	case !apart && h.isSentence(h.fields) && !slices.ContainsFunc(rows, func(r record) bool { return !r.allText() }):
		h.doubt = &doubt{
			at: h.window[top-1].span(), help: nameHeadings,
			message: "this line is read as a title, but may be the heading of one column whose cells hold a separator",
		}
	}
	return true
}

// column returns the header of a single column.
func (g guesser) column(s *split) *header {
	top := 0
	// Set apart, "# of beds" is a heading as likely as a remark.
	for top+1 < len(s.window) && s.isComment(top) && (top > 0 || strings.Contains(s.window[0][0].text, ":") || s.isComment(1)) {
		top++
	}
	first := slices.IndexFunc(s.window, func(row record) bool { return !row.allText() || g.hasMember(row) })
	// Below a gap, the last word before the numbers or members is their heading. For an enum it could be one more member.
	if first-2 >= top && s.gapAbove(first-1) && s.window[first-1].filled() > 0 && (g.Use != AsMembers || g.hasMember(s.window[first])) {
		top = first - 1
	}
	if named := slices.IndexFunc(s.window, g.headsMembers); named > top && s.gapAbove(named) && !s.gapBelow(named) {
		top = named
	}
	h := s.headerAt(top)
	if top == 1 && s.isComment(0) && first < 0 && !g.sized() && !g.headsMembers(h.fields) {
		h = s.headerAt(0) // nothing tells whether the next word is a heading or the first member
		h.doubt = h.titleDoubt()
	}
	if top > 0 || len(s.window) < 3 || g.sized() {
		return h
	}
	second := s.window[1].first()
	setApart := s.gapBelow(0) && !s.gapBelow(1) && classOf(second) == textClass && !g.isMember(second.text) || second.text == "" && g.Use == AsMembers
	// Any other word among numbers is an error where it is used, but the heading n would pass for 0.
	if !g.headsMembers(h.fields) && (setApart || isYesOrNo(second) && first == 2 && !s.window[first].allText()) {
		h.doubt = h.titleDoubt()
	}
	return h
}

func (h *header) titleDoubt() *doubt {
	return &doubt{at: h.fields.span(), message: "this line is read as the column's heading, but may be a title above it", help: nameHeadings}
}

// sentenceDoubt doubts headings that are spaced as prose is, above a row that is not, and could be headings too.
func (h *header) sentenceDoubt() *doubt {
	rows := h.below()
	if h.absent || len(rows) == 0 || !h.isSentence(h.fields) || h.isSentence(rows[0]) || slices.ContainsFunc(rows[0], field.plain) {
		return nil
	}
	return &doubt{at: h.fields.span(), message: "this line is read as the headings, but may be a title above them", help: nameHeadings}
}

func (r record) headingsDoubt() *doubt {
	return &doubt{at: r.span(), message: "this row is read as the headings, but may be the first row of data", help: giveHeadings}
}

// headsMembers reports whether a record is the usual heading over a column of members: "name", or that of the enum that is read.
func (g guesser) headsMembers(row record) bool {
	heading := Fold(row.first().text)
	return heading == "name" && row.filled() == 1 && !g.hasMember(row) || g.Use == AsMembers && heading == Fold(g.Enum)
}

// fitting counts the first rows that the header suits, empty cells at their ends aside.
func (h *header) fitting() (count int) {
	for _, row := range h.below() {
		if row.end() <= len(h.fields) && len(row) >= max(h.fields.end(), 2) {
			count++
		}
	}
	return count
}

// continuesBelow reports whether the record below the header is a second row of headings.
func (h *header) continuesBelow() bool {
	below := h.below()
	return len(below) > 1 && (below[0].start() > below[1].start() || h.looksLikeHeadings(h.firstRow))
}
