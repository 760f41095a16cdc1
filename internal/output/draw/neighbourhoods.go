package draw

import (
	"container/heap"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

const (
	mostNeighbourhoods = 12
	// A constraint on more variables than this says little about which of them belong together.
	widestGuide = 12
)

// neighbourhoods splits variables into sets of about equal size. Each grows by taking the variable
// that has the greatest share of its constraints in it already.
func (a *artist) neighbourhoods(vars []ground.VarID) [][]ground.VarID {
	const leastSize = mostGroups / 4
	count := max(2, min(mostNeighbourhoods, len(vars)/leastSize))
	free := make([]bool, a.h.Nodes)
	for _, v := range vars {
		free[v] = true
	}
	var sets [][]ground.VarID
	for left := vars; len(left) > 0 && a.m.Err() == nil; {
		sets = append(sets, a.grow(left, free, len(left)/max(1, count-len(sets))))
		left = slices.DeleteFunc(slices.Clone(left), func(v ground.VarID) bool { return !free[v] })
	}
	return sets
}

// grow takes up to size free variables. It turns to the next of the seeds whenever no neighbour is free.
func (a *artist) grow(seeds []ground.VarID, free []bool, size int) (set []ground.VarID) {
	incident, share := a.incident(), map[int32]float64{}
	var queue candidates
	for len(set) < size && len(seeds) > 0 && a.m.Spend(50) {
		v := int32(seeds[0])
		if len(queue) > 0 {
			v = heap.Pop(&queue).(candidate).variable
		} else {
			seeds = seeds[1:]
		}
		if !free[v] {
			continue
		}
		free[v], set = false, append(set, ground.VarID(v))
		for _, e := range incident.At(v) {
			scope := a.h.Edges.At(e)
			if len(scope) > widestGuide {
				continue
			}
			for _, u := range scope {
				if free[u] {
					share[u] += 1 / float64((len(scope)-1)*len(incident.At(u)))
					heap.Push(&queue, candidate{u, share[u]})
				}
			}
		}
	}
	slices.Sort(set)
	return set
}

type candidate struct {
	variable int32
	share    float64
}

// candidates is a heap with the greatest share on top.
type candidates []candidate

func (c candidates) Len() int      { return len(c) }
func (c candidates) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(x any)   { *c = append(*c, x.(candidate)) }

func (c candidates) Less(i, j int) bool {
	return c[i].share > c[j].share || c[i].share == c[j].share && c[i].variable < c[j].variable
}

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
