package route

import (
	"iter"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// ends are the tail and the head of an arc, or as many of them as are still in question.
type ends [2]int32

const noNode = -1

// shared returns those of the nodes that are also among the others.
func (e ends) shared(others ends) ends {
	for i, node := range e {
		if node != others[0] && node != others[1] {
			e[i] = noNode
		}
	}
	return e
}

func (r *Route) possibleArcs() iter.Seq2[ends, *Arc] {
	return func(yield func(ends, *Arc) bool) {
		for tail, row := range r.Arcs {
			for head := range row {
				if !row[head].Impossible && !yield(ends{int32(tail), int32(head)}, &row[head]) {
					return
				}
			}
		}
	}
}

func (r *Route) conditions(m *work.Meter) iter.Seq2[ends, *Condition] {
	return func(yield func(ends, *Condition) bool) {
		for at, arc := range r.possibleArcs() {
			m.Spend(int64(1 + 10*len(arc.Conditions)))
			for i := range arc.Conditions {
				if !yield(at, &arc.Conditions[i]) {
					return
				}
			}
		}
	}
}

// appendScope appends the variables of each term.
func (c *Condition) appendScope(scope []ground.VarID) []ground.VarID {
	for _, t := range c.Terms {
		scope = t.Atom.AppendScope(scope)
	}
	return scope
}

// findAttributes gives each variable to the node that all its arcs have in common, and each condition its target and family.
func (r *Route) findAttributes(m *work.Meter) {
	r.Owner, r.Followers = map[ground.VarID]int32{}, make([][]ground.VarID, len(r.Next))
	if len(r.Covered) == 0 && len(r.headOf) == 0 {
		return
	}
	var scope []ground.VarID
	candidates, kinds := map[ground.VarID]ends{}, graph.NewSets(len(r.problem.Vars))
	for at, c := range r.conditions(m) {
		scope = c.appendScope(scope[:0])
		for _, v := range scope {
			if before, seen := candidates[v]; seen {
				candidates[v] = before.shared(at)
			} else {
				candidates[v] = at
			}
		}
	}
	for v, at := range candidates {
		if at[1] != noNode {
			r.Owner[v] = at[1]
		} else if at[0] != noNode {
			r.Owner[v] = at[0]
		}
	}
	uncovered := map[int]bool{}
	for _, c := range r.conditions(m) {
		scope = c.appendScope(scope[:0])
		scope = slices.DeleteFunc(scope, func(v ground.VarID) bool {
			_, owned := r.Owner[v]
			uncovered[c.constraint] = uncovered[c.constraint] || !owned
			return !owned
		})
		graph.JoinAll(kinds, scope)
	}
	families := map[int32]int{}
	var anchored [MostFamilies][2]bool // some arc fixes the attribute of its tail, or of its head
	for at, c := range r.conditions(m) {
		kind := kinds.Find(int32(c.appendScope(scope[:0])[0]))
		if _, known := families[kind]; !known {
			families[kind] = len(families) % MostFamilies
		}
		c.Family, r.Families = families[kind], max(r.Families, families[kind]+1)
		if c.Equal && len(c.Terms) == 1 && c.OnlyVariables() {
			if node, owned := r.Owner[c.Terms[0].Atom.Var()]; owned {
				anchored[c.Family][slices.Index(at[:], node)] = true
			}
		}
	}
	for at, c := range r.conditions(m) {
		if c.Equal && isDifference(*c) {
			r.orient(c, at, anchored[c.Family])
		}
		r.chooseTarget(c, at)
	}
	r.Covered = slices.DeleteFunc(r.Covered, func(i int) bool { return uncovered[i] })
}

// orient makes an equation between the ends of an arc pass values on from where they are fixed, however it was written.
func (r *Route) orient(c *Condition, at ends, anchored [2]bool) {
	for end, node := range at {
		for _, t := range c.Terms {
			if owner, owned := r.Owner[t.Atom.Var()]; anchored[end] && owned && owner == node {
				c.Target = t.Atom.Var()
			}
		}
	}
}

// chooseTarget picks the attribute that meets a condition by rising: the one that an equation defines, or else rather the head's.
func (r *Route) chooseTarget(c *Condition, at ends) {
	defined, best := c.Target, -1
	for i, t := range c.Terms {
		if t.Atom.Op != ground.OpVar || t.Coef != -1 && (!c.Equal || t.Coef != 1) {
			continue
		}
		if owner, owned := r.Owner[t.Atom.Var()]; owned && (best < 0 || t.Atom.Var() == defined || owner == at[1] && c.Terms[best].Atom.Var() != defined) {
			best = i
		}
	}
	if best < 0 {
		c.Target = NoTarget
		return
	}
	c.Target = c.Terms[best].Atom.Var()
	if c.Terms[best].Coef == 1 {
		c.Offset = -c.Offset
		for i := range c.Terms {
			c.Terms[i].Coef = -c.Terms[i].Coef
		}
	}
	if node := r.Owner[c.Target]; !slices.Contains(r.Followers[node], c.Target) {
		r.Followers[node] = append(r.Followers[node], c.Target)
	}
}

// hasPotential reports whether one attribute of each node rises along every arc, or falls along every arc,
// but for the arcs of one node. Every cycle must then pass through that node.
func (r *Route) hasPotential(m *work.Meter) bool {
	for family := range r.Families {
		if r.isPotential(m, family, 1) || r.isPotential(m, family, -1) {
			return true
		}
	}
	return false
}

func (r *Route) isPotential(m *work.Meter, family int, direction int64) bool {
	potentials := slices.Repeat([]ground.VarID{NoTarget}, len(r.Next))
	rises := func(c Condition, at ends) bool {
		if c.Family != family || !isDifference(c) {
			return false
		}
		from, to, offset := c.Terms[0], c.Terms[1], c.Offset
		if r.Owner[from.Atom.Var()] != at[0] {
			from, to = to, from
		}
		if c.Equal && from.Coef*direction < 0 {
			from.Coef, to.Coef, offset = -from.Coef, -to.Coef, -offset
		}
		if from.Coef*direction <= 0 || offset <= 0 || at[0] == at[1] {
			return false
		}
		for i, v := range [2]ground.VarID{from.Atom.Var(), to.Atom.Var()} {
			if potentials[at[i]] == NoTarget {
				potentials[at[i]] = v
			}
		}
		return potentials[at[0]] == from.Atom.Var() && potentials[at[1]] == to.Atom.Var()
	}
	roots, first := ends{}, true
	for at, arc := range r.possibleArcs() {
		m.Spend(5)
		if slices.ContainsFunc(arc.Conditions, func(c Condition) bool { return rises(c, at) }) {
			continue
		}
		if first {
			roots, first = at, false
		}
		roots = roots.shared(at)
		if roots == (ends{noNode, noNode}) {
			return false
		}
	}
	return true
}

// Attributes returns for each node one of its attributes in a family, or NoTarget.
func (r *Route) Attributes(m *work.Meter, family int) []ground.VarID {
	var scope []ground.VarID
	vars := slices.Repeat([]ground.VarID{NoTarget}, len(r.Next))
	for _, c := range r.conditions(m) {
		if c.Family != family {
			continue
		}
		scope = c.appendScope(scope[:0])
		for _, v := range scope {
			if node, owned := r.Owner[v]; owned && (vars[node] == NoTarget || v == c.Target) {
				vars[node] = v
			}
		}
	}
	return vars
}

// Depots marks the nodes at which attributes start afresh, and the ends of fixed arcs.
func (r *Route) Depots() []bool {
	depots := make([]bool, len(r.Next))
	for node, next := range r.Next {
		if head := uint64(next.Val - r.First); next.Op == ground.OpConst && head < uint64(len(depots)) {
			depots[node], depots[head] = true, true
		}
		depots[node] = depots[node] || r.Families > 0 && len(r.Followers[node]) == 0
	}
	return depots
}
