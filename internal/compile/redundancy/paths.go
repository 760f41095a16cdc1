package redundancy

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/util/work"
)

const (
	mostValues     = 512 // in a domain that is worth tabulating
	mostNeighbours = 16  // of a variable, that are asked whether they support a value
	tableMemory    = 64 << 20
)

// paths is the graph of a problem's constraints on one or two variables. Relations are tabulated
// only when a proof asks for them, and most attempts end at the first forbidden pair.
type paths struct {
	problem   *ground.Problem
	dropped   []bool
	edges     []edge
	sides     [][]side // by variable, ascending by the other end
	unary     map[ground.VarID][]int32
	tabulator *relation.Tabulator
	allowed   map[ground.VarID]relation.Bits // by the unary constraints that remain

}

// An edge is all the constraints on one pair of variables, x < y.
type edge struct {
	x, y        ground.VarID
	constraints []int32
	matrix      *relation.Matrix // of those that remain; nil if there are none, or it cannot be had
	current     bool
}

type side struct {
	other ground.VarID
	edge  int32
}

func newPaths(p *ground.Problem) *paths {
	g := &paths{
		problem: p, dropped: make([]bool, len(p.Constraints)), sides: make([][]side, len(p.Vars)),
		unary: map[ground.VarID][]int32{}, allowed: map[ground.VarID]relation.Bits{},
		tabulator: relation.NewTabulator(&relation.Ledger{Allowed: tableMemory}),
	}
	var binary []int32
	for i, c := range p.Constraints {
		switch len(c.Scope) {
		case 1:
			g.unary[c.Scope[0]] = append(g.unary[c.Scope[0]], int32(i))
		case 2:
			binary = append(binary, int32(i))
		}
	}
	binary = g.sortedBy(0, g.sortedBy(1, binary))
	degree := make([]int32, len(p.Vars))
	g.edges = make([]edge, 0, len(binary))
	for i, c := range binary {
		x, y := p.Constraints[c].Scope[0], p.Constraints[c].Scope[1]
		if last := len(g.edges) - 1; last >= 0 && g.edges[last].x == x && g.edges[last].y == y {
			g.edges[last].constraints = binary[i-len(g.edges[last].constraints) : i+1]
			continue
		}
		g.edges = append(g.edges, edge{x: x, y: y, constraints: binary[i : i+1]})
		degree[x]++
		degree[y]++
	}
	free := make([]side, 2*len(g.edges))
	for v, size := range degree {
		g.sides[v], free = free[:0:size], free[size:]
	}
	for i, e := range g.edges {
		g.sides[e.x], g.sides[e.y] = append(g.sides[e.x], side{e.y, int32(i)}), append(g.sides[e.y], side{e.x, int32(i)})
	}
	return g
}

// sortedBy is a stable counting sort of constraints by one place of their scopes.
func (g *paths) sortedBy(place int, constraints []int32) []int32 {
	byVariable := graph.Group(len(g.problem.Vars), func(add func(v, c int32)) {
		for _, c := range constraints {
			add(int32(g.problem.Constraints[c].Scope[place]), c)
		}
	})
	return byVariable.Items()
}

// between returns the edge that joins two variables, or nil.
func (g *paths) between(x, y ground.VarID) *edge {
	at, found := slices.BinarySearchFunc(g.sides[x], y, func(s side, y ground.VarID) int { return cmp.Compare(s.other, y) })
	if !found {
		return nil
	}
	return &g.edges[g.sides[x][at].edge]
}

// corners returns the variables that are joined to both x and y.
func (g *paths) corners(m *work.Meter, x, y ground.VarID) (corners []ground.VarID) {
	if len(g.sides[x]) > len(g.sides[y]) {
		x, y = y, x
	}
	m.Spend(3 * int64(len(g.sides[x])))
	for _, s := range g.sides[x] {
		if g.between(y, s.other) != nil {
			corners = append(corners, s.other)
		}
	}
	return corners
}

func (g *paths) setDropped(constraints []int32, dropped bool) {
	for _, c := range constraints {
		switch g.dropped[c] = dropped; len(g.problem.Constraints[c].Scope) {
		case 1:
			delete(g.allowed, g.problem.Constraints[c].Scope[0])
		case 2:
			g.between(g.problem.Constraints[c].Scope[0], g.problem.Constraints[c].Scope[1]).current = false
		}
	}
}

// values returns nil for a domain that is too large.
func (g *paths) values(v ground.VarID) *relation.Values {
	domain := g.problem.Vars[v].Domain
	if len(domain) == 0 || domain.Size() > mostValues {
		return nil
	}
	values, _ := g.tabulator.Values(domain)
	return values
}

// tabulate returns a binary constraint's relation, or nil if it cannot be had.
func (g *paths) tabulate(m *work.Meter, constraint int32) *relation.Matrix {
	c := g.problem.Constraints[constraint]
	xValues, yValues := g.values(c.Scope[0]), g.values(c.Scope[1])
	if xValues == nil || yValues == nil || !m.Spend(20) {
		return nil
	}
	matrix, err := g.tabulator.Matrix(m, c.Expr, c.Scope[0], c.Scope[1], xValues, yValues)
	if err != nil {
		return nil
	}
	return matrix
}

// relation returns what the remaining constraints allow of two variables, with a row for each value of the first.
func (g *paths) relation(m *work.Meter, from, to ground.VarID) *relation.Matrix {
	e := g.between(from, to)
	if !e.current {
		e.matrix, e.current = nil, true
		for _, c := range e.constraints {
			if !m.Spend(1) || g.dropped[c] {
				continue
			}
			if next := g.tabulate(m, c); e.matrix == nil {
				e.matrix = next
			} else if next != nil {
				e.matrix = e.matrix.Intersection(next)
				m.Spend(int64(len(next.Words)))
			}
		}
	}
	if e.matrix == nil || from == e.x {
		return e.matrix
	}
	return e.matrix.Transposed()
}

// labels returns the values of a variable, which has been tabulated, that its unary constraints allow.
func (g *paths) labels(m *work.Meter, v ground.VarID) relation.Bits {
	if labels, known := g.allowed[v]; known {
		return labels
	}
	values := g.values(v)
	labels := make(relation.Bits, relation.Words(values.Len()))
	labels.Fill(values.Len())
	for _, c := range g.unary[v] {
		if m.Spend(1) && !g.dropped[c] {
			g.tabulator.Each(m, g.problem.Constraints[c].Expr, []ground.VarID{v}, []*relation.Values{values}, func(at []int32, holds int64) bool {
				if holds == 0 {
					labels.Remove(at[0])
				}
				return true
			})
		}
	}
	g.allowed[v] = labels
	return labels
}
