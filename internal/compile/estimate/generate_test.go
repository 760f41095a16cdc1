package estimate_test

import (
	"flag"
	"math/rand/v2"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

var sweep = flag.Uint64("sweep", 1, "run this many times as many random problems")

func seeds(n uint64) uint64 { return n * *sweep }

// A maker builds problems of a chosen structure.
type maker struct {
	*rand.Rand
	ground.Builder
	p ground.Problem
}

func newMaker(seed uint64, vars int, domain ground.Domain) *maker {
	return &maker{Rand: rand.New(rand.NewPCG(seed, 7)), p: ground.Problem{Vars: slices.Repeat([]ground.Var{{Domain: domain}}, vars)}}
}

func (g *maker) x(v int) *ground.Expr { return g.Var(ground.VarID(v), ground.Int) }

func (g *maker) xs(vars []int) []*ground.Expr {
	all := make([]*ground.Expr, len(vars))
	for i, v := range vars {
		all[i] = g.x(v)
	}
	return all
}

func (g *maker) require(e *ground.Expr) {
	if !e.IsConst(1) {
		g.p.Constraints = append(g.p.Constraints, g.Constraint(e, 0))
	}
}

func (g *maker) differ(u, v int) { g.require(g.Binary(ground.OpNe, g.x(u), g.x(v))) }

// table returns a test on random rows, in which a cell is a wildcard with the given chance. One row has every least value.
func (g *maker) table(vars []int, rows int, wild float64) *ground.Expr {
	t := &ground.Table{Arity: len(vars)}
	for row := range rows {
		for _, v := range vars {
			hull := g.p.Hull(ground.VarID(v))
			cell := hull.Lo
			if g.Float64() < wild {
				cell = ground.Any
			} else if row > 0 {
				cell += g.Int64N(hull.Hi - hull.Lo + 1)
			}
			t.Cells = append(t.Cells, cell)
		}
	}
	return g.InTable(t, g.xs(vars)...)
}

// kTree visits the edges of a random k-tree on all the variables.
func (g *maker) kTree(k int, edge func(u, v int)) {
	name := g.Perm(len(g.p.Vars))
	cliques := [][]int{name[:k]}
	for i, v := range name {
		clique := name[:i]
		if i >= k {
			clique = cliques[g.IntN(len(cliques))]
			for out := range clique {
				cliques = append(cliques, append(slices.Delete(slices.Clone(clique), out, out+1), v))
			}
		}
		for _, u := range clique {
			edge(u, v)
		}
	}
}

func grid(rows, cols int, colours int64) *ground.Problem {
	g := newMaker(0, rows*cols, ground.Between(1, colours))
	for v := range rows * cols {
		if v%cols > 0 {
			g.differ(v-1, v)
		}
		if v >= cols {
			g.differ(v-cols, v)
		}
	}
	return &g.p
}

// randomObjective gives every other problem terms on single variables and on the scopes of some constraints.
func (g *maker) randomObjective() {
	if g.IntN(2) == 0 {
		return
	}
	var terms []*ground.Expr
	for v := range g.p.Vars {
		terms = append(terms, g.Scale(g.Int64N(7)-3, g.x(v)))
	}
	for _, c := range g.p.Constraints {
		if len(c.Scope) > 1 && g.IntN(2) == 0 {
			terms = append(terms, g.Abs(g.Sub(g.x(int(c.Scope[0])), g.x(int(c.Scope[1])))))
		}
	}
	g.p.Objective = g.Objective(g.Sum(0, terms...), g.IntN(2) == 0)
}

// wideNumber returns an expression of nearly all the variables.
func (g *maker) wideNumber() *ground.Expr {
	vars := g.Perm(len(g.p.Vars))
	terms := g.xs(vars)
	for i, term := range terms {
		switch g.IntN(5) {
		case 0:
			terms[i] = g.Scale(g.Int64N(9)-4, term)
		case 1:
			terms[i] = g.Binary(ground.OpLt, term, g.x(g.IntN(len(vars))))
		}
	}
	switch g.IntN(7) {
	case 0:
		return g.Extreme(ground.OpMin+ground.Op(g.IntN(2)), terms...)
	case 1:
		return g.Element(terms[0], g.Int64N(3)-1, g.List(terms[1:]...))
	case 2:
		return g.Binary(ground.OpMul+ground.Op(g.IntN(3)), g.Sum(1, terms[1:]...), terms[0])
	case 3:
		// No chain of totals can hold these.
		for i := range terms {
			terms[i] = g.Scale(1<<(5*i), terms[i])
		}
	}
	return g.Sum(g.Int64N(5), terms...)
}

// wideTruth returns a constraint on nearly all the variables.
func (g *maker) wideTruth() *ground.Expr {
	vars := g.Perm(len(g.p.Vars))
	switch g.IntN(8) {
	case 0:
		return g.table(vars, 1+g.IntN(40), 0.7)
	case 1:
		return g.Not(g.table(vars, 1+g.IntN(40), 0.6*float64(g.IntN(2))))
	case 2:
		tests := g.xs(vars)
		for i := range tests {
			tests[i] = g.Binary(ground.OpEq, tests[i], g.Const(g.Int64N(2)))
		}
		return g.Or(tests...)
	case 3:
		all := g.xs(vars)
		for i := range all {
			all[i] = g.Sum(int64(i), all[i])
		}
		if g.IntN(2) == 0 {
			return g.Not(g.AllDifferent(all...))
		}
		return g.AllDifferent(all...)
	case 4:
		return g.InSet(g.wideNumber(), ground.DomainOf(g.Int64N(9)-2, g.Int64N(9), 1))
	case 5:
		return g.InTable(&ground.Table{Arity: 2, Cells: []int64{0, ground.Any, 1, 1, 3, 2, 4, 0}}, g.wideNumber(), g.x(vars[0]))
	}
	sides := []*ground.Expr{g.wideNumber(), g.Const(g.Int64N(12) - 3)}
	first := g.IntN(2)
	return g.Binary(ground.OpEq+ground.Op(g.IntN(4)), sides[first], sides[1-first])
}
