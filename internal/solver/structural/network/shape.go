package network

import (
	"math"
	"sync/atomic"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/structural/narrow"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A memo keeps the first result that is worked out in full. It holds no lock
// meanwhile, since the work may be in a task that is paused or never resumed.
type memo[T any] struct{ atomic.Pointer[T] }

func (c *memo[T]) get(m *work.Meter, compute func() (*T, error)) (*T, error) {
	if known := c.Load(); known != nil {
		return known, nil
	}
	result, err := compute()
	if err == nil {
		err = m.Err()
	}
	if err != nil {
		return nil, err
	}
	c.CompareAndSwap(nil, result)
	return c.Load(), nil
}

// A Source is a finite problem, with what has been worked out about it so far. It is safe for concurrent use.
type Source struct {
	Problem *ground.Problem

	plain, weighted memo[Shape]
}

// Shape returns the problem as the methods see it for a question. Only solving looks at the objective.
// The memory allowed at the first call holds for all that is shared.
func (s *Source) Shape(m *work.Meter, question engine.Question, memory int64) (*Shape, error) {
	p, known := *s.Problem, &s.weighted
	if question != engine.Solving || p.Objective == nil {
		p.Objective, known = nil, &s.plain
	}
	return known.get(m, func() (_ *Shape, err error) {
		shape := &Shape{Declared: len(p.Vars), ledger: relation.Ledger{Allowed: memory}}
		if shape.Problem, err = narrow.Problem(m, &p, &shape.ledger); err != nil {
			return nil, err
		}
		shape.Sizes, shape.Bits = make([]float64, len(shape.Problem.Vars)), make([]float64, len(shape.Problem.Vars))
		for v, variable := range shape.Problem.Vars {
			shape.Sizes[v] = max(float64(variable.Domain.Size()), 1)
			shape.Bits[v] = math.Log2(shape.Sizes[v])
		}
		m.Spend(int64(2 * len(shape.Sizes)))
		return shape, nil
	})
}

// A Shape is a problem with its wide constraints narrowed, and its graphs, each found when first needed.
type Shape struct {
	Problem  *ground.Problem
	Declared int       // the variables before the helpers
	Sizes    []float64 // by variable: its number of values, and at least 1
	Bits     []float64 // log2 of those

	ledger     relation.Ledger
	hypergraph memo[graph.Hypergraph]
	forest     memo[bool]
	primal     memo[graph.Graph]
	tabulated  memo[tabulated]
	densities  memo[densities]
	ordering   memo[Ordering]
}

// Size returns the number of values of v.
func (s *Shape) Size(v ground.VarID) float64 { return s.Sizes[v] }

// Hypergraph returns a hyperedge for each constraint and then for each term.
func (s *Shape) Hypergraph(m *work.Meter) (*graph.Hypergraph, error) {
	return s.hypergraph.get(m, func() (*graph.Hypergraph, error) {
		h := &graph.Hypergraph{Nodes: len(s.Problem.Vars)}
		for i := range s.Problem.Constraints {
			graph.AddEdge(h, s.Problem.Constraints[i].Scope)
		}
		for _, term := range s.Problem.Terms() {
			graph.AddEdge(h, term.Scope)
		}
		m.Spend(int64(h.Edges.Size()))
		return h, nil
	})
}

// Graph returns the primal graph.
func (s *Shape) Graph(m *work.Meter) (*graph.Graph, error) {
	return s.primal.get(m, func() (*graph.Graph, error) {
		h, err := s.Hypergraph(m)
		if err != nil {
			return nil, err
		}
		return h.Primal(m)
	})
}

// IsForest reports whether the primal graph has no cycle.
func (s *Shape) IsForest(m *work.Meter) (bool, error) {
	forest, err := s.forest.get(m, func() (*bool, error) {
		// Joining the ends of each edge settles it without a graph, unless two of them might be the same edge.
		pieces, wide, closed := graph.NewSets(len(s.Sizes)), false, false
		add := func(scope []ground.VarID) {
			wide = wide || len(scope) > 2
			closed = closed || len(scope) == 2 && !pieces.Join(int32(scope[0]), int32(scope[1]))
		}
		for i := range s.Problem.Constraints {
			add(s.Problem.Constraints[i].Scope)
		}
		for _, term := range s.Problem.Terms() {
			add(term.Scope)
		}
		m.Spend(int64(2 * len(s.Problem.Constraints)))
		if wide || !closed {
			return new(!wide), nil
		}
		g, err := s.Graph(m)
		return new(err == nil && g.Edges() < int64(g.Len()) && g.Forest()), err
	})
	return err == nil && *forest, err
}

type tabulated struct {
	*Network
	ledger relation.Ledger
}

// network returns the problem's relations, and a ledger that has been charged for them.
func (s *Shape) network(m *work.Meter) (*Network, relation.Ledger, error) {
	t, err := s.tabulated.get(m, func() (t *tabulated, err error) {
		t = &tabulated{ledger: s.ledger}
		t.Network, err = build(m, s.Problem, &t.ledger)
		return t, err
	})
	if err != nil {
		return nil, relation.Ledger{}, err
	}
	return t.Network, t.ledger, nil
}

// VarIDs returns nodes of the graph as variables.
func VarIDs(nodes []int32) []ground.VarID {
	vars := make([]ground.VarID, len(nodes))
	for i, node := range nodes {
		vars[i] = ground.VarID(node)
	}
	return vars
}

// BitsOf returns log2 of the number of labellings of the variables.
func (s *Shape) BitsOf(vars []ground.VarID) (bits float64) {
	for _, v := range vars {
		bits += s.Bits[v]
	}
	return bits
}
