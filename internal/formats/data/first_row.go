package data

import (
	"cmp"
	"fmt"
	"slices"
)

// judgeFirstRow decides whether the header's fields are headings at all.
func (g guesser) judgeFirstRow(h *header) {
	var below record
	if len(h.below()) > 0 {
		below = h.below()[0]
	}
	if below != nil && below.start() < h.fields.start() {
		return // an empty corner
	}
	unknownWord := false
	for place, f := range h.fields {
		under := f // a lone row can only be like itself
		if below != nil {
			under = below.at(place)
		}
		word := classOf(f) == textClass
		if g.standsOut(f, under) && (!word || classOf(under) != textClass) { // a word over a member may be a misspelt one
			return
		}
		truths := below != nil && isYesOrNo(f) && isYesOrNo(under)
		unknownWord = unknownWord || word && !truths && !g.sameEnum(f.text, under.text)
	}
	switch numbers := h.fields.numbers(); {
	case unknownWord:
		if !g.sized() && (len(numbers) > 0 && !numberedHeadings(numbers) || below == nil && (g.hasMember(h.fields) || len(h.titles()) > 0)) {
			h.doubt = cmp.Or(h.doubt, h.fields.headingsDoubt())
		}
	case h.fields.allPlain() || !g.sized() || h.rowCount() != g.Axes[0].Len:
		h.absent, h.firstRow = true, h.firstRow-1
		if !g.sized() && !slices.ContainsFunc(h.fields, field.plain) {
			h.doubt = cmp.Or(h.doubt, &doubt{at: h.fields.span(), message: "this row is read as data, but may be the headings", help: giveHeadings})
		}
	case !g.namesColumns(h.fields):
		h.doubt = cmp.Or(h.doubt, h.fields.headingsDoubt())
	}
}

// secondHeadings doubts a first row of data that is all dates, times or amounts, above rows of plain numbers.
func (g guesser) secondHeadings(h *header) *doubt {
	rows := h.below()
	if h.absent || g.sized() || len(rows) < 2 || g.memberOverMember(rows[0], rows[1]) || len(rows[0].numbers()) < rows[0].filled() {
		return nil
	}
	if slices.ContainsFunc(rows[0], field.plain) || slices.ContainsFunc(rows[1:], func(row record) bool { return !row.allPlain() }) || rows[0].filled() == 0 {
		return nil
	}
	return &doubt{at: rows[0].span(), message: "this row is read as data, but may be the headings below a title", help: nameHeadings}
}

// firstMember doubts the heading of an enum's only column. Any word may be a member, so nothing but its
// meaning, or cells of another sort below it, can tell a heading from a title or from the first member.
func (g guesser) firstMember(h *header) *doubt {
	if g.Use != AsMembers || h.absent || g.headsMembers(h.fields) {
		return nil
	}
	heading := h.fields.first()
	unlike := func(row record) bool {
		return row.filled() > 0 && (classOf(row.first()) != classOf(h.below()[0].first()) || !g.standsOut(heading, row.first()))
	}
	if len(h.below()) > 0 && classOf(heading) == textClass && !h.gapBelow(h.firstRow-1) && !slices.ContainsFunc(h.below(), unlike) {
		return nil
	}
	return &doubt{
		at: heading.span, message: fmt.Sprintf("%s is read as the heading, and the members of `%s` start below it", quote(heading.text), g.Enum),
		help: "name the column's heading, as in `csv(file, " + quote(heading.text) + ")`; if it has none, give it one",
	}
}

// standsOut reports whether a field is plainly of another sort than the one under it, as a heading is.
func (g guesser) standsOut(f, under field) bool {
	class, classBelow := classOf(f), classOf(under)
	switch {
	case class == emptyClass || classBelow == emptyClass:
		return false
	case f.plain() || under.text == "_" || g.sameEnum(f.text, under.text):
		return false
	case isYesOrNo(f) && (isYesOrNo(under) || classBelow == anyClass):
		return false
	}
	return class != classBelow || under.plain() || g.isMember(under.text) && !g.isMember(f.text)
}

// memberOverMember reports whether a record has a member that may be a cell like the one below it, and so no heading.
func (g guesser) memberOverMember(row, below record) bool {
	for place, f := range row {
		if under := below.at(place); g.isMember(f.text) && !f.plain() && (!under.plain() || g.isMember(under.text)) {
			return true
		}
	}
	return false
}

// rowCount returns how many records follow the header.
func (h *header) rowCount() int {
	count := -h.firstRow
	for range h.records {
		count++
	}
	return count
}

// namesColumns reports whether the fields of a record, but for its first, are indices of a second axis.
func (g guesser) namesColumns(row record) bool {
	return len(g.Axes) > 1 && !slices.ContainsFunc(row[1:], func(f field) bool {
		cell, _, _ := parseCell(f)
		return f.text != "" && !g.Axes[1].mayName(&cell)
	})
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
