package data

import "slices"

// A title of several cells, or one above rows that end in a separator, does not look like a title.
// It shows only in that the lines below it are all of another width.

// headerByWidth returns the record that the most others are as wide as, under the separator that gives the most.
func headerByWidth(splits []*split) (best *header) {
	for _, s := range splits {
		h := s.bestHeader(nil)
		if h != nil && len(h.fields) > 1 && (best == nil || h.followers() > best.followers()) {
			best = h
		}
	}
	return best
}

// choose returns the guess by the look of the lines, or else the header by width, with any doubt that the other raises.
func (g guesser) choose(guess, byWidth *header) *header {
	if byWidth == nil || guess.groups != nil || byWidth.groups != nil || !byWidth.suitsAll() {
		return guess
	}
	at, other := guess.fields.span(), byWidth.fields.span()
	switch {
	case other.Start == at.Start && byWidth.fields.allPlain() && (byWidth.fields.end() == 1 || !guess.fields.allPlain()):
		return byWidth // the guess has cut numbers at their decimal commas
	case other.End < at.Start && byWidth.separator != guess.separator && g.isHeadings(byWidth) && len(guess.fields) > 1:
		return byWidth
	case other.Start <= at.End || len(byWidth.titles()) == 0 || len(byWidth.below()) == 0:
		return guess
	case slices.ContainsFunc(byWidth.titles(), func(row record) bool { return row.allPlain() || g.hasMember(row) }):
		return guess // it would lose a row of data
	case g.headsMembers(byWidth.fields):
		return byWidth
	case g.headsMembers(guess.fields) && byWidth.fields.end() == 1 && g.Use == AsMembers:
		return guess
	}
	var chosen *header
	if guess.fields.end() == byWidth.fields.end() {
		chosen = g.chooseOfOneWidth(guess, byWidth)
	} else {
		chosen = g.chooseOfTwoWidths(guess, byWidth)
	}
	if chosen == guess && !g.Blanks && g.headsOtherSorts(byWidth) && (!guess.suitsAll() || guess.fields.end() > 1) {
		byWidth.doubt = byWidth.fields.headingsDoubt()
		return byWidth
	}
	return chosen
}

// chooseOfOneWidth decides between a line and a lower one that differs only by the empty cells at its end.
func (g guesser) chooseOfOneWidth(upper, lower *header) *header {
	titles := lower.titles()
	switch {
	case g.isHeadings(lower) && (lower.fields.couldBeHeadings() || lower.belowGap()):
		return lower
	case lower.fields.allPlain():
		if last := titles[len(titles)-1]; len(titles) > 1 && last.filled() > 1 && !last.couldBeHeadings() && !g.sized() {
			lower.doubt = last.headingsDoubt()
		}
		return lower
	case upper.fields.end() > 1 || !lower.fields.couldBeHeadings() || g.hasMember(lower.fields):
		return upper
	case g.sized() && lower.rowCount() == g.Axes[0].Len:
		return lower
	case g.sized():
		return upper
	case lower.belowGap() || len(titles) > 1 || lower.isComment(0):
		lower.doubt = lower.fields.headingsDoubt()
		return lower
	}
	upper.doubt = upper.titleDoubt()
	return upper
}

// chooseOfTwoWidths decides between a line and a lower one that is as wide as the rest.
func (g guesser) chooseOfTwoWidths(upper, lower *header) *header {
	mixed := !lower.fields.couldBeHeadings() && !lower.fields.allPlain()
	switch {
	case g.isHeadings(lower):
	case upper.fields.end() == 1: // its cells may hold a separator
		return upper
	case g.Blanks || g.hasMember(lower.fields) || mixed && !lower.belowGap():
		return upper
	case !g.sized() && !lower.belowGap():
		lower.doubt = &doubt{
			at: upper.fields.span(), message: "this line is read as a title, since it is not as wide as the rows below it",
			help: "if it holds the headings, give each column one",
		}
	}
	return lower
}

// headsOtherSorts reports whether a header has a word, a date or an amount above a column of plain numbers or truth values.
func (g guesser) headsOtherSorts(h *header) bool {
	for place, f := range h.fields {
		alike := func(row record) bool { return !row.at(place).plain() || g.sameEnum(f.text, row.at(place).text) }
		if f.text != "" && !f.plain() && !slices.ContainsFunc(h.below(), alike) {
			return true
		}
	}
	return false
}

// suitsAll reports whether each of the first rows has a cell for every heading, and no more.
func (h *header) suitsAll() bool {
	return !slices.ContainsFunc(h.below(), func(row record) bool { return row.end() > len(h.fields) || len(row) < h.fields.end() })
}

// titles returns the records above a header of one row.
func (h *header) titles() []record { return h.window[:h.firstRow-1] }

func (h *header) belowGap() bool { return h.gapBelow(len(h.titles()) - 1) }

// couldBeHeadings reports whether a record has no bare number, but for years or a count.
func (r record) couldBeHeadings() bool {
	numbers := slices.DeleteFunc(slices.Clone(r), func(f field) bool { return !f.plain() }).numbers()
	return len(numbers) == 0 || numberedHeadings(numbers)
}

// isHeadings reports whether a header's fields are plainly no row of data.
func (g guesser) isHeadings(h *header) bool {
	if len(h.below()) == 0 || g.memberOverMember(h.fields, h.below()[0]) {
		return false
	}
	for place, f := range h.fields {
		if g.standsOut(f, h.below()[0].at(place)) {
			return true
		}
	}
	return false
}
