package data

import (
	"slices"
	"strings"
)

// With no heading named, the table has to be found by its shape. A line is skipped only if it is plainly
// a title, the first row is data only if it is like those below it, and anything between is a doubt.

const nameHeadings = "name the headings to read, as in `csv(file, \"name\", \"cost\")`"

// A guesser knows what the model says of a sheet.
type guesser struct {
	sameEnum func(a, b string) bool
	sized    bool // the param's index sets will show up a row too many or too few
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
	if best == nil {
		column := paddedColumn(splits)
		if column == nil {
			column = splits[0]
			if column.unsplit != nil && len(column.unsplit.window) > 0 {
				column = column.unsplit
			}
		}
		best = g.column(column)
	}
	if best.doubt == nil && best.groups == nil {
		g.judgeFirstRow(best)
	}
	return best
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
	if top > 0 && s.unsplit != nil && len(s.window[top-1]) == 1 && !h.underBareLine(top) {
		return nil
	}
	if both := h.stacked(); both != nil && (h.mergedDown() || h.hasHoles() && h.continuesBelow()) {
		return both
	}
	return h
}

// isTitle reports whether a record of the window stands above the headings.
func (s *split) isTitle(i int) bool {
	row, rest := s.window[i], s.window[i+1:]
	if len(rest) > 0 && s.isComment(i) && row.end() != rest[len(rest)-1].end() {
		return true
	}
	if row.filled() < 2 {
		// The only heading may stand beside an empty corner.
		place := row.start()
		return len(rest) == 0 || rest[0].start() != place-1 || rest[0].end() != place+1 || s.looksLikeHeadings(i+1)
	}
	if len(rest) < 2 || rest[0].filled() < 2 && !s.gapBelow(i) {
		return false
	}
	next := i + 1 + max(0, slices.IndexFunc(rest, func(r record) bool { return r.filled() > 1 }))
	sentence, apart := s.isSentence(row) && !s.isSentence(s.window[next]), s.gapBelow(next-1) && !s.gapBelow(next)
	narrower := row.filled() < s.window[next].filled() && row.start() == s.window[next].start()
	return s.window[next].allText() && (apart && (sentence || narrower) || s.looksLikeHeadings(next) && (sentence || apart && row.allText()))
}

// isComment reports whether a record of the window is a program's remark, such as "# Source: payroll".
func (s *split) isComment(i int) bool {
	first := s.window[i][0].text
	return strings.HasPrefix(first, "# ") && (strings.Contains(first, ":") || i > 0 || s.gapBelow(i) || strings.HasPrefix(s.window[1][0].text, "# "))
}

// isSentence reports whether a space follows each separator of a record, as one follows a comma in prose.
func (s *split) isSentence(row record) bool {
	if s.separator != ',' && s.separator != ';' || row.end() < 2 {
		return false
	}
	return !slices.ContainsFunc(row[1:row.end()], func(f field) bool { return s.text[f.span.Start-1] != ' ' })
}

// looksLikeHeadings reports whether a record of the window has only text, and the next has some number.
func (s *split) looksLikeHeadings(i int) bool {
	return i+1 < len(s.window) && s.window[i].allText() && !s.window[i+1].allText()
}

// underBareLine judges a table below a line without any separator, which may instead be the heading of a single column.
func (h *header) underBareLine(top int) (isTable bool) {
	rows := h.window[top:]
	above := top - 1 // the single cells between the first line and the table
	if h.gapBelow(top - 1) {
		above = 0
	}
	whole, decimals := above, h.separator == ','
	for _, row := range rows {
		if len(row) == 1 {
			whole++
		}
		decimals = decimals && len(row) <= 2 && classOf(field{text: h.text[row.span().Start:row.span().End]}) == numberClass
	}
	switch {
	case 2*whole >= len(rows)+above || decimals && whole > 0:
		return false
	case h.gapBelow(top - 1):
	case decimals:
		h.doubt = &doubt{h.fields.span(), "the comma here may be a decimal comma, or separate two columns",
			"for one column, name its heading: `csv(file, " + quote(h.window[top-1][0].text) + ")`; for two, give each a heading"}
	case len(rows) == 1 && rows[0].allText():
		return false
	case h.isSentence(h.fields) && !slices.ContainsFunc(rows, func(r record) bool { return !r.allText() }):
		h.doubt = &doubt{h.window[top-1].span(), "this line may be a title, or the heading of one column whose cells hold a separator", nameHeadings}
	}
	return true
}

// continuesBelow reports whether the record below the header is a second row of headings.
func (h *header) continuesBelow() bool {
	below := h.below()
	return len(below) > 1 && (below[0].start() > below[1].start() || h.looksLikeHeadings(h.firstRow))
}

// column returns the header of a single column.
func (g guesser) column(s *split) *header {
	top := 0
	for top+1 < len(s.window) && s.isComment(top) {
		top++
	}
	// Below a gap, the last word before the numbers or members is their heading.
	first := slices.IndexFunc(s.window, func(row record) bool {
		cell := row.at(row.start()).text
		return !row.allText() || g.sameEnum(cell, cell)
	})
	if first-2 >= top && s.gapBelow(first-2) && s.window[first-1].filled() > 0 {
		top = first - 1
	}
	h := s.headerAt(top)
	if top > 0 || len(s.window) < 3 {
		return h
	}
	second := s.window[1].at(s.window[1].start())
	setApart := s.gapBelow(0) && !s.gapBelow(1) && classOf(second) == textClass && !g.sameEnum(second.text, second.text)
	// Any other word among numbers is an error where it is used, but the heading n would pass for 0.
	if second.text == "" || setApart || isYesOrNo(second) && first == 2 && !s.window[first].allText() {
		h.doubt = &doubt{h.fields.span(), "this line may be the column's heading, or a title above it", nameHeadings}
	}
	return h
}

// judgeFirstRow decides whether the header's fields are headings at all.
func (g guesser) judgeFirstRow(h *header) {
	var below record
	if len(h.below()) > 0 {
		below = h.below()[0]
	}
	if below != nil && below.start() < h.fields.start() {
		return // an empty corner
	}
	var numbers []int64
	unlike, unknown := false, false
	for place, f := range h.fields {
		under := f // a lone row can only be like itself
		if below != nil {
			under = below.at(place)
		}
		switch class, classBelow := classOf(f), classOf(under); {
		case class == emptyClass || class == anyClass:
		case class == textClass && (g.sameEnum(f.text, under.text) || isYesOrNo(f) && isYesOrNo(under) && below != nil):
		case class == textClass:
			unknown = true
			unlike = unlike || classBelow != textClass && classBelow != anyClass && classBelow != emptyClass
		case class != classBelow && class != numberClass && classBelow != emptyClass && classBelow != anyClass:
			unlike = true
		default:
			cell, _, _ := parseCell(f)
			numbers = append(numbers, cell.Int)
		}
	}
	switch {
	case unlike:
	case !unknown:
		h.absent, h.firstRow = true, h.firstRow-1
	case len(numbers) > 0 && below != nil && !g.sized && !numberedHeadings(numbers):
		h.doubt = &doubt{h.fields.span(), "this row may be the headings, or the first row of data", "give the columns headings, and " + nameHeadings}
	}
}

func isYesOrNo(f field) bool {
	cell, _, _ := parseCell(f)
	return cell.Reading == Truth
}

// numberedHeadings reports whether numbers are years, or count up from 0 or 1 for longer than data does by chance.
func numberedHeadings(numbers []int64) bool {
	const firstYear, lastYear, longRun = 1900, 2100, 3
	years, counting := true, len(numbers) >= longRun && numbers[0] <= 1
	for i, n := range numbers {
		years = years && n >= firstYear && n <= lastYear && (i == 0 || n > numbers[i-1])
		counting = counting && n == numbers[0]+int64(i)
	}
	return years || counting
}

// A class is the sort of thing that a field looks like.
type class uint8

const (
	emptyClass class = iota
	anyClass         // _, true or false
	textClass
	numberClass
	dateClass
	timeClass
)

func classOf(f field) class {
	cell, _, _ := parseCell(f)
	switch {
	case f.text == "":
		return emptyClass
	case cell.Kind == Wildcard || cell.Kind == Bool:
		return anyClass
	case cell.Kind == Number || cell.Reading == Amount || cell.Reading == DoubtfulAmount:
		return numberClass
	case cell.Reading == Date || cell.Reading == DoubtfulDate:
		return dateClass
	case cell.Reading == Time:
		return timeClass
	}
	return textClass
}

func (r record) allText() bool {
	return !slices.ContainsFunc(r, func(f field) bool { return f.text != "" && classOf(f) != textClass })
}
