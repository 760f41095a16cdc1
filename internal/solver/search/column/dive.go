package column

import "math"

// dive rounds the master by reinforcement, and returns a column for each block. Each choice earns a reward in proportion
// to its weight, which grows from round to round until every mixture is one column. Unlike fixing choices one by one, that
// lets the prices undo a step which turns out to be dear. Noise in the rewards breaks ties.
//
// A low first reward, from a care near 1 rather than 0, respects small costs; a high one keeps the large ones low more
// surely. pace is the part by which the rewards grow each round.
func (m *master) dive(care, pace float64) []*column {
	const (
		highest, lowest = 0.03, 0.0015 // first rewards, as parts of the steepest cost
		stiffness       = 0.1
		noise           = 1.5
	)
	m.setStiffness(stiffness)
	mixed, concave := true, m.concaveRows()
	for reward := highest * math.Pow(lowest/highest, care); mixed && reward < 1 && m.round(); reward *= 1 + pace {
		mixed = m.steepen(concave)
		for b := range m.mixtures {
			x := &m.mixtures[b]
			if x.frozen {
				continue
			}
			mixed, x.rewards = mixed || x.heaviest().weight < whole, x.rewards[:0]
			for _, weight := range m.fractions(x) {
				if weight > 0 {
					weight *= reward * m.steepest * (1 + noise*(m.random.Fraction()-0.5))
				}
				x.rewards = append(x.rewards, weight)
			}
			for i := range x.shares {
				x.shares[i].reward = x.rewardOf(x.shares[i].path)
			}
			m.Meter.Spend(int64(len(x.Choices) + len(x.shares)*len(x.Vars)/4))
		}
	}
	return m.rounded()
}

// concaveRows returns the rows whose costs lie above their hulls somewhere, as a fixed penalty does.
func (m *master) concaveRows() (rows []int) {
	for r := range m.rows {
		if !m.rows[r].convex {
			rows = append(rows, r)
		}
	}
	return rows
}

// steepen is slope scaling. A hull spreads a fixed penalty over all that a row could miss by, so that many small misses seem
// cheap. Each row takes the hull of a window about its activity instead, in which a miss is dearer the smaller it is.
// It reports whether some row's hull is still below its cost.
func (m *master) steepen(rows []int) (below bool) {
	const oneIn = 4 // a row keeps its hull for some rounds, so that the mixtures can follow
	for _, r := range rows {
		l, own := &m.lines[r], &m.rows[r]
		value, reach := min(max(int64(math.Round(l.activity)), m.hulls[r].lo()), m.hulls[r].hi()), int64(math.MaxInt64)
		for _, c := range m.hulls[r] {
			if c.cost <= own.costs[value-own.lowest] {
				reach = min(reach, max(c.value-value, value-c.value))
			}
		}
		height, _ := l.at(float64(value))
		below = below || height+0.5 < float64(own.costs[value-own.lowest])
		reach = min(reach, longestTable)
		if m.random.Below(oneIn) == 0 {
			l.hull = own.window(m.hulls[r], value-reach-1, value+reach+1)
			l.reprice()
			m.Meter.Record(2 * reach)
		}
	}
	m.Meter.Spend(4 * int64(len(rows)))
	return below
}

func (x *mixture) rewardOf(path []int32) (sum float64) {
	for i := 0; x.rewards != nil && i < len(path); i++ {
		sum += x.rewards[x.Labels[path[i]].Choice]
	}
	return sum
}

// rounded returns each block's heaviest column, or nil for one that has none.
func (m *master) rounded() []*column {
	columns := make([]*column, len(m.mixtures))
	for b := range columns {
		if x := &m.mixtures[b]; len(x.shares) > 0 {
			columns[b] = x.heaviest().column
		}
	}
	return columns
}
