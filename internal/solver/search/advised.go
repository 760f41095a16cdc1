package search

import (
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/strategy"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
)

// runAdvised is conflict-driven search in the order that the modeller advises, if there is one.
func runAdvised(c *subsolver.Context) error {
	advice := strategy.NewAdvice(c.Problem, c.Random)
	if advice == nil {
		return nil
	}
	e, err := c.Encode(encode.Options{BreakSymmetry: true})
	if err != nil {
		return err
	}
	if !c.Optimise {
		const withoutObjective = 4 // since then it cannot earn a larger share
		c.Share = func() float64 { return withoutObjective }
	}
	w := strategy.NewWorker(c, e, strategy.Activity)
	w.Advice = advice
	w.Run()
	return nil
}
