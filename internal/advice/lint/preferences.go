package lint

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

var idlePreference = Rule{
	Code: "idle-preference", Severity: diag.Warning, check: checkIdlePreferences,
	Summary: "A preference cannot sway the solver, or sways it the wrong way.",
	Doc: "In every instance it always holds, or can never hold and costs a constant, or its penalty is a constant of 0 or less. " +
		"If other data could make it matter, it is only information.",
	Example: Example{Model: "var x in 1..4\nprefer x >= 5\n"},
}

// An idleness is a reason for which an instance of a preference does not do what it says.
type idleness string

const (
	notIdle     idleness = ""
	alwaysHolds idleness = "always holds, so it never costs anything"
	neverHolds  idleness = "can never hold, so it costs every solution the same"
	costsNone   idleness = "has a penalty of 0, so breaking it is free"
	rewards     idleness = "has a negative penalty, which rewards breaking it"
)

func checkIdlePreferences(p *pass) {
	if p.valueless || len(p.model.Preferences) == 0 {
		return
	}
	assessor := p.newAssessor()
	var statements []*ground.Statement
	reasons := map[*ground.Statement]idleness{}
	for i, preference := range p.model.Preferences {
		earlier, seen := reasons[preference.Statement]
		switch {
		case p.stoppedAt(int32(i)):
			return
		case !seen:
			statements, reasons[preference.Statement] = append(statements, preference.Statement), assessor.idleness(preference)
		case earlier != notIdle && earlier != assessor.idleness(preference):
			reasons[preference.Statement] = notIdle
		}
	}
	for _, s := range statements {
		switch {
		case reasons[s] == notIdle:
		case p.loaded.DependsOnData(s.Node):
			p.report(s.Node.Span(), "with this data, this preference %s", reasons[s]).Severity = diag.Info
		default:
			p.report(s.Node.Span(), "this preference %s", reasons[s])
		}
	}
}

func (a *assessor) idleness(preference ground.Preference) idleness {
	condition := &ground.Constraint{Expr: preference.Holds, Scope: preference.Holds.AppendScope(nil)}
	switch penalty := preference.Penalty; {
	case a.alwaysOf(condition, true):
		return alwaysHolds
	case penalty.Op != ground.OpConst:
		return notIdle
	case penalty.Val == 0:
		return costsNone
	case penalty.Val < 0:
		return rewards
	case a.alwaysOf(condition, false):
		return neverHolds
	}
	return notIdle
}

// reportEmptyPreferenceLoops reports the loops of preferences that never run, but for those that are settled already.
func (p *pass) reportEmptyPreferenceLoops(settled map[*ast.For]bool) {
	ran := map[ast.Stmt]bool{}
	for _, preference := range p.model.Preferences {
		ran[preference.Statement.Node] = true
	}
	neverRan := func(s ast.Stmt) bool { _, is := s.(*ast.Prefer); return is && !ran[s] }
	var visit func(statements []ast.Stmt)
	visit = func(statements []ast.Stmt) {
		for _, s := range statements {
			loop, isLoop := s.(*ast.For)
			if !isLoop || p.loopsDependOnData(&statement{loops: []*ast.For{loop}}) {
				continue
			}
			if !settled[loop] && slices.ContainsFunc(loop.Body, neverRan) {
				p.report(headOf(loop), "this loop never runs, so the preferences in it do not count")
			}
			visit(loop.Body)
		}
	}
	visit(p.loaded.Whole.Statements)
}
