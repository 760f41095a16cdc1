package data

import (
	"fmt"
	"slices"
)

// headingsOf reads the headings of some columns as labels.
func (r *tableReader) headingsOf(places []int) *labels {
	l := &labels{at: r.fields.span()}
	for _, place := range places {
		f := r.fields.at(place)
		f.text = r.heading(place)
		cell, _, _ := parseCell(f)
		l.cells = append(l.cells, cell)
	}
	settleDates(len(l.cells), func(i int) *Value { return &l.cells[i] })
	return l
}

// strangers returns the columns to be read whose headings name no index of a second axis.
func (r *tableReader) strangers() (places []int) {
	if len(r.Axes) < 2 {
		return nil
	}
	for i, heading := range r.headingsOf(r.places).cells {
		if !r.Axes[1].mayName(&heading) {
			places = append(places, r.places[i])
		}
	}
	return places
}

// dropRemarks leaves out the columns beside a whole grid that are plainly no part of it, such as one of notes: none of their
// first cells is like the grid's own, or their heading is a word among dates or numbers. Any other is a stranger, and an error.
func (r *tableReader) dropRemarks() {
	strangers := r.strangers()
	own := slices.DeleteFunc(slices.Clone(r.places), func(place int) bool { return slices.Contains(strangers, place) })
	if len(own) == 0 || len(own) != r.Axes[1].Len {
		return
	}
	sortOf := func(f field) class {
		if c := classOf(f); c != textClass || !isYesOrNo(f) && !r.isMember(f.text) {
			return c
		}
		return anyClass // a member or a truth value
	}
	inGrid := map[class]bool{}
	for _, row := range r.below() {
		for _, place := range own {
			inGrid[sortOf(row.at(place))] = row.at(place).text != ""
		}
	}
	r.places = slices.DeleteFunc(r.places, func(place int) bool {
		alike := slices.ContainsFunc(r.below(), func(row record) bool { return inGrid[sortOf(row.at(place))] })
		oddHeading := classOf(r.fields[place]) == textClass && classOf(r.fields[own[0]]) != textClass
		return slices.Contains(strangers, place) && (!alike || oddHeading)
	})
}

// spareInGrid reports whether a column is not one of a grid's own.
func (r *tableReader) spareInGrid(place int) bool {
	axis := r.Axes[1]
	if r.absent || !r.headingsOf(r.places).name(axis, true) {
		return len(r.places) > axis.Len
	}
	return !axis.mayName(&r.headingsOf([]int{place}).cells[0]) || len(r.places) > axis.Len && place == r.firstColumn()
}

// gridWithout reports whether the headings but one name every index of the second axis.
func (r *tableReader) gridWithout(place int) bool {
	others := slices.DeleteFunc(slices.Clone(r.places), func(other int) bool { return other == place })
	return !r.absent && r.headingsOf(others).fit(r.Axes[1]).distinct == r.Axes[1].Len
}

// transposed reports a grid whose rows are labelled as its columns should be, and its columns as its rows.
func (r *tableReader) transposed() bool {
	rows, columns := r.Axes[0], r.Axes[1]
	if r.absent || rows.Members == nil && columns.Members == nil {
		return false
	}
	first := r.labelsIn(r.firstColumn())
	if !first.name(columns, false) || !r.headingsOf(r.places).name(rows, false) {
		return false
	}
	r.fail(r.fields.span(), codeLabel, fmt.Sprintf("this grid has a row for each of `%s` and a column for each of `%s`", columns.Name, rows.Name),
		fmt.Sprintf("the rows come first: declare the param over `[%s, %s]`", columns.Name, rows.Name))
	return true
}
