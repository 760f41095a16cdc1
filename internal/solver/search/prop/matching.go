package prop

import "github.com/cspc-lang/cspc/internal/solver/search/core"

// matching finds the Hall sets of an alldifferent: k items that have only k values between them,
// which no other item can then take. It matches items to values, and looks for the strongly connected
// components (Régin) in which an item leads to the owners of its other values.
type matching struct {
	*distinct
	backoff

	nodes []node  // by item
	owner []int32 // by value number; -1 if free
	marks []int64 // by value number
	stamp int64

	sizes  []int32 // how many items have each size
	active []int32 // the items that are small enough to be in a Hall set
	edges  []int32
	stack  []int32
	clock  int32
}

type node struct {
	values     []int32 // the numbers of those it has left
	size       int32
	match      int32
	order, low int32 // in the depth-first search; 0 before it, and finished after
	loose      bool  // it can reach a free value
}

const finished = 1 << 30

func addMatching(s *core.Solver, d *distinct) {
	m := &matching{distinct: d, nodes: make([]node, len(d.items)), sizes: make([]int32, len(d.items)+1)}
	m.owner, m.marks = make([]int32, len(d.holders)), make([]int64, len(d.holders))
	for i := range m.owner {
		m.owner[i] = -1
	}
	id := s.Add(m, core.Costly, true)
	s.OnHolds(id, d.guard)
	for _, item := range d.items {
		item.onChange(s, id)
	}
}

func (m *matching) Propagate(s *core.Solver) bool {
	if !s.Holds(m.guard) || s.Level() > 0 && m.skip() {
		return true
	}
	events, before := s.Events(), s.Work
	m.gather(s)
	consistent := m.match(s)
	m.clock = 0
	for _, i := range m.active {
		if consistent && m.nodes[i].order == 0 {
			consistent = m.connect(s, i)
		}
	}
	for _, i := range m.active {
		if n := &m.nodes[i]; m.owner[n.match] == i {
			m.owner[n.match] = -1
		}
	}
	m.stack = m.stack[:0]
	m.record(!consistent || s.Events() > events+1, s.Work-before)
	return consistent
}

// gather lists the values of the items that might be in a Hall set, and keeps what it can of the last matching.
func (m *matching) gather(s *core.Solver) {
	const largestHall = 100 // except at the root
	clear(m.sizes)
	open := int32(0)
	for i, item := range m.items {
		n := &m.nodes[i]
		s.Work += int64(len(item.Pages) >> 1)
		n.size = int32(item.Size(s))
		if n.size > 1 {
			m.sizes[min(int(n.size), len(m.items))]++
			open++
		}
	}
	largest, within := int32(0), int32(0)
	for size := int32(2); size < open && (size <= largestHall || s.Level() == 0); size++ {
		within += m.sizes[size]
		if within >= size && m.sizes[size] > 0 {
			largest = size
		}
	}
	m.active, m.edges = m.active[:0], m.edges[:0]
	for i, item := range m.items {
		n := &m.nodes[i]
		if n.size <= 1 || n.size > largest {
			continue
		}
		start := len(m.edges)
		for page := range item.Pages {
			for set := item.Live(s, page); set != 0; set &= set - 1 {
				value := m.numbers[i][firstLabel(page, set)]
				m.edges = append(m.edges, value)
				if value == n.match && m.owner[value] < 0 {
					m.owner[value] = int32(i)
				}
			}
		}
		n.values, n.order, n.loose = m.edges[start:], 0, false
		m.active = append(m.active, int32(i))
	}
	s.Work += int64(len(m.items) + len(m.edges))
}

func (m *matching) match(s *core.Solver) bool {
	for _, i := range m.active {
		if m.owner[m.nodes[i].match] == i {
			continue
		}
		m.stamp++
		m.stack = m.stack[:0]
		if !m.augment(s, i) {
			m.becauseWithinMarked(s, m.stack)
			return s.Conclude(core.False)
		}
	}
	m.stack = m.stack[:0]
	return true
}

// augment finds item i a value. If it cannot, the items on the stack have only the marked values, one too few.
func (m *matching) augment(s *core.Solver, i int32) bool {
	n := &m.nodes[i]
	m.stack = append(m.stack, i)
	s.Work += int64(len(n.values) >> 1)
	for _, value := range n.values {
		if m.owner[value] < 0 {
			n.match, m.owner[value] = value, i
			return true
		}
	}
	for _, value := range n.values {
		if m.marks[value] != m.stamp {
			m.marks[value] = m.stamp
			if m.augment(s, m.owner[value]) {
				n.match, m.owner[value] = value, i
				return true
			}
		}
	}
	return false
}

// connect is Tarjan's search. Components finish after all that they lead to, whose values they
// have lost by then, so each that cannot reach a free value is a Hall set.
func (m *matching) connect(s *core.Solver, i int32) bool {
	n, base := &m.nodes[i], len(m.stack)
	m.clock++
	n.order, n.low, m.stack = m.clock, m.clock, append(m.stack, i)
	for _, value := range n.values {
		j := m.owner[value]
		if j < 0 {
			n.loose = true
			continue
		}
		next := &m.nodes[j]
		if next.order == 0 && !m.connect(s, j) {
			return false
		}
		n.low, n.loose = min(n.low, next.low), n.loose || next.loose
	}
	if n.low < n.order {
		return true
	}
	component := m.stack[base:]
	m.stack = m.stack[:base]
	for _, j := range component {
		m.nodes[j].low, m.nodes[j].loose = finished, n.loose
	}
	return n.loose || m.reserve(s, component)
}

// reserve takes the values of a Hall set from every other item.
func (m *matching) reserve(s *core.Solver, hall []int32) bool {
	m.stamp++
	for _, i := range hall {
		m.marks[m.nodes[i].match], m.nodes[i].order = m.stamp, -1
	}
	why := core.Reason(-1)
	for _, i := range hall {
		holders := m.holders[m.nodes[i].match]
		s.Work += int64(len(holders) >> 1)
		for _, h := range holders {
			if s.Mask(h.page)&h.bit == 0 || m.nodes[h.item].order == -1 {
				continue
			}
			if why < 0 {
				m.becauseWithinMarked(s, hall)
				why = s.Keep()
			}
			if !s.Deduce(h.page.NotIn(h.bit), why) {
				m.leave(hall)
				return false
			}
		}
	}
	m.leave(hall)
	return true
}

func (m *matching) leave(hall []int32) {
	for _, i := range hall {
		m.nodes[i].order = finished
	}
}

func (m *matching) becauseWithinMarked(s *core.Solver, items []int32) {
	s.Because(m.guard)
	for _, i := range items {
		item := m.items[i]
		for page := range item.Pages {
			outside := uint64(0)
			for set := item.all(page) &^ item.Live(s, page); set != 0; set &= set - 1 {
				if m.marks[m.numbers[i][firstLabel(page, set)]] != m.stamp {
					outside |= set & -set
				}
			}
			s.Because(item.Without(page, outside))
		}
		s.Work += int64(len(item.Values) >> 1)
	}
}
