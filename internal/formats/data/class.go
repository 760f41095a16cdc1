package data

import "slices"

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

func isYesOrNo(f field) bool {
	cell, _, _ := parseCell(f)
	return cell.Reading == Truth
}

// plain reports whether a field is a bare number, true, false or _, none of which is ever a word.
func (f field) plain() bool {
	cell, _, _ := parseCell(f)
	return cell.Kind != String
}

func (r record) allPlain() bool {
	return !slices.ContainsFunc(r, func(f field) bool { return f.text != "" && !f.plain() })
}

// numbers returns the values of the fields that are numbers, dates or times.
func (r record) numbers() (numbers []int64) {
	for _, f := range r {
		if class := classOf(f); class == numberClass || class == dateClass || class == timeClass {
			cell, _, _ := parseCell(f)
			numbers = append(numbers, cell.Int)
		}
	}
	return numbers
}
