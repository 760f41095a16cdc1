package pipeline

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/compile/query"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

var stopSeeds = flag.Uint64("stop-seeds", 24, "how many random models to stop each question on")

// An interruption is a context that is cancelled once it has been looked at so many times.
type interruption struct {
	context.Context
	looks *atomic.Int64
}

func (i interruption) Err() error {
	if i.looks.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// A question asks something, and says what stopped it and what it claimed that is false.
type question func(*work.Meter, Options) (stop, fault error)

// sweep cuts a question short at ever later points, by a budget, by an interrupt and by a lack of memory. It returns how many runs were stopped.
func sweep(t *testing.T, name string, options Options, ask question) (stopped int) {
	t.Helper()
	options.Workers = 1
	try := func(how string, n int64, m *work.Meter, options Options) (cutShort bool) {
		stop, fault := ask(m, options)
		_, outOfMemory := errors.AsType[*engine.MemoryError](fault)
		if fault != nil && !refused(fault, options) && (!outOfMemory || options.Memory == 0) {
			t.Fatalf("by %q, with %s %d: %v\n%s", options.Method, how, n, fault, name)
		}
		return stop != nil
	}
	for budget := int64(0); try("a budget of", budget, work.New(t.Context(), budget), options); budget += 20 + budget/2 {
		stopped++
	}
	for looks := int64(0); ; looks += 1 + looks/8 {
		ctx := interruption{t.Context(), new(atomic.Int64)}
		ctx.looks.Store(looks)
		if !try("an interrupt at look", looks, work.New(ctx, work.Unlimited), options) {
			break
		}
		stopped++
	}
	for options.Memory = 1; options.Memory < 1<<20; options.Memory *= 64 {
		try("memory for", options.Memory, work.New(t.Context(), 20*work.Millisecond), options)
	}
	return stopped
}

// unless returns a fault that shows the answer, unless that is right.
func unless(right bool, answer ...any) error {
	if right {
		return nil
	}
	return fmt.Errorf("it claims %+v", answer)
}

// An oracle knows a random model's answers by brute force.
type oracle struct {
	*Model
	sample    *loadtest.Sample
	all, best [][]int64
	over      []bool
	given     []Given
}

func newOracle(t *testing.T, seed uint64) *oracle {
	sample, random := loadtest.Random(seed), rand.New(rand.NewPCG(seed, 0))
	o := &oracle{Model: modelOf(t, sample.Source), sample: sample, all: sample.Solutions(), given: []Given{}}
	for _, solution := range o.all {
		if len(o.best) == 0 || sample.Better(solution, o.best[0]) {
			o.best = [][]int64{solution}
		} else if !sample.Better(o.best[0], solution) {
			o.best = append(o.best, solution)
		}
	}
	for v := range ground.VarID(len(o.Vars)) {
		o.over = append(o.over, random.IntN(2) == 0)
		if o.over[v] && len(o.Vars[v].Domain) > 0 {
			o.given = append(o.given, Given{Var: v, Int: o.Vars[v].Domain.Random(random)})
		}
	}
	return o
}

func contains(solutions [][]int64, solution []int64) bool {
	return slices.ContainsFunc(solutions, func(other []int64) bool { return slices.Equal(other, solution) })
}

func (o *oracle) solutions(options Options) [][]int64 {
	if options.AtBest {
		return o.best
	}
	return o.all
}

// distinct counts the solutions that the options tell apart.
func distinct(solutions [][]int64, options Options) int64 {
	seen := map[string]bool{}
	for _, solution := range solutions {
		key := slices.Clone(solution)
		for v, marked := range options.Over {
			key[v] *= ground.Truth(marked).Val
		}
		seen[fmt.Sprint(key)] = true
	}
	return int64(len(seen))
}

func (o *oracle) changes(solution []int64, given []Given) int64 {
	return int64(len(slices.DeleteFunc(slices.Clone(given), func(g Given) bool { return g.Int == solution[g.Var] })))
}

func (o *oracle) solve(m *work.Meter, options Options) (stop, fault error) {
	run, err := o.Solve(m, options)
	if err != nil || len(o.all) == 0 {
		return run.Stop, cmp.Or(err, unless(run.Status == engine.Unsat || run.Status == engine.Unknown && run.Stop != nil, run))
	}
	best := o.all[0]
	beats := func(a, b []int64) bool {
		fewer := o.changes(b, options.Near) - o.changes(a, options.Near)
		return fewer > 0 || fewer == 0 && o.sample.Better(a, b)
	}
	for _, solution := range o.all {
		if beats(solution, best) {
			best = solution
		}
	}
	right := run.Status == engine.Unknown && run.Stop != nil || run.Solved() && contains(o.all, run.Solution.Ints)
	if right && (run.Status == engine.Optimal || run.Stop == nil) {
		right = !beats(best, run.Solution.Ints)
	}
	if fewest := run.Standing.FewestChanges; fewest != nil {
		right = right && fewest.Cmp(big.NewRat(o.changes(best, options.Near), 1)) <= 0
	}
	if bound := run.Standing.Bound; bound != nil {
		order := bound.Cmp(o.ObjectiveAsWritten(ground.Solution{Ints: best}))
		right = right && (order == 0 || (order > 0) == o.Objective.Maximize)
	}
	return run.Stop, unless(right, run)
}

func (o *oracle) count(m *work.Meter, options Options) (stop, fault error) {
	count, err := o.Count(m, options)
	order := count.Solutions.Cmp(big.NewInt(distinct(o.solutions(options), options)))
	return count.Stop, cmp.Or(err, unless(order == 0 || order < 0 && count.Stop != nil, count))
}

func (o *oracle) list(m *work.Meter, options Options) (stop, fault error) {
	var listed [][]int64
	want := o.solutions(options)
	run, err := o.List(m, options, true, func(s ground.Solution) bool {
		listed, fault = append(listed, slices.Clone(s.Ints)), cmp.Or(fault, unless(contains(want, s.Ints), s))
		return true
	})
	whole := run.Listed == distinct(want, options)
	right := run.Listed == distinct(listed, options) && run.Complete == (run.Stop == nil) && (whole || !run.Complete) && (run.Status != engine.Unsat || len(want) == 0)
	return run.Stop, cmp.Or(fault, err, unless(right, run))
}

func (o *oracle) draw(m *work.Meter, options Options) (stop, fault error) {
	const samples = 3
	want := o.solutions(options)
	run, err := o.Sample(m, options, samples, func(s ground.Solution) bool {
		fault = cmp.Or(fault, unless(contains(want, s.Ints), s))
		return true
	})
	unsat := run.Status == engine.Unsat
	return run.Stop, cmp.Or(fault, err, unless(unsat && len(want) == 0 || !unsat && (run.Stop != nil || run.Listed == samples), run))
}

func (o *oracle) values(m *work.Meter, options Options) (stop, fault error) {
	got, err := o.Values(m, options, nil, options.Over != nil)
	want := o.solutions(options)
	if err != nil || got.Status == engine.Unsat {
		return got.Stop, cmp.Or(err, unless(len(want) == 0, got.Status))
	}
	right := (got.Status == engine.Unknown && got.Stop != nil || got.Status == engine.Sat && len(want) > 0) && (got.Total == nil || got.Total.Int64() == int64(len(want)))
	for v, values := range got.ByVar {
		counts := map[int64]int64{}
		for _, solution := range want {
			counts[solution[v]]++
		}
		occurring := slices.Sorted(maps.Keys(counts))
		truth := ground.DomainOf(occurring...)
		if got.Details[v] == query.OnlyEnds && len(values.Found) > 0 {
			right = right && truth.Contains(values.Found.Min()) && truth.Contains(values.Found.Max())
			values.Found = values.Found.Intersect(truth)
		}
		right = right && len(values.Found.Without(truth)) == 0 && len(truth.Without(values.Found).Without(values.Open)) == 0 && (len(values.Open) == 0 || got.Stop != nil)
		for i, count := range values.Counts {
			right = right && count.Int64() == counts[occurring[i]]
		}
	}
	return got.Stop, unless(right, got.Tabulation)
}

func (o *oracle) verify(m *work.Meter, options Options) (stop, fault error) {
	got, err := o.Verify(m, options, o.given)
	having := slices.DeleteFunc(slices.Clone(o.all), func(s []int64) bool { return o.changes(s, o.given) > 0 })
	beaten := func(s []int64) bool { return o.sample.Better(s, got.Solution.Ints) }
	valueless := func(v ground.Var) bool { return len(v.Domain) == 0 }
	right := got.Status == engine.Unknown && got.Stop != nil ||
		got.Status == Violated && len(having) == 0 && (len(got.Violations) > 0 || got.Stop != nil || slices.ContainsFunc(o.Declared, valueless)) ||
		got.Status == engine.Sat && contains(having, got.Solution.Ints) && (got.Stop != nil || !slices.ContainsFunc(having, beaten))
	return got.Stop, cmp.Or(err, unless(right, got))
}

func TestStoppedQuestionsClaimNothingFalse(t *testing.T) {
	const mostSolutions = 60
	stopped := 0
	for seed := range *stopSeeds {
		o := newOracle(t, seed)
		if len(o.all) > mostSolutions {
			continue
		}
		options := byEachMethod(seed / 2)[seed%2]
		near, narrow := options, options
		near.Near, narrow.AtBest = o.given, seed%3 > 0
		if seed%3 < 2 {
			narrow.Over = o.over
		}
		stopped += sweep(t, "near\n"+o.sample.Source, near, o.solve)
		for name, ask := range map[string]question{"solve": o.solve, "verify": o.verify, "count": o.count, "list": o.list, "sample": o.draw, "values": o.values} {
			stopped += sweep(t, name+"\n"+o.sample.Source, options, ask)
			if name != "solve" && name != "verify" {
				stopped += sweep(t, fmt.Sprintln(name, narrow.AtBest, narrow.Over)+o.sample.Source, narrow, ask)
			}
		}
	}
	if stopped < 20*int(*stopSeeds) {
		t.Errorf("only %d runs were stopped", stopped)
	}
}
