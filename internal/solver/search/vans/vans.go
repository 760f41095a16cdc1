// Package vans finds rounds for vans that each have a subcircuit of their own, and share the customers out.
//
// It is ruin and recreate under simulated annealing, after the string removals of Christiaens and Vanden Berghe. Each step takes
// a few runs of customers near a random one out of their rounds, and puts each back where it costs least and fits: within the
// van's loads, and with attributes such as times following the round. The evaluator checks whatever is offered.
package vans

import (
	"cmp"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/route"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
)

// A plan is a round for each van, which begins with its depot.
type plan struct {
	rounds   [][]int32
	unserved []int32
	cost     int64 // with a penalty for each unserved customer, and each van that must go out and does not
}

func (p *plan) set(to *plan) {
	p.rounds = slices.Grow(p.rounds[:0], len(to.rounds))[:len(to.rounds)]
	for k, round := range to.rounds {
		p.rounds[k] = append(p.rounds[k][:0], round...)
	}
	p.unserved, p.cost = append(p.unserved[:0], to.unserved...), to.cost
}

type searcher struct {
	*model
	*subsolver.Context
	objective *route.Objective
	near      [][]int32 // by node, the customers in order of distance
	penalty   int64
	shortArc  float64 // the mean cost from a customer to one of the nearest
	absences  []int   // by node, the steps that have left it unserved

	best      plan  // that serves all
	offered   int64 // the cost of the last plan that was a solution
	nextOffer int64 // the meter's reading

	values []int64
	trial  []int32 // a round
	places []place
	steps  int64 // not yet charged
}

// Run is the subsolver.
func Run(c *subsolver.Context) error {
	const bytesPerArc = 200 // with a condition, a cost and a load
	count := int64(0)
	for _, constraint := range c.Problem.Constraints {
		if constraint.Expr.Op == ground.OpSubcircuit {
			count++
		}
	}
	if count < 2 {
		return nil
	}
	objective := route.NewObjective(c.Problem, c.Optimise)
	if objective == nil {
		return nil
	}
	routes := route.FindSubcircuits(c.Meter, c.Problem, int(math.Sqrt(float64(c.Memory/bytesPerArc/count))))
	if m := newModel(c.Meter, c.Problem, routes, objective.Terms); m != nil && len(m.customers) > 0 && c.Meter.Err() == nil {
		newSearcher(c, m, objective).anneal()
	}
	return nil
}

func newSearcher(c *subsolver.Context, m *model, objective *route.Objective) *searcher {
	const nearest = 3
	nodes := len(m.vans[0].Next)
	s := &searcher{model: m, Context: c, objective: objective, near: make([][]int32, nodes), absences: make([]int, nodes)}
	s.best.cost, s.offered = math.MaxInt64, math.MaxInt64
	s.values = objective.Complete(func([]int64) {})
	for _, v := range m.vans {
		s.penalty = max(s.penalty, 8*dearest(v.costs)+1) // twice the dearest detour
	}
	for _, from := range m.customers {
		distances := make([]int64, nodes)
		for _, to := range m.customers {
			distances[to] = m.distance(from, to, s.penalty)
		}
		near := slices.Clone(m.customers)
		c.Random.Shuffle(len(near), func(i, j int) { near[i], near[j] = near[j], near[i] })
		slices.SortStableFunc(near, func(a, b int32) int { return cmp.Compare(distances[a], distances[b]) })
		s.near[from] = near
		if distance := distances[near[min(nearest, len(near)-1)]]; distance < s.penalty {
			s.shortArc += math.Abs(float64(distance)) / float64(len(m.customers))
		}
		c.Meter.Spend(int64(len(near) * (20 + len(m.vans))))
	}
	return s
}

// distance returns the least that any van pays between two customers either way, and at most far.
func (m *model) distance(a, b int32, far int64) int64 {
	if a == b {
		return math.MinInt64
	}
	for _, v := range m.vans {
		for _, arc := range [2][2]int32{{a, b}, {b, a}} {
			if !v.Arcs[arc[0]][arc[1]].Impossible {
				far = min(far, v.costs[arc[0]][arc[1]])
			}
		}
	}
	return far
}

// anneal cools again and again, each time more slowly.
func (s *searcher) anneal() {
	const (
		firstStepsEach    = 20    // customer
		hottest, coolDown = 2, 50 // the first temperature in short arcs, and the factor from there to the last
	)
	current, next := &plan{unserved: slices.Clone(s.customers), cost: math.MaxInt64}, &plan{}
	for _, v := range s.vans {
		current.rounds = append(current.rounds, []int32{v.depot})
	}
	for period := firstStepsEach * len(s.customers); ; period += period / 2 {
		for step := range period {
			next.set(current)
			s.ruin(next)
			s.recreate(next)
			s.rate(next)
			s.review(next)
			temperature := hottest * s.shortArc * math.Pow(coolDown, -float64(step)/float64(period))
			if float64(next.cost) <= float64(current.cost)+temperature*s.Random.ExpFloat64() {
				current, next = next, current
			}
			if !s.Meter.Spend(s.steps) {
				return
			}
			s.steps = 0
		}
	}
}

func (s *searcher) rate(p *plan) {
	p.cost = s.penalty * int64(len(p.unserved))
	for k, round := range p.rounds {
		p.cost += total(s.vans[k].costs, round) + s.idlePenalty(&s.vans[k], round)
	}
	for _, customer := range p.unserved {
		s.absences[customer]++
	}
	s.steps += int64(30 + 2*len(s.customers))
}

// idlePenalty is due if a van that must leave its depot has no customer.
func (s *searcher) idlePenalty(v *van, round []int32) int64 {
	if len(round) == 1 && v.Arcs[v.depot][v.depot].Impossible {
		return s.penalty
	}
	return 0
}

// review offers the best plan if that is new. Better ones come in runs and take long to check, so after each it waits as long again.
func (s *searcher) review(p *plan) {
	improves := len(p.unserved) == 0 && p.cost < s.best.cost
	if improves {
		s.best.set(p)
	}
	start := s.Meter.Used()
	if s.best.cost == s.offered || start < s.nextOffer {
		return
	}
	if s.offer(&s.best) {
		s.offered, s.nextOffer = s.best.cost, 2*s.Meter.Used()-start
		return
	}
	s.best.cost = s.offered
	if improves {
		p.cost += s.penalty / 2 // it breaks a constraint that was not read
	}
}

// offer reports whether a plan is a solution.
func (s *searcher) offer(p *plan) bool {
	s.steps += int64(10 * len(s.vans) * len(s.near))
	found := s.Offer(s.objective.Complete(func(values []int64) {
		// Nodes that are left out go first, since vans may share their attributes.
		for _, v := range s.vans {
			for node := range int32(len(v.Next)) {
				v.assign([]int32{node}, values)
			}
		}
		for k, round := range p.rounds {
			s.vans[k].assign(round, values)
		}
	}))
	return found != nil
}

// assign sets the successors of a round, and the attributes to follow them.
func (v *van) assign(round []int32, values []int64) {
	for i, node := range round {
		if next := v.Next[node]; next.Op == ground.OpVar {
			values[next.Val] = v.First + int64(round[(i+1)%len(round)])
		}
	}
	v.follow(round, values)
}
