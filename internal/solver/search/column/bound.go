package column

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/diagram"
	"github.com/cspc-lang/cspc/internal/util/checked"
)

// A certificate is prices, and the Lagrangian bound that they prove. All its numbers are multiplied by priceScale.
type certificate struct {
	prices  []int64
	byBlock []int64 // the least that each costs
	total   int64   // diagram.Infinite if there is no solution
	// inexact is how much higher the total might be, were every block solved exactly.
	inexact int64
	loose   []int // the blocks that add much to that
	// unbalanced is what the mixtures cost above their cheapest columns.
	unbalanced float64
}

var noCertificate = certificate{total: -diagram.Infinite}

// bound returns the least cost that the certificate leaves possible.
func (c *certificate) bound() int64 { return checked.CeilDiv(c.total, priceScale) }

// certify works out the bound of the centres, and adds the columns that it meets. With a weight of 0 for the
// costs rather than priceScale, a total above 0 shows that the rows cannot be met (Farkas).
func (m *master) certify(weight int64, width int) certificate {
	c := certificate{byBlock: make([]int64, len(m.mixtures))}
	m.prices[costSum] = weight
	for r := range m.lines {
		m.prices[r+1] = m.scaled(m.lines[r].centre)
		c.total += m.lines[r].least(weight, m.prices[r+1])
	}
	c.prices = slices.Clone(m.prices)
	for b := range m.mixtures {
		x := &m.mixtures[b]
		var result diagram.Result
		if x.frozen {
			result.Cost = m.exactly(x.shares[0].column)
			result.Bound = result.Cost
		} else {
			result = m.generate(x, width)
		}
		switch {
		case result.Bound == diagram.Infinite:
			return certificate{total: diagram.Infinite}
		case len(x.shares) == 0 || !m.Meter.Spend(1):
			return noCertificate
		}
		c.byBlock[b], c.total, c.inexact = result.Bound, c.total+result.Bound, c.inexact+result.Cost-result.Bound
		if result.Cost-result.Bound > priceScale/4 {
			c.loose = append(c.loose, b)
		}
		for _, s := range x.shares {
			c.unbalanced += s.weight * float64(m.exactly(s.column)-result.Cost)
		}
	}
	return c
}

// Stiffness is relative to the steepest cost.
const (
	firstStiffness = 0.15
	leastStiffness = 0.02
	mostStiffness  = 2
)

// setStiffness gives every line the same stiffness for a unit of its row.
func (m *master) setStiffness(stiffness float64) {
	m.stiffness = stiffness
	for r := range m.lines {
		m.lines[r].stiffness = stiffness * m.steepest / (m.rows[r].unit * m.rows[r].unit)
		m.lines[r].reprice()
	}
}

// rebalance keeps the two parts of the duality gap alike. Stiffer lines move the prices faster, and the weights more slowly.
func (m *master) rebalance(gap, unbalanced float64, missing bool) {
	const factor, imbalance, mostWhileMissing = 1.5, 3, 1e4
	switch rows := gap - unbalanced; {
	case rows > imbalance*unbalanced && (m.stiffness < mostStiffness || missing && m.stiffness < mostWhileMissing):
		m.setStiffness(m.stiffness * factor)
	case unbalanced > imbalance*rows && m.stiffness > leastStiffness:
		m.setStiffness(m.stiffness / factor)
	}
}

// A relaxation is how far a master has been solved.
type relaxation struct {
	certificate         // the best so far
	cost        float64 // of the mixtures
	converged   bool
}

const (
	roundsPerCheck = 5
	// tolerable is how far the rows may be missed in all, in units, by mixtures that count as meeting them.
	tolerable = 0.05
)

// solve generates columns for at most so many checks, until the bound reaches the cutoff or the duality gap is closed:
// down to the given part of the room that is left below the cutoff. Only prove makes it spend much on exact bounds.
func (m *master) solve(best *relaxation, checks int, cutoff int64, closeness float64, prove bool) {
	const leastGap = 0.02
	for best.converged = false; checks > 0 && !best.converged && best.bound() < cutoff && m.Meter.Err() == nil; checks-- {
		for range roundsPerCheck - 1 {
			if !m.round() {
				break
			}
		}
		c := m.certify(priceScale, narrowBeam)
		if c.byBlock == nil {
			best.keep(c)
			return
		}
		cost, missed := m.value()
		gap := cost - float64(c.total+c.inexact)/priceScale
		settled := gap <= 1 && cost <= float64(max(best.bound(), c.bound())) // costs are whole, so the bound cannot rise
		best.cost, best.converged = cost, missed <= tolerable && (settled || gap <= max(closeness*(float64(cutoff-1)-cost), leastGap))
		m.rebalance(gap, c.unbalanced/priceScale, missed > tolerable)
		best.keep(c)
		if prove && (best.converged || c.total+c.inexact > (cutoff-1)*priceScale) {
			m.sharpen(best, c, cutoff)
		}
		if prove && missed > tolerable && m.stiffness > mostStiffness && m.certify(0, narrowBeam*widening).total > 0 {
			best.keep(certificate{total: diagram.Infinite})
		}
	}
}

func (r *relaxation) keep(c certificate) {
	if c.total > r.total {
		r.certificate = c
	}
}

// widening is the factor between one beam and the next.
const widening = 6

// sharpen solves the blocks with wider and wider beams, while that could raise the bound.
func (m *master) sharpen(best *relaxation, c certificate, cutoff int64) {
	const growth, widest = 4, 500
	mayGain := func() bool {
		const worthwhile = 0.2 // of the gap
		return c.byBlock != nil && float64(c.total+c.inexact-best.total) > worthwhile*float64((cutoff-1)*priceScale-best.total) && best.bound() < min(cutoff, checked.CeilDiv(c.total+c.inexact, priceScale))
	}
	for width := narrowBeam * widening; width <= widest && mayGain(); width *= widening {
		for i := 0; i < len(c.loose) && width > narrowBeam*widening; i++ {
			m.mixtures[c.loose[i]].Tighten(growth, m.mostArcs)
		}
		c = m.certify(priceScale, width)
		best.keep(c)
	}
}

// prune takes from the diagrams the arcs that a certificate shows to be in no solution below the cutoff (reduced-cost fixing).
func (m *master) prune(c *certificate, cutoff int64) {
	room := (cutoff-1)*priceScale - c.total
	for b := range c.byBlock {
		copy(m.prices, c.prices)
		x := &m.mixtures[b]
		x.Diagram = x.Within(m.labelCosts(x.Diagram), c.byBlock[b]+room+1)
	}
}

func unsolved() relaxation { return relaxation{certificate: noCertificate, cost: math.Inf(1)} }
