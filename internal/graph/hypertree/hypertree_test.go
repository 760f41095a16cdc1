package hypertree

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/graph/graphtest"
	"github.com/cspc-lang/cspc/internal/graph/order"
)

func TestCoversAreValidAndTheWidestIsLeast(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		h := &graph.Hypergraph{Nodes: 9}
		for v := range int32(h.Nodes) {
			edge := []int32{v, random.Int32N(9), random.Int32N(9), random.Int32N(9)}[:2+random.IntN(3)]
			slices.Sort(edge)
			h.Edges.Add(slices.Compact(edge)...)
		}
		g, _ := h.Primal(graphtest.Meter())
		d := order.Find(graphtest.Meter(), g, order.Options{}).Decomposition()
		covers, width := Covers(graphtest.Meter(), h, d)
		edges, want := graphtest.Sets(h), 0
		holds := func(choice, bag uint) bool {
			for e, edge := range edges {
				if choice>>e&1 == 1 {
					bag &^= edge
				}
			}
			return bag == 0
		}
		for i, bag := range graphtest.Sets(&graph.Hypergraph{Edges: d.Bags}) {
			chosen, least := uint(0), len(edges)
			for _, e := range covers[i] {
				chosen |= 1 << e
			}
			if !holds(chosen, bag) {
				t.Fatalf("%v does not cover %b in %b", covers[i], bag, edges)
			}
			for choice := range uint(1) << len(edges) {
				if holds(choice, bag) {
					least = min(least, bits.OnesCount(choice))
				}
			}
			want = max(want, least)
		}
		if width != want {
			t.Fatalf("width %d, want %d for %b", width, want, edges)
		}
	}
}
