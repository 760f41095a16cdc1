package draw

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph/heap"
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
	var queue heap.Heap
	for len(set) < size && len(seeds) > 0 && a.m.Spend(50) {
		v := int32(seeds[0])
		if queue.Len() > 0 {
			v = queue.Pop()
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
					queue.SetWithTie(u, heap.FloatKey(-share[u]), uint64(u))
				}
			}
		}
	}
	slices.Sort(set)
	return set
}
