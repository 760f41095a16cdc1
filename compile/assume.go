package compile

import (
	"context"
	"errors"

	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/lang/check"
)

// Assume returns a plan for the model with one more constraint for each condition, such as `engine != diesel`.
// It loads nothing again. Where the conditions only narrow single variables and the model has a small join tree,
// Values, Count and Sample also use p's tables.
//
// Diagnostics and conflicts show the conditions as the lines of a file called "assumptions".
// If one is faulty, the error is a [*check.InvalidError].
func (p *Plan) Assume(ctx context.Context, conditions ...string) (*Plan, error) {
	assumed, err := p.asked.Assume(ctx, "assumptions", conditions...)
	if err != nil {
		return nil, exported(err)
	}
	other := p.clone()
	other.asked = assumed
	return other, nil
}

func exported(err error) error {
	if invalid, is := errors.AsType[*pipeline.InvalidError](err); is {
		return (*check.InvalidError)(invalid)
	}
	return err
}

// AtBest returns a plan whose Solutions, Count, Values and Sample look only at the best solutions.
func (p *Plan) AtBest() *Plan {
	other := p.clone()
	other.options.AtBest = true
	return other
}

// Over returns a plan for which solutions that agree on some variables are one, in Solutions, Count and Sample.
// With [Plan.Near], only their changes count. A name is that of a whole array, or of one variable as in x[2,red].
func (p *Plan) Over(names ...string) (*Plan, error) {
	over, err := p.asked.Marks(names)
	if err != nil {
		return nil, err
	}
	other := p.clone()
	other.options.Over = over
	return other, nil
}
