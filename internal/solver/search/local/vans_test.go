package local

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/compile/presolve"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver/subsolvertest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// rounds is a made-up delivery from place 1, with a window for the time at each customer o, and rules for each van v.
func rounds(random *rand.Rand, vans, places int, window string, rules ...string) string {
	km := make([][]int, places)
	for a := range km {
		for range places {
			km[a] = append(km[a], 1+random.IntN(20))
		}
	}
	return fmt.Sprintf(`param km = %s
		domain Place = 1..len(km)
		domain Van = 1..%d
		var next[Van, Place] in Place
		var at[o in 2..len(km)] in %s
		for o in 2..len(km) { constraint count(next[v, o] != o for v in Van) == 1 }
		for v in Van {
		  constraint subcircuit(next[v])
		  %s
		}
		minimize sum(km[o, next[v, o]] for v in Van, o in Place)
		`, strings.ReplaceAll(fmt.Sprint(km), " ", ","), vans, window, strings.Join(rules, "\n"))
}

const (
	goesOut  = "constraint next[v, 1] != 1"
	mayStay  = "for o in 2..len(km) { constraint next[v, o] == o or next[v, 1] != 1 }"
	apart    = "constraint (next[v, 2] == 2) != (next[v, 4] == 4)"
	capacity = "constraint sum(o for o in 2..len(km) where next[v, o] != o) < 4 + 2 * v"
)

func TestSmallRoundsComeToTheOptimum(t *testing.T) {
	const window = "km[o, o] % 2..km[o, o] % 2 + 1"
	extras := []string{
		"", capacity,
		"constraint sum(km[o, next[v, o]] for o in Place) <= 48",
		"for o in 2..len(km) where next[v, o] != o and next[v, o] != 1 { constraint at[o] + 1 <= at[next[v, o]] }",
		"constraint next[v, 2] != 3 and next[v, 4] != 1",
		"constraint v == 1 or next[v, 3] == 3",
		apart,
	}
	for seed := range 4 * len(extras) {
		source := rounds(rand.New(rand.NewPCG(uint64(seed), 1)), 2, 4, window, []string{goesOut, mayStay}[seed%2], extras[seed%len(extras)])
		p := &loadtest.Model(t, source).Problem
		solutions := groundtest.Solutions(p)
		if _, best := subsolvertest.Check(t, alone, p, solutions, 3*work.Millisecond); !best && len(solutions) > 0 {
			t.Errorf("seed %d misses the optimum:\n%s", seed, source)
		}
	}
}

// The vans have room for just the 30 customers, and a customer's number says in which hours it may be visited.
func TestTightRoundsHaveASolution(t *testing.T) {
	source := rounds(rand.New(rand.NewPCG(1, 1)), 3, 31, "3 * o..3 * o + 15", goesOut,
		"constraint count(next[v, o] != o for o in 2..len(km)) <= 10",
		"for o in 2..len(km) where next[v, o] != o and next[v, o] != 1 { constraint at[o] + km[o, next[v, o]] <= at[next[v, o]] }",
	)
	if result := subsolvertest.Alone(t, alone, &loadtest.Model(t, source).Problem, nil, 50*work.Millisecond); result.Status != engine.Sat {
		t.Errorf("got %s", result.Status)
	}
}

// giantTour is a made-up delivery in which each van has a node to start from and one to end at, and the cost is their time on the road.
// The customers lie in threes along rays from the depot, and three fill a van, so the best that can be done is a van for each ray.
const giantTour = `param rays = 4
	param n = 3 * rays
	domain Node = 1..3 * n
	param ray[i in Node] = i % rays
	param out[i in Node] = if i <= n then 10 + (i - 1) / rays else 0
	param km[i in Node, j in Node] = if ray[i] == ray[j] then abs(out[i] - out[j]) else out[i] + out[j]
	var next[Node] in Node
	var previous[Node] in Node
	var van[Node] in 1..n
	var load[Node] in 0..3
	var loaded[1..n] in 1..3
	var at[Node] in 0..999
	constraint circuit(next) and circuit(previous)
	for i in Node { constraint next[previous[i]] == i and previous[next[i]] == i }
	for v in 1..n {
	  constraint next[2 * n + v] == n + v % n + 1 and previous[n + v % n + 1] == 2 * n + v
	  constraint van[n + v] == v and van[2 * n + v] == v and at[n + v] == 0 and load[next[n + v]] == 0
	}
	for i in 1..n {
	  constraint van[previous[i]] == van[i] and van[next[i]] == van[i]
	  constraint load[i] == loaded[i] - 1 and loaded[i] == load[next[i]]
	}
	for i in 1..2 * n { constraint at[i] + km[i, next[i]] <= at[next[i]] }
	minimize sum(at[2 * n + v] for v in 1..n)`

func TestAGiantTourWithPredecessorsComesToTheOptimum(t *testing.T) {
	p, _ := presolve.Simplify(work.New(t.Context(), work.Unlimited), &loadtest.Model(t, giantTour).Problem)
	wander(t, p, 300)
	wantObjective(t, p, 4*2*12)
}

// Stops lie on a line, in an order that their numbers hide.
const line = `param n = 24
	param x[i in 0..n] = i * 7 % (n + 1)
	`

func TestParcelsArePickedUpBeforeTheyAreDelivered(t *testing.T) {
	// Each parcel goes outwards, so one van that drives to the end and back serves all.
	p := &loadtest.Model(t, line+`domain Node = -2..n
		param place[i in Node] = x[max(i, 0)]
		var next[Node] in Node
		var van[Node] in -2..0
		var at[Node] in 0..200
		constraint circuit(next)
		for v in -2..0 { constraint van[v] == v and at[v] == 0 }
		for i in Node where next[i] > 0 { constraint van[next[i]] == van[i] and at[next[i]] >= at[i] + abs(place[i] - place[next[i]]) }
		for i in 1..n, j in 1..n where x[j] == x[i] + n / 2 { constraint van[i] == van[j] and at[i] < at[j] }
		minimize sum(abs(place[i] - place[next[i]]) for i in Node)`).Problem
	p, _ = presolve.Simplify(work.New(t.Context(), work.Unlimited), p)
	wander(t, p, 200)
	wantObjective(t, p, 2*24)
}

func TestTheLongestRoundIsKeptShort(t *testing.T) {
	// The depot is in the middle, so each van takes one side.
	wantObjective(t, &loadtest.Model(t, line+`param km[i in 0..n, j in 0..n] = abs((x[i] + 12) % 25 - (x[j] + 12) % 25)
		var next[1..2, 0..n] in 0..n
		for v in 1..2 { constraint subcircuit(next[v]) and next[v, 0] != 0 }
		for i in 1..n { constraint count(next[v, i] != i for v in 1..2) == 1 }
		minimize max(sum(km[i, next[v, i]] for i in 0..n) for v in 1..2)`).Problem, 24)
}

func wantObjective(t *testing.T, p *ground.Problem, want int64) {
	t.Helper()
	result := subsolvertest.Alone(t, alone, p, nil, 60*work.Millisecond)
	if result.Status != engine.Sat {
		t.Errorf("got %s", result.Status)
	} else if got := p.Objective.Eval(result.Solution.Ints); got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}
