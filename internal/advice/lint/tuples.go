package lint

import (
	"slices"

	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

var flattenedTuples = Rule{
	Code: "flattened-tuples", Severity: diag.Warning, check: checkFlattenedTuples, needs: tree,
	Summary: "An `alldifferent` is given tuples, which it takes apart.",
	Doc: "Every value in every tuple must then differ from every other. `unique` keeps a tuple whole. " +
		"If flattening is meant, write the items in square brackets.",
	Example: Example{Model: "var slot[1..2], room[1..2] in 1..9\nconstraint alldifferent((slot[t], room[t]) for t in 1..2)\n"},
}

func checkFlattenedTuples(p *pass) {
	visit := func(node ast.Node) bool {
		call, ok := node.(*ast.Call)
		if ok && call.Func.Text == "alldifferent" && p.loaded.Names.Of(call.Func) == nil && areTuples(call.Args) {
			d := p.report(call.Span(), "`alldifferent` flattens these tuples, so all their values must differ, and not just the tuples")
			d.Help = "for tuples that differ as a whole, write `unique(...)`; if this is meant, write `[a, b]` for `(a, b)`"
			d.Fix = &diag.Fix{Title: "Write `unique`", Edits: []diag.Edit{{Span: call.Func.Span(), Text: "unique"}}}
		}
		return true
	}
	for _, statement := range p.loaded.Whole.Statements {
		ast.Inspect(statement, visit)
	}
}

// areTuples reports whether items are written as several tuples of several values.
func areTuples(items []ast.Expr) bool {
	isTuple := func(e ast.Expr) bool {
		tuple, ok := e.(*ast.Tuple)
		return ok && len(tuple.Items) > 1
	}
	if len(items) != 1 {
		return len(items) > 1 && !slices.ContainsFunc(items, func(e ast.Expr) bool { return !isTuple(e) })
	}
	switch only := items[0].(type) {
	case *ast.Comprehension:
		return isTuple(only.Element)
	case *ast.List:
		return areTuples(only.Items)
	}
	return false
}
