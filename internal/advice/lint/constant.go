package lint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

var emptyLoop = Rule{
	Code: "empty-loop", Severity: diag.Warning, check: checkEmptyLoops,
	Summary: "A loop never runs, whatever the data.",
	Doc:     "Its range is empty or its `where` is never true, so the constraints in it do not count. A loop over data may well be empty, and draws nothing.",
	Example: Example{Model: "var x[1..3] in 1..3\nfor i in 3..1 {\n  constraint x[i] != i\n}\n"},
}

func checkEmptyLoops(p *pass) {
	runs := map[*ast.For]bool{}
	for _, s := range p.statements {
		for _, loop := range s.loops {
			runs[loop] = runs[loop] || s.instances > 0
		}
	}
	for _, s := range p.statements {
		if len(s.loops) == 0 || runs[s.loops[len(s.loops)-1]] || p.loopsDependOnData(s) {
			continue
		}
		loop := s.loops[len(s.loops)-1]
		runs[loop] = true
		p.report(headOf(loop), "this loop never runs, so the constraints in it do not count")
	}
	p.reportEmptyPreferenceLoops(runs)
}

func headOf(loop *ast.For) diag.Span {
	return diag.Span{Start: loop.Start, End: loop.Generators[len(loop.Generators)-1].End}
}

func (p *pass) loopsDependOnData(s *statement) bool {
	return slices.ContainsFunc(s.loops, func(loop *ast.For) bool {
		return slices.ContainsFunc(loop.Generators, func(g *ast.Generator) bool { return p.loaded.DependsOnData(g) })
	})
}

func (p *pass) dependsOnData(s *statement) bool {
	return p.loopsDependOnData(s) || p.loaded.DependsOnData(s.node)
}

var alwaysFalse = Rule{
	Code: "always-false", Severity: diag.Warning, check: checkAlwaysFalse,
	Summary: "No values from the domains satisfy a constraint.",
	Doc: "The model has no solution. In a loop one such instance is enough, and the first is named. " +
		"A model that has `expect solutions == 0` draws nothing.",
	Example: Example{Model: "var x, y in 1..4\nconstraint x + y == 10\n"},
}

func checkAlwaysFalse(p *pass) {
	if p.impossible {
		return
	}
	assessor := p.newAssessor()
	for _, s := range p.statements {
		var failing []int32 // one constraint of each instance
		for _, c := range s.constraints {
			counted := len(failing) > 0 && p.model.Constraints[failing[len(failing)-1]].Instance == p.model.Constraints[c].Instance
			if p.stoppedAt(c) {
				return
			}
			if !counted && assessor.always(c, false) {
				failing = append(failing, c)
			}
		}
		if len(failing) == 0 {
			continue
		}
		scope := p.where(failing[0])
		switch {
		case len(failing) > 1 && len(failing) == s.instances:
			scope = " in any of its " + wording.Count(s.instances, "instance")
		case len(failing) > 1:
			scope += " and in " + wording.Count(len(failing)-1, "more instance")
		}
		d := p.report(s.node.Span(), "this constraint can never hold%s, so the model has no solution", scope)
		d.Help, p.impossible = p.domainsText(failing[0]), true
	}
}

// domainsText gives the domains of a constraint's variables, if they are few and short.
func (p *pass) domainsText(constraint int32) string {
	const mostVariables, longest = 4, 120
	scope := p.model.Constraints[constraint].Scope
	if len(scope) == 0 || len(scope) > mostVariables || p.model.Vars[scope[0]].Kind == ground.Real {
		return ""
	}
	parts := make([]string, len(scope))
	for i, v := range scope {
		parts[i] = fmt.Sprintf("`%s` is in %s", p.model.VarName(v), p.model.DeclarationOf(v).DomainText(p.model.Declared[v].Domain))
	}
	if text := wording.List(parts, "and"); len(text) <= longest {
		return text
	}
	return ""
}

var alwaysTrue = Rule{
	Code: "always-true", Severity: diag.Warning, check: checkAlwaysTrue,
	Summary: "All values from the domains satisfy a constraint.",
	Doc: "It rules nothing out, in any instance. `--fix` removes it, unless it compares a thing with itself, which is likelier a slip. " +
		"If other data could make it matter, it is only information and has no fix. " +
		"A constraint on constants alone, such as `n > 0`, is an assertion and draws nothing.",
	Example: Example{Model: "var x, y in 1..4\nconstraint x != y\nconstraint x + y <= 10\n"},
}

func checkAlwaysTrue(p *pass) {
	if p.valueless {
		return
	}
	assessor := p.newAssessor()
	for _, s := range p.statements {
		mayFail := func(c int32) bool { return p.stoppedAt(c) || !assessor.always(c, true) }
		if s.instances == 0 || slices.ContainsFunc(s.constraints, mayFail) {
			continue
		}
		s.idle = true
		if len(s.constraints) == 0 && p.isAssertion(s.node.Expr) {
			continue
		}
		scope := ""
		if s.instances > 1 {
			scope = " in all " + wording.Thousands(s.instances) + " of its instances"
		}
		switch {
		case p.comparesWithItself(s.node.Expr):
			p.report(s.node.Span(), "this constraint is always true: its two sides are the same").Fix = p.removeConstraint(s, false)
		case p.dependsOnData(s):
			p.report(s.node.Span(), "with this data, this constraint is always true%s", scope).Severity = diag.Info
		default:
			d := p.report(s.node.Span(), "this constraint is always true%s", scope)
			d.Fix = p.removeConstraint(s, true)
			if len(s.constraints) == 1 {
				d.Help = p.domainsText(s.constraints[0])
			}
		}
	}
}

// isAssertion reports whether an expression speaks of named constants alone.
func (p *pass) isAssertion(e ast.Expr) bool {
	named, variable := p.mentions(e)
	return named && !variable
}

func (p *pass) mentionsVariable(e ast.Expr) bool {
	_, variable := p.mentions(e)
	return variable
}

// mentions reports whether an expression has any name, and whether it reaches a variable other than by an array's length.
func (p *pass) mentions(e ast.Expr) (named, variable bool) {
	seen := map[*resolve.Symbol]bool{}
	var visit func(ast.Node) bool
	visit = func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Call:
			if node.Func.Text == "len" {
				named = true
				return false
			}
		case *ast.Name:
			symbol := p.loaded.Names.Of(node)
			if symbol == nil || seen[symbol] {
				break
			}
			named, variable, seen[symbol] = true, variable || symbol.Kind == resolve.Variable, true
			switch declaration := symbol.Node.(type) {
			case *ast.Def:
				ast.Inspect(declaration.Body, visit)
			case *ast.Generator:
				ast.Inspect(declaration.Source, visit)
			}
		}
		return true
	}
	ast.Inspect(e, visit)
	return named, variable
}

func (p *pass) comparesWithItself(e ast.Expr) bool {
	chain, ok := e.(*ast.Chain)
	return ok && len(chain.Operands) == 2 && slices.Contains([]ast.Op{ast.Eq, ast.Le, ast.Ge, ast.Iff, ast.Implies}, chain.Ops[0]) &&
		p.wording(chain.Operands[0]) == p.wording(chain.Operands[1])
}

// wording is a node's text, however it is broken into lines.
func (p *pass) wording(node ast.Node) string {
	return strings.Join(strings.Fields(p.source.Slice(node.Span())), " ")
}
