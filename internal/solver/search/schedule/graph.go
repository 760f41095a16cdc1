package schedule

import (
	"slices"
)

// isShop reports whether the model is a makespan on machines: each mode uses at most one resource, which no two can share.
func (m *model) isShop() bool {
	for i := range m.activities {
		a := &m.activities[i]
		shares := func(o mode) bool {
			return len(o.uses) > 1 || len(o.uses) == 1 && 2*o.uses[0].need <= m.capacities[o.uses[0].resource]
		}
		leads := func(s arc) bool { return slices.Min(s.lags) < 0 }
		if len(a.times) > 1 || a.times.Size() == 1 && a.start == none || slices.ContainsFunc(a.modes, shares) || slices.ContainsFunc(a.succs, leads) {
			return false
		}
	}
	return m.sink != none && len(m.side) == 0
}

func (o *mode) machine() int32 {
	if len(o.uses) == 0 {
		return none
	}
	return o.uses[0].resource
}

// A graph is the disjunctive graph of a shop with a sequence chosen for each machine. Its longest path is the makespan.
type graph struct {
	*model
	nodes     []node // by activity, and one more that stands for no neighbour
	sequences [][]int32
	order     []int32 // topological
	marked    []bool
	spare     []int32
	work      int64 // not yet charged
}

type node struct {
	head, tail   int64 // the longest paths to its start, and from there to the sink
	length       int64
	release      int64
	prev, next   int32 // on its machine
	preds, succs []link
	leastOut     int64 // its shortest arc
	rank         int32 // its place in the order
	place        int32 // and on its machine
	machine      int32
	mode         int32
}

type link struct {
	lag   int64
	other int32
	back  int32 // of a successor, the place of the same arc among its predecessors
}

// unreached is the tail of a node that has no path to the sink.
const unreached = -1 << 60

func newGraph(m *model) *graph {
	n := len(m.activities)
	g := &graph{model: m, nodes: make([]node, n+1), sequences: make([][]int32, len(m.capacities)), order: make([]int32, n), marked: make([]bool, n+1)}
	room := make([]link, 2*m.size())
	for v := range m.activities {
		a, at := &m.activities[v], &g.nodes[v]
		at.release = a.times.Min()
		at.preds, room = room[:0:len(a.preds)], room[len(a.preds):]
		at.succs, room = room[:0:len(a.succs)], room[len(a.succs):]
	}
	for v := range m.activities {
		for _, s := range m.activities[v].succs {
			to := &g.nodes[s.other]
			g.nodes[v].succs = append(g.nodes[v].succs, link{other: s.other, back: int32(len(to.preds))})
			to.preds = append(to.preds, link{other: int32(v)})
		}
	}
	g.nodes[n].head, g.nodes[n].tail = unreached, unreached
	return g
}

// nobody is the node that stands for no neighbour on a machine.
func (g *graph) nobody() int32 { return int32(len(g.order)) }

func (g *graph) makespan() int64 { return g.nodes[g.sink].head }

// load sequences each machine in the plan's order.
func (g *graph) load(p *plan) {
	for i := range g.sequences {
		g.sequences[i] = g.sequences[i][:0]
	}
	copy(g.order, p.order)
	for rank, v := range g.order {
		g.setMode(v, p.modes[v])
		at := &g.nodes[v]
		at.rank, at.prev, at.next = int32(rank), g.nobody(), g.nobody()
		if at.machine != none {
			g.insert(v, len(g.sequences[at.machine]))
		}
	}
	g.work += int64(3 * len(g.order))
	g.measure(0, len(g.order)-1)
}

// save writes the schedule to a plan, in topological order.
func (g *graph) save(p *plan) {
	copy(p.order, g.order)
	p.cost, p.faults = g.makespan(), 0
	for v := range g.order {
		p.modes[v], p.starts[v] = g.nodes[v].mode, g.nodes[v].head
		p.faults += max(p.starts[v]-g.activities[v].times.Max(), 0)
	}
	g.work += int64(len(g.order) / 2)
}

func (g *graph) setMode(v, mode int32) {
	a, at := &g.activities[v], &g.nodes[v]
	at.mode, at.machine, at.length = mode, a.modes[mode].machine(), a.modes[mode].length
	at.leastOut = at.length
	for i := range at.succs {
		s := &at.succs[i]
		s.lag = a.succs[i].lags[mode]
		g.nodes[s.other].preds[s.back].lag, at.leastOut = s.lag, min(at.leastOut, s.lag)
	}
}

// insert puts v at a place on its machine.
func (g *graph) insert(v int32, place int) {
	at := &g.nodes[v]
	sequence := slices.Insert(g.sequences[at.machine], place, v)
	g.sequences[at.machine] = sequence
	at.prev, at.next = g.at(sequence, place-1), g.at(sequence, place+1)
	g.nodes[at.prev].next, g.nodes[at.next].prev = v, v
	g.renumber(sequence, place)
}

func (g *graph) remove(v int32) {
	at := &g.nodes[v]
	g.sequences[at.machine] = slices.Delete(g.sequences[at.machine], int(at.place), int(at.place)+1)
	g.nodes[at.prev].next, g.nodes[at.next].prev = at.next, at.prev
	at.prev, at.next = g.nobody(), g.nobody()
	g.renumber(g.sequences[at.machine], int(at.place))
}

func (g *graph) renumber(sequence []int32, from int) {
	for place := from; place < len(sequence); place++ {
		g.nodes[sequence[place]].place = int32(place)
	}
	g.work += int64(len(sequence)-from) / 8
}

func (g *graph) at(sequence []int32, place int) int32 {
	if place < 0 || place >= len(sequence) {
		return g.nobody()
	}
	return sequence[place]
}

// move gives v a mode, and a place among the others on that mode's machine. That must close no cycle.
func (g *graph) move(v, mode, place int32) {
	at := &g.nodes[v]
	if at.machine != none {
		g.remove(v)
	}
	g.setMode(v, mode)
	if at.machine != none {
		g.insert(v, int(place))
	}
	lo, hi := at.rank, at.rank
	if at.prev != g.nobody() && g.nodes[at.prev].rank > at.rank {
		hi = g.nodes[at.prev].rank
		g.reorder(lo, hi, 1)
	} else if at.next != g.nobody() && g.nodes[at.next].rank < at.rank {
		lo = g.nodes[at.next].rank
		g.reorder(hi, lo, -1)
	}
	g.measure(int(lo), int(hi))
}

// reorder mends the order by carrying the node at one rank past another, with all between them that depend on it in that direction.
func (g *graph) reorder(from, to, step int32) {
	carried, free := g.spare[:0], from
	put := func(v int32) {
		g.order[free], g.nodes[v].rank = v, free
		free += step
	}
	for rank := from; rank != to+step; rank += step {
		v := g.order[rank]
		neighbour, links := g.nodes[v].prev, g.nodes[v].preds
		if step < 0 {
			neighbour, links = g.nodes[v].next, g.nodes[v].succs
		}
		follows := rank == from || g.marked[neighbour]
		for _, l := range links {
			follows = follows || g.marked[l.other]
		}
		g.marked[v] = follows
		if follows {
			carried = append(carried, v)
		} else {
			put(v)
		}
	}
	for _, v := range carried {
		g.marked[v] = false
		put(v)
	}
	g.spare = carried
	g.work += int64((to-from)*step) / 2
}

// measure works out the heads from one rank on, and the tails up to another.
func (g *graph) measure(lo, hi int) {
	nodes := g.nodes
	for _, v := range g.order[lo:] {
		at := &nodes[v]
		prev := &nodes[at.prev]
		at.head = max(g.ready(at), prev.head+prev.length)
	}
	for rank := hi; rank >= 0; rank-- {
		v := g.order[rank]
		at := &nodes[v]
		at.tail = max(g.remaining(at), at.length+nodes[at.next].tail)
		if v == g.sink {
			at.tail = 0
		}
	}
	g.work += int64(len(g.order)-lo+hi) / 3
}

// ready returns a node's head by its precedences alone.
func (g *graph) ready(at *node) int64 {
	head := at.release
	for _, l := range at.preds {
		head = max(head, g.nodes[l.other].head+l.lag)
	}
	return head
}

// remaining returns a node's tail by its precedences alone.
func (g *graph) remaining(at *node) int64 {
	tail := int64(unreached)
	for _, l := range at.succs {
		tail = max(tail, l.lag+g.nodes[l.other].tail)
	}
	return tail
}

// mayReach reports false only if there is no path from one node to another.
func (g *graph) mayReach(from, to int32) bool {
	a, b := &g.nodes[from], &g.nodes[to]
	return from == to || a.rank < b.rank && a.head+a.leastOut <= b.head && a.tail >= a.leastOut+b.tail
}

// canFollow reports whether v's successors surely do not lead to u, so that v can come after it on a machine.
func (g *graph) canFollow(v, u int32) bool {
	for _, l := range g.nodes[v].succs {
		if g.mayReach(l.other, u) {
			return false
		}
	}
	return true
}

// canPrecede reports whether u surely does not lead to v's predecessors, so that v can come before it on a machine.
func (g *graph) canPrecede(v, u int32) bool {
	for _, l := range g.nodes[v].preds {
		if g.mayReach(u, l.other) {
			return false
		}
	}
	return true
}
