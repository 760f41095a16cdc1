package fleet

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/route"
	"github.com/cspc-lang/cspc/internal/util/work"
)

const (
	mostResources = 3 // any others are left out, which only weakens the bound
	largest       = 1 << 40
	infinite      = 1 << 50
)

// amounts are the least values that the resources can have at some point of a trip.
type amounts [mostResources]int64

func uniform(amount int64) amounts { return amounts{amount, amount, amount} }

func (a *amounts) atMost(b *amounts) bool { return a[0] <= b[0] && a[1] <= b[1] && a[2] <= b[2] }

// An arc may be taken with amounts up to limit. It adds step to them, and raises them to lowest.
type arc struct {
	possible            bool
	cost                int64
	limit, step, lowest amounts
}

func freeArc(cost int64) arc {
	return arc{true, cost, uniform(infinite), uniform(-4 * infinite), uniform(-infinite)}
}

// A resource is an attribute of each node, or its negation, that rises along arcs.
type resource struct {
	vars []ground.VarID // by node, or route.NoTarget
	sign int64
}

// A load is a sum over the customers of a trip that has a limit, as in "the crates of those whose van is 2".
type load struct {
	weights  [mostNodes]int64 // by node
	capacity int64
}

// A resourceReader finds what limits the trips of a route. Whatever it does not understand it leaves out.
type resourceReader struct {
	*route.Route
	meter     *work.Meter
	problem   *ground.Problem
	costs     [][]int64
	resources []resource
	loads     map[int32][]load // by the depot at which a trip starts
}

// read reports whether anything limits a trip.
func (r *resourceReader) read(customers, depots []int32) bool {
	r.loads = map[int32][]load{}
	var vehicles [][]ground.VarID // attributes that stay the same along a trip
	for family := range r.Families {
		vars := r.Attributes(r.meter, family)
		if r.allArcs(customers, customers, func(tail, head int32) bool { return r.keeps(vars, tail, head) }) {
			vehicles = append(vehicles, vars)
			continue
		}
		for _, sign := range [2]int64{1, -1} {
			candidate := resource{vars, sign}
			neverRises := func(tail, head int32) bool {
				a := freeArc(0)
				r.restrict(&a, 0, candidate, tail, head)
				return a.step[0] <= 0
			}
			if len(r.resources) < mostResources && !r.allArcs(customers, customers, neverRises) {
				r.resources = append(r.resources, candidate)
			}
		}
	}
	for _, vars := range vehicles {
		for _, depot := range depots {
			r.readLoads(vars, depot, customers)
		}
	}
	return len(r.resources)+len(r.loads) > 0
}

func (r *resourceReader) allArcs(tails, heads []int32, test func(tail, head int32) bool) bool {
	for _, tail := range tails {
		for _, head := range heads {
			if tail != head && !r.Arcs[tail][head].Impossible && !test(tail, head) {
				return false
			}
		}
		r.meter.Spend(int64(10 * len(heads)))
	}
	return true
}

// coefficients reads a sum as one of an arc's two attributes, and reports false if it has anything else.
func coefficients(sum ground.Linear, tail, head ground.VarID) (ofTail, ofHead int64, ok bool) {
	for _, t := range sum.Terms {
		switch {
		case t.Atom.Op == ground.OpVar && t.Atom.Var() == tail:
			ofTail += t.Coef
		case t.Atom.Op == ground.OpVar && t.Atom.Var() == head:
			ofHead += t.Coef
		default:
			return 0, 0, false
		}
	}
	return ofTail, ofHead, max(sum.Offset, -sum.Offset) <= largest
}

// keeps reports whether an arc says that its ends have equal attributes.
func (r *resourceReader) keeps(vars []ground.VarID, tail, head int32) bool {
	return slices.ContainsFunc(r.Arcs[tail][head].Conditions, func(c route.Condition) bool {
		ofTail, ofHead, ok := coefficients(c.Linear, vars[tail], vars[head])
		return ok && c.Equal && c.Offset == 0 && ofTail != 0 && ofTail == -ofHead
	})
}

// readLoads finds the sums over an attribute that stays the same all along the trips from a depot.
func (r *resourceReader) readLoads(vars []ground.VarID, depot int32, customers []int32) {
	var vehicle []int64 // the attribute's value, by each arc from the depot
	given := func(_, head int32) bool {
		return slices.ContainsFunc(r.Arcs[depot][head].Conditions, func(c route.Condition) bool {
			_, ofHead, ok := coefficients(c.Linear, route.NoTarget, vars[head])
			if !ok || !c.Equal || ofHead != -1 {
				return false
			}
			vehicle = append(vehicle, c.Offset)
			return true
		})
	}
	if !r.allArcs([]int32{depot}, customers, given) || len(slices.Compact(vehicle)) != 1 {
		return
	}
	values := make([]int64, len(r.problem.Vars))
	for _, c := range r.problem.Constraints {
		var sum ground.Linear
		if len(r.resources)+len(r.loads[depot]) == mostResources || !r.meter.Spend(1) {
			return
		}
		if len(c.Scope) < 2 || c.Expr.Op != ground.OpLe && c.Expr.Op != ground.OpLt || !sum.SetDifference(c.Expr.Args[0], c.Expr.Args[1]) {
			continue
		}
		r.meter.Spend(int64(10 * c.Expr.Size))
		l, size := load{capacity: -sum.Offset}, float64(max(sum.Offset, -sum.Offset))
		if c.Expr.Op == ground.OpLt {
			l.capacity--
		}
		for _, t := range sum.Terms {
			within, _ := t.Atom.Range(r.problem.Hull)
			least := min(t.Coef*within.Lo, t.Coef*within.Hi)
			l.capacity, size = l.capacity-least, size+float64(max(t.Coef, -t.Coef))*max(-float64(within.Lo), float64(within.Hi))
			scope := t.Atom.AppendScope(nil)
			if node := r.Owner[scope[0]]; len(scope) == 1 && vars[node] == scope[0] && slices.Contains(customers, node) && r.problem.Vars[scope[0]].Domain.Contains(vehicle[0]) {
				values[scope[0]] = vehicle[0]
				l.weights[node] += t.Coef*t.Atom.Eval(values) - least
			}
		}
		if size <= largest && slices.Max(l.weights[:]) > 0 {
			r.loads[depot] = append(r.loads[depot], l)
		}
	}
}

// span returns the least and the greatest amount of a resource at a node.
func (r *resourceReader) span(of resource, node int32) (lo, hi int64) {
	if of.vars[node] == route.NoTarget {
		return -infinite, infinite
	}
	within := r.problem.Hull(of.vars[node])
	lo, hi = min(of.sign*within.Lo, of.sign*within.Hi), max(of.sign*within.Lo, of.sign*within.Hi)
	if lo < -largest || lo > largest {
		lo = -infinite
	}
	if hi < -largest || hi > largest {
		hi = infinite
	}
	return lo, hi
}

// restrict fills in what an arc does to resource i.
func (r *resourceReader) restrict(a *arc, i int, of resource, tail, head int32) {
	var atMostZero func(sum ground.Linear, factor int64)
	atMostZero = func(sum ground.Linear, factor int64) {
		// What holds of the greatest of some things holds of each.
		if at := slices.IndexFunc(sum.Terms, func(t ground.Monomial) bool { return t.Atom.Op == ground.OpMax && t.Coef == factor }); at >= 0 && len(sum.Terms) <= 2 {
			for _, arg := range sum.Terms[at].Atom.Args {
				if each := (ground.Linear{Terms: slices.Delete(slices.Clone(sum.Terms), at, at+1), Offset: sum.Offset}); each.Add(factor, arg) {
					atMostZero(each, factor)
				}
			}
		}
		ofTail, ofHead, ok := coefficients(sum, of.vars[tail], of.vars[head])
		switch ends := [2]int64{factor * of.sign * ofTail, factor * of.sign * ofHead}; {
		case !ok:
		case ends == [2]int64{1, -1}:
			a.step[i] = max(a.step[i], factor*sum.Offset)
		case ends == [2]int64{0, -1}:
			a.lowest[i] = max(a.lowest[i], factor*sum.Offset)
		case ends == [2]int64{1, 0}:
			a.limit[i] = min(a.limit[i], -factor*sum.Offset)
		}
	}
	for _, c := range r.Arcs[tail][head].Conditions {
		atMostZero(c.Linear, 1)
		if c.Equal {
			atMostZero(c.Linear, -1)
		}
	}
	tailLo, tailHi := r.span(of, tail)
	headLo, headHi := r.span(of, head)
	a.lowest[i], a.limit[i] = max(a.lowest[i], headLo, tailLo+a.step[i]), min(a.limit[i], tailHi, headHi-a.step[i])
	a.possible = a.possible && a.lowest[i] <= headHi && tailLo <= a.limit[i]
}

// arc returns an arc of the trips that start at a depot.
func (r *resourceReader) arc(depot, tail, head int32) arc {
	if tail == head || r.Arcs[tail][head].Impossible {
		return arc{}
	}
	a := freeArc(r.costs[tail][head])
	for i, of := range r.resources {
		r.restrict(&a, i, of, tail, head)
	}
	for k := range r.loads[depot] {
		l, i := &r.loads[depot][k], len(r.resources)+k
		a.step[i], a.lowest[i], a.limit[i] = l.weights[head], l.weights[head], l.capacity-l.weights[head]
		a.possible = a.possible && a.limit[i] >= 0
	}
	r.meter.Spend(20)
	return a
}
