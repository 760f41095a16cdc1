package subsolver_test

import (
	"context"
	"errors"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// The subsolvers notice an interrupt before the portfolio's own meter does, and then all return as if they had given up.
func TestAnInterruptProvesNothing(t *testing.T) {
	p := &loadtest.Model(t, "var x in 0..9 minimize x").Problem
	for name, afterwards := range map[string]func(*subsolver.Context){
		"returns":   func(*subsolver.Context) {},
		"completes": (*subsolver.Context).Complete,
		"bounds":    func(c *subsolver.Context) { c.RaiseBound(5) },
	} {
		ctx, interrupt := context.WithCancel(t.Context())
		run := func(c *subsolver.Context) error {
			c.Offer([]int64{5})
			interrupt()
			_ = idle(c)
			afterwards(c)
			return nil
		}
		m := work.New(ctx, work.Unlimited)
		m.Spend(1)
		portfolio := subsolver.Portfolio{Subsolvers: []subsolver.Subsolver{{Run: run}}, Pace: subsolver.UsualPace}
		if result, err := portfolio.Solve(m, p, engine.Options{}, true, nil); result.Status != engine.Sat || !errors.Is(err, context.Canceled) {
			t.Errorf("if the subsolver %s, the result is %v, %v", name, result.Status, err)
		}
		interrupt()
	}
}
