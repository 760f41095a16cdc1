package search

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/count"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A dfsWorker is plain branch and bound. Where learned clauses prune little, it is many times quicker to the end.
type dfsWorker struct {
	*subsolver.Context
	walker *count.Walker
	marks  [2]mark // earlier moments of its current walk, the second at twice the work of the first
}

type mark struct {
	work     int64
	progress float64
}

func runDepthFirst(c *subsolver.Context) error {
	const mostVars = 5000
	if len(c.Problem.Vars) > mostVars {
		return nil
	}
	e, err := c.Encode(encode.Options{BreakSymmetry: true})
	if err != nil {
		return err
	}
	if e.Propagate() == core.Settled && mostlyBounds(e) {
		return nil
	}
	d := &dfsWorker{Context: c}
	d.walker = count.NewWalker(e, engine.Options{Stats: &c.Stats}, func(found ground.Solution) bool {
		c.Report(found.Ints)
		return c.Optimise
	})
	d.walker.Demand = func() core.Literal {
		if best := c.Best(); best != nil && c.Optimise {
			return e.AtMost(e.Cost, best.Cost-1)
		}
		return core.True
	}
	c.Share = d.share
	// Two short walks first weigh the variables, since the last cannot take its first choices back.
	for _, conflicts := range []int64{100, 1000, work.Unlimited} {
		d.marks = [2]mark{{work: c.Meter.Used()}, {work: c.Meter.Used()}}
		if d.walker.Probe(conflicts) || c.Best() != nil && !c.Optimise {
			c.Complete()
			break
		}
		if d.walker.Err() != nil {
			break
		}
	}
	return nil
}

// share is large if the end of the walk is in sight, and otherwise small.
func (d *dfsWorker) share() float64 {
	const horizon, headStart = 30, 20 * work.Millisecond
	const inSight, outOfSight = 11, 0.09
	if d.forecast() < horizon*float64(d.Elapsed()+headStart) {
		return inSight
	}
	return outOfSight
}

// forecast estimates the work that is left. It goes by the recent pace, since the first branches often fall at once.
func (d *dfsWorker) forecast() float64 {
	now := mark{d.Meter.Used(), d.walker.Progress}
	if now.work > 2*d.marks[1].work {
		d.marks = [2]mark{d.marks[1], now}
	}
	return (1 - now.progress) * float64(now.work-d.marks[0].work+1) / (now.progress - d.marks[0].progress)
}

// mostlyBounds reports whether the variables are mostly known by their bounds alone, as times are. Halving those without learning gets nowhere.
func mostlyBounds(e *encode.Encoding) bool {
	const few = 8
	wide := 0
	for i := range e.Problem.Vars {
		if v := encode.Var(ground.VarID(i)); e.Size(v) > core.SmallSize && e.Enums[v] == nil {
			wide++
		}
	}
	return wide > few && 3*wide > len(e.Problem.Vars)
}
