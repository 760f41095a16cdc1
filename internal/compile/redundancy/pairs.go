package redundancy

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// imply reports whether the constraints that remain rule out every pair that a dropped one forbids,
// and returns those that it used. It takes O(na³) steps at worst, 64 at a time.
func (g *paths) imply(m *work.Meter, constraint int32) (used []int32, implied bool) {
	scope := g.problem.Constraints[constraint].Scope
	if len(scope) != 2 {
		return nil, false
	}
	own := g.tabulate(m, constraint)
	if own == nil {
		return nil, false
	}
	x, y := scope[0], scope[1]
	proof := proof{paths: g, meter: m, x: x, y: y, corners: g.corners(m, x, y), pairs: map[*edge]bool{}}
	forbidden := make(relation.Bits, own.Stride)
	for a := range g.labels(m, x).All() {
		for i, word := range g.labels(m, y) {
			forbidden[i] = word &^ own.Row(a)[i]
		}
		if !m.Spend(int64(2+own.Stride)) || !proof.rulesOut(a, forbidden) {
			return nil, false
		}
	}
	used = slices.Concat(g.unary[x], g.unary[y])
	for e := range proof.pairs {
		used = append(append(append(used, e.constraints...), g.unary[e.x]...), g.unary[e.y]...)
	}
	return slices.DeleteFunc(used, func(c int32) bool { return g.dropped[c] }), m.Err() == nil
}

// A proof shows that pairs of values of x and y are ruled out.
type proof struct {
	*paths
	meter   *work.Meter
	x, y    ground.VarID
	corners []ground.VarID
	pairs   map[*edge]bool // those that ruled something out
}

// rulesOut reports whether x's label a goes with none of y's labels in open, which it uses up.
func (p *proof) rulesOut(a int32, open relation.Bits) bool {
	if direct := p.relation(p.meter, p.x, p.y); direct != nil && narrow(open, direct.Row(a)) {
		p.pairs[p.between(p.x, p.y)] = true
	}
	reach := make(relation.Bits, len(open))
	for _, z := range p.corners {
		if open.Next(0) < 0 || p.meter.Err() != nil {
			break
		}
		first, second := p.relation(p.meter, p.x, z), p.relation(p.meter, z, p.y)
		if first == nil || second == nil {
			continue
		}
		clear(reach)
		for c := range first.Row(a).Common(p.labels(p.meter, z)) {
			reach.Unite(second.Row(c))
		}
		p.meter.Spend(int64(10 + first.Cols*second.Stride/2))
		if narrow(open, reach) {
			p.pairs[p.between(p.x, z)], p.pairs[p.between(z, p.y)] = true, true
		}
	}
	if open.Next(0) < 0 || p.unsupported(p.x, a) {
		return true
	}
	for b := range open.All() {
		if !p.unsupported(p.y, b) {
			return false
		}
	}
	return true
}

// unsupported reports whether a label goes with no value of some neighbour. That is the path through
// a variable which is joined to only one end.
func (p *proof) unsupported(v ground.VarID, label int32) bool {
	for _, s := range p.sides[v][:min(len(p.sides[v]), mostNeighbours)] {
		if r := p.relation(p.meter, v, s.other); p.meter.Spend(6) && r != nil && !r.Row(label).Meets(p.labels(p.meter, s.other)) {
			p.pairs[&p.edges[s.edge]] = true
			return true
		}
	}
	return false
}

// narrow keeps of a set what is also in another, and reports whether that is less.
func narrow(set, other relation.Bits) (changed bool) {
	for i, word := range set {
		set[i] &= other[i]
		changed = changed || set[i] != word
	}
	return changed
}
