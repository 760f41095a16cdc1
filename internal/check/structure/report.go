package structure

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/blocks"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// Bounds are a proven lower and upper bound on a measure.
type Bounds struct {
	Lower, Upper int
}

// Exact reports whether the bounds meet.
func (b Bounds) Exact() bool { return b.Lower == b.Upper }

// String spells the bounds as "4" or "4 to 5".
func (b Bounds) String() string {
	if b.Exact() {
		return wording.Thousands(b.Lower)
	}
	return wording.Thousands(b.Lower) + " to " + wording.Thousands(b.Upper)
}

func (b Bounds) greater(other Bounds) Bounds {
	return Bounds{max(b.Lower, other.Lower), max(b.Upper, other.Upper)}
}

// NoKTree is the KTree of a graph that is not a k-tree.
const NoKTree = -1

// Measures describe a hypergraph and its primal graph.
type Measures struct {
	Edges     int64
	Tree      bool // the primal graph has no cycle
	KTree     int  // k, if the primal graph is exactly a k-tree
	Chordal   bool
	Acyclic   bool // of the hypergraph
	Treewidth Bounds
	Cutset    Bounds

	// These are set only with Options.Details.
	Conformal bool
	Width     int    // the least of any ordering
	JWidth    [3]int // for j = 1, 2, 3, under the Ordering
}

// A Component is a component of the problem with its shape.
type Component struct {
	ground.Component
	*Shape
	Temporal bool

	// These are set only by AnalyzeModel.
	Blocks    *blocks.Description // nil unless it is wide and has some
	Hypertree Bounds              // its generalised hypertree width; zero unless its wide constraints are all tables
	cause     string              // the constraint that makes it wide, in words

	chained *Shape // with each `regular` as a chain; nil if it has none
}

func (c *Component) variables(nodes []int32) []ground.VarID {
	vars := make([]ground.VarID, len(nodes))
	for i, node := range nodes {
		vars[i] = c.Vars[node]
	}
	return vars
}

// CutsetVars returns, ascending, the cycle cutset that proves Cutset.Upper.
func (c *Component) CutsetVars() []ground.VarID {
	vars := c.variables(c.cut)
	slices.Sort(vars)
	return vars
}

// Ordering returns the variables in an ordering of least width. It needs Options.Details.
func (c *Component) Ordering() []ground.VarID { return c.variables(c.ordering) }

// Bags returns the tree decomposition that proves Treewidth.Upper. Each bag is ascending. The first bag is the
// root, and each other's parent is an earlier one. Bags are also called clusters.
func (c *Component) Bags() (bags [][]ground.VarID, parents []int32) {
	d := c.elimination.Decomposition()
	bags = make([][]ground.VarID, len(d.Parent))
	store := make([]ground.VarID, 0, d.Bags.Size())
	for i := range bags {
		for _, node := range d.Bags.At(int32(i)) {
			store = append(store, c.Vars[node])
		}
		bags[i], store = slices.Clip(store), store[len(store):]
		slices.Sort(bags[i])
	}
	return bags, d.Parent
}

// A Report is the structure of a whole problem. Its widths are the greatest of any component, and its cutset is their sum.
type Report struct {
	Measures
	Variables   int
	Constraints int // those that have a variable
	Temporal    bool
	Components  []Component // in the order of the problem's

	problem *ground.Problem
	places  []place // by variable
}

type place struct{ component, node int32 }

func (r *Report) sumUp() {
	r.Measures = Measures{Tree: true, KTree: NoKTree, Chordal: true, Acyclic: true, Conformal: true}
	r.Variables, r.Temporal = len(r.problem.Vars), true
	r.places = make([]place, r.Variables)
	for i := range r.Components {
		c := &r.Components[i]
		for node, v := range c.Vars {
			r.places[v] = place{int32(i), int32(node)}
		}
		r.Constraints += len(c.Constraints)
		r.Edges += c.Edges
		r.Tree, r.Chordal, r.Acyclic = r.Tree && c.Tree, r.Chordal && c.Chordal, r.Acyclic && c.Acyclic
		r.Conformal, r.Temporal = r.Conformal && c.Conformal, r.Temporal && c.Temporal
		r.Treewidth, r.Width = r.Treewidth.greater(c.Treewidth), max(r.Width, c.Width)
		r.Cutset = Bounds{r.Cutset.Lower + c.Cutset.Lower, r.Cutset.Upper + c.Cutset.Upper}
		for j, width := range c.JWidth {
			r.JWidth[j] = max(r.JWidth[j], width)
		}
	}
	// A k-tree is connected, unless k is 0.
	if len(r.Components) == 1 || len(r.Components) > 1 && r.Edges == 0 {
		r.KTree = r.Components[0].KTree
	}
}

// ComponentOf returns the index of the component that holds v.
func (r *Report) ComponentOf(v ground.VarID) int { return int(r.places[v].component) }

// CutsetVars returns, ascending, the cycle cutset that proves Cutset.Upper.
func (r *Report) CutsetVars() []ground.VarID {
	var vars []ground.VarID
	for i := range r.Components {
		vars = append(vars, r.Components[i].CutsetVars()...)
	}
	slices.Sort(vars)
	return vars
}

// Ordering returns the components' orderings, one after another.
func (r *Report) Ordering() []ground.VarID {
	vars := make([]ground.VarID, 0, r.Variables)
	for i := range r.Components {
		vars = append(vars, r.Components[i].Ordering()...)
	}
	return vars
}

// Decomposition returns the components' Bags as one tree, in which each root after the first hangs from the root before it.
func (r *Report) Decomposition() (bags [][]ground.VarID, edges [][2]int) {
	lastRoot := 0
	edges = make([][2]int, 0, r.Variables)
	for i := range r.Components {
		own, parents := r.Components[i].Bags()
		root := len(bags)
		if root > 0 {
			edges = append(edges, [2]int{lastRoot, root})
		}
		for bag := 1; bag < len(own); bag++ {
			edges = append(edges, [2]int{root + int(parents[bag]), root + bag})
		}
		bags, lastRoot = append(bags, own...), root
	}
	return bags, edges
}
