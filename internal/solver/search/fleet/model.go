package fleet

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/solver/search/route"
)

// Limits on the models that are solved.
const (
	mostCustomers = 128
	mostNodes     = 256 // customers and depots
	mostNetworks  = 32
)

// A set holds customers.
type set [mostCustomers / 64]uint64

func (s set) with(i int) set {
	s[i/64] |= 1 << (i % 64)
	return s
}

func (s set) has(i int) bool    { return s[i/64]>>(i%64)&1 != 0 }
func (s set) and(t set) set     { return set{s[0] & t[0], s[1] & t[1]} }
func (s set) or(t set) set      { return set{s[0] | t[0], s[1] | t[1]} }
func (s set) within(t set) bool { return s[0]&^t[0]|s[1]&^t[1] == 0 }
func (s set) meets(t set) bool  { return s[0]&t[0]|s[1]&t[1] != 0 }
func (s set) size() int         { return bits.OnesCount64(s[0]) + bits.OnesCount64(s[1]) }

// A model is a route cut at its depots into trips. Each customer is on one trip, and each depot starts one and ends one.
type model struct {
	route     *route.Route
	customers []int32   // their nodes
	classes   [][]int32 // of depots that no customer's arcs tell apart
	networks  []*network
	near      []set // by customer, those that a trip remembers there
}

// A network holds the trips from a class of depots to another. Its nodes are the customers, and then one for the depots.
type network struct {
	start, end int
	arcs       [][]arc
}

// newModel returns nil unless the route has depots, and something that limits a trip.
func newModel(reader *resourceReader) *model {
	m := &model{route: reader.Route}
	var depots []int32
	for node, isDepot := range reader.Depots() {
		if isDepot {
			depots = append(depots, int32(node))
		} else {
			m.customers = append(m.customers, int32(node))
		}
	}
	if len(depots) == 0 || len(m.customers) == 0 || len(m.customers) > mostCustomers || !reader.read(m.customers, depots) {
		return nil
	}
	alike := func(a, b int32) bool {
		return slices.Equal(reader.loads[a], reader.loads[b]) && !slices.ContainsFunc(m.customers, func(c int32) bool {
			return reader.arc(a, a, c) != reader.arc(b, b, c) || reader.arc(a, c, a) != reader.arc(b, c, b)
		})
	}
	for _, depot := range depots {
		if at := slices.IndexFunc(m.classes, func(class []int32) bool { return alike(class[0], depot) }); at >= 0 {
			m.classes[at] = append(m.classes[at], depot)
		} else {
			m.classes = append(m.classes, []int32{depot})
		}
		if len(m.classes) > mostNetworks {
			return nil
		}
	}
	for start := range m.classes {
		for end := range m.classes {
			if !m.addNetwork(reader, start, end) {
				return nil
			}
		}
	}
	m.findNeighbours(reader.costs)
	return m
}

// addNetwork reports false if there are too many.
func (m *model) addNetwork(reader *resourceReader, start, end int) bool {
	from, to, depot := m.classes[start][0], m.classes[end][0], len(m.customers)
	if start == end && len(m.classes[start]) == 1 && len(m.classes) > 1 {
		return true // that would be a sub-tour
	}
	var direct arc
	for _, tail := range m.classes[start] {
		for _, head := range m.classes[end] {
			if cost := reader.costs[tail][head]; tail != head && !m.route.Arcs[tail][head].Impossible && (!direct.possible || cost < direct.cost) {
				direct = freeArc(cost)
			}
		}
	}
	leaves := func(c int32) bool { return !m.route.Arcs[from][c].Impossible }
	returns := func(c int32) bool { return !m.route.Arcs[c][to].Impossible }
	if !direct.possible && (!slices.ContainsFunc(m.customers, leaves) || !slices.ContainsFunc(m.customers, returns)) {
		return true
	}
	n := &network{start: start, end: end}
	for _, tail := range append(slices.Clone(m.customers), from) {
		row := make([]arc, depot+1)
		for j, head := range append(slices.Clone(m.customers), to) {
			row[j] = reader.arc(from, tail, head)
		}
		n.arcs = append(n.arcs, row)
	}
	n.arcs[depot][depot], m.networks = direct, append(m.networks, n)
	return len(m.networks) <= mostNetworks && reader.meter.Err() == nil
}

func (m *model) findNeighbours(costs [][]int64) {
	const neighbours = 8
	for i, a := range m.customers {
		order, near := graph.Identity(len(m.customers)), set{}.with(i)
		distance := func(j int32) int64 {
			if b := m.customers[j]; !m.route.Arcs[a][b].Impossible || !m.route.Arcs[b][a].Impossible {
				return max(costs[a][b], costs[b][a])
			}
			return infinite
		}
		slices.SortStableFunc(order, func(j, k int32) int { return cmp.Compare(distance(j), distance(k)) })
		for _, j := range order[:min(neighbours, len(order))] {
			near = near.with(int(j))
		}
		m.near = append(m.near, near)
	}
}

// reversed returns the network whose trips are those of n backwards. Its resources are the negated greatest values that still let a trip end.
func (n *network) reversed() *network {
	back := &network{start: n.start, end: n.end}
	for head := range n.arcs {
		row := make([]arc, len(n.arcs))
		for tail := range row {
			row[tail] = n.arcs[tail][head]
			for r := range mostResources {
				row[tail].limit[r], row[tail].lowest[r] = -row[tail].lowest[r], -row[tail].limit[r]
			}
		}
		back.arcs = append(back.arcs, row)
	}
	return back
}
