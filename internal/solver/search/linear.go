package search

import (
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/strategy"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// runLinear is a learner that solves the linear relaxation at every node, and rounds its fractions. Without one it gives up.
func runLinear(c *subsolver.Context) error {
	e, err := c.Encode(encode.Options{BreakSymmetry: true, Relax: true})
	if err != nil || e.Relaxation == nil {
		return err
	}
	// Its nodes are dear, so the relaxation must often find something.
	c.Share = func() float64 {
		const trial, patience = 30, 300 * work.Millisecond // conflicts, and the work that they may take
		const onTrial, slowTrial, useful, useless = 0.45, 0.11, 1.5, 0.03
		switch conflicts := c.Stats.Backtracks; {
		case e.Relaxation.Full():
			return useless
		case conflicts < trial && c.Meter.Used() < patience:
			return onTrial
		case conflicts < trial:
			return slowTrial
		case 2*e.Relaxation.Findings > conflicts:
			return useful
		}
		return useless
	}
	strategy.NewWorker(c, e, strategy.Steady).Run()
	return nil
}
