package eliminate

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
)

// Bounded trades a little backtracking for smaller tables: backtrack-bounded search.
//
// The ordering is cut into groups of up to j consecutive variables, and the problem is made directionally
// (i,j)-consistent: on the i earlier variables that a group is joined to, it records the labellings that
// extend to the whole group. Nothing is recorded inside a group, which is where the width may be greatest.
// Plain backtracking then finds the group's labels, and since they exist, it reconsiders fewer than j of them.
// With n variables of a values that takes O(na^(i+j)) time and O(na^i) memory.
func Bounded(source *network.Source, options engine.Options) engine.Engine {
	return source.Engine(options, Method(BoundedGrouping(options.GroupSize), Separators))
}

// BoundedGrouping takes a variable into its parent's group where that adds no work, since the two are in one clique,
// or where the group and its separator have so few labellings that the work does not matter.
func BoundedGrouping(j int) Grouping {
	const fewBits = 8
	return func(shape *network.Shape, o *network.Ordering, v ground.VarID, group *network.Block) bool {
		if len(group.Vars) >= j {
			return false
		}
		return o.Extends(v, group) || shape.Bits[v]+shape.BitsOf(group.Vars)+shape.BitsOf(group.Separator) <= fewBits
	}
}
