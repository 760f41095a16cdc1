package search

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/compile/presolve"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/fleet"
	"github.com/cspc-lang/cspc/internal/solver/search/local"
	"github.com/cspc-lang/cspc/internal/solver/search/route"
	"github.com/cspc-lang/cspc/internal/solver/search/route/routetest"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver/subsolvertest"
	"github.com/cspc-lang/cspc/internal/solver/search/tour"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func TestRoutesInEverySpelling(t *testing.T) {
	for _, spelling := range routetest.Spellings {
		for seed := range 2 * *effort {
			towns := 5 + int(seed/2%2)
			whole := &loadtest.Model(t, spelling.Model(t, seed, towns)).Problem
			solutions := routetest.Solutions(whole, towns)
			agree(t, spelling.Name, whole, solutions)
			p, _ := presolve.Simplify(unlimited(t), whole)
			if p == nil {
				continue
			}
			if implied := route.FindImplied(unlimited(t), p, 1<<30); len(implied) > 0 != spelling.Implied {
				t.Errorf("%s: found %d implied circuits", spelling.Name, len(implied))
			}
			result, _ := subsolvertest.Check(t, subsolver.Subsolver{Name: "tour", Run: tour.Run}, p, solutions, work.Second)
			if spelling.Plain && result.Status != engine.Optimal && result.Status != engine.Unsat {
				t.Errorf("%s, seed %d: branch and cut ends with %s", spelling.Name, seed, result.Status)
			}
			result, _ = subsolvertest.Check(t, subsolver.Subsolver{Name: "fleet", Run: fleet.Run}, p, solutions, work.Second)
			if spelling.Fleet && result.Status != engine.Optimal && result.Status != engine.Unsat {
				t.Errorf("%s, seed %d: column generation ends with %s", spelling.Name, seed, result.Status)
			}
			if _, best := subsolvertest.Check(t, subsolver.Subsolver{Name: "local", Run: local.Run}, p, solutions, 5*work.Millisecond); !best && len(solutions) > 0 {
				t.Errorf("%s, seed %d: local search misses the optimum\n%s", spelling.Name, seed, groundtest.Describe(p))
			}
		}
	}
}

func TestRoutesKeepToTheMemory(t *testing.T) {
	const towns, memory = 200, 1 << 20 // the arcs alone take more
	source := fmt.Sprintf(`param n = %d
		var next[1..n] in 1..n
		var place[1..n] in 1..n
		constraint place[1] == 1
		for i in 1..n { constraint next[i] == 1 or place[next[i]] == place[i] + 1 }
		minimize sum(next[i] * (i %% 7) for i in 1..n)
		constraint `, towns)
	named, implied := problemOf(t, source+"circuit(next)"), problemOf(t, source+"alldifferent(next)")
	allocated := func(run func()) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		run()
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	for name, run := range map[string]func(*subsolver.Context) error{"tour": tour.Run, "fleet": fleet.Run} {
		confined := subsolver.Subsolver{Run: func(c *subsolver.Context) error {
			c.Memory = memory
			return run(c)
		}}
		if bytes := allocated(func() { subsolvertest.Alone(t, confined, named, nil, 100*work.Millisecond) }); bytes > memory {
			t.Errorf("%s takes %d bytes", name, bytes)
		}
	}
	// With room for the arcs but not for all their conditions, the constraints that are left over are not covered.
	for bytes, want := range map[int64][2]int{memory: {0, 0}, 5 * memory: {1, towns - 1}, 20 * memory: {towns, towns}} {
		covered := 0
		for _, r := range route.Find(unlimited(t), named, bytes) {
			covered += len(r.Covered)
		}
		if covered < want[0] || covered > want[1] {
			t.Errorf("%d bytes cover %d constraints", bytes, covered)
		}
		if found := len(route.FindImplied(unlimited(t), implied, bytes)) > 0; found != (covered == towns) {
			t.Errorf("with %d bytes, finding the implied circuit gives %t", bytes, found)
		}
	}
}
