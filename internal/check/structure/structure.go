// Package structure measures the shape of a problem, one component at a time, and says in words what it found.
package structure

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Options say how much to find out.
type Options struct {
	// Effort multiplies the work on treewidth and cutset bounds. 0 stands for 1.
	Effort int
	// Quick asks for a first answer, at a small fraction of that work. Its bounds are as true, but may be wider,
	// and a very dense component may not be recognised as Chordal.
	Quick bool
	// Details adds the measures that only a full report shows.
	Details bool
}

// The work on each of the two bounds, shared between the components that need it.
const (
	quickBudget  = 8 * work.Millisecond
	widthBudget  = 400 * work.Millisecond
	cutsetBudget = 80 * work.Millisecond
)

func (o Options) budget(full int64) int64 {
	if o.Quick {
		return quickBudget
	}
	return full * min(max(int64(o.Effort), 1), work.Unlimited/2/full)
}

// Hypergraph returns a node for each variable, and a hyperedge for each constraint and then for each term of each objective.
func Hypergraph(p *ground.Problem) *graph.Hypergraph {
	h := &graph.Hypergraph{Nodes: len(p.Vars)}
	for i := range p.Constraints {
		graph.AddEdge(h, p.Constraints[i].Scope)
	}
	for _, term := range p.Unranked().Terms() {
		graph.AddEdge(h, term.Scope)
	}
	return h
}

// Incidence returns each variable's constraints, ascending.
func Incidence(p *ground.Problem) graph.Lists {
	return graph.Group(len(p.Vars), func(add func(v, constraint int32)) {
		for i := range p.Constraints {
			for _, v := range p.Constraints[i].Scope {
				add(int32(v), int32(i))
			}
		}
	})
}

// Analyze measures a problem. If m stops it returns the error, and with it the report so far, unless the exact
// measures are still missing. In such a report the bounds hold, but may be wide.
func Analyze(m *work.Meter, p *ground.Problem, options Options) (*Report, error) {
	p = p.Unranked()
	h := Hypergraph(p)
	if !m.Spend(int64(h.Edges.Size())) {
		return nil, m.Err()
	}
	parts := h.Components()
	r := &Report{Components: make([]Component, len(parts)), problem: p}
	var known catalogue
	vars := make([]ground.VarID, 0, len(p.Vars))
	for i := range parts {
		part := &parts[i]
		shape, err := known.shapeOf(m, &part.Hypergraph, options)
		if err != nil {
			return nil, err
		}
		first := len(vars)
		for _, v := range part.NodeNames {
			vars = append(vars, ground.VarID(v))
		}
		c := &r.Components[i]
		c.Shape, c.Vars = shape, slices.Clip(vars[first:])
		terms, _ := slices.BinarySearch(part.EdgeNames, int32(len(p.Constraints)))
		c.Constraints, c.Terms = part.EdgeNames[:terms], part.EdgeNames[terms:]
		for at := range c.Terms {
			c.Terms[at] -= int32(len(p.Constraints))
		}
		c.Temporal = p.Temporal(c.Component)
		if h := chainedHypergraph(p, c.Component); h != nil {
			if c.chained, err = known.shapeOf(m, h, options); err != nil {
				return nil, err
			}
		}
		if !m.Spend(int64(part.Edges.Size() + part.Nodes)) {
			return nil, m.Err()
		}
	}
	known.guess(m, options.Quick)
	known.narrowWidths(m, options.budget(widthBudget))
	known.narrowCutsets(m, options.budget(cutsetBudget))
	r.sumUp()
	return r, m.Err()
}
