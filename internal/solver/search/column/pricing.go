package column

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/diagram"
)

// labelCosts returns what each label of a diagram costs at s.prices.
func (s *solver) labelCosts(d *diagram.Diagram) []int64 {
	s.costs = slices.Grow(s.costs[:0], len(d.Labels))[:len(d.Labels)]
	for i := range d.Labels {
		cost := int64(0)
		for _, a := range d.Labels[i].Amounts {
			cost += s.prices[a.Sum] * a.Value
		}
		s.costs[i] = cost
	}
	s.Meter.Record(int64(len(d.Labels)/2 + 10))
	return s.costs
}

// scaled returns the nearest price that exact arithmetic can use.
func (s *solver) scaled(price float64) int64 {
	return int64(min(max(price*priceScale, -float64(s.mostPrice)), float64(s.mostPrice)))
}

func (s *solver) newColumn(d *diagram.Diagram, path []int32) *column {
	s.amounts = s.amounts[:0]
	for _, label := range path {
		s.amounts = append(s.amounts, d.Labels[label].Amounts...)
	}
	c := &column{path: slices.Clone(path), entries: make([]entry, 0, len(s.amounts))}
	for _, a := range diagram.Collect(s.amounts) {
		if a.Sum == costSum {
			c.cost = a.Value
		} else if a.Value != 0 {
			c.entries = append(c.entries, entry{a.Sum - 1, int32(a.Value)})
		}
	}
	s.Meter.Record(int64(20 + 3*len(path)))
	return c
}

// exactly returns what a column costs at s.prices.
func (s *solver) exactly(c *column) int64 {
	cost := s.prices[costSum] * c.cost
	for _, e := range c.entries {
		cost += s.prices[e.row+1] * int64(e.amount)
	}
	return cost
}

// The widths of the search over resources: for a good column, and the most for any column at all.
const (
	narrowBeam = 12
	widestBeam = 1 << 14
)

// anyPath is Cheapest, widened until it finds a path or shows that there is none.
func anyPath(d *diagram.Diagram, costs []int64, width int) diagram.Result {
	for ; ; width *= 2 {
		if result := d.Cheapest(costs, diagram.Infinite, width); result.Path != nil || result.Bound == diagram.Infinite || width >= widestBeam {
			return result
		}
	}
}

// generate looks for a column of a block that is cheaper at s.prices than those it has, and adds it.
func (m *master) generate(x *mixture, width int) diagram.Result {
	costs := m.labelCosts(x.Diagram)
	for i := 0; x.rewards != nil && i < len(costs); i++ {
		costs[i] -= int64(x.rewards[x.Labels[i].Choice] * priceScale)
	}
	if len(x.shares) == 0 {
		result := anyPath(x.Diagram, costs, width)
		if result.Path != nil {
			x.shares = append(x.shares, share{column: m.newColumn(x.Diagram, result.Path), weight: 1})
			m.add(x.shares[0].entries, 1)
		}
		return result
	}
	cutoff := diagram.Infinite
	for _, s := range x.shares {
		cutoff = min(cutoff, m.exactly(s.column)-int64(s.reward*priceScale))
		m.Meter.Record(int64(len(s.entries) / 6))
	}
	result := x.Cheapest(costs, cutoff, width)
	if result.Path == nil {
		result.Cost = cutoff
	} else if !slices.ContainsFunc(x.shares, func(s share) bool { return slices.Equal(s.path, result.Path) }) {
		x.shares = append(x.shares, share{column: m.newColumn(x.Diagram, result.Path), reward: x.rewardOf(result.Path)})
	}
	return result
}

// takePrices sets the exact prices of a block's rows.
func (m *master) takePrices(b int) {
	m.prices[costSum] = priceScale
	for _, e := range m.touched[b] {
		m.prices[e.row+1] = m.scaled(m.lines[e.row].price)
	}
	m.Meter.Record(int64(len(m.touched[b]) / 2))
}

const sweepsPerRound = 8

// round gives each block in turn a new column at the prices that the others have left, and then balances them.
// It reports false if a block is left without any, or the meter stops.
func (m *master) round() bool {
	for b := range m.mixtures {
		x := &m.mixtures[b]
		x.retire()
		// Late in a dive most blocks have settled on one column, and seldom find another.
		settled := x.rewards != nil && len(x.shares) == 1 && m.random.Below(3) != 0
		if settled || x.frozen || len(x.shares) > 0 && x.Arcs() <= len(x.Vars) {
			continue
		}
		m.takePrices(b)
		m.generate(x, narrowBeam)
		if len(x.shares) == 0 {
			return false
		}
		m.balance(x)
	}
	for range sweepsPerRound {
		m.sweep()
	}
	return m.Meter.Err() == nil
}

// restrict leaves a block the solutions whose choices all pass a test.
func (m *master) restrict(b int, allowed func(choice int32) bool) {
	x := &m.mixtures[b]
	costs := make([]int64, len(x.Labels))
	for i, label := range x.Labels {
		if !allowed(label.Choice) {
			costs[i] = diagram.Infinite
		}
	}
	x.Diagram = x.Within(costs, diagram.Infinite)
	m.keep(x, func(c *column) bool {
		return !slices.ContainsFunc(c.path, func(label int32) bool { return costs[label] != 0 })
	})
}
