// Package fleet bounds and solves routes that pass through depots, as when several vans have capacities and time windows.
//
// It cuts the route into trips, and relaxes it to choosing trips so that each customer is on one. Column generation
// prices the customers; rounded to integers, the prices give an exact Lagrangian bound. Then it lists all trips whose
// reduced costs are within a margin, and searches them for a partition. If there is none, the bound rises by the margin.
package fleet

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/route"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/checked"
)

const (
	precision   = 1 << 10 // the parts of a unit of cost in which prices are counted
	largestCost = 1 << 30

	bytesPerLabel = 300
	mostLabels    = 1 << 19 // in one labelling
)

type solver struct {
	*model
	*subsolver.Context
	objective *route.Objective
	least     int64 // of the terms that are not costs of arcs
	dearest   int64 // the largest magnitude of an arc's cost
	room      int64 // for labels, beside those that are kept

	// Prices are for the rows: each customer, then each class's starts, then its ends.
	prices []int64
	bound  int64 // what the prices add up to; no trip's reduced cost is negative
}

// Run is the subsolver.
func Run(c *subsolver.Context) error {
	if s := newSolver(c); s != nil && s.generateColumns() {
		s.closeGap()
	}
	return nil
}

// newSolver returns nil unless some route suits it.
func newSolver(c *subsolver.Context) *solver {
	if !c.Optimise {
		return nil
	}
	objective := route.NewObjective(c.Problem, true)
	if objective == nil {
		return nil
	}
	for _, r := range route.FindCircuits(c.Meter, c.Problem, mostNodes, c.Memory) {
		costs, others := r.Costs(c.Meter, objective.Terms)
		dearest := int64(1)
		for _, row := range costs {
			dearest = max(dearest, slices.Max(row), -slices.Min(row))
		}
		if len(others) == len(objective.Terms) || dearest > largestCost {
			continue
		}
		if m := newModel(&resourceReader{Route: r, meter: c.Meter, problem: c.Problem, costs: costs}); m != nil && c.Meter.Err() == nil {
			s := &solver{model: m, Context: c, objective: objective, dearest: dearest, room: c.Memory / bytesPerLabel}
			s.least, _ = route.Least(c.Problem, others)
			return s
		}
	}
	return nil
}

// demand returns what a row must add up to.
func (m *model) demand(row int) int {
	if row < len(m.customers) {
		return 1
	}
	return len(m.classes[(row-len(m.customers))%len(m.classes)])
}

func (m *model) startRow(n *network) int { return len(m.customers) + n.start }
func (m *model) endRow(n *network) int   { return len(m.customers) + len(m.classes) + n.end }

func (s *solver) labelling(n *network, pricing pricing) *labelling {
	prices := append(slices.Clone(s.prices[:len(s.customers)]), s.prices[s.startRow(n)]+s.prices[s.endRow(n)])
	return &labelling{network: n, meter: s.Meter, pricing: pricing, near: s.near, prices: prices, room: int(min(s.room, mostLabels))}
}

// raiseBound says that the reduced costs of any solution's trips come to at least so much.
func (s *solver) raiseBound(reduced int64) {
	cost := checked.CeilDiv(s.bound+reduced, precision)
	if cost > s.dearest*int64(len(s.route.Next)) {
		s.Complete()
	} else {
		s.RaiseBound(s.least + cost)
	}
}
