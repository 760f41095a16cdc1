package resolve

import "slices"

// A Function is a built-in function. Its name is not reserved: a def may replace it,
// and any other declaration may share it.
type Function struct {
	Name   string
	Params []string // a last one that ends in "..." repeats
	Doc    string
}

// Functions are all the built-in functions.
var Functions = []Function{
	{"abs", []string{"x"}, "The absolute value of x."},
	{"all", []string{"truths..."}, "True if every argument is; true of nothing."},
	{"alldifferent", []string{"values..."}, "True if no two arguments are equal."},
	{"any", []string{"truths..."}, "True if some argument is; false of nothing."},
	{"count", []string{"truths..."}, "How many of the arguments are true."},
	{"csv", []string{"file", "columns..."}, "Rows from a spreadsheet export, by column heading. One column gives a plain list."},
	{"distance", []string{"from", "to"}, "The signed distance to - from."},
	{"len", []string{"collection"}, "The number of items in a list, set, enum or table."},
	{"max", []string{"values..."}, "The greatest of the arguments, of which there must be one."},
	{"min", []string{"values..."}, "The least of the arguments, of which there must be one."},
	{"ord", []string{"member"}, "A member's position in its enum, from 1."},
	{Penalties, []string{"labels..."}, "The total cost of the broken preferences above it that have these labels; with no label, of all above it."},
	{"sum", []string{"numbers..."}, "The sum of the arguments; 0 of nothing."},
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
