package tour

import (
	"math"

	"github.com/cspc-lang/cspc/internal/solver/search/simplex"
	"github.com/cspc-lang/cspc/internal/util/checked"
)

// A certificate says that weight times the length of any tour within the bounds is at least sum, plus the reduced cost
// of each edge that is not at its cheaper bound. With a weight of 0, a positive sum says that there is no tour.
type certificate struct{ sum, weight int64 }

func (c certificate) bound() int64 {
	switch {
	case c.weight == 0 && c.sum > 0:
		return NoTour
	case c.weight == 0:
		return -NoTour
	}
	return min(checked.CeilDiv(c.sum, c.weight), NoTour)
}

// certify adds up whole multiples of the rows over all edges, also those outside the linear program.
func (p *program) certify(verdict simplex.Verdict) (proof certificate) {
	const room = 1 << 61
	p.multipliers = p.lp.Multipliers(p.multipliers[:0])
	size := float64(p.dearest + 1)
	for _, m := range p.multipliers {
		size += math.Abs(m.Value)
		if int(m.At) >= p.towns {
			size += math.Abs(m.Value) * float64(len(p.cuts[int(m.At)-p.towns].sets))
		}
	}
	scale := math.Floor(room / size / float64(len(p.edges)+2*p.towns))
	if !(scale >= 1) {
		scale, p.multipliers = 1, nil
	}
	if verdict != simplex.Infeasible {
		proof.weight = int64(scale)
	}
	prices := make([]int64, p.towns)
	for _, m := range p.multipliers {
		if int(m.At) < p.towns {
			prices[m.At] = int64(math.Round(scale * m.Value))
			proof.sum -= 2 * prices[m.At]
		}
	}
	for i := range p.edges {
		e := &p.edges[i]
		e.reduced = proof.weight*e.cost + prices[e.u] + prices[e.v]
	}
	for _, m := range p.multipliers {
		if factor := int64(math.Round(scale * m.Value)); int(m.At) >= p.towns && factor > 0 {
			c := p.cuts[int(m.At)-p.towns]
			proof.sum -= factor * int64(c.most)
			p.eachEdgeIn(c, func(e *edge) { e.reduced += factor })
		}
	}
	for i := range p.edges {
		e := &p.edges[i]
		proof.sum += min(e.reduced*int64(e.lo), e.reduced*int64(e.hi))
	}
	p.steps += int64(len(p.edges))
	return proof
}
