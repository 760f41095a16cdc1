package schedule

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/checked"
)

// Workload is the subsolver for shops in which activities have a choice of machine. It leaves sequencing out, and picks the modes
// so that the busiest machine ends soonest. That small integer program bounds the makespan, and where machines
// rather than precedences are what is short, tabu search from its solutions comes close to the bound.
// The program is solved by the given subsolvers.
func Workload(solvers ...subsolver.Subsolver) func(*subsolver.Context) error {
	return func(c *subsolver.Context) error {
		run(c, func(s *session) bool {
			if c.Optimise && s.isShop() && !s.holds && slices.ContainsFunc(s.activities, func(a activity) bool { return len(a.modes) > 1 }) {
				s.balance(subsolver.Portfolio{Subsolvers: solvers, Pace: subsolver.UsualPace, NewEncoding: encode.New})
			}
			return false
		})
		return nil
	}
}

func (s *session) balance(relaxers subsolver.Portfolio) {
	const patience = 3000
	relaxed := s.workloadProblem()
	var bound int64
	options := engine.Options{Workers: 1, Memory: s.Memory, Bounded: func(proved *big.Rat) {
		bound = proved.Num().Int64()
		if cost, fits := checked.Mul(s.factor, bound); fits && !s.stricter {
			s.RaiseBound(cost)
		}
	}}
	t := newTabuSearch(s.model, s.Random)
	sequence := func(modes []int64) {
		p := s.randomPlan(s.Random)
		for v := range p.modes {
			p.modes[v] = int32(modes[v])
		}
		for _, t.keepsModes = range [2]bool{true, false} {
			s.descend(t, p, patience)
		}
	}
	// Sequencing takes far longer than a step of the program, so it waits for one that is near the bound.
	const nearPart, lastTries = 25, 5
	result, _ := relaxers.Solve(s.Meter, relaxed, options, true, func(found ground.Solution) {
		end, best := found.Ints[len(s.activities)], s.Best()
		if end-bound <= bound/nearPart && (best == nil || end < best.Cost/s.factor) {
			sequence(found.Ints)
		}
	})
	for tries := 0; result.Status == engine.Optimal && tries < lastTries && s.Meter.Err() == nil; tries++ {
		sequence(result.Solution.Ints)
	}
}

// workloadProblem has a variable for each activity's mode, and then the makespan. No machine can begin before the
// first of its activities can, and after its last there remains at least the shortest of their ways to the end.
func (m *model) workloadProblem() *ground.Problem {
	var b ground.Builder
	n := len(m.activities)
	heads, tails := m.leastHeadsAndTails()
	p := &ground.Problem{Vars: make([]ground.Var, n+1)}
	makespan, horizon := b.Var(ground.VarID(n), ground.Int), heads[m.sink]
	loads := make([][]*ground.Expr, len(m.capacities))
	first, rest := slices.Repeat([]int64{maxTime}, len(loads)), slices.Repeat([]int64{maxTime}, len(loads))
	totals := make([]int64, len(loads))
	for v := range m.activities {
		a := &m.activities[v]
		p.Vars[v].Domain = ground.Between(0, int64(len(a.modes)-1))
		for i, o := range a.modes {
			machine, tail := o.machine(), int64(unreached)
			if machine == none {
				continue
			}
			for _, s := range a.succs {
				tail = max(tail, s.lags[i]+tails[s.other])
			}
			chosen := b.Binary(ground.OpEq, b.Var(ground.VarID(v), ground.Int), b.Const(int64(i)))
			loads[machine], totals[machine] = append(loads[machine], b.Scale(o.length, chosen)), totals[machine]+o.length
			first[machine], rest[machine] = min(first[machine], heads[v]), min(rest[machine], tail-o.length)
		}
	}
	for machine, load := range loads {
		// A machine that stays idle must bound nothing.
		if idle := min(first[machine]+rest[machine], heads[m.sink]); load != nil && rest[machine] > -maxTime {
			p.Constraints = append(p.Constraints, b.Constraint(b.Binary(ground.OpLe, b.Sum(idle, load...), makespan), 0))
			horizon = max(horizon, idle+totals[machine])
		}
	}
	p.Vars[n].Domain, p.Objective = ground.Between(heads[m.sink], horizon), b.Objective(makespan, false)
	return p
}

// leastHeadsAndTails returns the longest paths to and from each activity along the precedences, in the quickest modes.
func (m *model) leastHeadsAndTails() (heads, tails []int64) {
	order := m.topologicalOrder(func(int) int { return 0 })
	heads, tails = make([]int64, len(order)), slices.Repeat([]int64{unreached}, len(order))
	for _, v := range order {
		heads[v] = m.activities[v].times.Min()
		for _, a := range m.activities[v].preds {
			heads[v] = max(heads[v], heads[a.other]+slices.Min(a.lags))
		}
	}
	tails[m.sink] = 0
	for _, v := range slices.Backward(order) {
		for _, a := range m.activities[v].succs {
			tails[v] = max(tails[v], slices.Min(a.lags)+tails[a.other])
		}
	}
	return heads, tails
}
