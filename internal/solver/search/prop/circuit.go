package prop

import "github.com/cspc-lang/cspc/internal/solver/search/core"

// A Circuit is a successor for each node. Nodes are numbered from 0, and the value First stands for node 0.
// Both its propagators rest on one rule: the cycle must leave any set that has some of its nodes but not all.
type Circuit struct {
	Next     []*Enum // their values that are no nodes are left to other constraints, as is that they differ
	First    int64
	Optional bool // a node may stay out of the cycle, as its own successor
	Guard    core.Literal

	inside []bool // by node: it is in the set in hand
}

// AddCircuit adds that where the guard holds, successors that are a permutation form one cycle.
func AddCircuit(s *core.Solver, c *Circuit) {
	n := len(c.Next)
	c.inside = make([]bool, n)
	paths := s.Add(&subtours{Circuit: c, next: make([]int32, n), entered: make([]bool, n), seen: make([]bool, n)}, core.Cheap, false)
	components := s.Add(&connectivity{Circuit: c, number: make([]int32, n)}, core.Costly, false)
	for node, e := range c.Next {
		s.OnFixed(paths, e.Var)
		if c.Optional {
			s.OnHolds(paths, c.Arc(int32(node), int32(node)).Not())
		}
		e.onChange(s, components)
	}
	s.OnHolds(paths, c.Guard)
	s.OnHolds(components, c.Guard)
}

// Arc returns the literal that head is the successor of tail.
func (c *Circuit) Arc(tail, head int32) core.Literal {
	e, value := c.Next[tail], c.First+int64(head)
	if value < e.Values[0] {
		return core.False
	}
	if label := e.Rank(value); label < len(e.Values) && e.Values[label] == value {
		return e.Is(label)
	}
	return core.False
}

// skips returns the literal that a node is not in the cycle.
func (c *Circuit) skips(node int32) core.Literal {
	if !c.Optional {
		return core.False
	}
	return c.Arc(node, node)
}

// node returns the node that a value stands for, or noNode.
func (c *Circuit) node(value int64) int32 {
	if at := uint64(value - c.First); value >= c.First && at < uint64(len(c.Next)) {
		return int32(at)
	}
	return noNode
}

const noNode = -1

func (c *Circuit) mark(set []int32, inside bool) {
	for _, node := range set {
		c.inside[node] = inside
	}
}

// visited returns a node that must be in the cycle, on the given side of the marked set, or noNode.
func (c *Circuit) visited(s *core.Solver, inside bool) int32 {
	for node := range int32(len(c.Next)) {
		if c.inside[node] == inside && s.Fails(c.skips(node)) {
			return node
		}
	}
	s.Work += int64(len(c.Next))
	return noNode
}

// avoids returns the literal that a successor has none of the values on a page that lie on one side of the marked set.
func (c *Circuit) avoids(s *core.Solver, node int32, page int, inside bool) core.Literal {
	e, values := c.Next[node], uint64(0)
	for set := e.all(page); set != 0; set &= set - 1 {
		if head := c.node(e.Values[firstLabel(page, set)]); head != noNode && c.inside[head] == inside {
			values |= set & -set
		}
	}
	s.Work += int64(count(e.all(page)) / 4)
	return e.Without(page, values)
}

// reason says that no node of the marked set but exit can leave it, and that some nodes are in the cycle.
func (c *Circuit) reason(s *core.Solver, set []int32, exit int32, visited ...int32) core.Reason {
	for _, node := range set {
		for page := 0; page < len(c.Next[node].Pages) && node != exit; page++ {
			s.Because(c.avoids(s, node, page, false))
		}
	}
	for _, node := range visited {
		s.Because(c.skips(node).Not())
	}
	if s.Holds(c.Guard) {
		s.Because(c.Guard)
	}
	return s.Keep()
}

// mustLeave draws the conclusions from a set that only exit can leave, or no node at all if that is noNode.
func (c *Circuit) mustLeave(s *core.Solver, set []int32, exit int32) bool {
	c.mark(set, true)
	defer c.mark(set, false)
	within, beyond := c.visited(s, true), c.visited(s, false)
	var conclusions []core.Literal
	witnesses := []int32{within, beyond}
	switch both := within != noNode && beyond != noNode; {
	case both && exit == noNode:
		return s.Deduce(c.Guard.Not(), c.reason(s, set, exit, witnesses...))
	case !s.Holds(c.Guard):
	case both:
		for page := range c.Next[exit].Pages {
			conclusions = append(conclusions, c.avoids(s, exit, page, true))
		}
	case exit == noNode && max(within, beyond) != noNode:
		witnesses = []int32{max(within, beyond)}
		for node, inside := range c.inside {
			if inside != c.inside[witnesses[0]] {
				conclusions = append(conclusions, c.skips(int32(node)))
			}
		}
	}
	var why core.Reason
	explained := false
	for _, f := range conclusions {
		if s.Holds(f) {
			continue
		}
		if !explained {
			why, explained = c.reason(s, set, exit, witnesses...), true
		}
		if !s.Deduce(f, why) {
			return false
		}
	}
	return true
}

// subtours keeps each path of fixed arcs from closing early.
type subtours struct {
	*Circuit
	next          []int32
	entered, seen []bool
	path          []int32
}

func (p *subtours) Propagate(s *core.Solver) bool {
	if s.Fails(p.Guard) {
		return true
	}
	clear(p.entered)
	clear(p.seen)
	for node, e := range p.Next {
		p.next[node] = noNode
		if !s.Fixed(e.Var) {
			continue
		}
		if head := p.node(s.Value(e.Var)); head != noNode && (!p.Optional || int(head) != node) {
			p.next[node], p.entered[head] = head, true
		}
	}
	s.Work += int64(len(p.Next))
	// Paths come first, so that what is left over is cycles.
	for _, cycles := range [2]bool{false, true} {
		for start, head := range p.next {
			if head != noNode && p.entered[start] == cycles && !p.seen[start] && !p.follow(s, int32(start)) {
				return false
			}
		}
	}
	return true
}

func (p *subtours) follow(s *core.Solver, start int32) bool {
	p.path = p.path[:0]
	at := start
	for ; at != noNode && !p.seen[at]; at = p.next[at] {
		p.seen[at], p.path = true, append(p.path, at)
	}
	switch end := p.path[len(p.path)-1]; {
	case at == start:
		return p.mustLeave(s, p.path, noNode)
	case at == noNode && !s.Fails(p.Arc(end, start)):
		return p.mustLeave(s, p.path, end)
	}
	return true
}
