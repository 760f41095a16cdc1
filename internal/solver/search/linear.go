package search

import (
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
	"github.com/cspc-lang/cspc/internal/solver/search/strategy"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// runLinear is a learner that solves the linear relaxation at every node, and rounds its fractions, at first in a dive. Without one it gives up.
func runLinear(c *subsolver.Context) error {
	e, err := c.Encode(encode.Options{BreakSymmetry: true, Relax: true})
	if err != nil || e.Relaxation == nil {
		return err
	}
	c.Share = func() float64 { return linearShare(c, e.Relaxation) }
	w := strategy.NewWorker(c, e, strategy.Steady)
	e.Relaxation.Diving = c.Optimise
	more := w.Step()
	e.Relaxation.Diving = false
	if more {
		w.Run()
	}
	return nil
}

// linearShare goes by how much of the gap the relaxation closes, and how often it prunes, since its nodes are dear.
func linearShare(c *subsolver.Context, r *prop.Relaxation) float64 {
	const (
		firstLook, trial, longTrial = 150 * work.Millisecond, 300 * work.Millisecond, work.Second
		fewConflicts                = 30

		leading, useful, onTrial, slowTrial, useless = 4, 1.5, 0.45, 0.11, 0.03
	)
	used, conflicts := c.Meter.Used(), c.Stats.Backtracks
	prunes := 2*r.Findings > conflicts
	tight := c.Optimise && c.Best() != nil && r.Tight(c.Best().Cost)
	switch {
	case r.Full():
		return useless
	case tight && used < longTrial:
		return leading
	case conflicts >= fewConflicts && prunes, used < firstLook && conflicts < fewConflicts:
		return useful
	case conflicts >= fewConflicts:
		return useless
	case used < trial || tight:
		return onTrial
	}
	return slowTrial
}
