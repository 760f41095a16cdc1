package data

import (
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/syntax/lex"
)

// listReader returns what reads each cell as a list. Line ends separate the items, and so do semicolons
// or, if no cell has one, commas. So "1,5; 2,5" is two decimals, and "4,5" alone two integers.
func (r *tableReader) listReader() func(cell *Value, f field, place int) {
	separators := ",\r\n"
	for row := range r.rows {
		if slices.ContainsFunc(r.places, func(place int) bool { return strings.Contains(row.at(place).text, ";") }) {
			separators = ";\r\n"
			break
		}
	}
	return func(cell *Value, f field, place int) {
		if f.text == "" {
			r.readCell(cell, f, place)
			return
		}
		items := r.itemsOf(f, separators)
		*cell = Value{Kind: List, Span: f.span, Items: make([]Value, len(items))}
		for i, item := range items {
			r.readCell(&cell.Items[i], item, place)
		}
	}
}

// itemsOf splits a field. It leaves whole a member, such as "Ng, Zoë", and what may be one number, as 1,234 may.
func (r *tableReader) itemsOf(f field, separators string) (items []field) {
	_, shown, _ := parseCell(f)
	if f.kind != textField || r.isMember(f.text) || shown == doubtfulComma {
		return []field{f}
	}
	for part := range strings.FieldsFuncSeq(f.text, func(c rune) bool { return strings.ContainsRune(separators, c) }) {
		item := field{text: strings.TrimFunc(part, lex.Blank), span: f.span}
		if item.text != "" {
			items = append(items, item)
		}
	}
	return items
}

// itemsIn returns those of all the lists in a column.
func itemsIn(rows []Value, column int) (items []*Value) {
	for _, row := range rows {
		for i := range row.Items[column].Items {
			items = append(items, &row.Items[column].Items[i])
		}
	}
	return items
}
