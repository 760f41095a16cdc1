package tour

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// shortestByTable is the dynamic programme of Bellman, Held and Karp.
func shortestByTable(costs Costs) int64 {
	n := len(costs) - 1
	table, best := make([]int64, n<<n), int64(NoTour)
	for set := 1; set < 1<<n; set++ {
		for last := range n {
			rest, length := set&^(1<<last), int64(Forbidden)
			if rest == 0 {
				length = costs[n][last]
			}
			for before := 0; rest != set && rest>>before != 0; before++ {
				length = min(length, table[rest*n+before]+costs[before][last])
			}
			if length > NoTour {
				length = Forbidden
			}
			table[set*n+last] = length
			if set == 1<<n-1 {
				best = min(best, length+costs[last][n])
			}
		}
	}
	return best
}

func randomCosts(random *rand.Rand, n int) Costs {
	costs, symmetric := make(Costs, n), random.IntN(2) == 0
	spread, gaps := []int64{2, 10, 1000, LargestCost}[random.IntN(4)], []float64{0, 0, 0.3, 0.7}[random.IntN(4)]
	least := -spread / 2 * random.Int64N(2)
	for i := range costs {
		costs[i] = make([]int64, n)
		for j := range n {
			switch {
			case symmetric && j < i:
				costs[i][j] = costs[j][i]
			case i == j || random.Float64() < gaps:
				costs[i][j] = Forbidden
			default:
				costs[i][j] = least + random.Int64N(spread)
			}
		}
	}
	return costs
}

type record struct {
	*testing.T
	costs         Costs
	length, bound int64
}

func (r *record) Tour(order []int32, length int64) {
	towns := slices.Compact(slices.Sorted(slices.Values(order)))
	if len(order) != len(r.costs) || len(towns) != len(order) || r.costs.Length(order) != length || length >= r.length {
		r.Fatalf("%v is no better tour of length %d in %v", order, length, r.costs)
	}
	r.length = length
}

func (r *record) Bound(length int64) { r.bound = max(r.bound, length) }

// proveAlone runs branch and cut with no tour to start from, and no help.
func proveAlone(r *record) bool {
	s := &solver{meter: work.New(r.Context(), 10*work.Second), costs: r.costs, listener: r, random: rand.New(rand.NewPCG(1, 1)), shortest: NoTour}
	s.improver, s.improving = newImprover(r.costs, s.random), 10*work.Second
	return newProver(s).prove()
}

func solveWhole(r *record) bool { return Solve(work.New(r.Context(), 10*work.Second), r.costs, 1, r) }

func check(t *testing.T, costs Costs, want int64, solve func(*record) bool) {
	t.Helper()
	r := &record{t, costs, NoTour, math.MinInt64}
	if finished := solve(r); !finished || r.length != want || r.bound != want {
		t.Fatalf("got length %d and bound %d, finished %v; want %d for %v", r.length, r.bound, finished, want, costs)
	}
}

func TestToursAgreeWithDynamicProgramming(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 2))
		costs := randomCosts(random, 3+random.IntN(10))
		want := shortestByTable(costs)
		check(t, costs, want, proveAlone)
		check(t, costs, want, solveWhole)
	}
}

// The generalised Petersen graph G(n, 2) has no tour exactly if n is 5 modulo 6 (Alspach), which takes combs and branching to see.
func TestPetersenGraphs(t *testing.T) {
	for n := 5; n <= 17; n++ {
		costs := make(Costs, 2*n)
		for i := range costs {
			costs[i] = slices.Repeat([]int64{Forbidden}, 2*n)
		}
		for i := range n {
			for _, e := range [][2]int{{i, (i + 1) % n}, {i, n + i}, {n + i, n + (i+2)%n}} {
				costs[e[0]][e[1]], costs[e[1]][e[0]] = 1, 1
			}
		}
		want := int64(2 * n)
		if n%6 == 5 {
			want = NoTour
		}
		check(t, costs, want, proveAlone)
	}
}

// A cut that is wrong loses the tour that the improver finds.
func TestCutsKeepTheBestTour(t *testing.T) {
	for seed := range uint64(4) {
		random, costs := rand.New(rand.NewPCG(seed, 3)), make(Costs, 30)
		points := make([][2]float64, len(costs))
		for i := range points {
			points[i] = [2]float64{1000 * random.Float64(), 1000 * random.Float64()}
		}
		for i, a := range points {
			for _, b := range points {
				costs[i] = append(costs[i], int64(math.Hypot(a[0]-b[0], a[1]-b[1]))+int64(seed%2)*random.Int64N(100))
			}
		}
		im, best := newImprover(costs, random), int64(NoTour)
		for range 300 {
			im.kick()
			best = min(best, costs.Length(im.order))
		}
		r := &record{t, costs, NoTour, math.MinInt64}
		if !proveAlone(r) || r.bound != r.length || r.length > best || best > r.length*101/100 {
			t.Errorf("seed %d: proved %d with a tour of %d; the improver finds %d", seed, r.bound, r.length, best)
		}
	}
}
