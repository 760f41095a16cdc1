package blocks

import (
	"hash/maphash"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
)

// What counts as falling into many parts.
const (
	fewestVariables = 9
	fewestBlocks    = 3
	mostLinking     = 0.6  // of the weight of all edges
	mostShared      = 0.35 // of the variables
	mostInOneBlock  = 0.5  // of the variables
)

// A hypergraph has a component's variables as its nodes, and an edge for each scope of several variables.
type hypergraph struct {
	graph.Hypergraph
	weights []float64 // by edge; they add up to 1
	origins []int32   // by edge: a constraint, or the complement of an objective term
}

const (
	// A scope counts once however many constraints are on it. Short ones are compared only with the one before.
	longScope = 8
	// Of two edges of one size, the one with the simpler expression makes the better link: a count, rather than a knapsack.
	weightPerNode = 1.0 / 64
)

// newHypergraph takes node[v] to be v's place in c.Vars. If that is nil, c has all the variables.
func newHypergraph(p *ground.Problem, c ground.Component, node []int32) *hypergraph {
	h := &hypergraph{Hypergraph: graph.Hypergraph{Nodes: len(c.Vars)}}
	var edge []int32
	var last []ground.VarID
	var total float64
	seed, seen := maphash.MakeSeed(), map[uint64]bool{}
	add := func(e *ground.Expr, scope []ground.VarID, origin int32) {
		if len(scope) < 2 || slices.Equal(scope, last) {
			return
		}
		last = scope
		if len(scope) >= longScope {
			hash := hashOf(seed, scope)
			if seen[hash] {
				return
			}
			seen[hash] = true
		}
		edge = edge[:0]
		for _, v := range scope {
			if node != nil {
				v = ground.VarID(node[v])
			}
			edge = append(edge, int32(v))
		}
		weight := float64(len(scope)) + weightPerNode*float64(min(int(e.Size), longScope*len(scope)))
		h.Edges.Add(edge...)
		h.weights, h.origins, total = append(h.weights, weight), append(h.origins, origin), total+weight
	}
	for _, i := range c.Constraints {
		add(p.Constraints[i].Expr, p.Constraints[i].Scope, i)
	}
	for _, i := range c.Terms {
		add(p.Objective.Terms[i].Expr, p.Objective.Terms[i].Scope, ^i)
	}
	for e := range h.weights {
		h.weights[e] /= total
	}
	return h
}

func hashOf(seed maphash.Seed, scope []ground.VarID) (hash uint64) {
	for _, v := range scope {
		hash = maphash.Comparable(seed, hash+uint64(v))
	}
	return hash
}

// A candidate is a labelling of the nodes with blocks, and how good that is.
type candidate struct {
	label           []int32
	blocks          int
	largest, shared int // nodes
	linkingEdges    int
	linking         float64 // their weight
}

// judge measures a labelling, whose labels are below the number of nodes. A node alone under its label becomes Shared.
func (h *hypergraph) judge(label []int32) candidate {
	c := candidate{label: label}
	sizes := make([]int, h.Nodes)
	for _, l := range label {
		if l != Shared {
			sizes[l]++
		}
	}
	for v, l := range label {
		if l == Shared || sizes[l] == 1 {
			label[v] = Shared
			c.shared++
		}
	}
	for _, size := range sizes {
		if size > 1 {
			c.blocks, c.largest = c.blocks+1, max(c.largest, size)
		}
	}
	for e, weight := range h.weights {
		if crosses(label, h.Edges.At(int32(e))) {
			c.linking += weight
			c.linkingEdges++
		}
	}
	return c
}

func (c *candidate) acceptable() bool {
	n := float64(len(c.label))
	return c.blocks >= fewestBlocks && c.linking <= mostLinking && float64(c.shared) <= mostShared*n && float64(c.largest) <= mostInOneBlock*n
}

// cost is lower the less there is to link, and the more even the blocks are.
func (c *candidate) cost() float64 {
	return c.linking + max(float64(c.largest)/float64(len(c.label))-1/float64(c.blocks), 0)
}
