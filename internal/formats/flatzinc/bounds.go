package flatzinc

import (
	"fmt"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

// widest is the magnitude within which an integer is sought if nothing bounds it. The product of two such still fits.
const widest = math.MaxInt32

// bound makes the domains finite, unless the temporal method can do without that.
func (a *assembler) bound() {
	m := a.Model
	m.Declared = m.Vars
	if m.Finite() {
		return
	}
	infer := func() { m.Vars = ground.InferBounds(work.New(a.ctx, a.scale.Steps()), &m.Problem) }
	infer()
	if !slices.ContainsFunc(m.Components(), func(c ground.Component) bool { return !a.finite(c.Vars) && !m.Temporal(c) }) {
		return
	}
	// Once the free variables have bounds, the defined ones mostly follow.
	a.clamp(func(v *variable) bool { return v.definition == nil })
	infer()
	a.clamp(func(*variable) bool { return true })
	if len(a.clamped) > 0 {
		const mostNames = 3
		a.report(diag.Warning, m.DeclarationOf(a.clamped[0]).Span, codeUnbounded, "declare a domain",
			fmt.Sprintf("nothing bounds %s, so the answer holds only for values within ±%d", m.FewNames(a.clamped, mostNames), widest))
	}
}

func (a *assembler) finite(vars []ground.VarID) bool {
	return !slices.ContainsFunc(vars, func(v ground.VarID) bool { return !a.Model.Vars[v].Domain.Finite() })
}

// clamp closes the open ends of the chosen variables. An end that is known stays, and so does at least one value.
func (a *assembler) clamp(chosen func(*variable) bool) {
	for place := range a.variables {
		v := &a.variables[place]
		if v.id == unnumbered || a.Model.Vars[v.id].Domain.Finite() || !chosen(v) {
			continue
		}
		hull := a.Model.Hull(v.id)
		if hull.Lo == ground.NegInf {
			hull.Lo = min(-widest, hull.Hi)
		}
		if hull.Hi == ground.PosInf {
			hull.Hi = max(widest, hull.Lo)
		}
		a.Model.Vars[v.id].Domain = a.Model.Vars[v.id].Domain.Intersect(ground.Domain{hull})
		a.clamped = append(a.clamped, v.id)
	}
}

// AtLimit reports whether a solution has a value at a bound that the reader made up, so that better ones may lie beyond.
func (p *Program) AtLimit(solution ground.Solution) bool {
	return slices.ContainsFunc(p.clamped, func(v ground.VarID) bool { return solution.Ints[v] >= widest || solution.Ints[v] <= -widest })
}

// checkRanges refuses arithmetic that might overflow, except over infinite domains, which are solved exactly.
func (a *assembler) checkRanges() {
	m := a.Model
	check := func(e *ground.Expr, scope []ground.VarID) {
		a.poll()
		if e.Depth <= 1 && e.Bool && !e.IsGlobal() {
			return
		}
		if _, overflow := e.Range(m.Hull); overflow != nil && a.finite(scope) {
			a.fail(overflow.Span, codeOverflow, "give its variables smaller domains", "this might not fit in 64 bits")
		}
	}
	for _, c := range m.Constraints {
		check(c.Expr, c.Scope)
	}
	if a.goal.optimise {
		objective := a.term(a.goal.objective)
		check(objective, a.build.Scope(objective))
		for _, term := range m.Terms() {
			check(term.Expr, term.Scope)
		}
	}
}
