package network

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/graph/heap"
	"github.com/cspc-lang/cspc/internal/graph/order"
	"github.com/cspc-lang/cspc/internal/graph/treewidth"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// An Ordering is the best elimination found for a shape so far.
type Ordering struct {
	*graph.Elimination
	Perfect bool // it adds no edge, so none is better
	KTree   bool // the graph is exactly a k-tree, where k is the Width

	Cliques  []Block // the maximal cliques of the induced graph
	Forecast Forecast

	effort int64 // spent on improving it
	worth  int64 // the most that should be
}

// A Block is variables that are labelled together. Blocks form a forest, and are listed parents first.
type Block struct {
	Vars      []ground.VarID
	Separator []ground.VarID // in labelling order: those above it that it, or a block below it, is constrained with
	Parent    int32          // -1 for a root
}

// Ordering returns the best ordering so far, or finds one quickly.
func (s *Shape) Ordering(m *work.Meter) (*Ordering, error) {
	return s.ordering.get(m, func() (*Ordering, error) {
		g, err := s.Graph(m)
		if err != nil {
			return nil, err
		}
		return s.withForecast(m, g, order.Find(m, g, order.Options{Weights: s.Bits}))
	})
}

func (s *Shape) withForecast(m *work.Meter, g *graph.Graph, e *graph.Elimination) (o *Ordering, err error) {
	if m.Err() != nil {
		return nil, m.Err()
	}
	o = &Ordering{Elimination: e, Perfect: e.Edges() == g.Edges()}
	o.KTree = o.Perfect && g.Edges() == graph.KTreeEdges(g.Len(), e.Width)
	if o.Cliques, err = s.Blocks(m, o, o.Extends); err != nil {
		return nil, err
	}
	if o.Forecast, err = s.Forecast(m, o, o.Cliques); err != nil {
		return nil, err
	}
	// A small graph has few orderings worth trying, and none would bring some forecasts within reach.
	const perEdge, hopeless = 2500, 1e16
	if !o.Perfect && o.Forecast.Work < hopeless {
		o.worth = min(perEdge*g.Size(), 2*work.Second)
	}
	return o, nil
}

// Improvable reports whether more work might be well spent on the ordering.
func (o *Ordering) Improvable() bool { return o.effort < o.worth }

// Refine spends about so much work on finding a better ordering.
func (s *Shape) Refine(m *work.Meter, budget int64) (*Ordering, error) {
	best, err := s.Ordering(m)
	if err != nil || !best.Improvable() {
		return best, err
	}
	g, next := s.primal.Load(), *best
	var e *graph.Elimination
	switch {
	case best.effort == 0 && g.Plain():
		m.Within(budget, func(m *work.Meter) {
			// A sweep from one node ends on a whole side, which makes a better start.
			out := closeSweep(m, g, best.Order[g.Len()-1:])
			e, _ = g.Eliminate(m, closeSweep(m, g, out[:best.Width]))
		})
	case slices.Min(s.Bits) >= slices.Max(s.Bits)*3/4:
		e = treewidth.Improve(m, g, treewidth.Bounds{Best: best.Elimination}, budget).Best
	default:
		e = order.Find(m, g, order.Options{Weights: s.Bits, Budget: budget})
	}
	if e != nil && e != best.Elimination && e.Width <= 2*best.Width {
		candidate, err := s.withForecast(m, g, e)
		if err != nil {
			return nil, err
		}
		if candidate.Forecast.Work < best.Forecast.Work {
			next = *candidate
		}
	}
	next.effort = best.effort + budget
	s.ordering.Store(&next)
	return &next, m.Err()
}

// closeSweep eliminates next, from the start onward, the node with the most neighbours gone, and of those the one
// that has waited longest. The width is seldom the least, but the separators hang together, so that their own
// constraints thin the tables: a grid is crossed by straight lines, where the diagonals would allow every labelling.
func closeSweep(m *work.Meter, g *graph.Graph, start []int32) []int32 {
	n := g.Len()
	waiting, gone, since := heap.New(n), make([]int64, n), make([]int64, n)
	for v := range int32(n) {
		waiting.Set(v, 1)
	}
	for i, v := range start {
		gone[v], since[v] = int64(n), int64(i)
		waiting.Set(v, since[v]-gone[v]*int64(n))
	}
	ordering := make([]int32, n)
	for at := range ordering {
		v := waiting.Pop()
		ordering[n-1-at] = v
		for _, u := range g.Listed(v) {
			if waiting.Has(u) {
				gone[u]++
				if gone[u] == 1 {
					since[u] = int64(at)
				}
				waiting.Set(u, since[u]-gone[u]*int64(n))
			}
		}
		if !m.Spend(int64(10 + 4*g.Degree(v))) {
			return graph.Identity(n)
		}
	}
	return ordering
}

// Settled returns an ordering on which work has been spent in proportion to what eliminating along it would cost.
func (s *Shape) Settled(m *work.Meter) (*Ordering, error) {
	const share, mostEffort = 1.0 / 6, work.Second / 2
	o, err := s.Ordering(m)
	for err == nil && o.Improvable() {
		budget := max(o.effort, work.Millisecond+100*s.primal.Load().Size())
		if float64(o.effort+budget) > min(share*o.Forecast.Work, float64(mostEffort)) {
			break
		}
		o, err = s.Refine(m, budget)
	}
	return o, err
}

// Extends reports whether v is joined to all of a block and its separator, so that together they are one clique.
func (o *Ordering) Extends(v ground.VarID, block *Block) bool {
	return len(o.Earlier[v]) == len(block.Separator)+len(block.Vars)
}

// Blocks cuts the ordering's pseudo-tree into paths. A variable goes into its parent's block
// if the parent is the last there so far and joins says so.
func (s *Shape) Blocks(m *work.Meter, o *Ordering, joins func(v ground.VarID, block *Block) bool) ([]Block, error) {
	var (
		blocks  = make([]Block, 0, len(o.Order))
		blockOf = make([]int32, len(o.Order))
		vars    slab.Of[ground.VarID]
		ledger  = s.ledger
	)
	for _, node := range o.Order {
		v, parent := ground.VarID(node), int32(-1)
		if above := o.Parent(node); above != graph.None {
			parent = blockOf[above]
			if block := &blocks[parent]; block.Vars[len(block.Vars)-1] == ground.VarID(above) && joins(v, block) {
				block.Vars, blockOf[v] = append(block.Vars, v), parent
				continue
			}
		}
		earlier := o.Earlier[v]
		if err := ledger.Take(4 * float64(len(earlier))); err != nil {
			return nil, err
		}
		if !m.Spend(int64(4 + len(earlier)/4)) {
			return nil, m.Err()
		}
		block := Block{Vars: append(vars.Make(1)[:0], v), Separator: vars.Make(len(earlier)), Parent: parent}
		for i, u := range earlier {
			block.Separator[i] = ground.VarID(u)
		}
		blockOf[v], blocks = int32(len(blocks)), append(blocks, block)
	}
	return blocks, nil
}
