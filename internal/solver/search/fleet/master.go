package fleet

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/simplex"
)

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
		price, ok := priceOf(multiplier.Value)
		if !ok {
			return false
		}
		s.prices[multiplier.At] = price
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

// priceOf rounds a multiplier to a price of which a whole trip's sum cannot overflow. It reports false if that is no number.
func priceOf(multiplier float64) (price int64, ok bool) {
	if math.IsNaN(multiplier) {
		return 0, false
	}
	return int64(min(max(math.Round(-precision*multiplier), -infinite/mostCustomers), infinite/mostCustomers)), true
}

// generateColumns reports whether it has come to prices under which no trip gains.
func (s *solver) generateColumns() bool {
	const tripsPerRound = 30
	s.prices = make([]int64, len(s.customers)+2*len(s.classes))
	m := s.newMaster()
	for pricing := sparse; s.solveMaster(m); {
		columns, cheapest := m.columns, slices.Repeat([]int64{infinite}, len(s.classes))
		for _, n := range s.networks {
			l := s.labelling(n, pricing)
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
		if pricing == ngRoutes {
			s.proveBound(cheapest)
		}
		switch {
		case m.columns > columns:
			pricing = max(pricing, heuristic) - 1
		case pricing == ngRoutes:
			return true
		default:
			pricing++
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
