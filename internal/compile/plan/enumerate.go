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
	wheels := make([]wheel, len(p.parts))
	defer func() {
		for i := range wheels {
			wheels[i].close()
		}
	}()
	err := p.together(m, func(m *work.Meter, i int, memory int64) error {
		return wheels[i].open(m, p.errand(i, engine.Listing, memory), len(wheels)-1-i)
	}, func() {})
	if errors.Is(err, errNoSolution) {
		return nil
	}
	if err != nil {
		return err
	}

	whole := p.blank()
	for i := range wheels {
		wheels[i].place(&whole, wheels[i].seen[0])
	}
	turning := slices.DeleteFunc(slices.Clone(p.free), func(v freeVar) bool { return v.domain.Size() == 1 })
	for more := true; more; {
		if !m.Spend(int64(len(p.problem.Vars) + 4*len(p.problem.Constraints) + 1)) {
			return m.Err()
		}
		if err := p.verify(whole); err != nil || !yield(whole) {
			return err
		}
		more = turnFree(turning, whole.Ints)
		for i := 0; !more && i < len(wheels); i++ {
			if more, err = wheels[i].turn(m, &whole); err != nil {
				return err
			}
		}
	}
	return nil
}

// turnFree moves the free variables to their next combination, or reports false and moves them back to the first.
func turnFree(free []freeVar, values []int64) bool {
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
