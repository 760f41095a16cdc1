package search

import (
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver/subsolvertest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// The problems here have nearly the shapes that the specialised subsolvers read. Those may decline one, but must claim nothing false.

func (s *sketch) oneIn(n int) bool { return s.IntN(n) == 0 }

func (s *sketch) among(numbers ...int64) int64 { return numbers[s.IntN(len(numbers))] }

// lookup is a random number from lo to hi, times unit, for each of n values of an index from first on.
func (s *sketch) lookup(index *ground.Expr, first int64, n int, lo, hi, unit int64) *ground.Expr {
	items := make([]*ground.Expr, n)
	for i := range items {
		items[i] = s.Const((lo + s.Int64N(hi-lo+1)) * unit)
	}
	return s.Element(index, first, s.List(items...))
}

// perforate takes a value out of a variable's domain, unless that is the last.
func (s *sketch) perforate(v *ground.Expr) {
	if d := &s.problem.Vars[v.Val].Domain; d.Size() > 1 {
		*d = d.Intersect(ground.DomainOf(d.Min() + s.Int64N(d.Max()-d.Min()+1)).Complement())
	}
}

// optimise asks for e to be low in one of several ways, or now and then for it to be high.
func (s *sketch) optimise(e *ground.Expr) {
	factor, maximize := s.among(1, 1, 3, -1, -2), s.oneIn(10)
	s.problem.Objective = s.Objective(s.Sum(s.among(0, 5, -1000), s.Scale(factor, e)), maximize != (factor < 0))
}

// checkNearMisses runs each of the named subsolvers alone on random problems, in full and also cut short.
// The one named first must prove something of a fair part, or the problems would miss by too much to test them.
func checkNearMisses(t *testing.T, problems uint64, generate func(*sketch), budget int64, names ...string) {
	claims := 0
	for seed := range problems * *effort {
		s := newSketch(seed)
		generate(s)
		p := unlessOverflowing(&s.problem)
		if p == nil {
			continue
		}
		solutions := groundtest.Solutions(p)
		for i, name := range names {
			member := subsolvers[slices.IndexFunc(subsolvers, func(other subsolver.Subsolver) bool { return other.Name == name })]
			subsolvertest.Check(t, member, p, solutions, 1+s.Int64N(budget/20))
			if result, _ := subsolvertest.Check(t, member, p, solutions, budget); i == 0 && (result.Bound != nil || result.Status == engine.Unsat) {
				claims++
			}
		}
	}
	t.Logf("%s proves something of %d", names[0], claims)
	if uint64(claims) < problems**effort/20 {
		t.Errorf("%s proves something of only %d problems", names[0], claims)
	}
}

// nearlyShop has three activities on two machines, with now and then a task more, a lag, a gap or a side constraint.
func nearlyShop(s *sketch) {
	origin, unit := s.among(0, 0, -3, 1<<37), s.among(1, 1, 1, 1<<36)
	modes, starts := s.vars(3, 0, 1), s.vars(3, origin, origin+6)
	var machines [2][]ground.Task
	var ends []*ground.Expr
	for i, start := range starts {
		length := s.lookup(modes[i], 0, 2, s.among(1, 1, 1, -1), 3, 1)
		for m := range machines {
			task := ground.Task{Start: start, Length: length, Need: s.Const(s.among(3, 3, 3, 3, 3, 2) * unit), Present: s.eq(modes[i], s.Const(int64(m)))}
			if s.oneIn(6) {
				task.Need = s.Const(unit)
				machines[m] = append(machines[m], ground.Task{Start: start, Length: s.Const(1), Need: s.Const(2 * unit), Present: task.Present})
			}
			machines[m] = append(machines[m], task)
		}
		ends = append(ends, s.Sum(s.among(0, 0, 0, 1), start, length))
	}
	for _, tasks := range machines {
		if s.oneIn(3) {
			s.require(s.NoOverlap(tasks...))
		} else {
			s.require(s.le(s.Cumulative(tasks...), s.Const(s.among(3, 4, 4, 5, 9)*unit)))
		}
	}
	for range s.IntN(3) {
		switch i, j := s.IntN(3), s.IntN(3); s.IntN(6) {
		case 0:
			s.perforate(starts[i])
		case 1:
			s.require(s.ne(modes[i], modes[(i+1)%3]))
		case 2:
			s.require(s.le(s.Sum(s.Int64N(5)-2, starts[i]), starts[j]))
		case 3:
			s.problem.Vars[starts[i].Val].Domain = ground.Between(origin+s.Int64N(3), origin+3+s.Int64N(4))
		default:
			s.require(s.le(ends[i], starts[(i+1)%3]))
		}
	}
	makespan := s.Extreme(ground.OpMax, ends[s.IntN(6)/5:]...)
	if s.oneIn(4) {
		defined := s.vars(1, origin, origin+8)[0]
		s.require(s.Binary([]ground.Op{ground.OpEq, ground.OpLe}[s.IntN(2)], makespan, defined))
		makespan = defined
	}
	s.optimise(makespan)
}

func TestNearlyShops(t *testing.T) {
	checkNearMisses(t, 120, nearlyShop, work.Millisecond/2, "workload", "tabu", "genetic")
}

// nearlyRound has five successors, and an attribute that mostly rises or stays along the arcs that do not end at a depot.
func nearlyRound(s *sketch) {
	const n = 5
	first, depots := s.among(0, 1, -7), 1+s.IntN(2)
	next := s.vars(n, first, first+n-1)
	if s.oneIn(5) {
		s.perforate(s.any(next))
	}
	successors := slices.Clone(next)
	if at := s.IntN(n); s.oneIn(8) {
		value := first + s.Int64N(n)
		successors[at], s.problem.Vars[at].Domain = s.Const(value), ground.DomainOf(value)
	}
	switch s.IntN(8) {
	case 0, 1:
		s.require(s.AllDifferent(successors...))
	case 2:
		s.require(s.Subcircuit(first, successors...))
	default:
		s.require(s.Circuit(first, successors...))
	}
	style, sign, lowest := s.IntN(5), s.among(1, 1, -1), s.among(0, 0, -2, 1<<41, -1<<55)
	values := s.among(3, 4)
	if style == 0 {
		values = 2
	}
	at := s.vars(n, lowest, lowest+values-1)
	steps := []int64{s.among(0, 1), s.among(0, 1), s.among(1, 2), 1, s.among(1, 1, 0, -1)}
	for i := range n {
		for j := depots; j < n; j++ {
			from, to := s.Scale(sign, at[i]), s.Scale(sign, at[j])
			rule := s.le(s.Sum(steps[j], from), to)
			switch {
			case style == 0 && i < depots:
				rule = s.eq(at[j], s.Const(lowest+int64(i)))
			case style == 0:
				rule = s.eq(to, from)
			case style == 1:
				rule = s.eq(to, s.Sum(steps[j], from))
			case style == 2:
				rule = s.eq(at[j], s.Extreme(ground.OpMax, s.Const(lowest+int64(j%3)), s.Sum(steps[j], at[i])))
			}
			if !s.oneIn(40) {
				s.require(s.Or(s.ne(next[i], s.Const(first+int64(j))), rule))
			}
		}
	}
	for van := range int64(2) {
		var load []*ground.Expr
		for _, v := range at[depots:] {
			load = append(load, s.Scale(s.among(1, 2, 3, -1), s.eq(v, s.Const(lowest+van))))
		}
		if style == 0 {
			s.require(s.le(s.Sum(0, load...), s.Const(2+s.Int64N(4))))
		}
	}
	if s.oneIn(4) {
		s.perforate(s.any(at))
	}
	unit, cheapest := s.among(1, 1, 1000, 1<<25, 1<<28, 1<<45), s.among(0, 0, -9, -30)
	var terms []*ground.Expr
	for _, v := range next {
		terms = append(terms, s.lookup(v, first, n, cheapest, cheapest+15, unit))
	}
	if s.oneIn(4) {
		terms = append(terms, s.Scale(s.among(-3, 2), s.le(s.any(at), s.any(at))), s.lt(s.any(next), s.any(next)))
	}
	s.optimise(s.Sum(0, terms...))
}

func TestNearlyRounds(t *testing.T) {
	checkNearMisses(t, 60, nearlyRound, 20*work.Millisecond, "fleet", "tour")
}

// nearlyVans has two subcircuits on four nodes, of which most but the first are visited once.
func nearlyVans(s *sketch) {
	const n = 4
	first, unit := s.among(0, 1, -7), s.among(0, 1, 1, 1<<36, 1<<50)
	vans := [2][]*ground.Expr{s.vars(n, first, first+n-1), s.vars(n, first, first+n-1)}
	at := s.vars(1, 0, 2)[0]
	visits := func(van, node int) *ground.Expr { return s.ne(vans[van][node], s.Const(first+int64(node))) }
	var terms []*ground.Expr
	for van, next := range vans {
		s.require(s.Subcircuit(first, next...))
		var load []*ground.Expr
		for node, v := range next {
			terms = append(terms, s.lookup(v, first, n, s.among(0, -9), 9, unit))
			load = append(load, s.Scale(s.among(1, 2, -1), visits(van, node)))
			for s.oneIn(4) {
				s.perforate(v)
			}
		}
		s.require(s.le(s.Sum(0, load...), s.Const(s.Int64N(5))))
		s.require(s.le(s.Sub(s.any(next), s.Const(first)), s.Sum(1, at)))
	}
	for node := range n {
		if (node > 0) != s.oneIn(8) {
			s.require(s.Binary([]ground.Op{ground.OpEq, ground.OpEq, ground.OpLe}[s.IntN(3)], s.Sum(0, visits(0, node), visits(1, node)), s.Const(1)))
		}
	}
	s.optimise(s.Sum(0, terms...))
}

func TestNearlyVans(t *testing.T) {
	checkNearMisses(t, 40, nearlyVans, work.Millisecond/4, "activity", "local")
}

// nearlyVisits is an order of five stops whose legs mostly cost the same.
func nearlyVisits(s *sketch) {
	const n = 5
	stops := s.vars(n, 0, n-1)
	for range s.IntN(3) {
		s.perforate(s.any(stops))
	}
	listed := slices.Clone(stops)
	switch s.IntN(10) {
	case 0:
		listed = listed[1:]
	case 1:
		listed[0], s.problem.Vars[0].Domain = s.Const(2), ground.DomainOf(2)
	case 2:
		s.require(s.lt(s.any(stops), s.any(stops)))
	}
	s.require(s.AllDifferent(listed...))
	costs := s.lookup(stops[0], 0, n*n, s.among(0, -9), 9, s.among(1, 1, 1<<28, 1<<40)).Args[1]
	terms := []*ground.Expr{s.weighted(s.some(s.IntN(3), stops))}
	for i := range n - s.IntN(2) {
		from, to := stops[i], stops[(i+1)%n]
		switch s.IntN(30) {
		case 0:
			from, to = to, from
		case 1:
			to = s.any(stops)
		}
		terms = append(terms, s.Element(s.Sum(0, s.Scale(n, from), to), 0, costs))
	}
	s.optimise(s.Sum(0, terms...))
}

func TestNearlyVisits(t *testing.T) {
	checkNearMisses(t, 60, nearlyVisits, 20*work.Millisecond, "tour")
}

// nearlyNetwork has tables of costs on pairs, beside constraints of any kind on one or two variables, and seldom three.
func nearlyNetwork(s *sketch) {
	s.problem = *groundtest.Random(s.Uint64(), groundtest.Shape{Vars: 5, Constraints: 5, Arity: 2 + s.IntN(8)/7})
	s.vars(2, -1, 1)
	s.optimise(s.Sum(0, s.pairCosts(6, s.among(1, 1, 1000, 1<<33, 1<<50))...))
}

// pairCosts returns the terms of the objective so far, and so many more on random pairs of variables.
func (s *sketch) pairCosts(count int, unit int64) (terms []*ground.Expr) {
	for _, term := range s.problem.Terms() {
		terms = append(terms, term.Expr)
	}
	variable := func() *ground.Expr {
		v := s.IntN(len(s.problem.Vars))
		return s.Var(ground.VarID(v), s.problem.Vars[v].Kind)
	}
	for range count {
		terms = append(terms, s.lookup(s.Sum(0, s.Scale(s.among(1, -1, 3), variable()), variable()), -6, 13, -4, 9, s.among(1, unit)))
	}
	return terms
}

func TestNearlyNetworks(t *testing.T) {
	checkNearMisses(t, 150, nearlyNetwork, work.Millisecond, "soft-arc", "regions")
}

// nearlyBlocks has blocks that follow no structure, with limits on sums of all sizes and costs on sums.
func nearlyBlocks(s *sketch) {
	s.problem = *groundtest.Random(s.Uint64(), groundtest.Shape{Vars: 2, Constraints: 2, Arity: 2})
	lowest := s.among(0, 0, -1, 1000)
	x := s.vars(7, lowest, lowest+2)
	s.perforate(s.any(x))
	for v := range s.problem.Vars {
		s.problem.Vars[v].Block = int32(s.among(1, 1, 1, 1, 1, 2, 2, 3, 0))
	}
	for range 1 + s.IntN(4) {
		vars, values := s.some(2+s.IntN(6), x), make([]int64, len(s.problem.Vars))
		for _, v := range x {
			values[v.Val] = lowest + s.Int64N(3)
		}
		sum := s.Scale(s.among(1, 1, 1<<30), s.weighted(vars))
		s.require(s.Binary([]ground.Op{ground.OpLe, ground.OpLe, ground.OpLt, ground.OpEq, ground.OpNe}[s.IntN(5)], sum, s.Const(sum.Eval(values))))
	}
	unit := s.among(1, 1, 1000, 1<<28, 1<<45)
	s.optimise(s.Sum(0, append(s.pairCosts(s.IntN(4), unit), s.Scale(s.among(1, unit), s.weighted(x)), s.Abs(s.weighted(s.some(4, x))))...))
}

func TestNearlyBlocks(t *testing.T) {
	checkNearMisses(t, 80, nearlyBlocks, 20*work.Millisecond, "blocks")
}
