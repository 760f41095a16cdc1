package plan

import (
	"math/big"

	"github.com/cspc-lang/cspc/internal/ground"
)

// tighter reports whether a bound on an objective says more than another. Either may be nil, which says nothing.
func tighter(objective *ground.Objective, bound, than *big.Rat) bool {
	if bound == nil || than == nil {
		return bound != nil
	}
	order := bound.Cmp(than)
	return order != 0 && (order < 0) == objective.Maximize
}

// rangeBound returns the bound that follows from the domains alone, or nil if they give none.
func rangeBound(p *ground.Problem) *big.Rat {
	if !p.Finite() {
		return nil
	}
	sum := big.NewInt(p.Objective.Offset)
	var best big.Int
	for _, term := range p.Objective.Terms {
		in, overflow := term.Expr.Range(p.Hull)
		if overflow != nil {
			return nil
		}
		if p.Objective.Maximize {
			in.Lo = in.Hi
		}
		sum.Add(sum, best.SetInt64(in.Lo))
	}
	return new(big.Rat).SetInt(sum)
}

func (in *incumbent) bound(p *ground.Problem) *big.Rat {
	if in.Bound == nil {
		in.Bound = rangeBound(p)
	}
	return in.Bound
}

// wholeBound adds up the bounds of the parts. It returns nil unless they all have one.
func (s *solving) wholeBound() *big.Rat {
	sum := new(big.Rat).SetInt64(s.offset)
	for i, part := range s.parts {
		if part.problem.Objective == nil {
			continue
		}
		bound := s.best[i].bound(part.problem)
		if bound == nil {
			return nil
		}
		sum.Add(sum, bound)
	}
	return sum
}

// tighten keeps a bound on the objective of some rank, and passes it on, if it says more than the last.
func (p *Plan) tighten(rank int, bound *big.Rat) {
	ranked := p.problem.Ranked()
	if p.bounds == nil {
		p.bounds = make([]*big.Rat, len(ranked))
	}
	if !tighter(ranked[rank], bound, p.bounds[rank]) {
		return
	}
	p.bounds[rank] = bound
	if p.options.Bounded != nil {
		p.options.Bounded(rank, bound)
	}
}

// Bound returns what Solve has proved that the objective of some rank cannot beat, among
// the solutions that are best by the ranks before it. It is nil if nothing is proved.
func (p *Plan) Bound(rank int) *big.Rat {
	if rank >= len(p.bounds) {
		return nil
	}
	return p.bounds[rank]
}
