package tree

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Forest is the part of a network that has no cycle once some variables are held at their Labels.
// It can be solved again and again as they change.
type Forest struct {
	run      *network.Run
	held     []ground.VarID
	isHeld   []bool
	order    []ground.VarID // parents first
	parent   []ground.VarID // -1 for a root or a held variable
	children network.Groups
	links    []link // by child

	// Costs, by the lower of two free variables, by the only free one, and with none.
	linkCosts, ownCosts network.Groups
	heldCosts           []*network.Cost

	domains  []relation.Bits
	below    [][]uint64 // by variable and label: the least cost of its subtree
	cheapest bool       // the descent takes only the cheapest labels
	descent  *network.Descent
	buffer   []int32
}

// A link is all that constrains a variable and its parent.
type link struct {
	matrix  *relation.Matrix // with a row for each label of the parent; may be nil
	flipped bool             // the matrix is small, and its rows are the child's instead
	list    *pairList        // nil where the matrix is all
}

// NewForest roots the variables that are not held. No constraint or cost may have three of them.
func NewForest(r *network.Run, held []ground.VarID) *Forest {
	n := len(r.Values)
	f := &Forest{run: r, held: held, isHeld: make([]bool, n), links: make([]link, n)}
	for _, v := range held {
		f.isHeld[v] = true
	}
	f.root()
	once := len(held) == 0 && !r.Weighted && r.Question == engine.Solving && len(r.Tables) == 0
	for _, pair := range r.Pairs {
		if child := f.lower([]ground.VarID{pair.X, pair.Y}); child >= 0 && r.Spend(4) {
			// To read a small matrix sideways once costs less than to transpose it.
			if link := &f.links[child]; child == pair.X && once && max(pair.Matrix.Rows, pair.Matrix.Cols) <= 64 {
				link.matrix, link.flipped = pair.Matrix, true
			} else {
				link.matrix = r.From(pair, f.parent[child])
			}
		}
	}
	for i := range r.Tables {
		if list := f.listOf(r.Tables[i].Scope); list != nil {
			list.tables = append(list.tables, &r.Tables[i])
		}
	}
	for i := range r.Tests {
		if list := f.listOf(r.Tests[i].Scope); list != nil {
			list.tests = append(list.tests, &r.Tests[i])
		}
	}
	f.linkCosts = network.Group(n, len(r.Costs), func(i int) ground.VarID { return f.lower(r.Costs[i].Scope) })
	f.ownCosts = network.Group(n, len(r.Costs), func(i int) ground.VarID {
		if free, count := f.free(r.Costs[i].Scope); count == 1 {
			return free[0]
		}
		return -1
	})
	for i := range r.Costs {
		if _, count := f.free(r.Costs[i].Scope); count == 0 {
			f.heldCosts = append(f.heldCosts, &r.Costs[i])
		}
	}
	f.domains = r.NewDomains()
	f.descent = r.NewDescent(f.order, f.candidates)
	return f
}

func (f *Forest) free(scope []ground.VarID) (free [2]ground.VarID, count int) {
	for _, v := range scope {
		if !f.isHeld[v] {
			free[count] = v
			count++
		}
	}
	return free, count
}

// lower returns the child, where the scope has two free variables, and otherwise -1.
func (f *Forest) lower(scope []ground.VarID) ground.VarID {
	switch free, count := f.free(scope); {
	case count < 2:
		return -1
	case f.parent[free[0]] == free[1]:
		return free[0]
	default:
		return free[1]
	}
}

func (f *Forest) listOf(scope []ground.VarID) *pairList {
	child := f.lower(scope)
	if child < 0 {
		return nil
	}
	if f.links[child].list == nil {
		f.links[child].list = &pairList{}
	}
	return f.links[child].list
}

// root orders the free variables breadth first.
func (f *Forest) root() {
	r, n := f.run, len(f.isHeld)
	edges := make([][2]ground.VarID, 0, n)
	r.EachScope(func(scope []ground.VarID) {
		if free, count := f.free(scope); count == 2 {
			edges = append(edges, free)
		}
	})
	incident := network.GroupAll(n, len(edges), func(i int) []ground.VarID { return edges[i][:] })
	f.parent, f.order = slices.Repeat([]ground.VarID{-1}, n), make([]ground.VarID, 0, n)
	seen, next := slices.Clone(f.isHeld), 0
	for root := range ground.VarID(n) {
		if !seen[root] {
			seen[root], f.order = true, append(f.order, root)
		}
		for ; next < len(f.order); next++ {
			v := f.order[next]
			for _, i := range incident.Of(v) {
				if other := edges[i][0] ^ edges[i][1] ^ v; !seen[other] {
					seen[other], f.parent[other], f.order = true, v, append(f.order, other)
				}
			}
		}
	}
	f.children = network.Group(n, n, func(v int) ground.VarID { return f.parent[v] })
	r.Spend(int64(4 * (n + len(edges))))
}

// Reduce makes a copy of the domains directionally arc consistent, and reports whether there is a solution.
// They must already satisfy each constraint that has fewer than two free variables.
// The other methods may be called only after it has reported true.
func (f *Forest) Reduce(domains []relation.Bits) bool {
	for _, v := range f.order {
		copy(f.domains[v], domains[v])
	}
	for _, v := range slices.Backward(f.order) {
		if f.parent[v] >= 0 && !f.revise(f.parent[v], v) {
			return false
		}
	}
	return f.run.Spend(int64(len(f.order)))
}

func (f *Forest) revise(parent, child ground.VarID) bool {
	above, link := f.domains[parent], f.links[child]
	if link.flipped {
		var supported uint64
		for label := range f.domains[child].All() {
			supported |= link.matrix.Words[label]
		}
		above[0] &= supported
		return f.run.Spend(int64(4+link.matrix.Rows/4)) && above[0] != 0
	}
	if link.list != nil {
		f.relist(parent, child)
	}
	kept, steps := false, int64(2)
	for label := range above.All() {
		switch {
		case link.list != nil && len(link.list.from(label)) == 0,
			link.list == nil && link.matrix != nil && !link.matrix.Row(label).Meets(f.domains[child]):
			above.Remove(label)
		default:
			kept = true
		}
		steps += int64(1 + len(f.domains[child])/8)
		if steps >= work.Millisecond {
			if !f.run.Spend(steps / 2) {
				return false
			}
			steps %= 2
		}
	}
	return f.run.Spend(steps/2) && kept
}

// supports returns the labels of child that go with a label of its parent. They are valid until the next call.
func (f *Forest) supports(child ground.VarID, parentLabel int32) []int32 {
	f.buffer = f.buffer[:0]
	allowed := f.domains[child]
	switch link := f.links[child]; {
	case link.list != nil:
		for _, pair := range link.list.from(parentLabel) {
			f.buffer = append(f.buffer, int32(pair))
		}
		return f.buffer
	case link.matrix != nil:
		allowed = link.matrix.Row(parentLabel)
	}
	for label := range f.domains[child].Common(allowed) {
		f.buffer = append(f.buffer, label)
	}
	return f.buffer
}

// parentLabel returns the label of v's parent, or 0 for a root, all of whose labels are its supports.
func (f *Forest) parentLabel(v ground.VarID) int32 {
	if f.parent[v] < 0 {
		return 0
	}
	return f.run.Labels[f.parent[v]]
}

func (f *Forest) candidates(v ground.VarID, into relation.Bits) {
	clear(into)
	if f.cheapest {
		label, _ := f.cheapestSupport(v)
		into.Add(label)
		return
	}
	link := f.links[v]
	if link.flipped {
		for label := range f.domains[v].All() {
			into[0] |= link.matrix.Words[label] >> f.parentLabel(v) & 1 << label
		}
		return
	}
	if link.list == nil && link.matrix != nil {
		into.SetIntersection(f.domains[v], link.matrix.Row(f.parentLabel(v)))
		return
	}
	for _, label := range f.supports(v, f.parentLabel(v)) {
		into.Add(label)
	}
	f.run.Spend(int64(len(f.buffer) / 4))
}

// Each calls yield at each solution until it returns false, and reports whether it got to the end.
func (f *Forest) Each(yield func() bool) bool {
	f.cheapest = false
	return f.descent.Each(yield)
}
