package redundancy

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Droppable returns, in ascending order, path-redundant constraints that can all be removed together
// with no change to the solutions, where that splits a component that has a cycle, or leaves it a tree.
// It sets itself a budget in proportion to the problem's size, and if stopped returns what it has proved.
func Droppable(m *work.Meter, p *ground.Problem) (droppable []int32) {
	whole := newForest(len(p.Vars))
	for i := range p.Constraints {
		if !m.Spend(3) {
			return nil
		}
		whole.join(p.Constraints[i].Scope...)
	}
	for _, term := range p.Terms() {
		whole.join(term.Scope...)
	}
	if !slices.Contains(whole.cyclic, true) {
		return nil
	}
	m.Within(20*work.Millisecond+100*int64(len(p.Constraints)), func(m *work.Meter) {
		if m.Spend(10 * int64(len(p.Constraints))) {
			droppable = newPaths(p).simplify(m, whole)
		}
	})
	slices.Sort(droppable)
	return droppable
}

// simplify tries the edges of the components that have cycles, the last first.
func (g *paths) simplify(m *work.Meter, whole *forest) (droppable []int32) {
	kept, pinned := g.fixedPart()
	hopeless := make([]bool, len(g.sides)) // by root in whole: what has to stay already has a cycle
	for v := range g.sides {
		if kept.hasCycle(ground.VarID(v)) {
			hopeless[whole.root(ground.VarID(v))] = true
		}
	}
	values, thoroughUntil := make([]int64, len(g.sides)), m.Used()+work.Millisecond/2
	// Past the first moment, an edge is tabulated only if it may be the way to a tree or to a split. One that
	// plainly forbids something seldom goes except by way of a triangle, and then it splits nothing.
	worthTrying := func(e *edge) bool {
		switch {
		case m.Used() < thoroughUntil:
			return true
		case !hopeless[whole.root(e.x)] && g.corners(m, e.x, e.y) != nil:
			return true
		}
		return (!hopeless[whole.root(e.x)] || kept.root(e.x) != kept.root(e.y)) && !g.plainlyForbids(m, e, values)
	}
	const edgesPerLook = 1 << 12 // the loop outlasts the budget, so it looks at the clock by itself
	var gone []*edge
	for i := len(g.edges) - 1; i >= 0; i-- {
		e := &g.edges[i]
		if i%edgesPerLook == 0 && m.Context().Err() != nil {
			return nil
		}
		if pinned[e] {
			continue
		}
		if m.Err() == nil && whole.hasCycle(e.x) && worthTrying(e) && g.dropEdge(m, e) {
			gone = append(gone, e)
			continue
		}
		kept.join(e.x, e.y)
		if kept.hasCycle(e.x) {
			hopeless[whole.root(e.x)] = true
		}
	}
	for _, e := range gone {
		if kept.root(e.x) != kept.root(e.y) || !kept.hasCycle(e.x) {
			droppable = append(droppable, e.constraints...)
		}
	}
	return droppable
}

// fixedPart returns what no dropping can take from the graph, and the edges that the objective holds in it.
func (g *paths) fixedPart() (*forest, map[*edge]bool) {
	fixed, pinned := newForest(len(g.sides)), map[*edge]bool{}
	for i := range g.problem.Constraints {
		if scope := g.problem.Constraints[i].Scope; len(scope) > 2 {
			fixed.join(scope...)
		}
	}
	for _, term := range g.problem.Terms() {
		fixed.join(term.Scope...)
		if len(term.Scope) == 2 {
			pinned[g.between(term.Scope[0], term.Scope[1])] = true
		}
	}
	return fixed, pinned
}

func (g *paths) dropEdge(m *work.Meter, e *edge) bool {
	g.setDropped(e.constraints, true)
	for _, c := range e.constraints {
		if _, implied := g.imply(m, c); !implied {
			g.setDropped(e.constraints, false)
			return false
		}
	}
	return true
}

// plainlyForbids reports whether an edge has a table with too few rows for every pair,
// or forbids some pair of its variables' least and greatest values. It only guides the effort.
func (g *paths) plainlyForbids(m *work.Meter, e *edge, values []int64) bool {
	xSize, ySize := g.problem.Vars[e.x].Domain.Size(), g.problem.Vars[e.y].Domain.Size()
	if xSize > mostValues || ySize > mostValues {
		return true
	}
	if g.unary[e.x] != nil || g.unary[e.y] != nil {
		return false
	}
	for _, c := range e.constraints {
		switch expr := g.problem.Constraints[c].Expr; {
		case expr.Op == ground.OpInTable && int64(expr.Table.Len()) < xSize*ySize:
			return true
		case expr.Op == ground.OpNot && expr.Args[0].Op == ground.OpInTable && expr.Args[0].Table.Len() > 0:
			return true
		}
	}
	x, y := g.problem.Hull(e.x), g.problem.Hull(e.y)
	for _, pair := range [4][2]int64{{x.Lo, y.Lo}, {x.Hi, y.Lo}, {x.Lo, y.Hi}, {x.Hi, y.Hi}} {
		values[e.x], values[e.y] = pair[0], pair[1]
		for _, c := range e.constraints {
			if expr := g.problem.Constraints[c].Expr; m.Spend(int64(expr.Size)) && !expr.Holds(values) {
				return true
			}
		}
	}
	return false
}

// A forest is sets of variables that notes which have been joined in a cycle.
// A pair that is joined twice counts as a cycle.
type forest struct {
	sets   graph.Sets
	cyclic []bool // by root
}

func newForest(size int) *forest { return &forest{graph.NewSets(size), make([]bool, size)} }

func (f *forest) root(v ground.VarID) int32 { return f.sets.Find(int32(v)) }

func (f *forest) hasCycle(v ground.VarID) bool { return f.cyclic[f.root(v)] }

func (f *forest) join(scope ...ground.VarID) {
	for i := 1; i < len(scope); i++ {
		a, b := f.root(scope[0]), f.root(scope[i])
		apart := f.sets.Join(a, b)
		f.cyclic[f.sets.Find(a)] = f.cyclic[a] || f.cyclic[b] || !apart || len(scope) > 2
	}
}
