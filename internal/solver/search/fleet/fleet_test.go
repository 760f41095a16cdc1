package fleet

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver/subsolvertest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

const vans, customers, capacity, window, impossible = 3, 11, 24, 150, 1 << 30

// A round is a made-up delivery. The first nodes are the depot.
type round struct {
	km            [][]int
	crates, opens []int
}

func randomRound(seed uint64) (r round) {
	random := rand.New(rand.NewPCG(seed, 1))
	east, north := make([]int, vans), make([]int, vans)
	r.crates, r.opens = make([]int, vans), make([]int, vans)
	for range customers {
		east, north = append(east, random.IntN(60)-30), append(north, random.IntN(60)-30)
		r.crates, r.opens = append(r.crates, 1+random.IntN(10)), append(r.opens, random.IntN(100))
	}
	for a := range east {
		var row []int
		for b := range east {
			uphill := max(north[b]-north[a], 0)
			row = append(row, max(east[a]-east[b], east[b]-east[a])+2*uphill)
		}
		r.km = append(r.km, row)
	}
	return r
}

func (r round) source() string {
	list := func(numbers any) string { return strings.ReplaceAll(fmt.Sprint(numbers), " ", ",") }
	return fmt.Sprintf(`param km = %s
		param crates = %s
		param opens = %s
		domain Node = 1..len(km)
		var next[Node] in Node
		var load[Node] in 0..%d
		var at[v in Node] in opens[v]..opens[v] + %d
		constraint circuit(next)
		for a in Node, b in %d..len(km) where next[a] == b {
		  constraint load[b] >= load[a] + crates[b] and at[b] >= at[a] + km[a, b]
		}
		minimize sum(km[v, next[v]] for v in Node)`, list(r.km), list(r.crates), list(r.opens), capacity, window, vans+1)
}

// shortest walks every trip, and then shares the customers out by dynamic programming.
func (r round) shortest() int {
	trips := slices.Repeat([]int{impossible}, 1<<customers)
	var walk func(visited, at, time, load, length int)
	walk = func(visited, at, time, load, length int) {
		trips[visited] = min(trips[visited], length+r.km[at][0])
		for left := uint(1<<customers - 1 - visited); left != 0; left &= left - 1 {
			next := vans + bits.TrailingZeros(left)
			if arrival := time + r.km[at][next]; arrival <= r.opens[next]+window && load+r.crates[next] <= capacity {
				walk(visited|int(left&-left), next, max(arrival, r.opens[next]), load+r.crates[next], length+r.km[at][next])
			}
		}
	}
	walk(0, 0, 0, 0, 0)
	best := slices.Clone(trips)
	for range vans - 1 {
		for all := len(best) - 1; all > 0; all-- {
			for own := all; own > 0; own = (own - 1) & all {
				best[all] = min(best[all], best[all^own]+trips[own])
			}
		}
	}
	return best[len(best)-1]
}

func TestRoundsAgreeWithDynamicProgramming(t *testing.T) {
	for seed := range uint64(6) {
		r := randomRound(seed)
		p, want := &loadtest.Model(t, r.source()).Problem, r.shortest()
		result := subsolvertest.Alone(t, subsolver.Subsolver{Run: Run}, p, nil, work.Second)
		if want == impossible && result.Status == engine.Unsat {
			continue
		}
		if result.Status != engine.Optimal || p.Objective.Eval(result.Solution.Ints) != int64(want) {
			t.Errorf("seed %d: %s with the bound %v; want %d", seed, result.Status, result.Bound, want)
		}
	}
}

func TestBackwardLabelsCountAgainstTheRoom(t *testing.T) {
	p := &loadtest.Model(t, randomRound(1).source()).Problem
	for spare, want := range map[int64]engine.Status{0: engine.Unknown, 10_000: engine.Optimal} {
		result := subsolvertest.Alone(t, subsolver.Subsolver{Run: func(c *subsolver.Context) error {
			s := newSolver(c)
			s.generateColumns()
			backward := s.labelling(s.networks[0].reversed(), ngRoutes)
			backward.run()
			s.room = int64(len(backward.labels)) + spare
			s.closeGap()
			return nil
		}}, p, nil, work.Second)
		if result.Status != want {
			t.Errorf("with room for %d labels more: got %s, want %s", spare, result.Status, want)
		}
	}
}

func TestPricesStayInRange(t *testing.T) {
	const most = infinite / mostCustomers
	for multiplier, want := range map[float64]int64{1.5: -3 * precision / 2, 1e300: -most, math.Inf(-1): most} {
		if price, ok := priceOf(multiplier); !ok || price != want {
			t.Errorf("%g: got %d, %t; want %d", multiplier, price, ok, want)
		}
	}
	if price, ok := priceOf(math.NaN()); ok {
		t.Errorf("no number has the price %d", price)
	}
}
