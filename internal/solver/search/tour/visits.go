package tour

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/route"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// visits are a trip that is written as the town at each stop, with a cost for each two stops in a row.
type visits struct {
	problem *ground.Problem
	towns   []int64
	stops   []ground.VarID // in order
	closed  bool           // the last stop leads to the first; otherwise one more town stands for all that lies between them
	legs    map[[2]ground.VarID][]ground.Term
}

// byVisits reads an alldifferent as an order of visits, if the terms on two of its variables make one path or cycle and agree on costs.
func byVisits(m *work.Meter, p *ground.Problem, c ground.Constraint, terms []ground.Term) *relaxation {
	const mostStops = 400 // reading the costs takes cubic time
	if c.Expr.Op != ground.OpAllDifferent || len(c.Scope) < route.FewestNodes || len(c.Scope) > min(mostStops, len(terms)+1) {
		return nil
	}
	v := visits{problem: p, towns: townsOf(p, c)}
	if len(v.towns) != len(c.Scope) || !m.Spend(int64(5*len(terms))) {
		return nil
	}
	others := v.link(c.Scope, terms)
	if len(v.stops) != len(c.Scope) {
		return nil
	}
	costs := v.legCosts(m)
	if costs == nil || !v.closed && !v.addEnds(costs, &others) {
		return nil
	}
	return &relaxation{costs, others, v.assign}
}

// townsOf returns the values that the variables of an alldifferent share out, unless there are many more.
func townsOf(p *ground.Problem, c ground.Constraint) []int64 {
	var all []ground.Interval
	var taken []int64
	for _, arg := range c.Expr.Args {
		switch arg.Op {
		case ground.OpVar:
			all = append(all, p.Vars[arg.Val].Domain...)
		case ground.OpConst:
			taken = append(taken, arg.Val)
		default:
			return nil
		}
	}
	free := ground.Union(all).Intersect(ground.DomainOf(taken...).Complement())
	if free.Size() > int64(len(c.Scope)) {
		return nil
	}
	return slices.Collect(free.Values())
}

func legOf(a, b ground.VarID) [2]ground.VarID { return [2]ground.VarID{min(a, b), max(a, b)} }

// link follows the terms on two stops from one end, and returns the other terms.
func (v *visits) link(stops []ground.VarID, terms []ground.Term) (others []ground.Term) {
	beside := map[ground.VarID][]ground.VarID{}
	v.legs = map[[2]ground.VarID][]ground.Term{}
	for _, term := range terms {
		if len(term.Scope) != 2 || !slices.Contains(stops, term.Scope[0]) || !slices.Contains(stops, term.Scope[1]) {
			others = append(others, term)
			continue
		}
		leg := [2]ground.VarID(term.Scope)
		if v.legs[leg] == nil {
			beside[leg[0]], beside[leg[1]] = append(beside[leg[0]], leg[1]), append(beside[leg[1]], leg[0])
		}
		v.legs[leg] = append(v.legs[leg], term)
	}
	if slices.ContainsFunc(stops, func(s ground.VarID) bool { return len(beside[s]) > 2 }) {
		return nil
	}
	end := slices.IndexFunc(stops, func(s ground.VarID) bool { return len(beside[s]) < 2 })
	v.closed, v.stops = end < 0, []ground.VarID{stops[max(end, 0)]}
	for {
		next := beside[v.stops[len(v.stops)-1]]
		at := slices.IndexFunc(next, func(s ground.VarID) bool { return !slices.Contains(v.stops, s) })
		if at < 0 {
			return others
		}
		v.stops = append(v.stops, next[at])
	}
}

// costAt adds up terms, and reports whether the sum is within the limit on costs.
func costAt(terms []ground.Term, values []int64) (cost int64, fits bool) {
	for _, term := range terms {
		cost += term.Expr.Eval(values)
	}
	return cost, max(cost, -cost) <= LargestCost
}

// townsAt returns the towns that a stop may be.
func (v *visits) townsAt(stop ground.VarID) (towns []int) {
	for town, value := range v.towns {
		if v.problem.Vars[stop].Domain.Contains(value) {
			towns = append(towns, town)
		}
	}
	return towns
}

// legCosts returns nil if two legs differ on what the way between two towns costs.
func (v *visits) legCosts(m *work.Meter) Costs {
	legs, size := len(v.stops)-1, len(v.stops)+1
	if v.closed {
		legs, size = len(v.stops), len(v.stops)
	}
	costs, values := make(Costs, size), make([]int64, len(v.problem.Vars))
	for i := range costs {
		costs[i] = slices.Repeat([]int64{Forbidden}, size)
	}
	for i, from := range v.stops[:legs] {
		to := v.stops[(i+1)%len(v.stops)]
		terms, heads := v.legs[legOf(from, to)], v.townsAt(to)
		for _, tail := range v.townsAt(from) {
			for _, head := range heads {
				if head == tail {
					continue
				}
				values[from], values[to] = v.towns[tail], v.towns[head]
				cost, fits := costAt(terms, values)
				if !fits || costs[tail][head] != Forbidden && costs[tail][head] != cost {
					return nil
				}
				costs[tail][head] = cost
			}
			if !m.Spend(int64(len(heads)*len(terms)) * int64(terms[0].Expr.Size) / 2) {
				return nil
			}
		}
	}
	return costs
}

// addEnds makes the terms on the first stop alone the costs out of the extra town, and those on the last the costs into it.
func (v *visits) addEnds(costs Costs, others *[]ground.Term) (fits bool) {
	extra, values := len(v.towns), make([]int64, len(v.problem.Vars))
	for i, stop := range [2]ground.VarID{v.stops[0], v.stops[len(v.stops)-1]} {
		elsewhere := func(t ground.Term) bool { return len(t.Scope) != 1 || t.Scope[0] != stop }
		terms := slices.DeleteFunc(slices.Clone(*others), elsewhere)
		*others = slices.DeleteFunc(*others, func(t ground.Term) bool { return !elsewhere(t) })
		for _, town := range v.townsAt(stop) {
			cell := &costs[extra][town]
			if i == 1 {
				cell = &costs[town][extra]
			}
			values[stop] = v.towns[town]
			*cell, fits = costAt(terms, values)
			if !fits {
				return false
			}
		}
	}
	return true
}

func (v *visits) assign(order []int32, values []int64) {
	start := slices.Index(order, int32(len(v.towns))) + 1
	for i, stop := range v.stops {
		values[stop] = v.towns[order[(start+i)%len(order)]]
	}
}
