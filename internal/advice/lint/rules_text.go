package lint

import (
	"strings"

	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/diag"
)

// textRules are the faults in how a model is written.
var textRules = []Rule{
	{
		Code: "syntax", Severity: diag.Error,
		Summary: "The text does not follow the grammar.",
		Doc:     "A mistake reaches no further than its own statement, so the rest of the file is still checked.",
		Example: Example{Model: "var x, y in 1..3\nconstraint x + < y\n"},
	},
	{
		Code: "wrong-symbol", Severity: diag.Error,
		Summary: "A symbol comes from another language or from a word processor.",
		Doc:     "Typographic quotes, `≤`, `−`, `&&` and the like have a plain spelling. `--fix` writes it where there is only one reading.",
		Example: Example{Model: "var x, y in 1..3\nconstraint x ≤ y\n"},
	},
	{
		Code: "wrong-comment", Severity: diag.Error,
		Summary: "A comment is written as in another language.",
		Doc:     "A comment starts with `#` and runs to the end of its line.",
		Example: Example{Model: "// two digits\nvar x, y in 0..9\nconstraint x != y\n"},
	},
	{
		Code: "reserved-word", Severity: diag.Error,
		Summary: "A keyword is used as a name.",
		Doc:     "Choose another name. An enum member may be a keyword if it is written in quotes.",
		Example: Example{Model: "var real in 1..3\n"},
	},
	{
		Code: "bad-string", Severity: diag.Error,
		Summary: "A string is not closed, or has an unknown escape.",
		Doc:     "Strings are written as in JSON, on one line. A backslash is `\\\\`.",
		Example: Example{Model: "data \"plans\\week.json\"\n"},
	},
	{
		Code: limits.CodeDepth, Severity: diag.Error,
		Summary: "Brackets, operators or loops nest more than 1,000 deep.",
		Doc:     "The limit holds for models and for JSON, and cannot be raised. Write a long sum or conjunction flat, with `sum` or `all`.",
		Example: Example{Model: "param n = " + strings.Repeat("(", 1001) + "1" + strings.Repeat(")", 1001) + "\n"},
	},
	{
		Code: "xcsp3-invalid", Severity: diag.Error,
		Summary: "An XCSP3 file is not well-formed XML, or breaks the specification.",
		Doc:     "The message points to the element at fault.",
		Example: Example{Model: xcsp3Instance("<intension> ne(x,z) </intension>")},
	},
	{
		Code: "xcsp3-unsupported", Severity: diag.Error,
		Summary: "An XCSP3 file uses a part of the format that cspc does not read.",
		Doc:     "Nothing that might change the meaning is skipped. [XCSP3](xcsp3.md) lists what is read.",
		Example: Example{Model: xcsp3Instance("<arbo> <list> x y </list> </arbo>")},
	},
	{
		Code: "flatzinc-invalid", Severity: diag.Error,
		Summary: "A FlatZinc file breaks the specification.",
		Doc:     "Reading stops at the first fault, since a program wrote the file.",
		Example: Example{Model: "var 1..3: x;\nconstraint int_lt(x, y);\nsolve satisfy;\n"},
	},
	{
		Code: "flatzinc-unsupported", Severity: diag.Error,
		Summary: "A FlatZinc file has a float or set variable, or another solver's predicate.",
		Doc:     "`minizinc --solver cspc` leaves no set variables and only predicates that cspc reads. See [Reading FlatZinc](minizinc.md#reading-flatzinc).",
		Example: Example{Model: "var 1..3: x;\nvar 0.0..1.0: share;\nsolve satisfy;\n"},
	},
	{
		Code: "flatzinc-unbounded", Severity: diag.Warning,
		Summary: "An integer of a FlatZinc file has no bounds, so it is given some.",
		Doc:     "Its values are sought within ±2147483647. That there is no solution, or no better one, then holds only within that range.",
		Example: Example{Model: "var int: x;\nconstraint int_times(x, x, 49);\nsolve satisfy;\n"},
	},
}

func xcsp3Instance(constraint string) string {
	return "<instance format=\"XCSP3\" type=\"CSP\">\n" +
		"  <variables> <var id=\"x\"> 1..3 </var> <var id=\"y\"> 1..3 </var> </variables>\n" +
		"  <constraints> " + constraint + " </constraints>\n</instance>\n"
}
