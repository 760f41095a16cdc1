package data

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/lang/diag"
)

// mostSearched is how many columns are tried for labels, each of which takes a pass over the sheet.
const mostSearched = 16

// labels are the cells of a column, or the headings of the columns, that may name the indices of an axis.
type labels struct {
	cells []Value
	at    diag.Span // of their own heading, or of them all
	place int       // of their column
}

// A fit is how well some labels suit an axis.
type fit struct {
	named, distinct int
	inOrder         bool // each label that names an index stands at that index's position
	plain           bool // they are plain integers for an axis of integers, which any data might be by chance
}

func (l *labels) fit(a *Axis) fit {
	f := fit{inOrder: true, plain: a.Members == nil}
	seen := map[int]bool{}
	for i := range l.cells {
		cell := &l.cells[i]
		if !a.mayName(cell) {
			continue
		}
		index := a.index(cell)
		seen[index] = true
		f.named, f.inOrder, f.plain = f.named+1, f.inOrder && index == i, f.plain && cell.Kind == Number
	}
	f.distinct = len(seen)
	return f
}

// name reports whether the labels are meant to name the indices of an axis: whether half of them or more do.
// Plain integers that could be read by position must name every index, unless their heading vouches for them.
func (l *labels) name(a *Axis, headed bool) bool {
	f := l.fit(a)
	if f.plain && !headed && len(l.cells) == a.Len {
		return f.distinct == a.Len
	}
	return f.named > 0 && 2*f.named >= len(l.cells)
}

// labelsIn reads a column as labels.
func (r *tableReader) labelsIn(place int) *labels {
	l := &labels{place: place, at: r.fields.at(place).span}
	for row := range r.rows {
		cell, _, _ := parseCell(row.at(place)) // a number too large to hold names no index
		l.cells = append(slab.Doubled(l.cells), cell)
	}
	settleDates(len(l.cells), func(i int) *Value { return &l.cells[i] })
	return l
}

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

// firstColumn returns the first that is not empty, as a table need not start in the sheet's own first.
func (r *tableReader) firstColumn() int {
	first := r.fields.start()
	for _, row := range r.below() {
		first = min(first, row.start())
	}
	return first
}

// findLabels returns the labels of the rows and those of the columns, each nil if they go by position.
// It takes the labels' own column from those that are read, unless it was asked for.
func (r *tableReader) findLabels(key int) (rows, columns *labels) {
	if len(r.Axes) == 0 {
		return nil, nil
	}
	grid := len(r.Axes) > 1 && len(r.Headings) == 0
	if key != noColumn {
		rows = r.labelsIn(key)
	} else {
		rows = r.findRowLabels(grid)
	}
	if rows != nil && len(r.Headings) == 0 {
		r.places = slices.DeleteFunc(r.places, func(place int) bool { return place == rows.place })
	}
	if len(r.Axes) > 1 && !r.absent {
		if grid {
			r.dropRemarks()
		}
		columns = r.headingsOf(r.places)
		// Named columns are taken in the order named, unless every name is an index.
		if !columns.name(r.Axes[1], false) || !grid && columns.fit(r.Axes[1]).named < len(r.places) {
			columns = nil
		}
	}
	if rows == nil && (!grid || columns != nil || !r.transposed()) {
		r.warnOfUnusedLabels(columns != nil)
	}
	return rows, columns
}

func (r *tableReader) findRowLabels(grid bool) *labels {
	axis, first := r.Axes[0], r.firstColumn()
	var headed []int
	for _, heading := range axis.Headings {
		headed = append(headed, r.find(heading)...)
	}
	candidates := append(slices.Clip(headed), first)
	if strangers := r.strangers(); grid && len(strangers) < len(r.places) && len(strangers) <= mostSearched {
		candidates = append(candidates, strangers...)
	}
	var unproved *labels
	for i, place := range candidates {
		read := slices.Contains(r.places, place)
		if read && (!grid || !r.spareInGrid(place)) {
			continue
		}
		l := r.labelsIn(place)
		if l.name(axis, i < len(headed)) {
			return l
		}
		// Labels that name nothing are still labels if the other columns make the whole grid.
		if read && place == first && r.gridWithout(place) {
			unproved = l
		}
	}
	return unproved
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
		if c := classOf(f); c != textClass || !isYesOrNo(f) && (r.SameEnum == nil || !r.SameEnum(f.text, f.text)) {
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

// warnOfUnusedLabels points out a column that looks like labels, when the rows go by position and it says otherwise.
func (r *tableReader) warnOfUnusedLabels(columnsLabelled bool) {
	axis, first := r.Axes[0], r.firstColumn()
	for place := first; place < min(len(r.fields), first+mostSearched); place++ {
		headed := slices.ContainsFunc(axis.Headings, func(heading string) bool { return slices.Contains(r.find(heading), place) })
		if !headed && !r.couldBeLabels(place, first) {
			continue
		}
		read := slices.Contains(r.places, place)
		l := r.labelsIn(place)
		message := fmt.Sprintf("this column lists `%s` in another order, but the rows are read by position", axis.Name)
		help := fmt.Sprintf("to match the rows by it, add `key: %s`", quote(r.heading(place)))
		switch f := l.fit(axis); {
		case len(l.cells) != axis.Len || axis.Len == 0:
			return // that is an error
		case !f.inOrder && 4*f.distinct >= 3*axis.Len && (!f.plain || f.named == axis.Len):
		case axis.Members != nil && !read && (headed || place == first && columnsLabelled) && l.cells[0].Kind == String && 2*f.named < axis.Len:
			message = fmt.Sprintf("this column does not hold the members of `%s`, so the rows are read by position", axis.Name)
			help = "spell the labels as the members are spelt"
		default:
			continue
		}
		r.warn(l.at, codeUnmatched, message, help)
		return
	}
}

// couldBeLabels rules out the columns that may well hold indices as their data: integers
// anywhere but first, and whatever is read, unless it starts rows that are read whole.
func (r *tableReader) couldBeLabels(place, first int) bool {
	read := slices.Contains(r.places, place)
	if r.Axes[0].Members == nil {
		return !read && place == first
	}
	return !read || place == first && len(r.Headings) == 0 && len(r.Axes) == 1 && len(r.places) > 1 && !r.absent
}

// arrange puts the rows and the columns in the order of their axes.
func (r *tableReader) arrange(table *Table, rows, columns *labels) {
	blank := Value{Kind: Blank, Span: r.fields.span()}
	if columns != nil {
		order := r.order(columns, r.Axes[1], "column")
		var storage slab.Of[Value]
		for i := 0; order != nil && i < len(table.Rows.Items); i++ {
			row := &table.Rows.Items[i]
			row.Items = pick(storage.Make(len(order)), row.Items, order, blank)
		}
		table.Width = r.Axes[1].Len
	}
	if rows != nil {
		if order := r.order(rows, r.Axes[0], "row"); order != nil {
			blankRow := Value{Kind: List, Span: blank.Span, Items: slices.Repeat([]Value{blank}, table.Width)}
			table.Rows.Items = pick(make([]Value, len(order)), table.Rows.Items, order, blankRow)
		}
	}
}

// order returns nil after an error.
func (r *tableReader) order(l *labels, axis *Axis, noun string) []int {
	m := matching{
		axis: axis, file: r.file, noun: noun, whole: l.at, partial: r.Blanks,
		help: "add it, or say what a missing " + noun + " means, as in `blank: 0`",
	}
	order, errs := m.order(l.cells)
	if r.errors = append(r.errors, errs...); len(errs) > 0 {
		return nil
	}
	return order
}

func pick(into, from []Value, order []int, missing Value) []Value {
	for i, place := range order {
		if into[i] = missing; place != noIndex {
			into[i] = from[place]
		}
	}
	return into
}
