package vans

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver/subsolvertest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

var member = subsolver.Subsolver{Name: "vans", Run: Run}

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
	unread   = "constraint (next[v, 2] == 2) != (next[v, 4] == 4)"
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
		unread,
	}
	for seed := range 4 * len(extras) {
		source := rounds(rand.New(rand.NewPCG(uint64(seed), 1)), 2, 4, window, []string{goesOut, mayStay}[seed%2], extras[seed%len(extras)])
		p := &loadtest.Model(t, source).Problem
		solutions := groundtest.Solutions(p)
		if _, best := subsolvertest.Check(t, member, p, solutions, 3*work.Millisecond); !best && len(solutions) > 0 && !strings.Contains(source, unread) {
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
	if result := subsolvertest.Alone(t, member, &loadtest.Model(t, source).Problem, nil, 50*work.Millisecond); result.Status != engine.Sat {
		t.Errorf("got %s", result.Status)
	}
}
