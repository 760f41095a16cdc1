package resolve

import (
	"math"
	"slices"
	"strings"
)

// A Function is a built-in function. Its name is not reserved: a def may replace it,
// and any other declaration may share it.
type Function struct {
	Name   string
	Params []string // a last one that ends in "..." repeats, and one that ends in "?" may be left out
	Result Result
	Doc    string
}

// A Result is the type of a function's value.
type Result uint8

// The results.
const (
	Varies Result = iota // with the arguments
	Truth
	Integer
	Decimal
)

// Arity returns the fewest and the most arguments that the function takes.
func (f *Function) Arity() (fewest, most int) {
	switch last := f.Params[len(f.Params)-1]; {
	case strings.HasSuffix(last, "..."):
		return len(f.Params) - 1, math.MaxInt
	case strings.HasSuffix(last, "?"):
		return len(f.Params) - 1, len(f.Params)
	}
	return len(f.Params), len(f.Params)
}

// Functions are all the built-in functions. Names, arities, types, hover, completion and the
// editor's grammar all come from this list, and the unroller has an evaluator for each.
var Functions = []Function{
	{"abs", []string{"x"}, Varies, "The absolute value of x."},
	{"all", []string{"truths..."}, Truth, "True if every argument is; true of nothing."},
	{"alldifferent", []string{"values..."}, Truth, "True if no two arguments are equal."},
	{"any", []string{"truths..."}, Truth, "True if some argument is; false of nothing."},
	{"ceil", []string{"constant"}, Integer, "The least integer that is no smaller."},
	{"circuit", []string{"next"}, Truth, "True if following next from any item visits them all and comes back."},
	{"clock", []string{"minutes"}, Varies, "In outputs: minutes shown as a time, such as 08:30."},
	{"count", []string{"truths..."}, Integer, "How many of the arguments are true."},
	{"count_distinct", []string{"items..."}, Integer, "How many different items there are. A tuple is one item."},
	{"csv", []string{"file", "headings..."}, Varies, "Rows from a spreadsheet export, by column heading. " + sheetDoc},
	{"cumulative", []string{"(start, length, need)..."}, Varies, "The greatest total need of the tasks at any moment; 0 of nothing."},
	{"date", []string{"day"}, Varies, "In outputs: days since 1970-01-01 shown as a date, such as 2027-01-04."},
	{"day", []string{"date"}, Integer, "The days from 1970-01-01 to a date such as \"2027-01-04\"."},
	{"distance", []string{"from", "to"}, Varies, "The signed distance to - from."},
	{"floor", []string{"constant"}, Integer, "The greatest integer that is no larger."},
	{"len", []string{"collection"}, Integer, "The number of items in a list, set, enum or table."},
	{"max", []string{"values..."}, Varies, "The greatest of the arguments, of which there must be one."},
	{"min", []string{"values..."}, Varies, "The least of the arguments, of which there must be one."},
	{"no_overlap", []string{"(start, length)..."}, Truth, "True if no moment lies in two of the tasks."},
	{"ord", []string{"member"}, Integer, "A member's position in its enum, from 1."},
	{Penalties, []string{"labels..."}, Varies, "The total cost of the broken preferences above it that have these labels; with no label, of all above it."},
	{"pow", []string{"base", "exponent"}, Integer, "An integer to an integer power; undefined for a negative exponent."},
	{"regular", []string{"items", "moves", "first", "last"}, Truth, "True if reading the items can lead from the state first to one in the set last, by moves of (state, value, state)."},
	{"round", []string{"constant", "places?"}, Varies, "The nearest integer, or number with so many decimal places. Halves round away from zero."},
	{"sheet", []string{"file", "tab", "headings..."}, Varies, "Rows from a tab of an .xlsx workbook, or from the records under a key of a JSON file. " + sheetDoc},
	{"sqrt", []string{"constant"}, Decimal, "The square root, to nine decimal places."},
	{"subcircuit", []string{"next"}, Truth, "True if the items that are not their own next form one round trip, or there are none."},
	{"sum", []string{"numbers..."}, Varies, "The sum of the arguments; 0 of nothing."},
	{"unique", []string{"items..."}, Truth, "True if no two items are equal. A tuple is one item."},
	{"weekday", []string{"day"}, Integer, "The day of the week of a day number, from 1 for Monday to 7."},
}

// Builtin returns the built-in function of that name, or nil.
func Builtin(name string) *Function {
	if i := slices.IndexFunc(Functions, func(f Function) bool { return f.Name == name }); i >= 0 {
		return &Functions[i]
	}
	return nil
}

// Measures are what an expect statement can speak of.
var Measures = []string{"variables", "constraints", "components", "treewidth", "cutset", "solutions", "objective"}
