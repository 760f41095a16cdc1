package pipeline

import (
	"math/big"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Count is the number of solutions, or a lower bound on it if the work was stopped.
type Count struct {
	Solutions *big.Int
	Effort
}

// Count counts the solutions. If there are infinitely many, the error wraps plan.ErrInfinite.
func (m *Model) Count(meter *work.Meter, options Options) (count Count, err error) {
	count.Solutions = new(big.Int)
	// A plan has more ways to count, so a space is taken only where it adds something.
	askedAgain := len(m.assumptions()) > 0 && m.reusedSpace(meter, options) != nil
	if !options.AtBest && options.Over == nil && !askedAgain {
		count.Effort, err = m.withPlan(&m.Problem, options.Options, func(p *plan.Plan) (err error) {
			count.Solutions, err = p.Count(meter)
			return err
		})
		return count, err
	}
	count.Effort, err = m.unplanned(func() error {
		if err := m.requireCountable(options.Over); err != nil {
			return err
		}
		space, err := m.space(meter, options)
		if err == nil {
			count.Solutions, err = space.Count(meter, options.Over, options.Counted)
		}
		return err
	})
	return count, err
}
