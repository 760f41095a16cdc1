package query

import (
	"errors"
	"math/rand/v2"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

const (
	// countingWork is what may be spent on counting a part, beyond a join tree's forecast, before samples are merely varied.
	countingWork = 2 * work.Second
	// listedCells is the most values that are kept in a list of all of a part's solutions, or in a batch of samples.
	listedCells = 1 << 22
	// fewSolutions can be listed in about the time that it takes to count them.
	fewSolutions = 512
)

// A draw returns n independent random solutions of a part.
type draw func(m *work.Meter, n int) ([]ground.Solution, error)

// A Sampler draws independent random solutions. It belongs to one goroutine.
type Sampler struct {
	// Uniform says that every solution has the same chance.
	Uniform bool

	space  *Space
	random *rand.Rand
	draws  []draw // by part
}

// Sampler prepares to draw solutions, of which those that agree on the variables marked in over count as one.
// It returns nil if there is none, and plan.ErrInfinite if there are infinitely many.
func (s *Space) Sampler(m *work.Meter, random *rand.Rand, over []bool) (*Sampler, error) {
	return s.sampler(m, random, over, s.options.Method != engine.Auto)
}

// sampler gives up being uniform on a part that is slow to count, unless it is to persist.
func (s *Space) sampler(m *work.Meter, random *rand.Rand, over []bool, persist bool) (*Sampler, error) {
	if s.free == nil {
		return nil, nil
	}
	sampler := &Sampler{Uniform: true, space: s, random: random}
	var infinite error
	for _, p := range s.parts {
		budget := work.Unlimited
		if !persist {
			budget = countingWork
			if f := p.forecast(m); f.work <= reachableWork {
				budget += int64(overrun * f.work)
			}
		}
		var d draw
		var err error
		m.Within(budget, func(m *work.Meter) { d, err = p.uniformDraw(m, random, p.share(over)) })
		if gaveUp(err) && m.Err() == nil && !persist {
			sampler.Uniform = false
			d, err = p.variedDraw(m, random)
		}
		switch {
		case errors.Is(err, errUnsat):
			return nil, nil
		case errors.Is(err, plan.ErrInfinite):
			infinite = err // unless a later part has no solution
		case err != nil:
			return nil, err
		}
		sampler.draws = append(sampler.draws, d)
	}
	if infinite != nil {
		return nil, infinite
	}
	return sampler, nil
}

// Each passes n solutions to yield, or fewer if that returns false.
func (s *Sampler) Each(m *work.Meter, n int64, yield func(ground.Solution) bool) error {
	// Batches share the counting that leads to their solutions. They grow, so that the first solution comes at once.
	largest := int64(max(1, listedCells/(len(s.space.vars)+1)))
	for size := int64(1); n > 0; n, size = n-size, 2*size {
		size = min(size, n, largest)
		batch, err := s.draw(m, int(size))
		if err != nil {
			return err
		}
		for _, solution := range batch {
			if !yield(solution) {
				return nil
			}
		}
	}
	return nil
}

func (s *Sampler) draw(m *work.Meter, n int) ([]ground.Solution, error) {
	solutions := make([]ground.Solution, n)
	for i := range solutions {
		solutions[i].Ints = make([]int64, len(s.space.vars))
		for v, domain := range s.space.free {
			if domain != nil {
				solutions[i].Ints[v] = domain.Random(s.random)
			}
		}
		m.Spend(int64(1 + len(s.space.vars)))
	}
	for i, p := range s.space.parts {
		own, err := s.draws[i](m, n)
		if err != nil {
			return nil, err
		}
		for j := range solutions {
			solutions[j].Place(p.Whole, own[j])
		}
	}
	return solutions, m.Err()
}
