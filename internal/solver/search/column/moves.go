package column

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/diagram"
)

// An assignment gives each block one column, and is improved by solving one block at a time while the others stay.
type assignment struct {
	*solver
	columns    []*column // nil where a block has none yet
	activities []int64
	penalties  []float64 // by row: the cost of each unit by which it is missed
}

func (s *solver) newAssignment(columns []*column) *assignment {
	a := &assignment{s, slices.Clone(columns), make([]int64, len(s.rows)), make([]float64, len(s.rows))}
	for r := range a.penalties {
		a.penalties[r] = 2 * s.steepest / s.rows[r].unit
	}
	for _, c := range columns {
		a.place(c, 1)
	}
	return a
}

// rowCost returns the cost of a row at a value, in which a forbidden one pays for how far it is off.
func (a *assignment) rowCost(r int32, value int64) (cost float64, allowed bool) {
	own := &a.rows[r]
	if value >= own.lowest && value <= own.highest() && own.costs[value-own.lowest] != forbidden {
		return float64(own.costs[value-own.lowest]), true
	}
	cost, distance := a.hulls[r].at(float64(value))
	return cost + max(distance, 1)*a.penalties[r], false
}

// place adds a column to the activities, or with -1 takes it out.
func (a *assignment) place(c *column, sign int64) {
	if c != nil {
		for _, e := range c.entries {
			a.activities[e.row] += sign * int64(e.amount)
		}
	}
}

// marginal returns what a row's cost rises by for so much more.
func (a *assignment) marginal(e entry) float64 {
	with, _ := a.rowCost(e.row, a.activities[e.row]+int64(e.amount))
	without, _ := a.rowCost(e.row, a.activities[e.row])
	return with - without
}

// added returns what it would cost to place a column.
func (a *assignment) added(c *column) float64 {
	cost := float64(c.cost)
	for _, e := range c.entries {
		cost += a.marginal(e)
	}
	return cost
}

// move gives a block its best column beside the others, and reports whether that gains. It is exact where a block adds
// either nothing to a row or always the same. A little noise lets it wander among equally good columns.
func (a *assignment) move(b int) (gained bool) {
	const leastGain = 1e-6
	old, d := a.columns[b], a.diagrams[b]
	a.place(old, -1)
	a.prices[costSum] = priceScale
	for _, e := range a.touched[b] {
		a.prices[e.row+1] = a.scaled(a.marginal(e) / float64(e.amount))
	}
	costs, noise := a.labelCosts(d), priceScale/len(d.Vars)+1
	for i := range costs {
		costs[i] += int64(a.random.Below(noise))
	}
	a.Meter.Record(int64(3*len(a.touched[b]) + len(costs)/3))
	var result diagram.Result
	if old == nil {
		result = anyPath(d, costs, narrowBeam)
		a.impossible = a.impossible || result.Bound == diagram.Infinite
	} else {
		result = d.Cheapest(costs, a.exactly(old)+priceScale, narrowBeam)
	}
	if result.Path != nil {
		found := a.newColumn(d, result.Path)
		gained = old == nil || a.added(found) < a.added(old)-leastGain
		if gained || a.added(found) <= a.added(old) {
			a.columns[b] = found
		}
	}
	a.place(a.columns[b], 1)
	return gained
}

// descend moves every block in turn, until so many passes have gained nothing, and offers the result.
// Rows that stay missed weigh more with each such pass. It reports whether every block has a column.
func (a *assignment) descend(patience int) bool {
	const heavier = 1.5
	defer a.offer()
	for patience > 0 && a.Meter.Err() == nil {
		gained := false
		for _, b := range a.Random.Perm(len(a.columns)) {
			gained = a.move(b) || gained
			if a.columns[b] == nil {
				return false
			}
		}
		if a.Best() == nil {
			a.offer()
		}
		if gained {
			continue
		}
		patience--
		for r, activity := range a.activities {
			if _, allowed := a.rowCost(int32(r), activity); !allowed {
				a.penalties[r] *= heavier
			}
		}
	}
	return a.Meter.Err() == nil
}

// cost returns the cost of the assignment, and whether it is whole and meets the rows.
func (a *assignment) cost() (total int64, feasible bool) {
	for _, c := range a.columns {
		if c == nil {
			return 0, false
		}
		total += c.cost
	}
	for r, activity := range a.activities {
		cost, allowed := a.rowCost(int32(r), activity)
		if !allowed {
			return 0, false
		}
		total += int64(cost)
	}
	return total, true
}

// offer reports a whole assignment if it is a solution and beats the best.
func (a *assignment) offer() {
	if cost, feasible := a.cost(); !feasible || cost >= a.cutoff() {
		return
	}
	values := make([]int64, len(a.Problem.Vars))
	for b, d := range a.diagrams {
		for layer, label := range a.columns[b].path {
			values[d.Vars[layer]] = d.Choices[d.Labels[label].Choice].Value
		}
	}
	if found := a.Offer(values); found != nil {
		a.ownBest, a.gainedAt = found.Cost, a.Meter.Used()
	}
}
