package mincut

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestALightCutIsFoundIfThereIsOne(t *testing.T) {
	var g Graph
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 1))
		n := 2 + random.Int32N(7)
		edges := make([]Edge, random.Int32N(5*n))
		for i := range edges {
			edges[i] = Edge{random.Int32N(n), random.Int32N(n), float64(1 + random.IntN(4))}
		}
		weigh := func(side int) (sum float64) {
			for _, e := range edges {
				sum += e.Weight * float64((side>>e.U^side>>e.V)&1)
			}
			return sum
		}
		lightest := math.Inf(1)
		for side := 1; side < 1<<n-1; side++ {
			lightest = min(lightest, weigh(side))
		}
		g.Reset(int(n), edges)
		sides := g.CutsBelow(lightest + 0.5)
		if len(sides) == 0 {
			t.Fatalf("no cut of %v found in %v", lightest, edges)
		}
		for _, members := range sides {
			side := 0
			for _, v := range members {
				side |= 1 << v
			}
			if weigh(side) != lightest || side == 1<<n-1 {
				t.Fatalf("%v is no cut of %v in %v", members, lightest, edges)
			}
		}
	}
}
