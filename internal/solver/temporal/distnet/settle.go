package distnet

import "github.com/cspc-lang/cspc/internal/util/work"

// A settler finds shortest paths within one strongly connected part, from its first point.
//
// This is Bellman-Ford with Tarjan's subtree disassembly. The edges that set the current values
// form a tree. When a point falls, all below it are bound to fall too, so they leave the tree and
// are not scanned until they have. If the point that caused the fall is among them, the cycle
// is found as it forms. The worst case is points times edges; the usual cost is near linear.
type settler struct {
	*Network
	partOf []int32
	tree   []treeNode // by point, and then the root
	ring   []Point    // the queue
}

func newSettler(n *Network, partOf []int32) *settler {
	return &settler{n, partOf, make([]treeNode, n.Points()+1), make([]Point, n.Points()+1)}
}

// A treeNode is a point's place in the tree, which is kept as a ring in preorder.
type treeNode struct {
	previous, next Point
	depth          int32 // 0 when out of the tree
	queued         bool
	notBefore      int64 // the turn at which it may be scanned again
}

// arcsPerTurn paces the scans of a hub. One that falls a little on every pass, as a
// project's end does, would otherwise have all of its edges read each time.
const arcsPerTurn = 16

// settle gives the part's points trial values that satisfy the edges among them, or returns a negative cycle.
func (s *settler) settle(m *work.Meter, part []Point) []Edge {
	for _, p := range part {
		s.trial[p] = Infinite
	}
	tree, ring, root, first := s.tree, s.ring[:len(part)+1], Point(s.Points()), part[0]
	tree[root], tree[first] = treeNode{previous: first, next: first}, treeNode{previous: root, next: root, depth: 1}
	s.trial[first], ring[0] = Length{}, first
	head, tail := 0, 1
	advance := func(at *int) *Point {
		slot := &ring[*at]
		*at++
		if *at == len(ring) {
			*at = 0
		}
		return slot
	}
	for turn := int64(0); head != tail && m.Spend(2); turn++ {
		p := *advance(&head)
		node := &tree[p]
		if node.depth > 0 && turn < node.notBefore {
			*advance(&tail) = p
			continue
		}
		node.queued = false
		if node.depth == 0 {
			continue
		}
		node.notBefore = turn + int64(len(s.out[p])/arcsPerTurn)
		m.Spend(int64(2 * len(s.out[p])))
		for _, arc := range s.out[p] {
			reach := s.trial[p].Plus(arc.Length)
			if !reach.Less(s.trial[arc.Other]) || s.partOf[arc.Other] != s.partOf[p] {
				continue
			}
			if !regraft(tree, arc.Other, p) {
				return s.closeCycle(arc.Edge)
			}
			s.trial[arc.Other], s.via[arc.Other] = reach, arc.Edge
			if !tree[arc.Other].queued {
				tree[arc.Other].queued = true
				*advance(&tail) = arc.Other
			}
		}
	}
	return nil
}

// regraft drops p's subtree and hangs p below parent. It reports false if parent was in that subtree.
func regraft(tree []treeNode, p, parent Point) bool {
	node := &tree[p]
	if node.depth > 0 {
		after := node.next
		for ; tree[after].depth > node.depth; after = tree[after].next {
			tree[after].depth = 0
		}
		if p == parent || tree[parent].depth == 0 {
			return false
		}
		tree[node.previous].next, tree[after].previous = after, node.previous
	}
	node.previous, node.next, node.depth = parent, tree[parent].next, tree[parent].depth+1
	tree[node.next].previous, tree[parent].next = p, p
	return true
}
