package encode

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
)

// mostTransitions bounds the layered graph of one automaton.
const mostTransitions = 1 << 21

// postRegular unfolds the automaton along the items. It need not be deterministic.
func (x *encoder) postRegular(e *ground.Expr, guard core.Literal) bool {
	if len(e.Args) == 0 {
		return false
	}
	vars, met := make([]core.Var, len(e.Args)), map[core.Var]bool{}
	for i, arg := range e.Args {
		v := x.number(arg)
		if size := x.size(v); size > enumerable || size > 1 && (met[v] || x.Owner[v] == x.Owner[guard.Var()] && guard != core.True) {
			return false
		}
		vars[i], met[v] = v, true
	}
	items := make([]*prop.Enum, len(vars))
	for i, v := range vars {
		items[i] = x.enum(v)
	}
	transitions, width := x.unfold(e.Automaton(), items)
	if transitions != nil {
		prop.AddRegular(x.Solver, items, transitions, width, guard)
	}
	return transitions != nil
}

// unfold returns the transitions from the states that each item can be read in, and the most states at any item.
// Those of the last item all lead to an accepting state. It returns nil if they are too many.
func (x *encoder) unfold(a ground.Automaton, items []*prop.Enum) (layers [][]prop.Transition, width int) {
	states, total := []int64{a.First}, 0
	for i, item := range items {
		var layer []prop.Transition
		var next []int64
		nodes := map[int64]int32{}
		for from, state := range states {
			for _, move := range a.MovesFrom(state) {
				first, end := 0, len(item.Values)
				if move.Value != ground.Any {
					label, found := slices.BinarySearch(item.Values, move.Value)
					first, end = label, label+1
					if !found {
						continue
					}
				}
				if i == len(items)-1 && !a.Last.Contains(move.To) {
					continue
				}
				if _, known := nodes[move.To]; !known {
					nodes[move.To], next = int32(len(next)), append(next, move.To)
				}
				for label := first; label < end; label++ {
					layer = append(layer, prop.Transition{From: int32(from), Label: int32(label), To: nodes[move.To]})
				}
			}
			if total+len(layer) > mostTransitions {
				return nil, 0
			}
		}
		total += len(layer)
		if !x.Meter.Spend(int64(5 * len(layer))) {
			return nil, 0
		}
		layers, states, width = append(layers, layer), next, max(width, len(next), 1)
	}
	return layers, width
}
