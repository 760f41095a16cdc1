package unroll

import (
	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
)

// goals is what is known so far of the preferences, and of which the objectives mention.
type goals struct {
	preferences []*preference
	preferred   map[*ast.Prefer]*preference
	goalExprs   []ast.Expr        // by goal: where to report an overflow
	mentioned   map[ast.Stmt]bool // preferences, and the defs on the way to them
}

func (u *unroller) optimise(s *ast.Objective) {
	u.noteMentions(s.Expr)
	v := u.number(u.eval(s.Expr), s.Expr)
	u.addGoal(v, ground.Goal{Span: s.Span()}, s.Expr, s.Maximize)
	if v.known && v.guard != nil {
		u.require(u.groundStatement(s, nil), v.guard)
	}
}

// noteMentions finds the preferences that an objective speaks of, itself or through defs.
func (u *unroller) noteMentions(e ast.Expr) {
	if len(u.preferences) == 0 {
		return
	}
	ast.Inspect(e, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Call:
			totalled, _ := u.Names.Totalled(node)
			for _, s := range totalled {
				u.mentioned[s] = true
			}
		case *ast.Name:
			if symbol := u.Names.Of(node); symbol != nil && symbol.Kind == resolve.Def && !u.mentioned[symbol.Stmt] {
				u.mentioned[symbol.Stmt] = true
				u.noteMentions(symbol.Stmt.(*ast.Def).Body)
			}
		}
		return true
	})
}

// implicitGoal ranks last the preferences that no objective mentions.
func (u *unroller) implicitGoal() {
	var rest []*ast.Prefer
	for _, p := range u.preferences {
		if !u.mentioned[p.node] {
			rest = append(rest, p.node)
		}
	}
	if len(rest) > 0 {
		first := rest[0]
		u.stmt = first
		u.addGoal(u.totalPenalty(rest, first.Expr), ground.Goal{Span: first.Span(), Implicit: true}, first.Expr, false)
	}
}

func (u *unroller) addGoal(v value, goal ground.Goal, at ast.Expr, maximize bool) {
	if !v.known {
		u.incomplete = true
		return
	}
	m, e := u.model, u.term(v)
	u.spend(int64(e.Size) * stepsPerValue)
	goal.Objective, goal.Places = u.build(at).Objective(e, maximize), int(v.places)
	if len(m.Goals) == 0 {
		m.Objective, m.ObjectiveSpan, m.ObjectivePlaces = goal.Objective, goal.Span, goal.Places
	} else {
		m.Tiebreaks = append(m.Tiebreaks, goal.Objective)
	}
	m.Goals, u.goalExprs = append(m.Goals, goal), append(u.goalExprs, at)
}
