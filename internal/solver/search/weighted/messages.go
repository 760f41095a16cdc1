package weighted

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// precision is the parts of a unit of cost in which messages are counted.
const precision = 1 << 8

// messages are sequential tree-reweighted message passing (Kolmogorov), which climbs towards the bound of the linear
// relaxation. A message is cost that a table has handed to a variable. In integers no cost is lost on the way, so the bound is exact.
type messages struct {
	*network
	meter         *work.Meter
	received      [][][]int64 // by variable, arc and label
	belief, share [mostValues]int64
}

func newMessages(m *work.Meter, n *network) *messages {
	p := &messages{network: n, meter: m, received: make([][][]int64, len(n.arcs))}
	for x, arcs := range n.arcs {
		for range arcs {
			p.received[x] = append(p.received[x], make([]int64, len(n.unary[x])))
		}
	}
	return p
}

// pass sends messages from each variable to the later ones, or the earlier. It returns a bound in parts of a unit, unless the meter stops.
func (p *messages) pass(forward bool) (bound int64) {
	for i := 0; i < len(p.arcs) && p.meter.Err() == nil; i++ {
		x := i
		if !forward {
			x = len(p.arcs) - 1 - i
		}
		belief, share, ahead := p.belief[:len(p.unary[x])], p.share[:len(p.unary[x])], int64(0)
		for label, cost := range p.unary[x] {
			belief[label] = precision * cost
		}
		for k, a := range p.arcs[x] {
			for label, cost := range p.received[x][k] {
				belief[label] += cost
			}
			if int(a.to) > x == forward {
				ahead++
			}
		}
		for label := range belief {
			share[label] = belief[label] / max(ahead, int64(len(p.arcs[x]))-ahead, 1)
			belief[label] -= ahead * share[label]
		}
		bound += slices.Min(belief)
		for k, a := range p.arcs[x] {
			if int(a.to) > x == forward {
				bound += p.send(&a, share, p.received[x][k])
			}
		}
		p.meter.Spend(int64(5 + len(belief)))
	}
	return bound
}

// send returns the cost that the table is sure to keep.
func (p *messages) send(a *arc, share, received []int64) (kept int64) {
	message := p.received[a.to][a.back]
	for b := range message {
		message[b] = math.MaxInt64
	}
	for label := range share {
		own := share[label] - received[label]
		for b, cost := range p.row(a, int32(label))[:len(message)] {
			message[b] = min(message[b], own+precision*cost)
		}
	}
	kept = slices.Min(message)
	for b := range message {
		message[b] -= kept
	}
	p.meter.Spend(int64(4 + len(a.costs)/6))
	return kept
}
