// Package diagram solves a block of a problem exactly, again and again, under changing costs.
//
// The block is compiled once into a decision diagram: a layered graph with a layer for each variable, in which a node
// stands for what the constraints still ask of the later variables, and each path is an assignment. A best assignment
// is then a shortest path. Limits on long sums would multiply the nodes, so they start outside the diagram, as
// resources. One that a shortest path breaks is built in if the diagram stays small (decremental state-space
// relaxation). The rest are met by a label-setting search, which Lagrange multipliers on them guide and bound.
package diagram

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A layered graph has its nodes numbered layer by layer. The first is the source, and the last the sink.
// Every node lies on a path between them; if there is no path, there are no nodes.
type layered struct {
	layerStart []int32 // by layer, and once more for the sink: its first node
	arcStart   []int32 // by node, and once more: its first arc
	arcs       []arc
}

type arc struct{ to, label int32 }

func (g *layered) nodes() int  { return max(len(g.arcStart)-1, 0) }
func (g *layered) layers() int { return len(g.layerStart) - 1 }

func (g *layered) arcsOf(node int32) []arc { return g.arcs[g.arcStart[node]:g.arcStart[node+1]] }

// chain returns the graph that has one node in each layer, with the given labels between them.
func chain(labels [][]int32) *layered {
	g := &layered{layerStart: graph.Identity(len(labels) + 1), arcStart: []int32{0}}
	for layer, own := range labels {
		if len(own) == 0 {
			return &layered{}
		}
		for _, label := range own {
			g.arcs = append(g.arcs, arc{int32(layer + 1), label})
		}
		g.arcStart = append(g.arcStart, int32(len(g.arcs)))
	}
	g.arcStart = append(g.arcStart, int32(len(g.arcs)))
	return g
}

// A transition gives the state of an automaton after it has followed an arc, and the arc's new label or graph.None to reject it.
type transition func(layer int, state int32, a arc) (next, label int32)

const workPerArcBuilt = 3

// product returns the paths of g that an automaton accepts from state 0. It returns nil if that takes more than
// mostArcs, or if the meter stops.
func (g *layered) product(m *work.Meter, mostArcs int, step transition) *layered {
	if g.nodes() == 0 {
		return g
	}
	type pair struct{ node, state int32 }
	out := &layered{arcStart: []int32{0}}
	pairs := []pair{{}}
	var index table
	for layer, from := 0, 0; layer < g.layers(); layer++ {
		out.layerStart = append(out.layerStart, int32(from))
		index.reset()
		for end := len(pairs); from < end; from++ {
			arcs := g.arcsOf(pairs[from].node)
			for _, a := range arcs {
				state, label := step(layer, pairs[from].state, a)
				if label == graph.None {
					continue
				}
				if layer == g.layers()-1 {
					state = 0
				}
				to := index.put(uint64(a.to)<<32|uint64(uint32(state)), int32(len(pairs)))
				if int(to) == len(pairs) {
					pairs = append(pairs, pair{a.to, state})
				}
				out.arcs = append(out.arcs, arc{to, label})
			}
			out.arcStart = append(out.arcStart, int32(len(out.arcs)))
			if !m.Spend(workPerArcBuilt*int64(len(arcs))) || len(out.arcs) > mostArcs {
				return nil
			}
		}
		if from == len(pairs) {
			return &layered{}
		}
	}
	out.layerStart = append(out.layerStart, int32(len(pairs)-1))
	out.arcStart = append(out.arcStart, int32(len(out.arcs)))
	return out.reduced(m)
}

// reduced drops the nodes that lead nowhere, and merges those that have the same paths to the sink. It spoils g.
func (g *layered) reduced(m *work.Meter) *layered {
	sink := int32(g.nodes() - 1)
	same := graph.Filled(g.nodes(), graph.None) // by node: the one that stands for it
	same[sink] = sink
	kept := make([][]arc, g.nodes())
	var index table
	for layer := g.layers() - 1; layer >= 0; layer-- {
		index.reset()
		for node := g.layerStart[layer]; node < g.layerStart[layer+1]; node++ {
			live, hash := g.arcsOf(node)[:0], uint64(0)
			for _, a := range g.arcsOf(node) {
				a.to = same[a.to]
				if a.to != graph.None {
					live, hash = append(live, a), mix(hash, uint64(a.to)<<32|uint64(a.label))
				}
			}
			if len(live) == 0 {
				continue
			}
			same[node] = index.put(hash, node)
			if !slices.Equal(kept[same[node]], live) {
				same[node], kept[node] = node, live
			}
		}
	}
	m.Spend(2 * int64(len(g.arcs)))
	if same[0] == graph.None {
		return &layered{}
	}
	out := &layered{arcStart: []int32{0}}
	number := make([]int32, g.nodes())
	for node := range sink + 1 {
		if node == g.layerStart[len(out.layerStart)] {
			out.layerStart = append(out.layerStart, int32(out.nodes()))
		}
		if same[node] == node {
			number[node] = int32(out.nodes())
			out.arcs = append(out.arcs, kept[node]...)
			out.arcStart = append(out.arcStart, int32(len(out.arcs)))
		}
	}
	for i, a := range out.arcs {
		out.arcs[i].to = number[a.to]
	}
	return out
}

// Infinite is the cost of a label that may not be used. The other costs of a path must add up to less than MostCost either way.
const (
	Infinite int64 = 1 << 61
	MostCost int64 = 1 << 58
)

// distances sets the least cost from each node to the sink. One of Infinite/2 or more says that there is no path.
func (g *layered) distances(costs, distance []int64) {
	sink := g.nodes() - 1
	distance[sink] = 0
	end := len(g.arcs)
	for node := sink - 1; node >= 0; node-- {
		start, least := int(g.arcStart[node]), Infinite
		for _, a := range g.arcs[start:end] {
			least = min(least, costs[a.label]+distance[a.to])
		}
		distance[node], end = least, start
	}
}

// shortestPath appends the labels of a path that has the source's distance.
func (g *layered) shortestPath(path []int32, costs, distance []int64) []int32 {
	node := int32(0)
	for range g.layers() {
		for _, a := range g.arcsOf(node) {
			if costs[a.label]+distance[a.to] == distance[node] {
				path, node = append(path, a.label), a.to
				break
			}
		}
	}
	return path
}
