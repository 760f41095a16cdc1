package weighted

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/route"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Limits on the networks that are built.
const (
	mostValues = 256
	mostWork   = 2 * work.Second // of tabulation
	largestTop = 1 << 40
	largestSum = 1 << 60 // of all tables at their dearest, in the parts that messages count
)

type builder struct {
	network
	meter   *work.Meter
	owner   []int32 // by variable of the problem
	scratch []int64
}

// newNetwork returns nil if the problem does not suit, or if the meter stops.
func newNetwork(c *subsolver.Context) *network {
	p := c.Problem
	if !c.Optimise || !suits(c) {
		return nil
	}
	b := &builder{meter: c.Meter, scratch: make([]int64, len(p.Vars))}
	b.vars, b.top = len(p.Vars), 1
	for _, term := range p.Terms() {
		within, _ := term.Expr.Range(p.Hull)
		b.top += within.Hi - within.Lo
	}
	tables := int64(len(p.Terms()) + len(p.Constraints))
	if b.top > min(largestTop, largestSum/precision/tables) || !b.group(p) {
		return nil
	}
	sign := int64(1)
	if p.Objective.Maximize {
		sign = -1
	}
	for _, term := range p.Terms() {
		within, _ := term.Expr.Range(p.Hull)
		least := min(sign*within.Lo, sign*within.Hi)
		b.offset += least
		b.add(term.Expr, term.Scope, func(value int64) int64 { return sign*value - least })
	}
	for _, constraint := range p.Constraints {
		b.add(constraint.Expr, constraint.Scope, func(holds int64) int64 { return b.top * (1 - holds) })
	}
	if c.Meter.Err() != nil {
		return nil
	}
	b.mirror()
	return &b.network
}

// suits reports whether some cost joins two variables, nothing joins more, and the tables are affordable.
func suits(c *subsolver.Context) bool {
	const bytesPerCell = 16
	p, binary := c.Problem, false
	var effort, cells int64
	pairs := map[[2]ground.VarID]bool{}
	fits := func(e *ground.Expr, scope []ground.VarID) bool {
		if len(scope) == 2 {
			size := p.Vars[scope[0]].Domain.Size() * p.Vars[scope[1]].Domain.Size()
			effort += size * int64(e.Size) / 2
			if !pairs[[2]ground.VarID(scope)] {
				pairs[[2]ground.VarID(scope)], cells = true, cells+size
			}
		}
		return len(scope) > 0 && len(scope) <= 2 && effort <= mostWork && cells <= c.Memory/bytesPerCell && c.Meter.Spend(10)
	}
	if slices.ContainsFunc(p.Vars, func(v ground.Var) bool { return len(v.Domain) == 0 || v.Domain.Size() > mostValues }) {
		return false
	}
	for _, term := range p.Terms() {
		if !fits(term.Expr, term.Scope) {
			return false
		}
		binary = binary || len(term.Scope) == 2
	}
	_, small := route.Least(p, p.Terms())
	return binary && small && !slices.ContainsFunc(p.Constraints, func(c ground.Constraint) bool { return !fits(c.Expr, c.Scope) })
}

// group makes the variables of the network. Two become one if a constraint leaves them hardly more pairs than either has values.
func (b *builder) group(p *ground.Problem) (going bool) {
	groups := make([][]member, len(p.Vars))
	for v, variable := range p.Vars {
		groups[v], b.owner = []member{{ground.VarID(v), slices.Collect(variable.Domain.Values())}}, append(b.owner, int32(v))
	}
	for _, c := range p.Constraints {
		const mostMembers = 16
		x, y := b.owner[c.Scope[0]], b.owner[c.Scope[len(c.Scope)-1]]
		if x == y || len(groups[x])+len(groups[y]) > mostMembers {
			continue
		}
		if joined := b.join(groups[x], groups[y], c.Expr); joined != nil {
			groups[x], groups[y] = joined, nil
			for _, m := range joined {
				b.owner[m.v] = x
			}
		}
	}
	for _, members := range groups {
		if members == nil {
			continue
		}
		for _, m := range members {
			b.owner[m.v] = int32(len(b.members))
		}
		b.members, b.unary = append(b.members, members), append(b.unary, make([]int64, labels(members)))
	}
	b.arcs = make([][]arc, len(b.members))
	return b.meter.Spend(int64(20 * len(groups)))
}

// join returns the two groups as one, or nil if e allows too many of their pairs, or none.
func (b *builder) join(x, y []member, e *ground.Expr) (joined []member) {
	const sparse = 4 // at most one pair in so many may be allowed, unless one variable is a function of the other
	larger := max(labels(x), labels(y))
	most := max(larger, min(2*larger, labels(x)*labels(y)/sparse, mostValues))
	var pairs [][2]int
	for i := 0; i < labels(x) && len(pairs) <= most && b.meter.Spend(int64(labels(y))*int64(e.Size)/2); i++ {
		assign(x, i, b.scratch)
		for j := range labels(y) {
			assign(y, j, b.scratch)
			if e.Holds(b.scratch) {
				pairs = append(pairs, [2]int{i, j})
			}
		}
	}
	if len(pairs) == 0 || len(pairs) > most {
		return nil
	}
	for side, members := range [2][]member{x, y} {
		for _, m := range members {
			values := make([]int64, len(pairs))
			for label, pair := range pairs {
				values[label] = m.values[pair[side]]
			}
			joined = append(joined, member{m.v, values})
		}
	}
	return joined
}

// add adds to a table the cost of each value of e.
func (b *builder) add(e *ground.Expr, scope []ground.VarID, cost func(int64) int64) {
	x, y := b.owner[scope[0]], b.owner[scope[len(scope)-1]]
	x, y = min(x, y), max(x, y)
	row := func(costs []int64, members []member) {
		for label := range costs {
			assign(members, label, b.scratch)
			costs[label] = min(costs[label]+cost(e.Eval(b.scratch)), b.top)
		}
	}
	width := len(b.unary[y])
	if x == y {
		row(b.unary[x], b.members[x])
		b.meter.Spend(int64(width) * int64(e.Size) / 2)
		return
	}
	at := slices.IndexFunc(b.arcs[x], func(a arc) bool { return a.to == y })
	if at < 0 {
		at = len(b.arcs[x])
		b.arcs[x] = append(b.arcs[x], arc{y, int32(len(b.arcs[y])), make([]int64, len(b.unary[x])*width)})
		b.arcs[y] = append(b.arcs[y], arc{x, int32(at), nil})
	}
	for label := 0; label < len(b.unary[x]) && b.meter.Spend(int64(width)*int64(e.Size)/2); label++ {
		assign(b.members[x], label, b.scratch)
		row(b.arcs[x][at].costs[label*width:][:width], b.members[y])
	}
}

// mirror gives each table to its second variable too.
func (b *builder) mirror() {
	for x, arcs := range b.arcs {
		for i, a := range arcs {
			if a.costs != nil {
				continue
			}
			own, others, table := len(b.unary[x]), len(b.unary[a.to]), b.arcs[a.to][a.back].costs
			arcs[i].costs = make([]int64, len(table))
			for at, cost := range table {
				arcs[i].costs[at%own*others+at/own] = cost
			}
			b.meter.Spend(int64(len(table)))
		}
	}
}
