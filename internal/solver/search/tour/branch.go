package tour

import (
	"cmp"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/simplex"
)

// chooseEdge returns the edge to branch on, or -1 if all are fixed. It probes those with the best pseudo-costs, and those
// whose pseudo-costs are not yet reliable.
func (p *prover) chooseEdge(verdict simplex.Verdict) int32 {
	const promising, reliable, mostProbed = 4, 2, 10
	type candidate struct {
		at       int32
		x, score float64
		gains    *pseudoCost
	}
	var candidates []candidate
	for column, at := range p.columns {
		e, x := p.edges[at], p.lp.Value(column)
		if verdict != simplex.Optimal || e.lo == e.hi || x < whole || x > 1-whole {
			continue
		}
		key := [2]int32{e.u, e.v}
		if p.gains[key] == nil {
			p.gains[key] = &pseudoCost{}
		}
		c := candidate{at, x, math.Inf(1), p.gains[key]}
		if g := c.gains; g.count > 0 {
			c.score = x * g.sum[0] * (1 - x) * g.sum[1] / (g.count * g.count)
		}
		candidates = append(candidates, c)
	}
	if len(candidates) == 0 {
		return p.anyFreeEdge()
	}
	slices.SortFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(math.Abs(a.x-0.5), math.Abs(b.x-0.5)))
	})
	p.steps += int64(20 * len(candidates))
	p.lp.Save(&p.saved)
	base, best, probed := p.lp.Objective(), candidate{score: -1}, 0
	for i, c := range candidates {
		if probed == mostProbed || i >= promising && c.gains.count >= reliable {
			continue
		}
		probed++
		down, up := p.probe(c.at, 0, base), p.probe(c.at, 1, base)
		c.gains.sum[0], c.gains.sum[1], c.gains.count = c.gains.sum[0]+down/c.x, c.gains.sum[1]+up/(1-c.x), c.gains.count+1
		c.score = down * up
		if c.score > best.score || best.gains == nil {
			best = c
		}
	}
	return best.at
}

// probe returns how far a few steps raise the cost from base with an edge fixed.
func (p *prover) probe(at int32, value, base float64) (gain float64) {
	const steps = 20
	p.lp.SetBounds(int(p.edges[at].column), value, value)
	gain = p.cutoff() - base
	if p.lp.SolveWithin(steps, p.cutoff(), p.spend) != simplex.Infeasible {
		gain = min(gain, p.lp.Objective()-base)
	}
	p.lp.Restore(&p.saved)
	return max(gain, whole)
}

// anyFreeEdge is for when the linear program is of no help. It prefers an edge of its solution.
func (p *prover) anyFreeEdge() int32 {
	for column, at := range p.columns {
		if e := p.edges[at]; e.lo != e.hi && p.lp.Value(column) > 0.5 {
			return at
		}
	}
	at := int32(slices.IndexFunc(p.edges, func(e edge) bool { return e.lo != e.hi }))
	if at >= 0 && p.edges[at].column == simplex.Dropped {
		p.addColumn(at)
	}
	return at
}
