package clique

import (
	"math/rand/v2"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// A swapper walks from clique to clique, which finds the last member or two that greed misses.
type swapper struct {
	*cliqueFinder
	clique []core.Var
	joined []int32 // by variable, the members that it is joined to
	barred []int32 // by variable, the move until which it may not enter
}

// enlarge returns the largest clique that it meets within the work, starting from the given one.
func (f *cliqueFinder) enlarge(best []core.Var, budget int64) []core.Var {
	const tenure, jolt = 7, 64
	w := swapper{cliqueFinder: f, joined: make([]int32, len(f.marks)), barred: make([]int32, len(f.marks))}
	random := rand.New(rand.NewPCG(1, 2))
	f.left = budget
	for _, v := range best {
		w.enter(v, 0)
	}
	for move := int32(1); f.left > 0; move++ {
		v := w.candidate(random, move)
		if v == 0 || move%jolt == 0 {
			around := f.neighbours[w.clique[random.IntN(len(w.clique))]]
			v = around[random.IntN(len(around))]
		}
		if !slices.Contains(w.clique, v) {
			w.enter(v, move+tenure)
		}
		if len(w.clique) > len(best) {
			best = slices.Clone(w.clique)
		}
	}
	return best
}

// candidate returns a variable that is joined to all members, or else to all but one; or 0.
func (w *swapper) candidate(random *rand.Rand, move int32) (pick core.Var) {
	need, ties := int32(len(w.clique)-1), 0
	for _, member := range w.clique[:min(2, len(w.clique))] {
		w.left -= int64(2 + len(w.neighbours[member])/4)
		for _, v := range w.neighbours[member] {
			if w.joined[v] < need || w.barred[v] > move {
				continue
			}
			if w.joined[v] > need {
				need, ties = w.joined[v], 0
			}
			ties++
			if random.IntN(ties) == 0 {
				pick = v
			}
		}
	}
	return pick
}

// enter adds v, and drops the members that it is not joined to, barring them until the given move.
func (w *swapper) enter(v core.Var, until int32) {
	const member = 1 << 30
	w.mark(w.neighbours[v])
	w.clique = slices.DeleteFunc(w.clique, func(u core.Var) bool {
		if w.marks[u] == w.stamp {
			return false
		}
		w.barred[u] = until
		w.count(u, -1)
		return true
	})
	w.clique, w.barred[v] = append(w.clique, v), member
	w.count(v, 1)
}

func (w *swapper) count(member core.Var, change int32) {
	w.left -= int64(len(w.neighbours[member]) / 8)
	for _, v := range w.neighbours[member] {
		w.joined[v] += change
	}
}
