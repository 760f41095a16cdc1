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
	ascending       bool // they are numbers, each greater than the one before
	plain           bool // they are plain integers for an axis of integers, which any data might be by chance
}

func (l *labels) fit(a *Axis) fit {
	f := fit{inOrder: true, ascending: true, plain: a.Members == nil}
	seen := map[int]bool{}
	for i := range l.cells {
		cell := &l.cells[i]
		f.ascending = f.ascending && cell.Kind == Number && (i == 0 || cell.Int > l.cells[i-1].Int)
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
// Plain integers that could be read by position must name every index, unless their heading vouches for them
// and they are out of order: rows that are numbered from 0, or with gaps, are still in their places.
func (l *labels) name(a *Axis, headed bool) bool {
	f := l.fit(a)
	if f.plain && (!headed || f.ascending) && len(l.cells) == a.Len {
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
		if read && (!grid || !r.spareInGrid(place)) || r.readElsewhere(place) {
			continue
		}
		l := r.labelsIn(place)
		if l.name(axis, i < len(headed)) {
			f, onlyFirst := l.fit(axis), i >= len(headed)
			if onlyFirst && f.distinct < axis.Len && r.listedInOrder() {
				return nil // it only happens to hold members, as a column of managers would
			}
			if onlyFirst && f.plain && !f.inOrder && !read && len(l.cells) == axis.Len {
				r.remarkOnNumberedRows(l)
			}
			return l
		}
		// Labels that name nothing are still labels if the other columns make the whole grid.
		if read && place == first && r.gridWithout(place) {
			unproved = l
		}
	}
	return unproved
}

// remarkOnNumberedRows says that integers put the rows in another order, since they might instead be ranks or other data.
func (r *tableReader) remarkOnNumberedRows(l *labels) {
	if _, areDates := DayOfSerial(l.cells[0].Int); areDates {
		return
	}
	help := "to keep the order of the sheet, write `[row for row in csv(...)]`"
	if heading := r.heading(l.place); heading != "" {
		help = fmt.Sprintf("if it is meant to, add `key: %s`; %s", quote(heading), help)
	}
	r.remark(diag.Info, l.at, codeLayout, fmt.Sprintf("this column has each of `%s` once, so it gives the order of the rows", r.Axes[0].Name), help)
}

// readElsewhere reports whether the model takes the cells of a column for values.
func (r *tableReader) readElsewhere(place int) bool {
	return slices.ContainsFunc(r.DataColumns, func(heading string) bool { return slices.Contains(r.find(heading), place) })
}

// listedInOrder reports whether some column has just the indices of the first axis, in their order.
func (r *tableReader) listedInOrder() bool {
	axis := r.Axes[0]
	for place := range min(len(r.fields), mostSearched) {
		l := r.labelsIn(place)
		if f := l.fit(axis); f.inOrder && f.named == axis.Len && len(l.cells) == axis.Len && !slices.Contains(r.places, place) {
			return true
		}
	}
	return false
}

// warnOfUnusedLabels points out a column that looks like labels, when the rows go by position and it says otherwise.
func (r *tableReader) warnOfUnusedLabels(columnsLabelled bool) {
	const mostIndices = 0.75 // the share of them that such a column names
	axis, first := r.Axes[0], r.firstColumn()
	for place := first; place < min(len(r.fields), first+mostSearched); place++ {
		headed := slices.ContainsFunc(axis.Headings, func(heading string) bool { return slices.Contains(r.find(heading), place) })
		if !headed && (!r.couldBeLabels(place, first) || r.readElsewhere(place) && axis.Members != nil) {
			continue
		}
		read := slices.Contains(r.places, place)
		l := r.labelsIn(place)
		message := fmt.Sprintf("this column lists `%s` in another order, but the rows are read by position", axis.Name)
		help := fmt.Sprintf("to match the rows by it, add `key: %s`", quote(r.heading(place)))
		severity := diag.Info
		switch f := l.fit(axis); {
		case len(l.cells) != axis.Len || axis.Len == 0:
			return // that is an error
		case !f.inOrder && float64(f.distinct) >= mostIndices*float64(axis.Len) && (!f.plain || f.named == axis.Len):
			if axis.Members != nil && !read && !r.listedInOrder() {
				severity = diag.Warning // the column has no other use, and the rows have no other labels
			}
		case axis.Members != nil && !read && (headed || place == first && columnsLabelled) && l.cells[0].Kind == String && 2*f.named < axis.Len:
			message = fmt.Sprintf("this column does not hold the members of `%s`, so the rows are read by position", axis.Name)
			help = "spell the labels as the members are spelt"
		default:
			continue
		}
		r.remark(severity, l.at, codeUnmatched, message, help)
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
	if len(errs) > 0 {
		r.errors = append(r.errors, errs...)
		return nil
	}
	return order
}

func pick(into, from []Value, order []int, missing Value) []Value {
	for i, place := range order {
		into[i] = missing
		if place != noIndex {
			into[i] = from[place]
		}
	}
	return into
}
