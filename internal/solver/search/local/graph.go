package local

import "github.com/cspc-lang/cspc/internal/ground"

// A shape says how a node's value comes from its sum.
type shape uint8

const (
	input     shape = iota // set from outside: a variable, or a cell that is to be undone with the rest
	linear                 // the sum
	distance               // from the sum to lo..hi
	inside                 // 1 if the sum is in lo..hi
	outside                // 1 if it is not
	computed               // by a function of the children
	selection              // the child whose position the sum holds
)

// A node is one value that is kept up to date. The first nodes are the problem's variables.
type node struct {
	sum, lo, hi int64
	weight      float64 // of a root, for each unit of its value
	from, to    int32   // its edges to the nodes that use it
	level       int32   // above that of all its children
	shape       shape
	root        bool // its value is a violation, and no other node uses it
	queued      bool
}

func (n *node) shaped() int64 {
	switch within := n.lo <= n.sum && n.sum <= n.hi; {
	case n.shape == linear:
		return n.sum
	case n.shape != distance:
		return bit(within == (n.shape == inside))
	case within:
		return 0
	case n.sum < n.lo:
		return n.lo - n.sum
	}
	return n.sum - n.hi
}

func bit(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// A link says what a child's value does to its parent.
type link uint8

const (
	multiple link = iota // the sum has the value times the number
	lookup               // the sum has the entry of the tables at the number plus the value
	tally                // the cell at the number plus the value counts it, and the sum counts the repeats
	item                 // it matters while the sum is the number
	argument             // it always matters
)

// An edge joins a node to a parent, or in a list of children to a child.
type edge struct {
	number int64
	node   int32
	link   link
}

// A change is what a node held before.
type change struct {
	sum, value int64
	node       int32
}

// A graph evaluates a problem incrementally, and can take changes back until they are committed.
// Numbers may wrap round without harm, since every solution is checked by the plain evaluator.
type graph struct {
	nodes     []node
	values    []int64 // by node
	edges     []edge
	children  [][]edge // by node
	functions []function
	tables    []int64
	domains   []ground.Domain // by variable
	cost      int32           // the node of the objective

	roots    []int32
	violated []int32 // the roots whose committed value is not 0
	place    []int32 // by node, in violated, from 1

	changes []change
	penalty float64   // what the changes have added to the weighted violations
	waiting [][]int32 // by level
	lowest  int32     // no level below has a node waiting
	pending int
	steps   int64 // not yet charged
}

// set changes an input. Its effects are complete only after settle.
func (g *graph) set(id int32, value int64) {
	if old := g.values[id]; old != value {
		g.changes = append(g.changes, change{0, old, id})
		g.values[id] = value
		g.spread(id, old, value)
	}
}

// spread passes a change of value on to the parents. A root is settled at once, as nothing waits for it.
func (g *graph) spread(id int32, old, value int64) {
	edges := g.edges[g.nodes[id].from:g.nodes[id].to]
	g.steps += int64(2 + len(edges))
	for i := range edges {
		e := &edges[i]
		var delta int64
		switch e.link {
		case lookup:
			delta = g.tables[e.number+value] - g.tables[e.number+old]
		case multiple:
			delta = e.number * (value - old)
		case tally:
			delta = g.recount(int32(e.number+old), int32(e.number+value))
		case item:
			if g.nodes[e.node].sum == e.number {
				g.enqueue(e.node)
			}
		case argument:
			g.enqueue(e.node)
		}
		if delta == 0 {
			continue
		}
		parent := &g.nodes[e.node]
		if !parent.root {
			g.enqueue(e.node)
			parent.sum += delta
			continue
		}
		before := g.values[e.node]
		g.changes = append(g.changes, change{parent.sum, before, e.node})
		parent.sum += delta
		g.values[e.node] = parent.shaped()
		g.penalty += parent.weight * float64(g.values[e.node]-before)
	}
}

// recount moves one item from a cell to another, and returns the change in the number of repeats.
func (g *graph) recount(from, to int32) int64 {
	g.changes = append(g.changes, change{0, g.values[from], from}, change{0, g.values[to], to})
	g.values[from]--
	g.values[to]++
	return bit(g.values[to] > 1) - bit(g.values[from] > 0)
}

func (g *graph) enqueue(id int32) {
	if n := &g.nodes[id]; !n.queued {
		g.changes = append(g.changes, change{n.sum, g.values[id], id})
		n.queued, g.waiting[n.level] = true, append(g.waiting[n.level], id)
		g.lowest = min(g.lowest, n.level)
		g.pending++
	}
}

// settle brings every node up to date, each once.
func (g *graph) settle() {
	for level := g.lowest; g.pending > 0; level++ {
		for _, id := range g.waiting[level] {
			g.nodes[id].queued = false
			if old, value := g.values[id], g.evaluate(id); old != value {
				g.values[id] = value
				g.spread(id, old, value)
			}
		}
		g.pending -= len(g.waiting[level])
		g.steps += int64(1 + 3*len(g.waiting[level]))
		g.waiting[level] = g.waiting[level][:0]
	}
	g.lowest = int32(len(g.waiting))
}

func (g *graph) evaluate(id int32) int64 {
	switch n := &g.nodes[id]; n.shape {
	case computed:
		return g.functions[id].value(g, g.children[id])
	case selection:
		// The first child is the index, which has been added to the sum, and the others are the items.
		items := g.children[id][1:]
		return g.values[items[n.selected(len(items))].node]
	default:
		return n.shaped()
	}
}

func (n *node) selected(items int) int64 {
	if n.sum < 0 || n.sum >= int64(items) {
		return 0
	}
	return n.sum
}

// A mark is a settled state to go back to.
type mark struct {
	changes int
	penalty float64
}

func (g *graph) mark() mark { return mark{len(g.changes), g.penalty} }

func (g *graph) undo(to mark) {
	for i := len(g.changes) - 1; i >= to.changes; i-- {
		c := &g.changes[i]
		g.nodes[c.node].sum, g.values[c.node] = c.sum, c.value
	}
	g.steps += int64(2 + 3*(len(g.changes)-to.changes))
	g.changes, g.penalty = g.changes[:to.changes], to.penalty
}

func (g *graph) commit() {
	for _, c := range g.changes {
		if g.nodes[c.node].root {
			g.list(c.node)
		}
	}
	g.steps += int64(3 * len(g.changes))
	g.changes, g.penalty = g.changes[:0], 0
}

// list puts a root in the list of the violated, or takes it out.
func (g *graph) list(root int32) {
	switch at := g.place[root]; {
	case at == 0 && g.values[root] != 0:
		g.violated = append(g.violated, root)
		g.place[root] = int32(len(g.violated))
	case at != 0 && g.values[root] == 0:
		last := g.violated[len(g.violated)-1]
		g.violated[at-1], g.place[last] = last, at
		g.violated, g.place[root] = g.violated[:len(g.violated)-1], 0
	}
}

// contribution returns what a child at some value adds to its parent's sum.
func (g *graph) contribution(child edge, value int64) int64 {
	switch child.link {
	case lookup:
		return g.tables[child.number+value]
	case multiple:
		return child.number * value
	default:
		return 0
	}
}
