package search

import (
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
