package tree

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
	"github.com/cspc-lang/cspc/internal/solver/structural/tally"
)

// Cheapest leaves a cheapest solution in the run's Labels, and returns its cost with that of the held variables.
// It returns network.Infinite instead if that is not below the limit, or if the run is stopped.
func (f *Forest) Cheapest(limit uint64) uint64 {
	r, total := f.run, uint64(0)
	f.cheapest = r.Weighted
	if f.cheapest {
		total = f.leastCost()
	}
	if total >= limit || !f.descent.First() {
		return network.Infinite
	}
	return total
}

func (f *Forest) leastCost() (total uint64) {
	r := f.run
	if !f.priceLabels() {
		return network.Infinite
	}
	for _, v := range slices.Backward(f.order) {
		parent := f.parent[v]
		if parent < 0 {
			_, cost := f.cheapestSupport(v)
			total += cost
			continue
		}
		for r.Labels[parent] = range f.domains[parent].All() {
			_, cost := f.cheapestSupport(v)
			f.below[parent][r.Labels[parent]] += cost
			if r.Err() != nil {
				return network.Infinite
			}
		}
	}
	for _, v := range f.held {
		total += r.Weight(v, r.Labels[v])
	}
	for _, cost := range f.heldCosts {
		total += r.Cost(cost)
	}
	return total
}

// priceLabels starts each label at the costs that need no other free variable.
func (f *Forest) priceLabels() bool {
	r := f.run
	if f.below == nil {
		f.below = make([][]uint64, len(f.parent))
	}
	for _, v := range f.order {
		if f.below[v] == nil && r.Take(8*float64(r.Size(v))) {
			f.below[v] = make([]uint64, r.Size(v))
		}
		for r.Labels[v] = range f.domains[v].All() {
			if !r.Spend(1) {
				return false
			}
			f.below[v][r.Labels[v]] = r.Weight(v, r.Labels[v]) + r.SumOf(f.ownCosts.Of(v))
		}
	}
	return true
}

// cheapestSupport returns v's best label under its parent's, and what v's subtree then costs.
func (f *Forest) cheapestSupport(v ground.VarID) (best int32, least uint64) {
	r, costs, supports := f.run, f.linkCosts.Of(v), f.supports(v, f.parentLabel(v))
	least = network.Infinite
	for _, label := range supports {
		cost := f.below[v][label]
		if cost < least && len(costs) > 0 {
			r.Labels[v] = label
			cost += r.SumOf(costs)
		}
		if cost < least {
			best, least = label, cost
		}
	}
	r.Spend(int64(2 + len(supports)/2))
	return best, least
}

// Count returns the number of solutions, or 0 if the run is stopped.
func (f *Forest) Count() tally.Count {
	r := f.run
	var (
		extensions = make([]tally.List, len(f.parent)) // by variable: those to its subtree, for each label of its parent
		ways       tally.List                          // the same for each label of the current variable
		sums       tally.List
		multiplier tally.Multiplier
		factors    []tally.Count
		roots      []tally.Count
		sum        tally.Count
	)
	total := func(v ground.VarID, parentLabel int32) tally.Count {
		sum = sum[:0]
		for _, label := range f.supports(v, parentLabel) {
			sum = sum.Plus(ways.At(label))
		}
		r.Spend(int64(1 + len(f.buffer)*(4+len(sum))/6))
		return sum
	}
	for _, v := range slices.Backward(f.order) {
		f.tabulate(&ways, v, func(label int32) tally.Count {
			factors = factors[:0]
			for _, child := range f.children.Of(v) {
				factors = append(factors, extensions[child].At(label))
			}
			product := multiplier.Product(factors)
			r.Spend(multiplier.Work())
			return product
		})
		for _, child := range f.children.Of(v) {
			r.Ledger.Release(extensions[child].Bytes())
			extensions[child] = tally.List{}
		}
		if r.Err() != nil {
			return nil
		}
		if f.parent[v] < 0 {
			roots = append(roots, slices.Clone(total(v, 0)))
			continue
		}
		f.tabulate(&sums, f.parent[v], func(label int32) tally.Count { return total(v, label) })
		if r.Err() != nil || !r.Take(sums.Bytes()) {
			return nil
		}
		extensions[v] = sums.Clone()
	}
	return multiplier.Product(roots)
}

// tabulate fills the list with a count for each label of v, which is 0 outside its domain.
func (f *Forest) tabulate(list *tally.List, v ground.VarID, count func(label int32) tally.Count) {
	list.Reset()
	for label := range int32(f.run.Size(v)) {
		if !f.run.Spend(1) || !f.run.HasRoom(2*list.Bytes()) {
			return
		}
		if f.domains[v].Has(label) {
			list.Append(count(label))
		} else {
			list.Append(nil)
		}
	}
}
