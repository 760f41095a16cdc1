package plan

import (
	"cmp"
	"errors"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Enumerate passes each solution to yield once, until yield returns false. It ignores the objective.
// The solutions are every combination of the parts' own, counted through like an odometer.
func (p *Plan) Enumerate(m *work.Meter, yield func(ground.Solution) bool) error {
	if err := p.prepare(m, engine.Listing); err != nil || p.failed {
		return err
	}
	// The largest part turns last, and so only once.
	slices.SortStableFunc(p.parts, func(a, b *part) int { return cmp.Compare(len(a.vars), len(b.vars)) })
	iterators := make([]solutionIterator, len(p.parts))
	defer func() {
		for i := range iterators {
			iterators[i].close()
		}
	}()
	err := p.eachPart(m, func(m *work.Meter, i int, memory int64) error {
		return iterators[i].open(m, p.query(i, engine.Listing, memory), len(iterators)-1-i)
	}, func() {})
	if errors.Is(err, errNoSolution) {
		return nil
	}
	if err != nil {
		return err
	}

	whole := p.blank()
	for i := range iterators {
		iterators[i].place(&whole, iterators[i].seen[0])
	}
	varying := slices.DeleteFunc(slices.Clone(p.free), func(v freeVar) bool { return v.domain.Size() == 1 })
	for more := true; more; {
		if !m.Spend(int64(len(p.problem.Vars) + 4*len(p.problem.Constraints) + 1)) {
			return m.Err()
		}
		if err := p.verify(whole); err != nil || !yield(whole) {
			return err
		}
		more = nextFree(varying, whole.Ints)
		for i := 0; !more && i < len(iterators); i++ {
			more, err = iterators[i].next(m, &whole)
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// nextFree moves the free variables to their next combination, or reports false and moves them back to the first.
func nextFree(free []freeVar, values []int64) bool {
	for _, v := range slices.Backward(free) {
		value := &values[v.id]
		if *value < v.domain.Max() {
			next, _ := slices.BinarySearchFunc(v.domain, *value+1, func(in ground.Interval, v int64) int { return cmp.Compare(in.Hi, v) })
			*value = max(*value+1, v.domain[next].Lo)
			return true
		}
		*value = v.domain.Min()
	}
	return false
}
