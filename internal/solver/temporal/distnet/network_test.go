package distnet

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/util/work"
)

func unlimited() *work.Meter { return work.New(context.Background(), work.Unlimited) }

// allPairs is Floyd-Warshall in big integers, in which nil is no path.
func allPairs(n *Network, edges []Edge) (paths [][]*big.Int, consistent bool) {
	paths = make([][]*big.Int, n.Points())
	for p := range paths {
		paths[p] = make([]*big.Int, n.Points())
		paths[p][p] = new(big.Int)
	}
	offer := func(from, to int, length *big.Int) {
		if paths[from][to] == nil || length.Cmp(paths[from][to]) < 0 {
			paths[from][to] = length
		}
	}
	for _, e := range edges {
		b := n.Bound(e)
		offer(int(b.From), int(b.To), b.Length.Big())
	}
	for via := range paths {
		for from := range paths {
			for to := range paths {
				if paths[from][via] != nil && paths[via][to] != nil {
					offer(from, to, new(big.Int).Add(paths[from][via], paths[via][to]))
				}
			}
		}
	}
	for p := range paths {
		if paths[p][p].Sign() < 0 {
			return nil, false
		}
	}
	return paths, true
}

func checkCycle(t *testing.T, n *Network, cycle, allowed []Edge) {
	t.Helper()
	total, seen := new(big.Int), map[Point]bool{}
	for i, e := range cycle {
		b := n.Bound(e)
		if !slices.Contains(allowed, e) || seen[b.From] || b.To != n.Bound(cycle[(i+1)%len(cycle)]).From {
			t.Fatalf("%v is not a simple cycle of %v", cycle, allowed)
		}
		seen[b.From] = true
		total.Add(total, b.Length.Big())
	}
	if total.Sign() >= 0 {
		t.Fatalf("the cycle %v has length %v", cycle, total)
	}
}

func checkPaths(t *testing.T, n *Network, inForce []Edge, p Point) {
	t.Helper()
	paths, _ := allPairs(n, inForce)
	from, _ := n.Distances(unlimited(), p, Forward)
	to, _ := n.Distances(unlimited(), p, Backward)
	same := func(got Length, want *big.Int) bool {
		return want == nil && got == Infinite || want != nil && got.Big().Cmp(want) == 0
	}
	for other := range paths {
		if !same(from[other], paths[p][other]) || !same(to[other], paths[other][p]) {
			t.Fatalf("wrong distances between %d and %d", p, other)
		}
	}
	for _, e := range inForce {
		if b := n.Bound(e); b.Length.Less(n.Value(b.To).Minus(n.Value(b.From))) {
			t.Fatalf("the values break edge %d", e)
		}
	}
}

func TestAgreesWithFloydWarshall(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		points, unit := 1+random.Int32N(9), []int64{1, math.MaxInt64 / 8}[seed%2]
		n := New(int(points), 0)
		var inForce []Edge
		for range 20 {
			edges := make([]Edge, 1+random.IntN(2)*random.IntN(9))
			for i := range edges {
				edges[i] = n.Define(random.Int32N(points), random.Int32N(points), Of((random.Int64N(13)-4)*unit))
			}
			var cycle []Edge
			if len(edges) == 1 {
				cycle = n.Add(unlimited(), edges[0])
			} else {
				cycle, _ = n.AddAll(unlimited(), edges)
			}
			wanted := slices.Concat(inForce, edges)
			if _, consistent := allPairs(n, wanted); consistent != (cycle == nil) {
				t.Fatalf("seed %d: consistent is %v, but the cycle is %v", seed, consistent, cycle)
			}
			if cycle == nil {
				inForce = wanted
			} else {
				checkCycle(t, n, cycle, wanted)
			}
			if random.IntN(5) == 0 {
				inForce = inForce[:random.IntN(len(inForce)+1)]
				n.TakeBack(len(inForce))
			}
			checkPaths(t, n, inForce, random.Int32N(points))
		}
	}
}

func TestAddingAndTakingBackAllocateNothing(t *testing.T) {
	const points = 50
	n, m := New(points, points), unlimited()
	for p := range Point(points) {
		n.Define(p, (p+1)%points, Of(-1))
	}
	allocations := testing.AllocsPerRun(20, func() {
		for e := range Edge(points) {
			if cycle := n.Add(m, e); (cycle != nil) != (e == points-1) {
				t.Fatalf("edge %d gave the cycle %v", e, cycle)
			}
		}
		n.TakeBack(0)
	})
	if allocations > 0 {
		t.Errorf("%v allocations for each round", allocations)
	}
}

// ladder ties each point to three of the fifty before it, and to a hub, under a random numbering.
func ladder(points int) (*Network, []Edge) {
	random := rand.New(rand.NewPCG(1, 0))
	n, name, time := New(points+1, 0), random.Perm(points), make([]int64, points)
	var edges []Edge
	window := func(from, to int, lo, hi int64) {
		edges = append(edges, n.Define(Point(from), Point(to), Of(hi)), n.Define(Point(to), Point(from), Of(-lo)))
	}
	for i := 1; i < points; i++ {
		time[i] = time[i-1] + random.Int64N(20)
		window(points, name[i], 0, 1e12)
		for range 3 {
			j := i - 1 - random.IntN(min(i, 50))
			window(name[j], name[i], time[i]-time[j]-random.Int64N(10), time[i]-time[j]+random.Int64N(10))
		}
	}
	return n, edges
}

func TestWorkGrowsNearlyLinearly(t *testing.T) {
	cost := func(points int) int64 {
		n, edges := ladder(points)
		m := unlimited()
		if cycle, err := n.AddAll(m, edges); cycle != nil || err != nil {
			t.Fatal(cycle, err)
		}
		return m.Used()
	}
	if small, large := cost(3000), cost(30000); large > 12*small {
		t.Errorf("ten times the points took %d units of work, against %d", large, small)
	}
}

func TestStoppedAddAllChangesNothing(t *testing.T) {
	n, edges := ladder(500)
	if _, err := n.AddAll(work.New(context.Background(), 10_000), edges); !work.Stopped(err) || n.Len() != 0 {
		t.Fatalf("error %v, with %d edges in force", err, n.Len())
	}
}

func TestLengthMatchesBigIntegers(t *testing.T) {
	values := []int64{0, 1, -1, 12345, math.MaxInt64, math.MinInt64 + 1}
	for _, a := range values {
		for _, b := range values {
			want := new(big.Int).Mul(big.NewInt(a), big.NewInt(b))
			got := Product(a, b)
			back, fits := OfBig(want)
			_, small := got.Int64()
			if got.Big().Cmp(want) != 0 || !fits || back != got || got.BitLen() != want.BitLen() || small != want.IsInt64() {
				t.Errorf("%d * %d gives %v", a, b, got.Big())
			}
		}
	}
}

func BenchmarkAddAll(b *testing.B) {
	for b.Loop() {
		b.StopTimer()
		n, edges := ladder(200_000)
		m := unlimited()
		b.StartTimer()
		if cycle, err := n.AddAll(m, edges); cycle != nil || err != nil {
			b.Fatal(cycle, err)
		}
		b.ReportMetric(float64(m.Used())/float64(len(edges)), "work/edge")
	}
}
