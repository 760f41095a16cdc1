package data

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// A title may stand above the headings, and a CSV file does not say which separator it uses. So the first
// records are split by each separator in turn, and the one that has the wanted headings decides both.

// A header says where in a split the table is.
type header struct {
	*split
	fields   record
	groups   []string // by column, what is written above a heading that stands in the lower of two rows
	absent   bool     // the fields are already the first row of data
	firstRow int      // how many records come before the data
	doubt    *doubt
}

func (s *split) headerAt(i int) *header {
	return &header{split: s, fields: s.window[i], firstRow: i + 1}
}

// below returns the first rows of data.
func (h *header) below() []record { return h.window[min(h.firstRow, len(h.window)):] }

// followers counts the first rows that have as many fields as the header.
func (h *header) followers() (count int) {
	for _, row := range h.below() {
		if len(row) == len(h.fields) {
			count++
		}
	}
	return count
}

func (h *header) matches(wanted []string) (count int) {
	for _, heading := range wanted {
		if len(h.find(heading)) > 0 {
			count++
		}
	}
	return count
}

// findHeader returns the header with the most of the wanted headings, or nil if none has any.
func findHeader(splits []*split, wanted []string) *header {
	var best *header
	var bestRank [3]int
	for _, s := range splits {
		h := s.bestHeader(wanted)
		if h == nil {
			continue
		}
		width := len(h.fields)
		if width > 1 && len(h.below()) > 0 && h.fitting() == 0 {
			width = 0 // it may be a cell of a single column that holds this separator
		}
		rank := [3]int{h.matches(wanted), width, h.followers()}
		if rank[0] > 0 && slices.Compare(rank[:], bestRank[:]) > 0 {
			best, bestRank = h, rank
		}
	}
	if best == nil || len(best.fields) > 1 || best.unsplit == nil {
		return best
	}
	// Under a single heading, what looks like a separator is part of the cell, unless it ends every row.
	if padded := paddedColumn(splits, best.fields.span().Start); padded != nil {
		return padded.bestHeader(wanted)
	}
	return cmp.Or(best.unsplit.bestHeader(wanted), best)
}

// paddedColumn returns the split in which the rows of a single column, from an offset on, end in empty fields, or nil.
func paddedColumn(splits []*split, from int32) *split {
	for _, s := range splits {
		rows := slices.DeleteFunc(slices.Clone(s.window), func(r record) bool { return r.span().End <= from })
		single := !slices.ContainsFunc(rows, func(r record) bool { return r.filled() > 1 })
		padded := func(r record) bool { return len(r) > 1 }
		first := slices.IndexFunc(rows, padded)
		if single && first >= 0 && !slices.ContainsFunc(rows[first:], func(r record) bool { return !padded(r) }) {
			return s
		}
	}
	return nil
}

// bestHeader returns the first record with the most wanted headings that is as wide as the table.
func (s *split) bestHeader(wanted []string) (best *header) {
	if s.headed {
		return s.headerAt(0)
	}
	var bestRank [3]int
	for i := range s.window {
		h := s.headerAt(i)
		if both := h.stacked(); both != nil {
			eitherAlone := max(h.matches(wanted), s.headerAt(i+1).matches(wanted))
			if h.mergedDown() || h.hasHoles() && both.matches(wanted) > eitherAlone {
				h = both
			}
		}
		// A title fills one cell, however many separators a spreadsheet puts after it.
		rank := [3]int{h.matches(wanted), min(h.fields.filled(), 2), h.followers()}
		if best == nil || slices.Compare(rank[:], bestRank[:]) > 0 {
			best, bestRank = h, rank
		}
	}
	return best
}

// mergedDown reports whether a heading is merged with the cell below it.
func (h *header) mergedDown() bool {
	return len(h.below()) > 0 && slices.ContainsFunc(h.below()[0], func(f field) bool { return f.fromAbove })
}

// hasHoles reports whether the next record fills a column to the right of a heading that the header does not.
func (h *header) hasHoles() bool {
	for place, f := range h.below()[0] {
		if place > h.fields.start() && f.own() && !h.fields.at(place).own() {
			return true
		}
	}
	return false
}

// stacked returns the header that this one makes with the record below it, as where "Hours" spans "least" and "most".
func (h *header) stacked() *header {
	if len(h.below()) == 0 {
		return nil
	}
	lower := h.below()[0]
	both := &header{split: h.split, firstRow: h.firstRow + 1}
	group := ""
	for place := range max(len(h.fields), len(lower)) {
		above, f := h.fields.at(place), lower.at(place)
		group = cmp.Or(above.text, group)
		if f.text == "" || f.fromAbove {
			f, group = above, ""
		}
		both.fields, both.groups = append(both.fields, f), append(both.groups, group)
	}
	return both
}

// heading returns the heading of a column. One that is merged from the left counts only if the cells below are not.
func (h *header) heading(place int) string {
	f := h.fields.at(place)
	if h.absent || f.fromLeft && !slices.ContainsFunc(h.below(), func(r record) bool { return r.at(place).own() }) {
		return ""
	}
	return f.text
}

// find returns the places of a heading: those spelt exactly so, or else those that fold to it, alone or after their group.
func (h *header) find(heading string) []int {
	var exact, folded []int
	want := Fold(heading)
	for place := range h.fields {
		written := h.heading(place)
		switch {
		case written == "":
		case text.Canonical(written) == heading:
			exact = append(exact, place)
		case Fold(written) == want || h.groups != nil && Fold(h.groups[place]+" "+written) == want:
			folded = append(folded, place)
		}
	}
	if len(exact) > 0 {
		return exact
	}
	return folded
}

// headings returns those that are not empty.
func (h *header) headings() (all []string) {
	for place := range h.fields {
		if heading := h.heading(place); heading != "" {
			all = append(all, heading)
		}
	}
	return all
}

// column returns the place of the one column with a heading.
func (r *tableReader) column(heading string) int {
	switch found := r.find(heading); len(found) {
	case 0:
		r.missing(heading)
	case 1:
		return found[0]
	default:
		help := "rename all but the one that you mean"
		if r.groups != nil && r.groups[found[0]] != r.groups[found[1]] {
			help = "name it with the heading above it, as in " + wording.Quote(r.groups[found[0]]+" "+heading)
		}
		r.fail(r.fields[found[1]].span, codeColumn, "more than one column is headed "+wording.Quote(heading), help)
		r.note(r.fields[found[0]].span, "the first is here")
	}
	return noColumn
}

func (r *tableReader) missing(heading string) {
	const mostShown = 12
	var headings []string
	for _, f := range r.fields {
		if f.own() {
			headings = append(headings, f.text)
		}
	}
	help := "the headings are " + wording.FewOf(headings, mostShown, quote)
	if nearest := wording.Nearest(heading, headings); nearest != "" {
		help = fmt.Sprintf("did you mean %s?", wording.Quote(nearest))
	}
	r.fail(r.fields.span(), codeColumn, "no column is headed "+wording.Quote(heading), help)
}

func quote(content string) string { return wording.Quote(excerpt(content)) }
