package network

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
)

// A Descent labels variables in a fixed order, by plain backtracking. The methods that work out beforehand
// which labels can be extended end with one, and its counters show whether they kept their promise.
type Descent struct {
	run        *Run
	order      []ground.VarID
	candidates func(v ground.VarID, into relation.Bits)
	open       []relation.Bits
}

// NewDescent returns a descent in which candidates sets the labels that a variable may take,
// given the run's Labels of those before it.
func (r *Run) NewDescent(order []ground.VarID, candidates func(v ground.VarID, into relation.Bits)) *Descent {
	return &Descent{r, order, candidates, r.NewDomains()}
}

// First reports whether there is a labelling, and leaves the first in the run's Labels.
func (d *Descent) First() (found bool) {
	d.Each(func() bool {
		found = true
		return false
	})
	return found
}

// Each calls yield at each labelling, until it returns false. It reports whether it got to the end.
func (d *Descent) Each(yield func() bool) bool {
	r := d.run
	// The labels before fruitful have been part of a solution, so to change one is not to reconsider it.
	// Those from there to reached have led to nothing so far.
	fruitful, reached := 0, 0
	for at, fresh := 0, true; at >= 0; {
		if !r.Spend(2) {
			return false
		}
		if at == len(d.order) {
			if !yield() {
				return false
			}
			fruitful, at, fresh = at, at-1, false
			continue
		}
		v := d.order[at]
		switch from := r.Labels[v] + 1; {
		case fresh:
			d.candidates(v, d.open[v])
			r.Meter.Spend(int64(len(d.open[v]) / 4))
			reached = max(reached, at)
			r.Labels[v] = d.open[v].Next(0)
			if r.Labels[v] < 0 {
				r.Stats.Backtracks++
			}
		case at < fruitful:
			fruitful, reached = at, at
			r.Labels[v] = d.open[v].Next(from)
		default:
			r.Stats.Reconsidered = max(r.Stats.Reconsidered, int64(reached-at))
			r.Labels[v] = d.open[v].Next(from)
		}
		fresh = r.Labels[v] >= 0
		if fresh {
			r.Stats.Nodes++
			at++
		} else {
			at--
		}
	}
	return true
}
