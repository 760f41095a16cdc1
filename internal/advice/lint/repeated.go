package lint

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/diag"
)

var repeatedVariable = Rule{
	Code: "repeated-variable", Severity: diag.Warning, check: checkRepeatedVariables,
	Summary: "An `alldifferent` has the same variable twice.",
	Doc: "Nothing differs from itself, so the `alldifferent` is false. Where it is only a part of a constraint, " +
		"as under `or`, it draws the warning only if that is so in every instance.",
	Example: Example{Model: "var x[1..3] in 1..3\nconstraint alldifferent(x[1], x[2], x[1])\n"},
}

func checkRepeatedVariables(p *pass) {
	seenIn := make([]*ground.Expr, len(p.model.Vars))
	var repeated ground.VarID
	repeats := func(e *ground.Expr) (found bool) {
		if e.Op != ground.OpAllDifferent {
			return false
		}
		for _, arg := range e.Args {
			if arg.Op == ground.OpVar {
				if seenIn[arg.Val] == e && !found {
					repeated, found = arg.Var(), true
				}
				seenIn[arg.Val] = e
			}
		}
		for _, arg := range e.Args {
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
			p.report(s.node.Span(), "`%s` is in this `alldifferent` twice%s, so the model has no solution", p.model.VarName(repeated), p.where(s.constraints[atTop]))
			fatal = true
			continue
		}
		lacks := func(c int32) bool { return !containsExpr(p.model.Constraints[c].Expr, repeats) }
		if len(s.constraints) >= max(s.instances, 1) && !slices.ContainsFunc(s.constraints, lacks) {
			p.report(s.node.Span(), "`%s` is in an `alldifferent` twice%s, so that part is always false", p.model.VarName(repeated), p.where(s.constraints[len(s.constraints)-1]))
		}
	}
	p.impossible = p.impossible || fatal
}

// containsExpr reports whether is holds for e or some part of it.
func containsExpr(e *ground.Expr, is func(*ground.Expr) bool) bool {
	if is(e) {
		return true
	}
	return !e.ConstantList() && slices.ContainsFunc(e.Args, func(arg *ground.Expr) bool { return containsExpr(arg, is) })
}
