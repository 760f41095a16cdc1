package tour

import (
	"cmp"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/simplex"
)

// mostProvable is the number of degree rows beyond which the simplex method has no room for cuts.
const mostProvable = 1200

// A prover is depth-first branch and cut.
type prover struct {
	separator
	solver *solver
	fixed  []int32 // the edges that have been fixed below the root
	bound  int64   // the best so far
	target int64   // the shortest tour when the root was last solved

	gains map[[2]int32]*pseudoCost
	saved simplex.Basis
}

// A pseudoCost is how much the bound has risen for each unit that an edge was pushed down, and up.
type pseudoCost struct {
	sum   [2]float64
	count float64
}

func newProver(s *solver) *prover {
	p := &prover{solver: s, bound: -NoTour, gains: map[[2]int32]*pseudoCost{}}
	p.separator = separator{program: newProgram(s.improver), random: s.random, known: map[uint64]bool{}}
	return p
}

func (p *prover) prove() (finished bool) {
	for !p.explore(0) {
		if p.solver.meter.Err() != nil {
			return false
		}
	}
	p.raiseBound(p.solver.shortest)
	return true
}

func (p *prover) raiseBound(bound int64) {
	bound = min(bound, p.solver.shortest)
	if bound > p.bound {
		p.bound = bound
		p.solver.listener.Bound(bound)
	}
}

func (p *prover) spend(multiplications int64) (going bool) {
	done := p.steps + multiplications/simplex.StepsPerUnit
	p.steps = 0
	return p.solver.spend(done)
}

// cutoff is the cost above which the linear program has no shorter tour, with a margin for its errors.
func (p *prover) cutoff() float64 {
	const nearlyOne, relativeError = 0.9, 2e-6
	shortest := float64(p.solver.shortest)
	return shortest - nearlyOne + relativeError*math.Abs(shortest)
}

// explore reports true once no shorter tour is left within the bounds. It gives up when the meter stops,
// or when a tour has closed so much of the gap that it pays to start again from the root.
func (p *prover) explore(depth int) (exhausted bool) {
	proof, verdict := p.solveNode(depth)
	switch shortest := p.solver.shortest; {
	case proof.bound() >= shortest:
		return true
	case p.solver.meter.Err() != nil:
		return false
	case depth == 0:
		p.target = shortest
	case 4*(shortest-p.bound) < 3*(p.target-p.bound):
		return false
	}
	defer p.release(len(p.fixed))
	p.fixByReducedCost(proof)
	if depth == 0 {
		p.guideImprover()
		p.fixed = p.fixed[:0]
		p.eliminate()
	}
	at := p.chooseEdge(verdict)
	if at < 0 {
		p.offerFixed()
		return true
	}
	p.fixed = append(p.fixed, at)
	for _, value := range [2]int8{1, 0} {
		p.setBounds(at, value, value)
		if !p.explore(depth + 1) {
			return false
		}
	}
	return true
}

func (p *prover) release(keep int) {
	for _, at := range p.fixed[keep:] {
		p.setBounds(at, 0, 1)
	}
	p.fixed = p.fixed[:keep]
}

// An effort says how hard a node looks for cuts.
type effort struct {
	combTries int // shrunk graphs in each round
	patience  int // rounds that may gain next to nothing
}

var rootEffort, nodeEffort = effort{50, 15}, effort{3, 1}

// solveNode adds cuts and edges until the bound is enough, or stops rising.
func (p *prover) solveNode(depth int) (certificate, simplex.Verdict) {
	const roundsPerPricing, leastProgress = 8, 0.05 // of the gap
	effort, unpriced := nodeEffort, math.MaxInt     // rounds of cuts until edges are priced
	if depth == 0 {
		effort, unpriced = rootEffort, 0
	}
	cutoff, reached, stalls := p.cutoff(), math.Inf(-1), 0
	for {
		verdict := p.lp.Solve(cutoff, p.spend)
		if verdict == simplex.Optimal && unpriced > 0 {
			cost := p.lp.Objective()
			if cost-reached < min(cutoff-cost, math.Abs(cost))*leastProgress/float64(effort.patience) {
				stalls++
			}
			reached = cost
			integral := p.read()
			if integral {
				p.offerSupport()
			}
			if (integral || stalls < effort.patience) && p.separate(effort.combTries) {
				p.ageCuts()
				unpriced--
				continue
			}
		}
		proof := p.certify(verdict)
		if depth == 0 {
			p.raiseBound(proof.bound())
		}
		switch {
		case proof.bound() >= p.solver.shortest || !p.spend(0):
			return proof, verdict
		case p.price(proof):
			reached = math.Inf(-1)
		case verdict == simplex.AboveCutoff:
			cutoff = math.Inf(1)
		case unpriced == 0:
			p.guideImprover()
			unpriced = roundsPerPricing
		default:
			p.ageCuts()
			return proof, verdict
		}
	}
}

func (p *prover) fixByReducedCost(proof certificate) {
	for at := range p.edges {
		e := &p.edges[at]
		if e.lo == e.hi || (certificate{proof.sum + max(e.reduced, -e.reduced), proof.weight}).bound() < p.solver.shortest {
			continue
		}
		if e.reduced > 0 {
			p.setBounds(int32(at), 0, 0)
		} else if e.column != simplex.Dropped {
			p.setBounds(int32(at), 1, 1)
		}
		p.fixed = append(p.fixed, int32(at))
	}
	p.steps += int64(len(p.edges))
}

// guideImprover has moves add the edges of least reduced cost, which are in short tours more often than the cheapest.
func (p *prover) guideImprover() {
	im := p.solver.improver
	n := int32(len(im.near))
	for town := range n {
		var best []int32
		for _, at := range p.incident[town] {
			if e := p.edges[at]; e.u != e.v%n {
				best = keepLeast(best, at, neighbours, func(a, b int32) int {
					return cmp.Or(cmp.Compare(p.edges[a].reduced, p.edges[b].reduced), cmp.Compare(p.edges[a].cost, p.edges[b].cost))
				})
			}
		}
		for i, at := range best {
			im.near[town][i] = (p.edges[at].u ^ p.edges[at].v ^ town) % n
		}
	}
	p.steps += int64(2 * len(p.edges))
}

func (p *prover) offerSupport() {
	p.offer(func(e *edge) bool { return e.column != simplex.Dropped && p.lp.Value(int(e.column)) > 0.5 })
}

func (p *prover) offerFixed() { p.offer(func(e *edge) bool { return e.lo == 1 }) }

// offer passes on the chosen edges, if they are a shorter tour.
func (p *prover) offer(chosen func(*edge) bool) {
	s, beside := p.solver, make([][]int32, p.towns)
	for _, at := range p.columns {
		if e := &p.edges[at]; chosen(e) {
			beside[e.u], beside[e.v] = append(beside[e.u], e.v), append(beside[e.v], e.u)
		}
	}
	p.steps += int64(10 * p.towns)
	if slices.ContainsFunc(beside, func(towns []int32) bool { return len(towns) != 2 }) {
		return
	}
	// Where towns are split, the walk leaves the first by its exit, having come from its entrance.
	n, previous := int32(len(s.costs)), beside[0][0]
	if int(n) < p.towns {
		previous = n
	}
	var order []int32
	for town := int32(0); town != 0 || order == nil; previous, town = town, beside[town][0]^beside[town][1]^previous {
		if town < n {
			order = append(order, town)
		}
	}
	if length := s.costs.Length(order); len(order) == int(n) && length < s.shortest {
		s.found(order, length)
		s.improver.adopt(order)
	}
}
