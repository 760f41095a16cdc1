package query

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/checked"
)

// A Grid gives real and unbounded variables finitely many integer values, so that conditions on them can be given up or weighed.
//
// Any of some distance constraints that can hold together do so at a vertex, where each point is a sum of their bounds,
// and the least total miss of the others is at such a vertex too. So no point need lie beyond the sum of all the
// bounds, or between multiples of their common denominator.
type Grid struct {
	Vars  []ground.Var
	Scale int64 // a real variable is its integer divided by this
	// Exact says that the argument above holds. Otherwise better solutions may lie off the grid.
	Exact bool

	original []ground.Var
	builder  ground.Builder
}

// NewGrid returns a grid for the variables, and for any of the constraints. It takes in the domains of
// inferred too, which may be nil. The error is an engine.OverflowError.
func NewGrid(vars []ground.Var, constraints []ground.Constraint, inferred []ground.Var) (*Grid, error) {
	g := &Grid{Vars: vars, Scale: 1, Exact: true, original: vars}
	if (&ground.Problem{Vars: vars}).Finite() {
		return g, nil
	}
	reach, scale, strict := big.NewInt(int64(len(vars))), big.NewInt(1), false
	for v, variable := range vars {
		if variable.Domain.Finite() {
			continue
		}
		reach.Add(reach, big.NewInt(largestEnd(variable.Domain)))
		if inferred != nil && inferred[v].Domain.Finite() {
			reach.Add(reach, big.NewInt(largestEnd(inferred[v].Domain)))
		}
	}
	for _, c := range constraints {
		if !slices.ContainsFunc(c.Scope, g.infinite) {
			continue
		}
		g.addMagnitude(reach, c.Expr)
		distances, isDistance := ground.AppendDistances(nil, c.Expr)
		g.Exact = g.Exact && (isDistance || g.boundsOneVariable(c))
		for _, d := range distances {
			if g.OnReals(c.Scope) {
				coef := big.NewInt(d.Coef)
				scale.Mul(scale, coef.Quo(coef, new(big.Int).GCD(nil, nil, scale, coef)))
				strict = strict || d.Strict
			}
		}
	}
	// There must be room for every point between two multiples. Even so, a strict bound has no closest value.
	for room := 1; strict && room <= len(vars); room *= 10 {
		scale.Mul(scale, big.NewInt(10))
		g.Exact = false
	}
	horizon := new(big.Int).Mul(reach, scale)
	const mostBits = 56
	if horizon.BitLen() > mostBits {
		return nil, &engine.OverflowError{Instance: plan.NoInstance}
	}
	g.Scale, g.Vars = scale.Int64(), slices.Clone(vars)
	for v := range g.Vars {
		switch variable := &g.Vars[v]; {
		case variable.Kind == ground.Real:
			variable.Kind, variable.Domain = ground.Int, ground.Between(-horizon.Int64(), horizon.Int64())
		case !variable.Domain.Finite():
			variable.Domain = variable.Domain.Intersect(ground.Between(-reach.Int64(), reach.Int64()))
		}
	}
	return g, nil
}

func (g *Grid) infinite(v ground.VarID) bool { return !g.original[v].Domain.Finite() }

// OnReals reports whether a scope is of real variables, which share no constraint with any other.
func (g *Grid) OnReals(scope []ground.VarID) bool {
	return len(scope) > 0 && g.original[scope[0]].Kind == ground.Real
}

func largestEnd(domain ground.Domain) (largest int64) {
	for _, in := range domain {
		for _, end := range []int64{in.Lo, in.Hi} {
			if end != ground.NegInf && end != ground.PosInf {
				largest = max(largest, end, -end)
			}
		}
	}
	return largest
}

// addMagnitude adds to sum the size that each number in e can have while the unbounded variables are 0.
func (g *Grid) addMagnitude(sum *big.Int, e *ground.Expr) {
	if e.Op == ground.OpInSet {
		sum.Add(sum, big.NewInt(largestEnd(*e.Set)))
	}
	if e.Bool || e.IsGlobal() || e.Op == ground.OpList {
		for _, arg := range e.Args {
			g.addMagnitude(sum, arg)
		}
		return
	}
	in, _ := e.Range(func(v ground.VarID) ground.Interval {
		if g.infinite(v) || len(g.original[v].Domain) == 0 {
			return ground.Interval{}
		}
		return ground.Interval{Lo: g.original[v].Domain.Min(), Hi: g.original[v].Domain.Max()}
	})
	sum.Add(sum, big.NewInt(max(in.Hi, -(in.Lo+1))))
	sum.Add(sum, big.NewInt(1))
}

// boundsOneVariable reports whether c compares a multiple of one unbounded variable with something finite.
func (g *Grid) boundsOneVariable(c ground.Constraint) bool {
	var form ground.Linear
	if op := c.Expr.Op; op != ground.OpEq && op != ground.OpLe && op != ground.OpLt || !form.SetDifference(c.Expr.Args[0], c.Expr.Args[1]) {
		return false
	}
	unbounded := slices.DeleteFunc(form.Terms, func(term ground.Monomial) bool {
		return !slices.ContainsFunc(term.Atom.AppendScope(nil), g.infinite)
	})
	return len(unbounded) == 1 && unbounded[0].Atom.Op == ground.OpVar
}

// Scaled returns a part of a constraint on reals, with every number in it times Scale.
func (g *Grid) Scaled(e *ground.Expr) *ground.Expr {
	times := func(n int64) int64 {
		product, fits := checked.Mul(n, g.Scale)
		if !fits {
			return n // only an infinite end, since the horizon fits
		}
		return product
	}
	args := make([]*ground.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = g.Scaled(arg)
	}
	switch {
	case e.Op == ground.OpVar || e.Op == ground.OpConst && e.Bool:
		return e
	case e.Op == ground.OpConst:
		return g.builder.Const(times(e.Val))
	case e.Op == ground.OpSum:
		return g.builder.Sum(times(e.Val), args...)
	case e.Op == ground.OpInSet:
		set := slices.Clone(*e.Set)
		for i, in := range set {
			set[i] = ground.Interval{Lo: times(in.Lo), Hi: times(in.Hi)}
		}
		return g.builder.InSet(args[0], set)
	}
	return g.builder.WithArgs(e, args)
}

// Constraint returns a constraint on the grid.
func (g *Grid) Constraint(c ground.Constraint) ground.Constraint {
	if g.OnReals(c.Scope) {
		c.Expr = g.Scaled(c.Expr)
	}
	return c
}

// Objective returns an objective that ranks the solutions on the grid as o ranks what they stand for.
func (g *Grid) Objective(o *ground.Objective) *ground.Objective {
	if g.Scale == 1 {
		return o
	}
	scaled := &ground.Objective{Maximize: o.Maximize, Terms: slices.Clone(o.Terms)}
	for i, term := range scaled.Terms {
		if !g.OnReals(term.Scope) {
			scaled.Terms[i].Expr = g.builder.Scale(g.Scale, term.Expr)
		}
	}
	return scaled
}

// Solution returns what a solution on the grid stands for.
func (g *Grid) Solution(onGrid ground.Solution) ground.Solution {
	solution := onGrid.Clone()
	for v, variable := range g.original {
		if variable.Kind != ground.Real {
			continue
		}
		if solution.Reals == nil {
			solution.Reals = make([]*big.Rat, len(g.original))
		}
		solution.Reals[v] = big.NewRat(onGrid.Ints[v], g.Scale)
	}
	return solution
}

// RequireFit returns an engine.OverflowError unless all the arithmetic of a finite problem fits 64 bits.
func RequireFit(p *ground.Problem) error {
	for _, c := range p.Constraints {
		if _, overflow := c.Expr.Range(p.Hull); overflow != nil {
			return &engine.OverflowError{Instance: c.Instance}
		}
	}
	var b ground.Builder
	for _, objective := range p.Ranked() {
		terms := make([]*ground.Expr, len(objective.Terms))
		for i, term := range objective.Terms {
			terms[i] = term.Expr
		}
		if _, overflow := b.Sum(objective.Offset, terms...).Range(p.Hull); overflow != nil {
			return &engine.OverflowError{Instance: plan.NoInstance}
		}
	}
	return nil
}
