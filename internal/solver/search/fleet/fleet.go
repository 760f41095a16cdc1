// Package fleet bounds and solves routes that pass through depots, as when several vans have capacities and time windows.
//
// It cuts the route into trips, and relaxes it to choosing trips so that each customer is on one. Column generation
// prices the customers; rounded to integers, the prices give an exact Lagrangian bound. Then it lists all trips whose
// reduced costs are within a margin, and searches them for a partition. If there is none, the bound rises by the margin.
package fleet

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/route"
	"github.com/cspc-lang/cspc/internal/solver/search/simplex"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
)

const (
	precision   = 1 << 10 // the parts of a unit of cost in which prices are counted
	largestCost = 1 << 30
)

type solver struct {
	*model
	*subsolver.Context
	objective *route.Objective
	least     int64 // of the terms that are not costs of arcs
	dearest   int64 // the largest magnitude of an arc's cost
	room      int   // for labels

	// Prices are for the rows: each customer, then each class's starts, then its ends.
	prices []int64
	bound  int64 // what the prices add up to; no trip's reduced cost is negative
}

// Run is the subsolver.
func Run(c *subsolver.Context) error {
	if !c.Optimise {
		return nil
	}
	objective := route.NewObjective(c.Problem, true)
	if objective == nil {
		return nil
	}
	for _, r := range route.Find(c.Meter, c.Problem) {
		if r.Optional || c.Meter.Err() != nil {
			continue
		}
		costs, others := r.Costs(c.Meter, objective.Terms)
		dearest := int64(1)
		for _, row := range costs {
			dearest = max(dearest, slices.Max(row), -slices.Min(row))
		}
		if len(others) == len(objective.Terms) || dearest > largestCost {
			continue
		}
		if m := newModel(&resourceReader{Route: r, meter: c.Meter, problem: c.Problem, costs: costs}); m != nil && c.Meter.Err() == nil {
			const bytesPerLabel, mostLabels = 300, 1 << 19
			s := &solver{model: m, Context: c, objective: objective, dearest: dearest, room: int(min(c.Memory/bytesPerLabel, mostLabels))}
			s.least, _ = route.Least(c.Problem, others)
			if s.generateColumns() {
				s.closeGap()
			}
			break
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

func (s *solver) labelling(n *network, memory memory) *labelling {
	prices := append(slices.Clone(s.prices[:len(s.customers)]), s.prices[s.startRow(n)]+s.prices[s.endRow(n)])
	return &labelling{network: n, meter: s.Meter, memory: memory, near: s.near, prices: prices, room: s.room}
}

// A master is the linear program over the trips found so far, and a dear column for each row that stands in for those to come.
type master struct {
	*simplex.Program
	columns   int
	tolerance int64 // of reduced costs
	unbounded float64
}

func (s *solver) newMaster() *master {
	const dearer = 10 // than any arc
	rows := make([]simplex.Row, len(s.prices))
	for i := range rows {
		rows[i] = simplex.Row{Entries: []simplex.Entry{{At: int32(i), Value: 1}}, Lo: float64(s.demand(i)), Hi: float64(s.demand(i))}
	}
	const noise = 1 << 14 // the simplex method's errors are below the dearest arc over this
	m := &master{
		Program: simplex.New(rows, slices.Repeat([]float64{float64(dearer * s.dearest)}, len(rows))),
		columns: len(rows), tolerance: int64(len(rows)) + s.dearest*precision/noise, unbounded: float64(len(s.route.Next)),
	}
	for j := range rows {
		m.SetBounds(j, 0, m.unbounded)
	}
	return m
}

func (s *solver) addTrip(m *master, n *network, stops []int32) {
	entries := []simplex.Entry{{At: int32(s.startRow(n)), Value: 1}, {At: int32(s.endRow(n)), Value: 1}}
	cost, at := int64(0), int32(len(s.customers))
	for _, stop := range stops {
		cost, at = cost+n.arcs[at][stop].cost, stop
		if i := slices.IndexFunc(entries, func(e simplex.Entry) bool { return e.At == stop }); i >= 0 {
			entries[i].Value++
		} else {
			entries = append(entries, simplex.Entry{At: stop, Value: 1})
		}
	}
	m.AddColumn(float64(cost+n.arcs[at][len(s.customers)].cost), entries)
	m.SetBounds(m.columns, 0, m.unbounded)
	m.columns++
}

// solveMaster sets the prices, and reports whether it has found any.
func (s *solver) solveMaster(m *master) bool {
	const columnsPerRow = 20
	if m.Solve(math.Inf(1), func(steps int64) bool { return s.Meter.Spend(1 + steps/simplex.StepsPerUnit) }) != simplex.Optimal {
		return false
	}
	clear(s.prices)
	for _, multiplier := range m.Multipliers(nil) {
		s.prices[multiplier.At] = int64(min(max(math.Round(-precision*multiplier.Value), -infinite/mostCustomers), infinite/mostCustomers))
	}
	if rows := len(s.prices); m.columns > columnsPerRow*rows {
		var reduced []float64
		for j := range m.columns {
			reduced = append(reduced, m.Reduced(j))
		}
		slices.Sort(reduced)
		_, numbers := m.Drop(func(int) bool { return false }, func(j int) bool { return j >= rows && m.Reduced(j) > reduced[len(reduced)/2] })
		m.columns = int(slices.Max(numbers)) + 1
	}
	return true
}

// generateColumns reports whether it has come to prices under which no trip gains.
func (s *solver) generateColumns() bool {
	const tripsPerRound = 30
	s.prices = make([]int64, len(s.customers)+2*len(s.classes))
	m := s.newMaster()
	for memory := sparse; s.solveMaster(m); {
		columns, cheapest := m.columns, slices.Repeat([]int64{infinite}, len(s.classes))
		for _, n := range s.networks {
			l := s.labelling(n, memory)
			if !l.run() {
				return false
			}
			for _, trip := range l.trips[:min(len(l.trips), tripsPerRound)] {
				cheapest[n.start] = min(cheapest[n.start], trip.cost)
				if trip.cost < -m.tolerance {
					s.addTrip(m, n, l.stops(trip))
				}
			}
		}
		if memory == nearby {
			s.proveBound(cheapest)
		}
		switch {
		case m.columns > columns:
			memory = max(memory, hasty) - 1
		case memory == nearby:
			return true
		default:
			memory++
		}
	}
	return false
}

// proveBound charges the starts of each class with the least reduced cost of its trips, after which none is negative.
func (s *solver) proveBound(cheapest []int64) {
	for class, cost := range cheapest {
		s.prices[len(s.customers)+class] += cost
	}
	s.bound = 0
	for row, price := range s.prices {
		s.bound += int64(s.demand(row)) * price
	}
	s.raiseBound(0)
}

// raiseBound says that the reduced costs of any solution's trips come to at least so much.
func (s *solver) raiseBound(reduced int64) {
	total := s.bound + reduced
	cost := total / precision
	if total%precision > 0 {
		cost++
	}
	if cost > s.dearest*int64(len(s.route.Next)) {
		s.Complete()
	} else {
		s.RaiseBound(s.least + cost)
	}
}

// offer chains trips into a route, if the depots allow.
func (s *solver) offer(trips []*trip) {
	order, used, tries := []int32{s.classes[trips[0].start][0]}, make([]bool, len(trips)), 0
	var extend func(class, left int) bool
	extend = func(class, left int) bool {
		const mostTries = 10_000
		for i, t := range trips {
			if used[i] || t.start != class || tries > mostTries {
				continue
			}
			used[i] = true
			before := len(order)
			for _, stop := range t.stops {
				order = append(order, s.customers[stop])
			}
			for _, depot := range s.classes[t.end] {
				tries++
				if s.route.Arcs[order[len(order)-1]][depot].Impossible || left > 1 && slices.Contains(order, depot) {
					continue
				}
				if left == 1 && depot == order[0] {
					return true
				}
				order = append(order, depot)
				if left > 1 && extend(t.end, left-1) {
					return true
				}
				order = order[:len(order)-1]
			}
			order, used[i] = order[:before], false
		}
		return false
	}
	if extend(trips[0].start, len(trips)) {
		s.Offer(s.objective.Complete(func(values []int64) { s.route.Assign(order, values) }))
	}
	s.Meter.Record(int64(20 * (tries + len(order))))
}
