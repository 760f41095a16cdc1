package plan

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Count returns the number of solutions, or ErrInfinite. When the meter stops it, it returns a lower bound with the meter's error.
func (p *Plan) Count(m *work.Meter) (*big.Int, error) {
	if err := p.prepare(m, engine.Counting); err != nil || p.failed {
		return new(big.Int), err
	}
	if infinite, err := p.hasInfinitePart(m); infinite || err != nil {
		if err == nil {
			err = p.eachPart(m, p.satisfy, func() {})
		}
		switch {
		case err == nil:
			err = ErrInfinite
		case errors.Is(err, errNoSolution):
			err = nil
		}
		return new(big.Int), err
	}

	factors := make([]*big.Int, len(p.parts), len(p.parts)+len(p.free))
	for i := range factors {
		factors[i] = new(big.Int)
	}
	for _, v := range p.free {
		if size := v.domain.ExactSize(); size.BitLen() > 1 {
			factors = append(factors, size)
		}
	}
	report := p.countReporter(m.Context(), factors)
	err := p.eachPart(m, func(m *work.Meter, i int, memory int64) error {
		q := p.query(i, engine.Counting, memory)
		q.counted = func(atLeast *big.Int) {
			factors[i] = atLeast
			if len(p.parts) == 1 {
				report()
			}
		}
		_, err := q.race(m)
		q.analysis = nil
		if err == nil && q.atLeast.Sign() == 0 {
			return errNoSolution
		}
		return err
	}, report)
	if errors.Is(err, errNoSolution) {
		return new(big.Int), nil
	}
	count, stop := Product(m, factors)
	return count, cmp.Or(err, stop)
}

// countReporter returns a function that passes the product of the factors to Options.Counted, if it has grown. The plan's own work is not charged.
func (p *Plan) countReporter(ctx context.Context, factors []*big.Int) func() {
	reported := new(big.Int)
	return func() {
		if p.options.Counted == nil || slices.ContainsFunc(factors, func(n *big.Int) bool { return n.Sign() == 0 }) {
			return
		}
		if atLeast, _ := Product(work.New(ctx, work.Unlimited), factors); atLeast.Cmp(reported) > 0 {
			reported = atLeast
			p.options.Counted(atLeast)
		}
	}
}

// RequireFinite returns ErrInfinite if a problem has infinitely many solutions.
func RequireFinite(m *work.Meter, problem *ground.Problem) error {
	if problem.Finite() {
		return nil
	}
	p := New(problem, Options{})
	if err := p.prepare(m, engine.Counting); err != nil || p.failed {
		return err
	}
	if infinite, err := p.hasInfinitePart(m); !infinite {
		return err
	}
	_, err := New(problem, Options{}).Count(m)
	return err
}

func (p *Plan) hasInfinitePart(m *work.Meter) (bool, error) {
	for _, part := range p.parts {
		if !part.problem.Finite() {
			if infinite, err := temporal.Infinite(m, part.problem); infinite || err != nil {
				return infinite, err
			}
		}
	}
	return false, nil
}

// satisfy is the job of learning only whether a part has a solution.
func (p *Plan) satisfy(m *work.Meter, i int, memory int64) error {
	winner, err := p.query(i, engine.Solving, memory).race(m)
	if err == nil && winner.result.Status == engine.Unsat {
		return errNoSolution
	}
	return err
}

// Product multiplies in a balanced tree, which keeps a million factors quick. Once the meter has
// stopped it leaves out long multiplications, and returns the meter's error with a lower bound.
func Product(m *work.Meter, factors []*big.Int) (*big.Int, error) {
	const shortBits = 1 << 16
	switch len(factors) {
	case 0:
		return big.NewInt(1), nil
	case 1:
		return factors[0], nil
	}
	left, leftErr := Product(m, factors[:len(factors)/2])
	right, rightErr := Product(m, factors[len(factors)/2:])
	if bits := min(left.BitLen(), right.BitLen()); !m.Spend(int64(bits)) && bits > shortBits {
		return left, m.Err()
	}
	return new(big.Int).Mul(left, right), cmp.Or(leftErr, rightErr)
}
