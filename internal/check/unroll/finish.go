package unroll

import (
	"fmt"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// finish makes the checks that need the whole model.
func (u *unroller) finish() {
	// The few walks below were paid for as each constraint was made, so they count only to look at the context.
	u.steps, u.nextPoll = math.MinInt64/2, math.MinInt64/2
	u.checkDataWords()
	m := u.model
	m.Declared = m.Vars
	if !m.Finite() {
		if slices.ContainsFunc(m.Declarations, func(d *ground.Declaration) bool { return d.Kind == ground.Real }) {
			u.checkReals()
		}
		if u.whole() {
			u.boundTheUnbounded()
		}
	}
	u.checkOpenNeeds()
	u.checkRanges()
	for i, goal := range m.Goals {
		u.checkObjectiveRange(goal, u.goalExprs[i])
	}
}

func (u *unroller) finite(scope []ground.VarID) bool {
	return !slices.ContainsFunc(scope, func(v ground.VarID) bool { return !u.model.Vars[v].Domain.Finite() })
}

// checkRanges looks for overflow, except over infinite domains, which are solved exactly.
func (u *unroller) checkRanges() {
	m := u.model
	// Nearly every constraint is safe even if each variable takes the widest range, which is quicker to try.
	var widest ground.Interval
	for v := range m.Vars {
		if hull := m.Hull(ground.VarID(v)); m.Vars[v].Domain.Finite() {
			widest = ground.Interval{Lo: min(widest.Lo, hull.Lo), Hi: max(widest.Hi, hull.Hi)}
		}
	}
	for i := range m.Constraints {
		c := &m.Constraints[i]
		u.spend(int64(c.Expr.Size))
		if c.Expr.Depth <= 1 && !c.Expr.IsGlobal() {
			continue
		}
		if _, doubt := c.Expr.Range(func(ground.VarID) ground.Interval { return widest }); doubt != nil && u.finite(c.Scope) {
			u.checkRange(c.Expr, c, u.statementOf(c).Span())
		}
	}
}

// checkRange reports arithmetic that might overflow. The constraint is nil for the objective.
func (u *unroller) checkRange(e *ground.Expr, c *ground.Constraint, statement diag.Span) {
	u.spend(int64(e.Size))
	if _, overflow := e.Range(u.model.Hull); overflow != nil {
		problem := u.problem(ast.At(overflow.Span), codeOverflow, "give its variables smaller domains", "this might not fit in 64 bits")
		sources := []diag.Span{statement}
		for _, p := range u.preferences {
			if c == nil { // an objective may have their penalties
				sources = append(sources, p.node.Span())
			}
		}
		u.reportOn(u.blameLongDecimal(problem, sources...), c)
	}
}

func (u *unroller) checkObjectiveRange(goal ground.Goal, at ast.Expr) {
	var terms []*ground.Expr
	for _, term := range goal.Terms {
		if u.finite(term.Scope) {
			terms = append(terms, term.Expr)
		}
	}
	u.checkRange(u.build(at).Sum(goal.Offset, terms...), nil, goal.Span)
}

// reportOn reports a fault in a ground constraint, with the bindings of its loops.
func (u *unroller) reportOn(problem diag.Diagnostic, c *ground.Constraint) {
	if c != nil && !u.reported[problem.Location] {
		instance := u.model.Instances[c.Instance]
		problem.Message += when(instance.Where())
		if whole, part := instance.Statement.Node.Span(), problem.Location.Span; part.Start < whole.Start || part.End > whole.End {
			problem.Related = append(problem.Related, diag.Note{Location: u.model.At(whole), Message: "it is used in this statement"})
		}
	}
	u.repeats = 0
	u.report(problem)
}

func (u *unroller) statementOf(c *ground.Constraint) ast.Node {
	return u.model.Instances[c.Instance].Statement.Node
}

// checkReals holds real variables to distance constraints among themselves.
func (u *unroller) checkReals() {
	const help = "a distance constraint bounds `x` or `y - x`, as in `x + 1.5 <= y` or `distance(x, y) in 3..5`"
	m := u.model
	isReal := func(v ground.VarID) bool { return m.Vars[v].Kind == ground.Real }
	var distances []ground.Distance
	for i := range m.Constraints {
		c := &m.Constraints[i]
		u.spend(int64(c.Expr.Size))
		at := slices.IndexFunc(c.Scope, isReal)
		if at < 0 {
			continue
		}
		var ok bool
		if other := slices.IndexFunc(c.Scope, func(v ground.VarID) bool { return !isReal(v) }); other >= 0 {
			u.reportOn(u.problem(u.statementOf(c), codeReal, "declare both as `real`, or both as integers",
				"`%s` is real and `%s` is not, so they cannot share a constraint", m.VarName(c.Scope[at]), m.VarName(c.Scope[other])), c)
		} else if distances, ok = ground.AppendDistances(distances[:0], c.Expr); !ok {
			u.reportOn(u.problem(u.statementOf(c), codeReal, help,
				"`%s` is real, and so can stand only in distance constraints", m.VarName(c.Scope[at])), c)
		}
	}
	for _, p := range m.Preferences {
		scope := p.Penalty.AppendScope(p.Holds.AppendScope(nil))
		if at := slices.IndexFunc(scope, isReal); at >= 0 {
			u.repeats = 0
			u.fail(p.Statement.Node, codeReal, "declare it as an integer, in a small enough unit",
				"`%s` is real, and so cannot stand in a preference", m.VarName(scope[at]))
		}
	}
	for _, goal := range m.Goals {
		for _, term := range goal.Terms {
			if at := slices.IndexFunc(term.Scope, isReal); at >= 0 && len(term.Scope) > 1 && !goal.Implicit {
				u.realObjective(goal, term.Scope[at])
				break
			}
		}
	}
}

func (u *unroller) realObjective(goal ground.Goal, v ground.VarID) {
	u.fail(ast.At(goal.Span), codeReal, "to minimize the latest of several, add a point that follows them all",
		"`%s` is real, so the objective over it must be one point or one distance", u.model.VarName(v))
}

// boundTheUnbounded gives finite domains to the variables of components that are not temporal.
func (u *unroller) boundTheUnbounded() {
	m := u.model
	if u.allTemporal() {
		return
	}
	unranked := m.Unranked()
	var needy []ground.Component
	part := &ground.Problem{Vars: m.Vars}
	for _, c := range unranked.Components() {
		u.spend(int64(len(c.Vars) + len(c.Constraints)))
		switch {
		case u.finite(c.Vars) || unranked.Temporal(c):
		case m.Vars[c.Vars[0]].Kind == ground.Real:
			u.realObjective(m.Goals[unranked.NonTemporalRank(c)], c.Vars[0])
		default:
			needy = append(needy, c)
			for _, i := range c.Constraints {
				part.Constraints = append(part.Constraints, m.Constraints[i])
			}
		}
	}
	// The model keeps its declared domains for now: they may be why a component is not temporal.
	inferred := ground.InferBounds(work.New(u.ctx, u.Scale.Steps()), part)
	u.poll()
	for _, c := range needy {
		var cause *diag.Note
		for _, v := range c.Vars {
			if !inferred[v].Domain.Finite() && !u.reported[m.At(m.DeclarationOf(v).Span)] {
				if cause == nil {
					cause = u.whyNotTemporal(c)
				}
				u.unbounded(v, inferred[v].Domain, *cause)
			}
		}
	}
	m.Vars = inferred
}

// allTemporal recognises, without splitting it into components, a model that is temporal as a whole.
func (u *unroller) allTemporal() bool {
	m := u.model
	var distances []ground.Distance
	for i := range m.Constraints {
		u.spend(int64(m.Constraints[i].Expr.Size))
		var ok bool
		if distances, ok = ground.AppendDistances(distances[:0], m.Constraints[i].Expr); !ok {
			return false
		}
	}
	unranked := m.Unranked()
	whole := ground.Component{Vars: make([]ground.VarID, len(m.Vars)), Terms: make([]int32, len(unranked.Terms()))}
	for v := range whole.Vars {
		whole.Vars[v] = ground.VarID(v)
	}
	for i := range whole.Terms {
		whole.Terms[i] = int32(i)
	}
	return unranked.Temporal(whole)
}

func (u *unroller) whyNotTemporal(c ground.Component) *diag.Note {
	m := u.model
	for _, i := range c.Constraints {
		if _, ok := ground.AppendDistances(nil, m.Constraints[i].Expr); !ok {
			return &diag.Note{Location: u.at(u.statementOf(&m.Constraints[i])), Message: "bounds are needed because this is not a distance constraint"}
		}
	}
	for _, v := range c.Vars {
		if !m.Temporal(ground.Component{Vars: []ground.VarID{v}}) {
			message := fmt.Sprintf("bounds are needed because the domain of `%s` is not a range of numbers", m.VarName(v))
			return &diag.Note{Location: m.At(m.DeclarationOf(v).DomainSpan), Message: message}
		}
	}
	goal := m.Goals[m.Unranked().NonTemporalRank(c)]
	if goal.Implicit {
		return &diag.Note{Location: m.At(goal.Span), Message: "bounds are needed because it stands in a preference"}
	}
	return &diag.Note{Location: m.At(goal.Span), Message: "bounds are needed because the objective is not one point or one distance"}
}

func (u *unroller) unbounded(v ground.VarID, d ground.Domain, cause diag.Note) {
	lacks := "no bounds"
	if d.Min() != ground.NegInf {
		lacks = "no upper bound"
	} else if d.Max() != ground.PosInf {
		lacks = "no lower bound"
	}
	problem := u.problem(ast.At(u.model.DeclarationOf(v).Span), codeUnbounded,
		"give it a finite domain, such as `0..1000`, or bound it with a linear constraint", "`%s` has %s", u.model.VarName(v), lacks)
	problem.Related = []diag.Note{cause}
	u.report(problem)
}
