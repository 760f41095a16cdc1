package data

import "slices"

// A Query says what to read from a sheet.
type Query struct {
	Headings []string // none means every column that has one
	Key      string   // the heading of the rows' labels, if it is stated
	Blanks   bool     // an empty cell, or a member without a row or a column, is a Blank and no error
	// BlankIsFalse says that the model takes a Blank for false.
	BlankIsFalse bool
	// Lists says that each cell that is not empty is a List.
	Lists bool
	// Axes are the index sets of the param that is read, if it has any. The rows are put in the order of the first,
	// and the columns in that of the second.
	Axes []*Axis
	// DataColumns are the headings whose cells the model reads as values elsewhere, which therefore are no labels.
	DataColumns []string
	// SameEnum reports whether some enum has both texts as members. It may be nil.
	SameEnum func(a, b string) bool

	Use  Use
	Enum string // its name, with AsMembers
}

// A Use is what the model does with a table.
type Use uint8

// The uses.
const (
	AsRows    Use = iota
	AsMembers     // of an enum
	AsCells       // it only flattens them, as sum does, so a wrong number of columns would go unnoticed
)

func (q *Query) sameEnum(a, b string) bool { return q.SameEnum != nil && q.SameEnum(a, b) }

func (q *Query) isMember(text string) bool { return q.sameEnum(text, text) }

// hasMember reports whether some word of a record is a member.
func (q *Query) hasMember(row record) bool {
	return slices.ContainsFunc(row, func(f field) bool { return q.isMember(f.text) && !f.plain() })
}

// sized reports whether the param's index sets will show up a row too many or too few.
func (q *Query) sized() bool { return len(q.Axes) > 0 && !q.Blanks }
