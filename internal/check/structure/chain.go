package structure

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
)

// isChain reports whether a constraint is a `regular` that its states would take apart.
func isChain(c *ground.Constraint) bool { return len(c.Scope) > 2 && c.Expr.Op == ground.OpRegular }

// chainedHypergraph returns a component with each `regular` as the methods read it: a node for the state between
// each two items, and an edge for each item with the states around it. It is nil if the component has none.
func chainedHypergraph(p *ground.Problem, c ground.Component) *graph.Hypergraph {
	if !slices.ContainsFunc(c.Constraints, func(at int32) bool { return isChain(&p.Constraints[at]) }) {
		return nil
	}
	h := &graph.Hypergraph{Nodes: len(c.Vars)}
	add := func(scope []ground.VarID, states ...int32) {
		var edge []int32
		for _, v := range scope {
			node, _ := slices.BinarySearch(c.Vars, v)
			edge = append(edge, int32(node))
		}
		h.Edges.Add(append(edge, states...)...)
	}
	for _, at := range c.Constraints {
		constraint := &p.Constraints[at]
		if !isChain(constraint) {
			add(constraint.Scope)
			continue
		}
		for i, item := range constraint.Expr.Args {
			var states []int32
			if i > 0 {
				states = append(states, int32(h.Nodes-1))
			}
			if i < len(constraint.Expr.Args)-1 {
				states = append(states, int32(h.Nodes))
				h.Nodes++
			}
			add(item.AppendScope(nil), states...)
		}
	}
	for _, at := range c.Terms {
		add(p.Objective.Terms[at].Scope)
	}
	return h
}

// ChainedTreewidth returns the treewidth with each `regular` read as a chain, and whether that is found to be less than as written.
func (c *Component) ChainedTreewidth() (width Bounds, narrower bool) {
	if c.chained == nil || c.chained.Treewidth.Upper >= c.Treewidth.Upper {
		return c.Treewidth, false
	}
	return c.chained.Treewidth, true
}

// ChainedTreewidth is the greatest of the components', and whether any of them is narrower so.
func (r *Report) ChainedTreewidth() (width Bounds, narrower bool) {
	for i := range r.Components {
		own, less := r.Components[i].ChainedTreewidth()
		width, narrower = width.greater(own), narrower || less
	}
	return width, narrower
}

// easyAsChains reports whether the components of a footprint only seem wide, for the chains in them.
func (r *Report) easyAsChains(f *footprint, easy int) bool {
	return !slices.ContainsFunc(f.components, func(i int) bool {
		width, _ := r.Components[i].ChainedTreewidth()
		return width.Upper > easy
	})
}
