package local

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A pair is a root that ties a node to just one other, as where a parcel is picked up and then delivered by the same van.
type pair struct {
	other, root int32
}

// notePair is given a constraint's scope, and its roots.
func (f *fleet) notePair(scope []ground.VarID, roots []int32) {
	nodes := make([]int32, 0, 2)
	for _, v := range scope {
		node := f.nodeOf(v)
		if slices.Contains(nodes, node) {
			continue
		}
		if node == none || len(nodes) == 2 {
			return
		}
		nodes = append(nodes, node)
	}
	if len(nodes) < 2 {
		return
	}
	for i, node := range nodes {
		if other := nodes[1-i]; !f.trips[0].depot[other] {
			for _, root := range roots {
				f.pairs[node] = append(f.pairs[node], pair{other, root})
			}
		}
	}
}

// nodeOf returns the node of a successor or an attribute, or none.
func (f *fleet) nodeOf(v ground.VarID) int32 {
	for _, t := range f.trips {
		if node, ok := t.NodeOf(v); ok {
			return node
		}
		if node, ok := t.Owner[v]; ok {
			return node
		}
	}
	return none
}

// excusePairs takes the weight off the roots that tie a node to lifted ones, which cannot hold yet. It returns how to put that back,
// or nil if there are none.
func (f *fleet) excusePairs(node int32) (restore func()) {
	s := f.trips[0].s
	var roots []int32
	var weights []float64
	for _, p := range f.pairs[node] {
		if f.lifted[p.other] {
			roots, weights = append(roots, p.root), append(weights, s.nodes[p.root].weight)
			s.nodes[p.root].weight = 0
		}
	}
	s.steps += int64(len(f.pairs[node]))
	if len(roots) == 0 {
		return nil
	}
	return func() {
		for i, root := range roots {
			s.nodes[root].weight = weights[i]
		}
	}
}
