package prop

import (
	"math/bits"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// A Relation is the pairs of values that two small variables may take, seen from one of them.
type Relation struct {
	Rows    []uint64  // for each value of this variable, those of the other that go with it
	Reverse *Relation // the same seen from the other
	danger  int       // while this variable has more values than that, all the other's have support
}

// NewRelation returns the relation with the given rows and their transpose.
func NewRelation(rows, columns []uint64) *Relation {
	forward, backward := &Relation{Rows: rows}, &Relation{Rows: columns}
	forward.Reverse, backward.Reverse = backward, forward
	for _, r := range [2]*Relation{forward, backward} {
		for _, supports := range r.Reverse.Rows {
			r.danger = max(r.danger, len(r.Rows)-bits.OnesCount64(supports))
		}
	}
	return forward
}

// MaxConflicts returns the most values of this variable that any one of the other rules out.
func (r *Relation) MaxConflicts() int { return r.danger }

// And returns the pairs that are in both relations.
func (r *Relation) And(other *Relation) *Relation {
	both := func(a, b []uint64) []uint64 {
		rows := slices.Clone(a)
		for i := range rows {
			rows[i] &= b[i]
		}
		return rows
	}
	return NewRelation(both(r.Rows, other.Rows), both(r.Reverse.Rows, other.Reverse.Rows))
}

// image returns the values that go with some value in the set.
func (r *Relation) image(set uint64) (image uint64) {
	for ; set != 0; set &= set - 1 {
		image |= r.Rows[bits.TrailingZeros64(set)]
	}
	return image
}

// unsupported returns those of the other variable's values that go with none in the set.
func (r *Relation) unsupported(set, others uint64) uint64 {
	// The two ends of a domain support most of what can be supported, in the usual relations.
	others &^= r.Rows[bits.TrailingZeros64(set)] | r.Rows[bits.Len64(set)-1]
	if others == 0 || set&(set-1) == 0 {
		return others
	}
	if bits.OnesCount64(others) > bits.OnesCount64(set) {
		return others &^ r.image(set)
	}
	columns := r.Reverse.Rows
	for rest := others; rest != 0; rest &= rest - 1 {
		if columns[bits.TrailingZeros64(rest)]&set != 0 {
			others &^= rest & -rest
		}
	}
	return others
}

// A Link is a relation between two different small variables, with a row for each value of X.
type Link struct {
	X, Y     core.Var
	Relation *Relation
	Guard    core.Literal
}

type arc struct {
	relation *Relation
	to       core.Var
	danger   int32
}

// neighbours keeps all that are linked to one variable arc consistent with it.
type neighbours struct {
	from core.Var
	arcs []arc // most dangerous first
}

// AddLinks adds arc consistency on the links, a word of values at a time.
func AddLinks(s *core.Solver, links []Link) {
	if len(links) == 0 {
		return
	}
	degree := make([]int32, s.Vars())
	for _, l := range links {
		degree[l.X]++
		degree[l.Y]++
	}
	all, room := make([]neighbours, len(degree)), make([]arc, 2*len(links))
	for v, n := range degree {
		all[v], room = neighbours{core.Var(v), room[:0:n]}, room[n:]
	}
	for _, l := range links {
		if l.Guard != core.True {
			addGuardedLink(s, l)
			continue
		}
		all[l.X].arcs = append(all[l.X].arcs, arc{l.Relation, l.Y, int32(l.Relation.danger)})
		all[l.Y].arcs = append(all[l.Y].arcs, arc{l.Relation.Reverse, l.X, int32(l.Relation.Reverse.danger)})
	}
	for v := range all {
		n := &all[v]
		slices.SortStableFunc(n.arcs, func(a, b arc) int { return int(b.danger - a.danger) })
		switch {
		case len(n.arcs) == 0:
		case n.arcs[0].danger <= 1:
			s.OnFixed(s.Add(n, core.Instant, true), n.from)
		default:
			s.OnChange(s.Add(n, core.Cheap, true), n.from)
		}
	}
	s.Work += int64(10 * len(links))
}

func (n *neighbours) Propagate(s *core.Solver) bool {
	set := s.Mask(n.from)
	size := int32(bits.OnesCount64(set))
	for i := range n.arcs {
		a := &n.arcs[i]
		if a.danger < size {
			break
		}
		s.Work++
		if lost := a.relation.unsupported(set, s.Mask(a.to)); lost != 0 && !s.Narrow(a.to.NotIn(lost), int32(i)) {
			return false
		}
	}
	return true
}

func (n *neighbours) Explain(s *core.Solver, f core.Literal, note int32) {
	s.Because(n.from.NotIn(n.arcs[note].relation.Reverse.image(^f.Mask())))
}

type guardedLink Link

// The notes of a guardedLink.
const (
	narrowedY int32 = iota
	narrowedX
	brokenLink
)

func addGuardedLink(s *core.Solver, l Link) {
	id := s.Add((*guardedLink)(&l), core.Cheap, true)
	s.OnHolds(id, l.Guard)
	if max(l.Relation.danger, l.Relation.Reverse.danger) <= 1 {
		s.OnFixed(id, l.X)
		s.OnFixed(id, l.Y)
	} else {
		s.OnChange(id, l.X)
		s.OnChange(id, l.Y)
	}
}

func (l *guardedLink) Propagate(s *core.Solver) bool {
	if s.Fails(l.Guard) {
		return true
	}
	x, y := s.Mask(l.X), s.Mask(l.Y)
	s.Work += 2
	if count(x) > l.Relation.danger && count(y) > l.Relation.Reverse.danger {
		return true
	}
	lost := l.Relation.unsupported(x, y)
	if !s.Holds(l.Guard) {
		return lost != y || s.Narrow(l.Guard.Not(), brokenLink)
	}
	return s.Narrow(l.Y.NotIn(lost), narrowedY) && s.Narrow(l.X.NotIn(l.Relation.Reverse.unsupported(y&^lost, x)), narrowedX)
}

func (l *guardedLink) Explain(s *core.Solver, f core.Literal, note int32) {
	switch note {
	case narrowedY:
		s.Because(l.Guard)
		s.Because(l.X.NotIn(l.Relation.Reverse.image(^f.Mask())))
	case narrowedX:
		s.Because(l.Guard)
		s.Because(l.Y.NotIn(l.Relation.image(^f.Mask())))
	default:
		supported := l.Relation.image(s.MaskThen(l.X))
		s.Because(l.Y.NotIn(supported))
		s.Because(l.X.NotIn(l.Relation.Reverse.image(^supported & (^uint64(0) >> uint(core.SmallSize-len(l.Relation.Reverse.Rows))))))
	}
}
