package fleet

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph/heap"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A label is a path from a depot.
type label struct {
	cost    int64 // reduced, in parts of a unit
	amounts amounts
	memory  set // the customers that it may not go on to
	node    int32
	before  int32 // the label that it extends
}

// A pricing says which customers a path remembers, and which paths are compared. Each is slower and more exact than the last.
type pricing uint8

const (
	// sparse is heuristic on only the most promising arcs.
	sparse pricing = iota
	// heuristic is ngRoutes, but drops a path for a cheaper one whatever they remember, and so may miss the best trip.
	heuristic
	// ngRoutes forgets a customer on leaving its neighbourhood: the relaxation of Baldacci, Mingozzi and Roberti.
	ngRoutes
	// elementary never repeats a customer, and compares only paths through the same customers.
	elementary
)

// A labelling is dynamic programming for shortest paths under resources.
type labelling struct {
	*network
	meter   *work.Meter
	pricing pricing
	near    []set
	prices  []int64 // by customer; the last is for the trip as a whole
	room    int     // for labels
	// promising, if set, reports whether a path to a customer is worth extending.
	promising func(*label) bool

	labels    []label
	dominated []bool
	buckets   map[bucket][]int32 // the labels that none dominates, cheapest first
	waiting   heap.Heap
	trips     []label // the paths that are back at a depot
}

// A bucket names the labels that may dominate each other.
type bucket struct {
	node    int32
	visited set
}

// run reports false if it runs out of room or work.
func (l *labelling) run() bool {
	depot := int32(len(l.arcs) - 1)
	l.buckets = map[bucket][]int32{}
	l.labels, l.dominated = append(l.labels[:0], label{amounts: uniform(-infinite), node: depot}), append(l.dominated[:0], false)
	l.trips = l.trips[:0]
	l.waiting.Clear()
	l.waiting.Set(0, 0)
	heads := l.heads()
	for l.waiting.Len() > 0 {
		at := l.waiting.Pop()
		if l.dominated[at] {
			continue
		}
		from := l.labels[at]
		for _, head := range heads[from.node] {
			a := &l.arcs[from.node][head]
			if head < depot && from.memory.has(int(head)) || !from.amounts.atMost(&a.limit) {
				continue
			}
			next := label{cost: from.cost + precision*a.cost - l.prices[head], memory: from.memory, node: head, before: at}
			for r, amount := range from.amounts {
				next.amounts[r] = max(a.lowest[r], amount+a.step[r])
			}
			if head == depot {
				l.trips = append(l.trips, next)
			} else {
				l.add(&next)
			}
		}
		if len(l.labels) > l.room || !l.meter.Spend(int64(20+2*len(heads[from.node]))) {
			return false
		}
	}
	slices.SortStableFunc(l.trips, func(a, b label) int { return cmp.Compare(a.cost, b.cost) })
	return l.meter.Spend(int64(20 * len(l.trips)))
}

// heads lists where a path may go from each node.
func (l *labelling) heads() [][]int32 {
	const mostHeads = 10
	depot, all := int32(len(l.arcs)-1), make([][]int32, len(l.arcs))
	for tail, arcs := range l.arcs {
		var heads []int32
		for head := range depot {
			if arcs[head].possible {
				heads = append(heads, head)
			}
		}
		if l.pricing == sparse && int32(tail) < depot && len(heads) > mostHeads {
			reduced := func(head int32) int64 { return precision*arcs[head].cost - l.prices[head]/2 }
			slices.SortFunc(heads, func(a, b int32) int { return cmp.Compare(reduced(a), reduced(b)) })
			heads = heads[:mostHeads]
		}
		all[tail] = heads
		if arcs[depot].possible {
			all[tail] = append(heads, depot)
		}
		l.meter.Record(int64(6 * depot))
	}
	return all
}

func (l *labelling) dominates(a, b *label) bool {
	return a.amounts.atMost(&b.amounts) && (l.pricing <= heuristic || a.memory.within(b.memory))
}

func (l *labelling) add(next *label) {
	key := bucket{node: next.node}
	next.memory = next.memory.with(int(next.node))
	if l.pricing == elementary {
		key.visited = next.memory
	} else {
		next.memory = next.memory.and(l.near[next.node])
	}
	if l.promising != nil && !l.promising(next) {
		return
	}
	rivals, cheaper := l.buckets[key], 0
	for ; cheaper < len(rivals) && l.labels[rivals[cheaper]].cost <= next.cost; cheaper++ {
		if l.dominates(&l.labels[rivals[cheaper]], next) {
			l.meter.Record(int64(4 + cheaper/2))
			return
		}
	}
	dearer := slices.DeleteFunc(rivals[cheaper:], func(at int32) bool {
		l.dominated[at] = l.dominates(next, &l.labels[at])
		return l.dominated[at]
	})
	at := int32(len(l.labels))
	l.buckets[key] = slices.Insert(rivals[:cheaper+len(dearer)], cheaper, at)
	l.labels, l.dominated = append(l.labels, *next), append(l.dominated, false)
	l.waiting.Set(at, next.amounts[0])
	l.meter.Record(int64(30 + len(rivals)/2))
}

// stops returns the customers of a trip, in order.
func (l *labelling) stops(trip label) (stops []int32) {
	for at := trip.before; at != 0; at = l.labels[at].before {
		stops = append(stops, l.labels[at].node)
	}
	slices.Reverse(stops)
	return stops
}

// canComplete reports whether one of these backward paths may finish a forward one at a reduced cost of at most limit.
func (l *labelling) canComplete(forward *label, limit int64) bool {
	// Both have been paid for the customer at which they meet, and the backward one is yet to be paid for the trip.
	limit -= forward.cost + l.prices[forward.node] - l.prices[len(l.arcs)-1]
	var negated amounts
	for r, amount := range forward.amounts {
		negated[r] = -amount
	}
	rivals, meeting := l.buckets[bucket{node: forward.node}], set{}.with(int(forward.node))
	for i, at := range rivals {
		back := &l.labels[at]
		if back.cost > limit || back.amounts.atMost(&negated) && back.memory.and(forward.memory) == meeting {
			l.meter.Record(int64(4 + i/3))
			return back.cost <= limit
		}
	}
	l.meter.Record(int64(4 + len(rivals)/3))
	return false
}
