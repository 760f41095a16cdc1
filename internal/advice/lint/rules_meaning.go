package lint

import (
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/diag"
)

// meaningRules are the faults in what a well-written model means.
var meaningRules = []Rule{
	{
		Code: "unknown-name", Severity: diag.Error,
		Summary: "A name is not declared above its use.",
		Doc:     "Names are case-sensitive. A member of an enum that comes from data is written in quotes.",
		Example: Example{Model: "var width, height in 1..9\nconstraint width < hieght\n"},
	},
	{
		Code: "duplicate-name", Severity: diag.Error,
		Summary: "A name is declared twice.",
		Doc:     "Only the name of a loop, an index or a def's parameter may hide another, and only enums may share a member's name.",
		Example: Example{Model: "param x = 3\nvar x in 1..3\n"},
	},
	{
		Code: "unknown-measure", Severity: diag.Error,
		Summary: "An `expect` statement names no measure.",
		Doc:     "The measures are `variables`, `constraints`, `components`, `treewidth`, `cutset`, `solutions` and `objective`.",
		Example: Example{Model: "expect treewidht <= 3\n"},
	},
	{
		Code: limits.CodeSize, Severity: diag.Error,
		Summary: "The model is past a limit of size.",
		Doc:     "The error is at the statement responsible. `--size-limit N` multiplies the limits by N.",
		Example: Example{Model: "var cell[1..100_000, 1..100_000] in bool\n"},
	},
	{
		Code: "overflow", Severity: diag.Error,
		Summary: "Arithmetic might not fit 64 bits.",
		Doc:     "Numbers never wrap. Give the variables smaller domains, or scale the constants down.",
		Example: Example{Model: "var x, y in 0..5_000_000_000\nconstraint x * y == 12\n"},
	},
	{
		Code: "type-mismatch", Severity: diag.Error,
		Summary: "A value is not of the type that its place needs.",
		Doc:     "A truth value counts as 0 or 1, but a number is never a truth value, and enum members take no arithmetic; `ord` gives a member's position.",
		Example: Example{Model: "var x, y in 1..3\nconstraint x + y\n"},
	},
	{
		Code: "not-constant", Severity: diag.Error,
		Summary: "A variable stands where a constant is needed.",
		Doc:     "Domains, index sets, the ranges of loops and the items of lists are worked out before solving. Range over all that could be, and pick with `where`.",
		Example: Example{Model: "var x[1..3] in 0..2\nfor i in 1..x[1] {\n  constraint x[i] != i\n}\n"},
	},
	{
		Code: "wrong-arguments", Severity: diag.Error,
		Summary: "A function or a def is called with the wrong arguments.",
		Doc:     "The help line shows the form of the call.",
		Example: Example{Model: "var x, y in 1..9\nconstraint abs(x, y) > 2\n"},
	},
	{
		Code: "wrong-shape", Severity: diag.Error,
		Summary: "A list, a row or a pattern has the wrong length.",
		Doc:     "A param must fit its index sets, the rows of a table must be equally long, and a tuple must be as long as the rows that it is matched with.",
		Example: Example{Model: "param cost[1..3] = [4, 7]\n"},
	},
	{
		Code: "index-out-of-range", Severity: diag.Error,
		Summary: "A constant index is outside its list or array.",
		Doc:     "In a loop the message names the instance. Guard it with `where` or a constant `if`. A variable index out of range is no error: it makes the comparison around it false.",
		Example: Example{Model: "var x[1..3] in 1..3\nfor i in 1..3 {\n  constraint x[i] != x[i + 1]\n}\n"},
	},
	{
		Code: "argument-value", Severity: diag.Error,
		Summary: "A function is given a value that it is not defined for.",
		Doc: "Such are a negative constant under `sqrt` or as the exponent of `pow`, a text that is no date in `day`, " +
			"and a need in `cumulative` that the domains allow to be negative.",
		Example: Example{Model: "param first = day(\"2027-02-30\")\n"},
	},
	{
		Code: "division-by-zero", Severity: diag.Error,
		Summary: "A constant divisor is zero.",
		Doc:     "A variable divisor that may be zero is no error: there the comparison around it is false.",
		Example: Example{Model: "param parts = 0\nparam share = 12 / parts\n"},
	},
	{
		Code: "inexact-division", Severity: diag.Error,
		Summary: "A division with a decimal has no finite decimal result.",
		Doc:     "Nothing is rounded. Multiply the other side of the comparison instead.",
		Example: Example{Model: "param third = 1.0 / 3\n"},
	},
	{
		Code: "empty-aggregate", Severity: diag.Error,
		Summary: "`min` or `max` is taken of nothing.",
		Doc:     "Unlike a sum, it has no value then. Add an item that stands for the empty case.",
		Example: Example{Model: "param longest = max(i for i in 1..0)\n"},
	},
	{
		Code: "infinite-set", Severity: diag.Error,
		Summary: "An unbounded set is used where its values must be listed.",
		Doc:     "A loop, an index set and `len` need a set with two ends.",
		Example: Example{Model: "var x in 1..9\nfor i in 1..inf {\n  constraint x != 2 * i\n}\n"},
	},
	{
		Code: "unknown-member", Severity: diag.Error,
		Summary: "A string names no member of the enum.",
		Doc:     "Members are compared exactly, with their case. If the string comes from data, the message points there.",
		Example: Example{Model: "enum Colour = {red, green}\nvar door in Colour\nconstraint door != \"gren\"\n"},
	},
	{
		Code: "ambiguous-member", Severity: diag.Error,
		Summary: "Two enums have a member of this name, and nothing says which is meant.",
		Doc:     "What a member is compared with, or what it indexes, decides. Rename one of them, or write `Enum[position]`.",
		Example: Example{Model: "enum Fruit = {apple, orange}\nenum Colour = {red, orange}\nparam position = ord(orange)\n"},
	},
	{
		Code: "misplaced-statement", Severity: diag.Error,
		Summary: "A loop holds something other than constraints, preferences, assertions and loops.",
		Doc:     "Declare an array outside the loop instead. The `penalties` of a loop's own preferences also belong below it.",
		Example: Example{Model: "for i in 1..3 {\n  var x in 1..i\n}\n"},
	},
	{
		Code: "unknown-label", Severity: diag.Error,
		Summary: "`penalties` is given something that is not the label of a preference above it.",
		Doc:     "It adds up only what is written before it, so put objectives below the preferences.",
		Example: Example{Model: "var x in 1..9\nprefer small: x <= 3\nminimize penalties(smal)\n"},
	},
	{
		Code: "failed-assertion", Severity: diag.Error,
		Summary: "An `assert` statement is false.",
		Doc:     "The message shows the first binding of its loops at which it fails, and the values compared. Mend the data, or the assertion.",
		Example: Example{Model: "param hours = [40, 52]\nfor n in 1..2 {\n  assert legal: hours[n] <= 48\n}\n"},
	},
	{
		Code: "duplicate-objective", Severity: diag.Error, Retired: true,
		Summary: "No longer given: a model may have several objectives.",
		Doc:     "They are ranked as written. A `csp:ignore` comment that names this code does nothing.",
	},
	{
		Code: "unbounded-variable", Severity: diag.Error,
		Summary: "An integer outside a temporal component has no bounds.",
		Doc:     "Only distance constraints can be solved over infinite domains. Give the variable a range, or bound it with linear constraints.",
		Example: Example{Model: "var x, y in 0..inf\nconstraint x * y == 12\n"},
	},
	{
		Code: "misplaced-real", Severity: diag.Error,
		Summary: "A real variable stands in something other than a distance constraint between reals.",
		Doc:     "Reals are solved exactly, and only in temporal components. For anything else use integers in a small enough unit.",
		Example: Example{Model: "var x, y in real\nconstraint x + y <= 1.5\n"},
	},
}
