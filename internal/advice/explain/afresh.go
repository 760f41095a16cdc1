package explain

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// afresh solves the entries as a model of their own, one component at a time and the smallest first.
func (d *decider) afresh(m *work.Meter, entries []int32) (verdict, error) {
	p, vars := d.parts.cut(m, entries)
	found := verdict{status: satisfiable}
	if d.finite {
		found.solution = make([]int64, len(d.parts.whole.Vars))
		for v := range found.solution {
			found.solution[v] = d.parts.whole.Hull(ground.VarID(v)).Lo
		}
	}
	components, extractor := p.Components(), ground.NewExtractor(p)
	slices.SortStableFunc(components, func(a, b ground.Component) int { return cmp.Compare(len(a.Constraints), len(b.Constraints)) })
	for _, c := range components {
		part, err := decideComponent(m, extractor.Extract(c))
		switch {
		case err != nil || part.status == contradictory:
			return part, err
		case part.status == undecidable:
			found.status = undecidable
		case d.finite:
			for i, v := range c.Vars {
				found.solution[vars[v]] = part.solution[i]
			}
		}
	}
	return found, nil
}

func decideComponent(m *work.Meter, p *ground.Problem) (verdict, error) {
	if p.Finite() {
		return solve(m, p)
	}
	system, err := temporal.Read(m, p)
	if err != nil {
		return verdict{}, err
	}
	switch cycle, err := findCycle(m, p, system); {
	case err != nil:
		return verdict{}, err
	case cycle != nil:
		return verdict{status: contradictory, core: sortedSet(entriesAround(cycle))}, nil
	case system.Exact():
		return verdict{status: satisfiable}, nil
	}
	return decideUnbounded(m, p)
}

func solve(m *work.Meter, p *ground.Problem) (verdict, error) {
	result, err := plan.New(p, plan.Options{}).Solve(m, nil)
	switch {
	case err != nil:
		return verdict{}, err
	case result.Status == engine.Unsat:
		return verdict{status: contradictory, core: entriesOf(p)}, nil
	}
	return verdict{status: satisfiable, solution: result.Solution.Ints}, nil
}

// decideUnbounded takes integers that only constraints can bound. Where the entries at hand do not,
// it can still refute the constraints that are bounded, or come upon a solution.
func decideUnbounded(m *work.Meter, p *ground.Problem) (verdict, error) {
	vars := ground.InferBounds(m, p)
	bounded := boundedPart(vars, p.Constraints)
	found, err := solve(m, bounded)
	if found.status == contradictory {
		found.core = entriesOf(p)
	}
	if found.status != satisfiable || len(bounded.Constraints) == len(p.Constraints) {
		return found, err
	}
	for radius := int64(16); radius < 1<<60; radius <<= 8 {
		boxed := slices.Clone(vars)
		for v := range boxed {
			if domain := boxed[v].Domain; !p.Vars[v].Domain.Finite() {
				boxed[v].Domain = nearZero(domain, radius)
			}
		}
		near := boundedPart(boxed, p.Constraints)
		if len(near.Constraints) < len(p.Constraints) {
			break
		}
		m.Within(work.Second/10, func(m *work.Meter) { found, _ = solve(m, near) })
		if found.status == satisfiable {
			return found, nil
		}
	}
	return verdict{status: undecidable}, m.Err()
}

// nearZero returns the values within radius of the point in the domain's hull that is nearest to 0.
func nearZero(domain ground.Domain, radius int64) ground.Domain {
	const farthest = 1 << 62
	centre := min(max(0, domain.Min()), domain.Max(), farthest)
	centre = max(centre, -farthest)
	return domain.Intersect(ground.Between(centre-radius, centre+radius))
}

// boundedPart returns a finite problem of the constraints that can be evaluated over the given domains.
func boundedPart(vars []ground.Var, constraints []ground.Constraint) *ground.Problem {
	p := &ground.Problem{Vars: slices.Clone(vars)}
	unbounded := func(v ground.VarID) bool { return !vars[v].Domain.Finite() }
	for _, c := range constraints {
		if _, overflow := c.Expr.Range(p.Hull); overflow == nil && !slices.ContainsFunc(c.Scope, unbounded) {
			p.Constraints = append(p.Constraints, c)
		}
	}
	for v := range p.Vars {
		if unbounded(ground.VarID(v)) {
			p.Vars[v].Domain = ground.Between(0, 0)
		}
	}
	return p
}
