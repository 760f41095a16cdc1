package subsolver_test

import (
	"fmt"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/strategy"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

const anyNumber = "var x in 0..1000000 minimize x"

func solve(t *testing.T, source string, options engine.Options, list ...subsolver.Subsolver) (engine.Result, error) {
	p := subsolver.Portfolio{Subsolvers: list, Pace: subsolver.Pace{Beat: 1000}, NewEncoding: encode.New}
	return p.Solve(work.New(t.Context(), 20*work.Millisecond), &loadtest.Model(t, source).Problem, options, true, nil)
}

func idle(c *subsolver.Context) error {
	for c.Meter.Spend(10) {
	}
	return nil
}

// descending lowers the best solution by a random amount now and then.
func descending(c *subsolver.Context) error {
	for x := int64(1000000); c.Meter.Spend(5000); x -= c.Random.Int64N(100) {
		if best := c.Best(); best != nil {
			x = min(x, best.Cost)
		}
		c.Offer([]int64{x})
	}
	return nil
}

func TestThreadsChangeNothing(t *testing.T) {
	var list []subsolver.Subsolver
	for i := range 5 {
		list = append(list, subsolver.Subsolver{Name: fmt.Sprint(i), Run: descending, Delay: int64(i), Share: 1})
	}
	history := func(workers int) string {
		var stats engine.Stats
		result, err := solve(t, anyNumber, engine.Options{Workers: workers, Stats: &stats}, list...)
		return fmt.Sprint(result, err, stats)
	}
	for _, workers := range []int{0, 2, 7} {
		if one, many := history(1), history(workers); one != many {
			t.Errorf("one thread gives %s, and %d give %s", one, workers, many)
		}
	}
}

func TestWorkGoesToThoseWhoEarnIt(t *testing.T) {
	var stats engine.Stats
	list := []subsolver.Subsolver{{Name: "proving", Run: idle, Share: 1}, {Name: "vain", Run: idle, Share: 1, Heuristic: true}, {Name: "useful", Run: descending, Share: 1, Heuristic: true}}
	if _, err := solve(t, anyNumber, engine.Options{Stats: &stats}, list...); !work.Stopped(err) {
		t.Fatal(err)
	}
	if s := stats.Subsolvers; s[1].Work == 0 || s[1].Work >= s[0].Work || s[0].Work >= s[2].Work {
		t.Errorf("the work is shared as %v", s)
	}
}

func TestAQuickAnswerStartsNoOther(t *testing.T) {
	quick := subsolver.Subsolver{Run: func(c *subsolver.Context) error {
		c.RaiseBound(c.Offer([]int64{0}).Cost)
		return nil
	}}
	other := subsolver.Subsolver{Run: func(*subsolver.Context) error { panic("started") }}
	if result, err := solve(t, anyNumber, engine.Options{}, quick, other); err != nil || result.Status != engine.Optimal {
		t.Errorf("got %v, %v", result, err)
	}
}

func TestAPanicOnAnyThreadReachesTheCaller(t *testing.T) {
	for faulty := range 3 {
		list := []subsolver.Subsolver{{Run: idle, Share: 1}, {Run: idle, Share: 1}, {Run: idle, Share: 1}}
		list[faulty].Run = func(c *subsolver.Context) error {
			c.Meter.Spend(work.Millisecond)
			panic("faulty")
		}
		func() {
			defer func() {
				if r := recover(); r != "faulty" {
					t.Errorf("subsolver %d: recovered %v", faulty, r)
				}
			}()
			_, _ = solve(t, anyNumber, engine.Options{Workers: 3}, list...)
		}()
	}
}

func TestAnInvalidOfferIsRefused(t *testing.T) {
	result, _ := solve(t, "var x, y in 0..9 constraint x < y minimize y", engine.Options{}, subsolver.Subsolver{Run: func(c *subsolver.Context) error {
		c.Offer([]int64{0, 0})
		c.Offer([]int64{-1, 0})
		return nil
	}})
	if result.Status != engine.Unknown {
		t.Errorf("got %v", result)
	}
}

func TestVariablesAndConstraintsCanBeAddedLater(t *testing.T) {
	const source = `var x[1..9] in 1..9 constraint alldifferent(x) minimize sum(i * x[i] for i in 1..9)`
	result, err := solve(t, source, engine.Options{}, subsolver.Subsolver{Run: func(c *subsolver.Context) error {
		e, err := c.Encode(encode.Options{Extensible: true})
		if err != nil {
			return err
		}
		w := strategy.NewWorker(c, e, strategy.Activity)
		for e.Learnt() < 20 {
			w.Step()
		}
		w.Rewind(0)
		// The best solution descends. Saying so through new variables leaves nothing to search.
		learnt := e.Learnt()
		err = e.Extend(func(more encode.Extension) {
			for v := range ground.VarID(8) {
				step := more.Ref(more.NewVar(ground.Between(1, 500)))
				more.Post(more.Binary(ground.OpEq, more.Var(v, ground.Int), more.Sum(0, step, more.Var(v+1, ground.Int))))
			}
		})
		conflicts := c.Stats.Backtracks
		if w.Run(); e.Learnt() != learnt || c.Stats.Backtracks > conflicts+1 {
			t.Errorf("%d clauses became %d, after %d more conflicts", learnt, e.Learnt(), c.Stats.Backtracks-conflicts)
		}
		return err
	}})
	if err != nil || result.Status != engine.Optimal || result.Bound.RatString() != "165" {
		t.Errorf("got %v, %v; want the optimum 165", result, err)
	}
}
