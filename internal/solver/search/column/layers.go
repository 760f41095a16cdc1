package column

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// layers says where each variable stands in the diagram of its block.
type layers []int32

// reach returns how many layers a scope spans.
func (l layers) reach(scope []ground.VarID) int {
	lo, hi := l[scope[0]], l[scope[0]]
	for _, v := range scope[1:] {
		lo, hi = min(lo, l[v]), max(hi, l[v])
	}
	return int(hi-lo) + 1
}

func (l layers) assign(order []ground.VarID) {
	for layer, v := range order {
		l[v] = int32(layer)
	}
}

// arrange orders a block's variables so that the scopes span few layers. The order of declaration suits one array. Where
// several run side by side, each variable is moved to the mean of its scopes' centres, over and over (the FORCE heuristic).
func (l layers) arrange(vars []ground.VarID, scopes [][]ground.VarID) (best []ground.VarID) {
	const rounds = 12
	slack := func() (total int) {
		for _, scope := range scopes {
			total += l.reach(scope) - len(scope)
		}
		return total
	}
	l.assign(vars)
	best, least := vars, slack()/2 // another order has to be far better
	for round, order := 0, vars; round < rounds && least > len(vars); round++ {
		pull, weight := make([]float64, len(vars)), make([]float64, len(vars))
		for _, scope := range scopes {
			centre, size := 0.0, float64(len(scope))
			for _, v := range scope {
				centre += float64(l[v]) / size
			}
			for _, v := range scope {
				pull[l[v]] += centre / (size * size)
				weight[l[v]] += 1 / (size * size)
			}
		}
		target := func(v ground.VarID) float64 {
			if weight[l[v]] == 0 {
				return float64(l[v])
			}
			return pull[l[v]] / weight[l[v]]
		}
		order = slices.Clone(order)
		slices.SortStableFunc(order, func(a, b ground.VarID) int { return cmp.Compare(target(a), target(b)) })
		l.assign(order)
		if total := slack(); total < least {
			best, least = order, total
		}
	}
	l.assign(best)
	return best
}
