package search

import (
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/strategy"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// learner is conflict-driven search with restarts, in the given styles by turns.
func learner(styles ...strategy.Style) func(*subsolver.Context) error {
	return func(c *subsolver.Context) error {
		e, err := c.Encode(encode.Options{BreakSymmetry: true})
		if err == nil {
			strategy.NewWorker(c, e, styles...).Run()
		}
		return err
	}
}

// runActivity is the main learner. It keeps a thread to itself at first, since most problems fall to it soon,
// and for good without an objective, where nothing shows who is getting anywhere. Once the best solution has
// long stood, what is left is likely a proof, which one learner finishes sooner than several that share the time.
func runActivity(c *subsolver.Context) error {
	const improving, proving, wholeThread = 1.5, 3.5, 1000
	const headStart = 400 * work.Millisecond
	c.Share = func() float64 {
		switch {
		case !c.Optimise || c.Elapsed() <= headStart:
			return wholeThread
		case c.AwaitsProof():
			return proving
		}
		return improving
	}
	e, err := c.Encode(encode.Options{BreakSymmetry: true})
	if err != nil {
		return err
	}
	w := strategy.NewWorker(c, e, strategy.Activity)
	if c.Best() == nil || len(c.Start) == 0 {
		w.HeadStart = headStart
	}
	w.Run()
	return nil
}

// runProbing is a learner that works on the bound.
func runProbing(c *subsolver.Context) error {
	e, err := c.Encode(encode.Options{BreakSymmetry: true})
	if err == nil {
		strategy.NewWorker(c, e, strategy.Activity).Probe()
	}
	return err
}
