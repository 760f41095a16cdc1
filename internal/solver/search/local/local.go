// Package local is local search on the violations of any problem.
//
// The problem becomes a graph of sums and functions that is evaluated incrementally. Each constraint has a violation,
// which says how far it is from holding, and a weight, which rises while it stays broken. A first solution comes from
// jumps of single variables that mend a broken constraint, as in Feasibility Jump and ViolationLS. Better ones come from
// simulated annealing with compound moves: swaps, runs, and chains in which each jump mends what the last one broke.
// Permutations and routes have moves of their own, which keep them whole; the chief one for routes is ruin and recreate.
package local

import (
	"math/rand/v2"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/route"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
)

// stepsPerUnit is the steps of the graph in one unit of work.
const stepsPerUnit = 4

type searcher struct {
	*graph
	context *subsolver.Context
	random  *rand.Rand

	movable      []bool  // by variable: no definition or route sets it
	decisions    []int32 // those variables
	permutations [][]int32
	permutation  []int32 // by variable, from 1
	trips        []*trip
	fleets       []*fleet  // the same trips
	dearest      float64   // the widest difference between two arcs from one node; 0 without routes
	floors       []float64 // by root, its least weight
	units        []float64 // by root, its first weight

	tried []target // scratch
}

// Run is the subsolver.
func Run(c *subsolver.Context) error {
	if slices.ContainsFunc(c.Problem.Vars, func(v ground.Var) bool { return len(v.Domain) == 0 }) || !c.Problem.Finite() || !fits(c) {
		return nil
	}
	if slices.ContainsFunc(c.Problem.Constraints, func(k ground.Constraint) bool { return k.Expr.IsCircuit() }) {
		c.Share = func() float64 { return routeShare } // already, since routes take long to read
	}
	s := newSearcher(c)
	if s == nil || len(s.decisions) == 0 && len(s.trips) == 0 {
		return nil
	}
	c.Share = nil
	if len(s.trips) > 0 {
		c.Share = func() float64 { return routeShare }
	} else if !s.satisfy() || !c.Optimise {
		return nil
	}
	newAnnealer(s).run()
	return nil
}

// routeShare is the subsolver's share where there are routes, which nothing else improves as well.
const routeShare = 3

// fits reports whether there is memory for the graph.
func fits(c *subsolver.Context) bool {
	const bytesPerNode = 100
	size := int64(len(c.Problem.Vars))
	for _, constraint := range c.Problem.Constraints {
		size += int64(constraint.Expr.Size)
	}
	for _, term := range c.Problem.Terms() {
		size += int64(term.Expr.Size)
	}
	return c.Meter.Spend(int64(len(c.Problem.Constraints))) && size <= c.Memory/bytesPerNode
}

// newSearcher returns nil if the meter stops.
func newSearcher(c *subsolver.Context) *searcher {
	p := c.Problem
	s := &searcher{context: c, random: c.Random, movable: make([]bool, len(p.Vars)), permutation: make([]int32, len(p.Vars))}
	ranges, values := make([]ground.Interval, len(p.Vars)), make([]int64, len(p.Vars))
	for v, variable := range p.Vars {
		ranges[v], s.movable[v] = p.Hull(ground.VarID(v)), variable.Domain.Size() > 1
		values[v] = variable.Domain.Ceiling(0)
	}
	implicit := make([]bool, len(p.Constraints)) // it holds by construction, or is counted elsewhere
	for _, r := range route.Find(c.Meter, p, c.Memory) {
		s.addTrip(r, ranges, implicit)
	}
	for _, f := range s.fleets {
		f.findDepots(p)
		f.begin(values)
	}
	s.findPermutations(p, values)
	definitions := p.Definitions(func(v ground.VarID) bool {
		return s.movable[v] && s.permutation[v] == 0 && !slices.ContainsFunc(s.trips, func(t *trip) bool { return t.mentions(v) })
	})
	for _, d := range definitions {
		ranges[d.Var], s.movable[d.Var], implicit[d.Constraint] = ground.Interval{Lo: ground.NegInf, Hi: ground.PosInf}, false, true
	}
	for _, hint := range c.Start {
		if s.movable[hint.Var] && p.Vars[hint.Var].Domain.Contains(hint.Value) {
			values[hint.Var] = hint.Value
		}
	}
	compiler := newCompiler(c.Meter, p, ranges, values)
	s.compile(compiler, definitions, implicit)
	if c.Meter.Err() != nil {
		return nil
	}
	s.graph = compiler.finish()
	for v, movable := range s.movable {
		if movable {
			s.decisions = append(s.decisions, int32(v))
		}
	}
	for _, root := range s.roots {
		s.units = append(s.units, s.nodes[root].weight)
	}
	s.setFloors()
	for _, t := range s.trips {
		t.planStart()
	}
	s.relink()
	return s
}

func (s *searcher) compile(c *compiler, definitions []ground.Definition, implicit []bool) {
	p := s.context.Problem
	for _, d := range definitions {
		c.define(d.Var, d.Expr)
		c.require(c.build.InSet(c.build.Var(d.Var, ground.Int), p.Vars[d.Var].Domain))
	}
	for i, constraint := range p.Constraints {
		if implicit[i] {
			continue
		}
		before := len(c.roots)
		c.require(constraint.Expr)
		for _, f := range s.fleets {
			f.notePair(constraint.Scope, c.roots[before:])
		}
	}
	cost := &form{}
	var terms []ground.Term
	if s.context.Optimise {
		for _, term := range p.Terms() {
			c.add(cost, 1-2*bit(p.Objective.Maximize), term.Expr)
		}
		if len(s.trips) > 0 {
			terms = route.Terms(p, definitions)
		}
	}
	c.cost = c.shape(linear, cost, 0, 0)
	for _, f := range s.fleets {
		f.compile(c, p, terms)
	}
}

// setFloors keeps the weights of a model with routes above what any detour costs, or it would pay to leave customers out.
// Only the conditions of arcs may grow lighter, so that the search can cross from one tight plan to another.
func (s *searcher) setFloors() {
	for _, t := range s.trips {
		for _, row := range t.distances {
			s.dearest = max(s.dearest, 1, float64(slices.Max(row))-float64(slices.Min(row)))
		}
	}
	for i, root := range s.roots {
		isFamily := func(t *trip) bool { return slices.Contains(t.families, root) }
		s.floors = append(s.floors, 2*s.dearest*s.units[i]*float64(bit(!slices.ContainsFunc(s.trips, isFamily))))
	}
}

// spend charges the steps taken, and reports whether to go on.
func (s *searcher) spend() bool {
	// Each step costs more as the graph outgrows the processor's caches.
	done := 1 + s.steps*int64(4+min(len(s.nodes)>>15, 6))/(4*stepsPerUnit)
	s.steps = 0
	return s.context.Meter.Spend(done)
}

// load moves to a solution.
func (s *searcher) load(values []int64) {
	for _, v := range s.decisions {
		s.set(v, values[v])
	}
	for _, t := range s.trips {
		t.planSolution(values)
	}
	s.relink()
}

// relink puts in the arcs that all trips have planned, and keeps them.
func (s *searcher) relink() {
	for _, f := range s.fleets {
		f.relink()
	}
	s.settle()
	s.accept()
}

// accept keeps the changes that have been made.
func (s *searcher) accept() {
	s.commit()
	for _, t := range s.trips {
		t.renumber()
	}
}
