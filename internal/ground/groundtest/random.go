package groundtest

import (
	"math/rand/v2"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A Shape bounds a random problem.
type Shape struct {
	Vars, Constraints int // at most
	Arity             int // at most so many variables in one constraint or term
}

// Random returns a small problem that may use every operation, with holes,
// negative values, repeated variables, and in half of all cases an objective.
func Random(seed uint64, shape Shape) *ground.Problem {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	p := &ground.Problem{Vars: make([]ground.Var, 1+g.IntN(shape.Vars))}
	for v := range p.Vars {
		p.Vars[v] = g.variable()
	}
	pickScope := func() {
		g.scope = g.scope[:0]
		for range max(1+g.IntN(shape.Arity), 1+g.IntN(shape.Arity)) {
			v := g.IntN(len(p.Vars))
			g.scope = append(g.scope, g.build.Var(ground.VarID(v), p.Vars[v].Kind))
		}
	}
	// Most constraints agree with one assignment, or nearly every problem would be unsatisfiable.
	planted := make([]int64, len(p.Vars))
	for v := range planted {
		planted[v] = p.Hull(ground.VarID(v)).Hi
	}
	for i := range g.IntN(shape.Constraints + 1) {
		pickScope()
		e := g.truth(g.IntN(3))
		if !e.Holds(planted) && g.IntN(6) > 0 {
			e = g.build.Not(e)
		}
		if !e.IsConst(1) {
			p.Constraints = append(p.Constraints, g.build.Constraint(e, int32(i)))
		}
	}
	if g.IntN(2) == 0 {
		terms := make([]*ground.Expr, 1+g.IntN(4))
		for i := range terms {
			pickScope()
			terms[i] = g.number(g.IntN(3))
		}
		p.Objective = g.build.Objective(g.build.Sum(g.small(), terms...), g.IntN(2) == 0)
	}
	return p
}

type generator struct {
	*rand.Rand
	build ground.Builder
	scope []*ground.Expr
}

func (g *generator) small() int64 { return g.Int64N(8) - 3 }

func (g *generator) set() ground.Domain {
	return ground.DomainOf(g.small(), g.small(), g.small(), g.small())
}

func (g *generator) variable() ground.Var {
	switch lo := g.Int64N(4) - 2; {
	case g.IntN(300) == 0:
		return ground.Var{}
	case g.IntN(5) == 0:
		return ground.Var{Kind: ground.Bool, Domain: ground.Between(0, 1)}
	case g.IntN(3) == 0:
		return ground.Var{Domain: g.set()}
	default:
		return ground.Var{Domain: ground.Between(lo, lo+g.Int64N(5))}
	}
}

func (g *generator) several(depth int, of func(int) *ground.Expr) []*ground.Expr {
	all := make([]*ground.Expr, 2+g.IntN(3))
	for i := range all {
		all[i] = of(depth - g.IntN(2))
	}
	return all
}

func (g *generator) number(depth int) *ground.Expr {
	b := &g.build
	if depth <= 0 {
		if g.IntN(6) == 0 {
			return b.Const(g.small())
		}
		return g.scope[g.IntN(len(g.scope))]
	}
	depth--
	switch g.IntN(11) {
	case 10:
		return g.numericGlobal(depth)
	case 0, 1:
		return b.Sum(g.small(), g.several(depth, g.number)...)
	case 2:
		return b.Sub(g.number(depth), g.number(depth))
	case 3:
		return b.Scale(g.small(), g.number(depth))
	case 4:
		return b.Binary(ground.OpMul+ground.Op(g.IntN(3)), g.number(depth), g.number(depth))
	case 5:
		return b.Abs(g.number(depth))
	case 6:
		return b.Extreme(ground.OpMin+ground.Op(g.IntN(2)), g.several(depth, g.number)...)
	case 7:
		return b.If(g.truth(depth), g.number(depth), g.number(depth))
	case 8:
		return b.Element(g.number(depth), g.Int64N(3)-1, b.List(g.several(depth, g.number)...))
	}
	return g.truth(depth)
}

func (g *generator) truth(depth int) *ground.Expr {
	b := &g.build
	if leaf := g.scope[g.IntN(len(g.scope))]; leaf.Bool && g.IntN(3) == 0 {
		return leaf
	}
	choices := 8
	if depth > 0 {
		choices = 14
	}
	switch g.IntN(choices) {
	case 0:
		return b.InSet(g.number(depth), g.set())
	case 1:
		args := g.several(depth-1, g.number)
		return b.InTable(g.table(len(args)), args...)
	case 2:
		return b.AllDifferent(g.several(depth, g.number)...)
	case 7:
		return g.global(depth)
	case 13:
		return b.And(g.several(depth-1, g.truth)...)
	case 8, 9:
		return b.Or(g.several(depth-1, g.truth)...)
	case 10:
		return b.Not(g.truth(depth - 1))
	case 11:
		return b.If(g.truth(depth-1), g.truth(depth-1), g.truth(depth-1))
	case 12:
		return b.Element(g.number(depth-1), g.Int64N(3)-1, b.List(g.several(depth-1, g.truth)...))
	}
	return b.Binary(ground.OpEq+ground.Op(g.IntN(4)), g.number(depth), g.number(depth-g.IntN(2)))
}

func (g *generator) table(arity int) *ground.Table {
	cells := make([]int64, arity*g.IntN(24))
	wildness := g.IntN(3)
	for i := range cells {
		cells[i] = g.Int64N(5) - 1
		if g.IntN(6) < wildness {
			cells[i] = ground.Any
		}
	}
	return &ground.Table{Arity: arity, Cells: cells}
}
