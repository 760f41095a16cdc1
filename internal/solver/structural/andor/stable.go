package andor

import (
	"github.com/cspc-lang/cspc/internal/graph/order"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Stable searches on a separator, and then on each group that it leaves, alone.
//
// The groups are a stable set: no constraint joins two of them. So under one labelling of the separator their
// counts multiply and their costs add, and if one has no solution the separator's labels are at fault.
// With r variables in the separator and at most s in a group it takes O(a^(r+s)), and it keeps no tables.
func Stable(source *network.Source, options engine.Options) engine.Engine {
	return source.Engine(options, func(m *work.Meter, shape *network.Shape, _ engine.Question) (func(*network.Run) network.Solver, error) {
		split, err := StableSplit(m, shape)
		if err != nil {
			return nil, err
		}
		blocks := []network.Block{{Vars: network.VarIDs(split.Separator), Parent: -1}}
		for i := range int32(split.Groups.Len()) {
			blocks = append(blocks, network.Block{Vars: network.VarIDs(split.Groups.At(i))})
		}
		return func(r *network.Run) network.Solver { return New(r, blocks, false) }, nil
	})
}

// StableSplit returns the separator and groups that the method would use.
func StableSplit(m *work.Meter, shape *network.Shape) (order.Split, error) {
	g, err := shape.Graph(m)
	if err != nil {
		return order.Split{}, err
	}
	o, err := shape.Ordering(m)
	if err != nil {
		return order.Split{}, err
	}
	split := order.Stable(m, g, o.Elimination, shape.Bits)
	return split, m.Err()
}
