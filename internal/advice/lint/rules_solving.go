package lint

import "github.com/cspc-lang/cspc/lang/diag"

// solvingRules are what can keep a command from its answer, though the model is valid.
var solvingRules = []Rule{
	{
		Code: "method-refused", Severity: diag.Error,
		Summary: "The method named with `--method` cannot solve a part of the model.",
		Doc:     "The part does not have the shape that the method needs, or would take more than `--memory`. Without the flag a method that suits is chosen.",
		Example: Example{Model: "var a, b, c in 1..3\nconstraint a != b and b != c and c != a\n", Command: "run --method tree"},
	},
	{
		Code: "infinite-solutions", Severity: diag.Error,
		Summary: "There is no end to the solutions that were to be counted or listed.",
		Doc:     "Bound the variables, or ask for some of the solutions with `--limit`.",
		Example: Example{Model: "var start, end in 0..inf\nconstraint start < end\n", Command: "count"},
	},
	{
		Code: "no-best", Severity: diag.Error,
		Summary: "`--at-best` asks about the best solutions, and there are none.",
		Doc:     "The objective is unbounded, or real solutions approach its limit without reaching it.",
		Example: Example{Model: "var profit in 0..inf\nmaximize profit\n", Command: "values --at-best"},
	},
	{
		Code: "solution-value", Severity: diag.Error,
		Summary: "A value in a solution's file cannot be read, or is given twice.",
		Doc:     "A value that is left out or blank is no error: it is solved for.",
		Example: Example{Model: "var crew in 1..5\n", DataName: "plan.json", Data: "{\"crew\": \"three\"}\n", Command: "run --start plan.json"},
	},
	{
		Code: "solution-name", Severity: diag.Warning,
		Summary: "A solution's file has a name or label that the model lacks.",
		Doc:     "The model may have changed since the file was written. The value is ignored.",
		Example: Example{Model: "var crew in 1..5\n", DataName: "plan.json", Data: "{\"crew\": 3, \"vans\": 2}\n", Command: "run --start plan.json"},
	},
	{
		Code: "minizinc-inexpressible", Severity: diag.Error,
		Summary: "The model cannot be written in MiniZinc with the same meaning.",
		Doc:     "MiniZinc has floating-point numbers where cspc has exact reals.",
		Example: Example{Model: "var x, y in real\nconstraint x < y\n", Command: "convert --to minizinc"},
	},
	{
		Code: "minizinc-large-numbers", Severity: diag.Warning,
		Summary: "The MiniZinc model has numbers past 32 bits.",
		Doc:     "It means the same, but some of MiniZinc's solvers will refuse it.",
		Example: Example{Model: "var x, y in 0..5_000_000_000\nconstraint x != y\n", Command: "convert --to minizinc"},
	},
}
