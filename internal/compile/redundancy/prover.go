// Package redundancy finds constraints that the others imply.
//
// A constraint on two variables is path-redundant if every pair of values that it forbids is also ruled
// out by way of some third variable, and a distance is implied if some other path is at least as short.
// Two constraints can each be redundant through the other, so one that is found is dropped at once, and
// takes no part in later proofs. The invariant is that what remains has the solutions of the whole.
package redundancy

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Prover drops implied constraints from a problem, which it does not change.
type Prover struct {
	paths     *paths
	distances *distances // made when first needed
}

// NewProver returns a prover that has dropped nothing.
func NewProver(p *ground.Problem) *Prover { return &Prover{paths: newPaths(p)} }

// Forget drops constraints that the caller knows to be implied.
func (pr *Prover) Forget(constraints []int32) { pr.paths.setDropped(constraints, true) }

// Drop drops the constraints if it can prove that those that remain imply them all,
// and returns, ascending, the ones that it used.
func (pr *Prover) Drop(m *work.Meter, constraints []int32) (through []int32, implied bool) {
	if pr.distances == nil {
		pr.distances = newDistances(m, pr.paths.problem, pr.paths.dropped)
	}
	pr.paths.setDropped(constraints, true)
	for _, c := range constraints {
		used, ok := pr.distances.imply(m, c)
		if !ok {
			used, ok = pr.paths.imply(m, c)
		}
		if !ok {
			pr.paths.setDropped(constraints, false)
			return nil, false
		}
		through = append(through, used...)
	}
	slices.Sort(through)
	return slices.Compact(through), true
}
