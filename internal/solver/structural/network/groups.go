package network

import (
	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
)

// Groups lists, for each variable, the numbers of some items. Where there are none it takes no memory.
type Groups struct{ lists graph.Lists }

// Group puts each of count items with the variable that owner names, or with none if that is negative.
func Group(variables, count int, owner func(item int) ground.VarID) Groups {
	if count == 0 {
		return Groups{}
	}
	return Groups{graph.Group(variables, func(add func(list, item int32)) {
		for item := range count {
			if v := owner(item); v >= 0 {
				add(int32(v), int32(item))
			}
		}
	})}
}

// GroupAll puts each of count items with every variable that owners names.
func GroupAll(variables, count int, owners func(item int) []ground.VarID) Groups {
	if count == 0 {
		return Groups{}
	}
	return Groups{graph.Group(variables, func(add func(list, item int32)) {
		for item := range count {
			for _, v := range owners(item) {
				add(int32(v), int32(item))
			}
		}
	})}
}

// Of returns v's items: ascending, unless the caller has sorted them otherwise.
func (g *Groups) Of(v ground.VarID) []int32 {
	if g.lists.Len() == 0 {
		return nil
	}
	return g.lists.At(int32(v))
}
