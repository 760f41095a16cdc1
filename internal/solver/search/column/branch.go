package column

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph/heap"
	"github.com/cspc-lang/cspc/internal/solver/search/diagram"
)

// whole is the weight from which a choice counts as made.
const whole = 0.999

// A branch is one side of a split: a block makes a choice or does not, or a row is above a value or is not.
type branch struct {
	block  int // or onRow
	index  int32
	value  int64 // of the row
	holds  bool
	weight float64 // how nearly the mixtures are on this side already
}

const onRow = -1

func (b branch) opposite() branch {
	b.holds, b.weight = !b.holds, 1-b.weight
	return b
}

// take narrows the master to a branch, and reports false if that leaves a row no value.
func (m *master) take(b branch) bool {
	if b.block != onRow {
		choices := m.mixtures[b.block].Choices
		m.restrict(b.block, func(choice int32) bool {
			return choices[choice].Layer != choices[b.index].Layer || (choice == b.index) == b.holds
		})
		return true
	}
	l := &m.lines[b.index]
	m.Meter.Record(l.hi() - l.lo())
	if b.holds {
		l.hull = m.rows[b.index].hull(b.value+1, l.hi())
	} else {
		l.hull = m.rows[b.index].hull(l.lo(), b.value)
	}
	if len(l.hull) == 0 {
		return false
	}
	l.reprice()
	return true
}

// rowBranch returns a split of the row whose cost gains most from a fractional value, or from the hull lying below the
// true costs, if that gain is worth a split.
func (m *master) rowBranch() (best branch, found bool) {
	const leastGain = 0.5
	most := leastGain
	for r := range m.lines {
		l, own := &m.lines[r], &m.rows[r]
		if l.activity <= float64(l.lo()) || l.activity >= float64(l.hi()) || own.unit != 1 {
			continue
		}
		below := int64(math.Floor(l.activity))
		part := l.activity - float64(below)
		next := l.hull[slices.IndexFunc(l.hull, func(c corner) bool { return c.value > below })]
		at, _ := l.at(l.activity)
		low, high := own.costs[below-own.lowest], own.costs[below+1-own.lowest]
		split := branch{block: onRow, index: int32(r), value: below, holds: true, weight: part}
		gain := 0.0
		if min(part, 1-part) > tolerable {
			gain = min(part, 1-part) * math.Abs(float64(high-low))
		}
		if hidden := (1-part)*float64(low) + part*float64(high) - at; hidden > gain {
			gain, split.value = hidden, next.value-1
		}
		if gain > most {
			best, most, found = split, gain, true
		}
	}
	m.Meter.Record(3 * int64(len(m.lines)))
	return best, found
}

// choiceBranch returns the choice whose weight is nearest to a half, if any is not whole.
func (m *master) choiceBranch() (best branch, found bool) {
	most := 1 - whole
	for b := range m.mixtures {
		for choice, weight := range m.fractions(&m.mixtures[b]) {
			if doubt := min(weight, 1-weight); doubt > most {
				best, most, found = branch{block: b, index: int32(choice), holds: true, weight: weight}, doubt, true
			}
		}
	}
	return best, found
}

// anyBranch returns a choice that is still open, however the mixtures lie.
func (m *master) anyBranch() (branch, bool) {
	for b := range m.mixtures {
		if choice, found := m.mixtures[b].Fork(); found {
			return branch{block: b, index: choice, holds: true}, true
		}
	}
	return branch{}, false
}

// A node is a branch that has yet to be taken from a master.
type node struct {
	parent *master
	branch branch
	bound  int64 // scaled
}

// A tree is branch and price. It follows one branch after another down to a leaf, and then starts again from the lowest bound.
type tree struct {
	*solver
	nodes   []node
	open    heap.Heap // of nodes, by bound
	spare   []int32   // places in nodes
	room    int       // for open nodes, beyond which the search is depth first
	current *master   // nil at a leaf
	bound   int64     // of current, scaled
	stack   []node    // that did not fit in open
	gaveUp  bool      // a node was dropped unproved
}

func newTree(root *master, bound int64) *tree {
	const bytesPerLine, bytesPerBlock = 64, 2000
	arcs := 0
	for _, x := range root.mixtures {
		arcs = max(arcs, x.Arcs())
	}
	bytes := int64(bytesPerLine*len(root.lines) + bytesPerBlock*len(root.mixtures) + bytesPerArc*arcs/4)
	return &tree{solver: root.solver, current: root.clone(), bound: bound, room: int(min(root.Memory, 1<<28) / 2 / bytes)}
}

func (t *tree) push(n node) {
	if t.open.Len() >= t.room {
		t.stack = append(t.stack, n)
		return
	}
	at := int32(len(t.nodes))
	if last := len(t.spare) - 1; last >= 0 {
		at, t.spare = t.spare[last], t.spare[:last]
	} else {
		t.nodes = append(t.nodes, node{})
	}
	t.nodes[at] = n
	t.open.Set(at, n.bound)
}

func (t *tree) pop() (n node) {
	if last := len(t.stack) - 1; last >= 0 {
		n, t.stack = t.stack[last], t.stack[:last]
		return n
	}
	at := t.open.Pop()
	n, t.nodes[at], t.spare = t.nodes[at], node{}, append(t.spare, at)
	return n
}

// least returns the lowest bound of what is left to search.
func (t *tree) least() certificate {
	least := diagram.Infinite
	if t.current != nil {
		least = t.bound
	}
	if t.open.Len() > 0 {
		least = min(least, t.open.Key(t.open.Least()))
	}
	for _, n := range t.stack {
		least = min(least, n.bound)
	}
	return certificate{total: least}
}

// step solves one node, and raises the bound. Once nothing is left, that is the cutoff.
func (t *tree) step() {
	if t.current == nil {
		n := t.pop()
		t.current, t.bound = n.parent.clone(), n.bound
		if !t.current.take(n.branch) {
			t.current = nil
		}
	}
	if t.current != nil && !t.split() {
		t.current = nil
	}
	if least := t.least(); t.Meter.Err() == nil && !t.gaveUp {
		t.raiseBound(least.bound())
	}
}

// split solves the current node and goes on to one of its branches. It reports false at a leaf.
func (t *tree) split() bool {
	const checksPerNode, closeness = 8, 0.2
	m, r := t.current, unsolved()
	r.total = t.bound
	m.solve(&r, checksPerNode, t.cutoff(), closeness, true)
	if r.bound() >= t.cutoff() {
		return false
	}
	if slices.ContainsFunc(m.mixtures, func(x mixture) bool { return len(x.shares) == 0 }) {
		t.gaveUp = true // even the widest beam neither found a column nor ruled one out
		return false
	}
	t.newAssignment(m.rounded()).offer()
	b, found := m.rowBranch()
	if !found {
		b, found = m.choiceBranch()
	}
	if !found {
		b, found = m.anyBranch()
	}
	if !found {
		t.offerOnlyPaths(m)
		return false
	}
	if b.weight < 0.5 {
		b = b.opposite()
	}
	t.bound = r.total
	t.push(node{m.clone(), b.opposite(), r.total})
	return m.take(b)
}

// offerOnlyPaths offers the one assignment that is left in a master's diagrams.
func (t *tree) offerOnlyPaths(m *master) {
	var columns []*column
	for _, x := range m.mixtures {
		result := x.Cheapest(make([]int64, len(x.Labels)), diagram.Infinite, 1)
		if result.Path == nil {
			return
		}
		columns = append(columns, t.newColumn(x.Diagram, result.Path))
	}
	t.newAssignment(columns).offer()
}

func (t *tree) exhausted() bool { return t.current == nil && t.open.Len() == 0 && len(t.stack) == 0 }
