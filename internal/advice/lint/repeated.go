package lint

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/diag"
)

var repeatedVariable = Rule{
	Code: "repeated-variable", Severity: diag.Warning, check: checkRepeatedVariables,
	Summary: "A global constraint has the same variable twice where its items must differ.",
	Doc: "Nothing differs from itself, so the `alldifferent`, `unique`, `no_overlap`, `circuit` or `subcircuit` is false. Where it is only a part of a constraint, " +
		"as under `or`, it draws the warning only if that is so in every instance.",
	Example: Example{Model: "var x[1..3] in 1..3\nconstraint alldifferent(x[1], x[2], x[1])\n"},
}

func checkRepeatedVariables(p *pass) {
	seenIn := make([]*ground.Expr, len(p.model.Vars))
	var repeated ground.VarID
	var name string // of the global that has it
	repeats := func(e *ground.Expr) (found bool) {
		items := mustDiffer(e)
		for _, arg := range items {
			if arg.Op == ground.OpVar {
				if seenIn[arg.Val] == e && !found {
					repeated, name, found = arg.Var(), e.Op.Global().Traits().Name, true
				}
				seenIn[arg.Val] = e
			}
		}
		for _, arg := range items {
			if arg.Op == ground.OpVar {
				seenIn[arg.Val] = nil
			}
		}
		return found
	}
	fatal := false
	for _, s := range p.statements {
		if p.ctx.Err() != nil {
			return
		}
		atTop := slices.IndexFunc(s.constraints, func(c int32) bool { return repeats(p.model.Constraints[c].Expr) })
		if atTop >= 0 {
			p.report(s.node.Span(), "`%s` is in this `%s` twice%s, so the model has no solution", p.model.VarName(repeated), name, p.where(s.constraints[atTop]))
			fatal = true
			continue
		}
		lacks := func(c int32) bool { return !containsExpr(p.model.Constraints[c].Expr, repeats) }
		if len(s.constraints) >= max(s.instances, 1) && !slices.ContainsFunc(s.constraints, lacks) {
			p.report(s.node.Span(), "`%s` is in %s twice%s, so that part is always false", p.model.VarName(repeated), withArticle(name), p.where(s.constraints[len(s.constraints)-1]))
		}
	}
	p.impossible = p.impossible || fatal
}

func withArticle(function string) string {
	if function[0] == 'a' {
		return "an `" + function + "`"
	}
	return "a `" + function + "`"
}

// mustDiffer returns expressions of which no two can be equal where e holds.
func mustDiffer(e *ground.Expr) (items []*ground.Expr) {
	switch e.Op {
	case ground.OpAllDifferent, ground.OpCircuit, ground.OpSubcircuit:
		items = e.Args
	case ground.OpUnique:
		for _, item := range e.Items() {
			if item.Present.IsConst(1) && len(item.Values) == 1 {
				items = append(items, item.Values[0])
			}
		}
	case ground.OpNoOverlap:
		for _, task := range e.Tasks() {
			if task.Present.IsConst(1) && task.Length.Op == ground.OpConst && task.Length.Val > 0 {
				items = append(items, task.Start)
			}
		}
	default:
		return nil
	}
	return items
}

// containsExpr reports whether is holds for e or some part of it.
func containsExpr(e *ground.Expr, is func(*ground.Expr) bool) bool {
	if is(e) {
		return true
	}
	return !e.ConstantList() && slices.ContainsFunc(e.Args, func(arg *ground.Expr) bool { return containsExpr(arg, is) })
}
