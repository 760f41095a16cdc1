package structure

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/graph/cutset"
	"github.com/cspc-lang/cspc/internal/graph/order"
	"github.com/cspc-lang/cspc/internal/graph/treewidth"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Shape is what is known of a connected hypergraph. Components that a loop made alike share one.
type Shape struct {
	Measures
	graph       *graph.Graph
	elimination *graph.Elimination
	cut         []int32
	ordering    []int32
}

// A catalogue holds the distinct shapes of a problem.
type catalogue struct {
	shapes []*Shape
	byKey  map[string]*Shape
	key    []byte
}

// Components larger than this are too few for sharing to matter.
const largestShared = 1 << 16

func (c *catalogue) shapeOf(m *work.Meter, h *graph.Hypergraph, options Options) (*Shape, error) {
	shared := h.Edges.Size() <= largestShared
	if shared {
		c.key = c.key[:0]
		for e := range int32(h.Edges.Len()) {
			if edge := h.Edges.At(e); len(edge) > 1 {
				for _, v := range edge {
					c.key = binary.AppendUvarint(c.key, uint64(v)+1)
				}
				c.key = append(c.key, 0)
			}
		}
		if shape := c.byKey[string(c.key)]; shape != nil {
			return shape, nil
		}
	}
	shape, err := newShape(m, h, options)
	if err != nil {
		return nil, err
	}
	c.shapes = append(c.shapes, shape)
	if shared {
		if c.byKey == nil {
			c.byKey = map[string]*Shape{}
		}
		c.byKey[string(c.key)] = shape
	}
	return shape, nil
}

// newShape takes the exact measures, and gives the bounds their first values.
func newShape(m *work.Meter, h *graph.Hypergraph, options Options) (*Shape, error) {
	g, err := h.Primal(m)
	if err != nil {
		return nil, err
	}
	s := &Shape{graph: g, Measures: Measures{Edges: g.Edges(), Tree: g.Edges() < int64(g.Len()), KTree: NoKTree}}
	allowance := work.Unlimited
	if options.Quick && !options.Details {
		allowance = quickBudget + 100*g.Size()
	}
	m.Within(allowance, func(m *work.Meter) {
		s.elimination, _ = g.Perfect(m)
		s.Chordal = s.elimination != nil
		if !s.Chordal {
			s.Width, s.ordering, _ = g.MinWidth(m)
		}
	})
	if m.Err() != nil {
		return nil, m.Err()
	}
	if s.Chordal {
		err = s.measureChordal(m, h)
	} else {
		s.setElimination(max(s.Width, h.Rank()-1, 2), graph.OneBag(g.Len()))
	}
	if err == nil && options.Details {
		err = s.addDetails(m, h)
	}
	if !s.Tree {
		s.setCutset(max(s.Treewidth.Lower-1, 1), graph.Identity(g.Len())[2:])
	}
	return s, cmp.Or(err, m.Err())
}

func (s *Shape) measureChordal(m *work.Meter, h *graph.Hypergraph) (err error) {
	e := s.elimination
	s.Treewidth, s.ordering = Bounds{e.Width, e.Width}, e.Order
	s.Width = e.Width
	if s.Edges == graph.KTreeEdges(h.Nodes, e.Width) {
		s.KTree = e.Width
	}
	// An acyclic hypergraph has its largest clique as a hyperedge.
	s.Acyclic = s.Tree
	if !s.Tree && h.Rank() == e.Width+1 {
		var tree *graph.JoinTree
		tree, err = h.JoinTree(m)
		s.Acyclic = tree != nil
	}
	s.Conformal = s.Acyclic
	return err
}

func (s *Shape) addDetails(m *work.Meter, h *graph.Hypergraph) error {
	if !s.Chordal {
		var err error
		if s.Conformal, err = h.Conformal(m, s.ordering); err != nil {
			return err
		}
	}
	widths, err := s.graph.JWidths(m, s.ordering, len(s.JWidth), s.Width)
	copy(s.JWidth[:], widths)
	return err
}

func (s *Shape) setElimination(lower int, e *graph.Elimination) {
	s.elimination, s.Treewidth = e, Bounds{lower, e.Width}
}

func (s *Shape) setCutset(lower int, cut []int32) {
	s.cut, s.Cutset = cut, Bounds{lower, len(cut)}
}

// guess gives each shape a first decomposition and cutset, before anything long begins that may be cut short.
func (c *catalogue) guess(m *work.Meter, hurried bool) {
	for _, s := range c.shapes {
		if !s.Treewidth.Exact() && m.Err() == nil {
			s.setElimination(s.Treewidth.Lower, order.Find(m, s.graph, order.Options{Hurried: hurried}))
		}
		if !s.Cutset.Exact() && m.Err() == nil {
			s.setCutset(s.Cutset.Lower, cutset.Greedy(m, s.graph, nil))
		}
	}
}

func (c *catalogue) narrowWidths(m *work.Meter, budget int64) {
	c.share(m, budget, func(s *Shape) Bounds { return s.Treewidth }, func(s *Shape, budget int64) {
		found := treewidth.Improve(m, s.graph, treewidth.Bounds{Lower: s.Treewidth.Lower, Best: s.elimination}, budget)
		s.setElimination(found.Lower, found.Best)
		// A forest has treewidth 1, and each node put back adds one at most.
		s.Cutset.Lower = max(s.Cutset.Lower, found.Lower-1)
	})
}

func (c *catalogue) narrowCutsets(m *work.Meter, budget int64) {
	c.share(m, budget, func(s *Shape) Bounds { return s.Cutset }, func(s *Shape, budget int64) {
		found := cutset.Improve(m, s.graph, cutset.Bounds{Lower: s.Cutset.Lower, Best: s.cut}, budget)
		s.setCutset(found.Lower, found.Best)
	})
}

// A shape of fewer nodes than this gets only a part of the budget, since its search soon has nothing more to find.
const fullSize = 100

// share divides a budget between the shapes whose bounds are still apart. The small ones go first,
// since they tend to leave most of their share to the rest.
func (c *catalogue) share(m *work.Meter, budget int64, bounds func(*Shape) Bounds, narrow func(*Shape, int64)) {
	open := slices.DeleteFunc(slices.Clone(c.shapes), func(s *Shape) bool { return bounds(s).Exact() })
	slices.SortStableFunc(open, func(a, b *Shape) int { return cmp.Compare(a.Edges, b.Edges) })
	end := m.Used() + budget
	for i, s := range open {
		if m.Err() == nil {
			deserved := max(quickBudget, budget/fullSize/fullSize*int64(min(s.graph.Len()*s.graph.Len(), fullSize*fullSize)))
			narrow(s, min(deserved, max(end-m.Used(), 0)/int64(len(open)-i)))
		}
	}
}
