// Package blocks finds the few constraints without which a component falls into many parts.
//
// The candidates come from the model as it is written: a block for each index of an array, or the pieces that are left
// without some of the statements. [Mark] stores the best in each variable's Block, so that it stays with the variables
// through presolve and splitting. Where the text suggests nothing, [Of] partitions the hypergraph instead.
package blocks

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/graph/partition"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Shared stands for the block of a variable that is in none, such as a makespan.
const Shared = graph.None

// A Split divides the variables of a problem into blocks and shared variables. Every constraint and objective term
// on several variables either lies within one block or is linking. All its lists are ascending.
type Split struct {
	Blocks  [][]ground.VarID // in order of their first variables
	Shared  []ground.VarID
	BlockOf []int32 // by variable: an index into Blocks, or Shared

	LinkingConstraints []int32
	LinkingTerms       []int32
}

// Of returns the blocks of a connected problem, or nil if it has none. The result depends on nothing but p.
func Of(m *work.Meter, p *ground.Problem) *Split {
	if s := Marked(p); s != nil || len(p.Vars) < fewestVariables {
		return s
	}
	h := newHypergraph(p, whole(p), nil)
	if !m.Spend(int64(h.Edges.Size())) {
		return nil
	}
	var communities []int32
	m.Within(partitionBudget, func(m *work.Meter) { communities, _ = partition.Communities(m, &h.Hypergraph) })
	if c := h.judge(communities); m.Err() == nil && c.acceptable() && c.linkingEdges*sparseCut <= h.Edges.Len() {
		return newSplit(p, c.label)
	}
	return nil
}

const (
	partitionBudget = 60 * work.Millisecond
	// Any hypergraph can be cut somewhere. A cut that no statement explains counts only if it crosses one edge in this many.
	sparseCut = 10
)

// Marked returns the blocks that the variables carry, or nil if there are fewer than two.
func Marked(p *ground.Problem) *Split {
	if !slices.ContainsFunc(p.Vars, func(v ground.Var) bool { return v.Block != ground.NoBlock }) {
		return nil
	}
	label := make([]int32, len(p.Vars))
	for v, variable := range p.Vars {
		label[v] = variable.Block - 1
	}
	if s := newSplit(p, label); len(s.Blocks) > 1 {
		return s
	}
	return nil
}

// newSplit makes a block of each label but Shared.
func newSplit(p *ground.Problem, label []int32) *Split {
	s := &Split{BlockOf: make([]int32, len(label))}
	index := map[int32]int32{}
	for v, l := range label {
		if l == Shared {
			s.BlockOf[v], s.Shared = Shared, append(s.Shared, ground.VarID(v))
			continue
		}
		b, known := index[l]
		if !known {
			b = int32(len(s.Blocks))
			index[l], s.Blocks = b, append(s.Blocks, nil)
		}
		s.BlockOf[v], s.Blocks[b] = b, append(s.Blocks[b], ground.VarID(v))
	}
	for i := range p.Constraints {
		if s.Links(p.Constraints[i].Scope) {
			s.LinkingConstraints = append(s.LinkingConstraints, int32(i))
		}
	}
	for i, term := range p.Terms() {
		if s.Links(term.Scope) {
			s.LinkingTerms = append(s.LinkingTerms, int32(i))
		}
	}
	return s
}

// Links reports whether a scope has several variables and does not lie within one block.
func (s *Split) Links(scope []ground.VarID) bool { return crosses(s.BlockOf, scope) }

func crosses[Node ~int32](label []int32, scope []Node) bool {
	if len(scope) < 2 {
		return false
	}
	first := label[scope[0]]
	return first == Shared || slices.ContainsFunc(scope[1:], func(v Node) bool { return label[v] != first })
}

// Largest returns the most variables in a block.
func (s *Split) Largest() int {
	return len(slices.MaxFunc(s.Blocks, func(a, b []ground.VarID) int { return len(a) - len(b) }))
}

// whole returns all of a problem as one component.
func whole(p *ground.Problem) ground.Component {
	c := ground.Component{Constraints: graph.Identity(len(p.Constraints)), Terms: graph.Identity(len(p.Terms()))}
	for v := range p.Vars {
		c.Vars = append(c.Vars, ground.VarID(v))
	}
	return c
}
