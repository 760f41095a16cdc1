package treewidth

import (
	"math"
	"math/bits"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// An annealer searches among the elimination trees of a connected graph.
//
// In such a tree each subtree is connected, and a node's bag is itself and its subtree's border. A move lifts a node
// above its parent. The lifted node takes over the parent's subtree and so its border; only the parent's border has
// to be worked out anew, from its children's, in a few word operations. Any tree can be reached from any other.
// The energy is a sum over the nodes that grows exponentially with the size of the border.
type annealer struct {
	g        *folded
	words    int
	members  []uint64 // a set for each node; a node has a bit in every set for each of its twins
	adjacent []uint64
	borders  []uint64 // with one set to spare
	spare    int32    // where that starts
	nodes    []treeNode
	root     int32
	energy   []float64 // by size: the sum over all smaller borders, as a node with twins stands for several
	largest  int32     // the size of bag to aim for
	over     int       // the nodes whose bags are larger
	random   *graph.Random
}

type treeNode struct {
	parent, child, sibling int32
	border                 int32 // where it starts in borders
	size, weight           int32 // of the border and of the node
}

func newAnnealer(g *folded, random *graph.Random) *annealer {
	n, words := g.Len(), (len(g.class)+63)/64
	a := &annealer{
		g: g, words: words, nodes: make([]treeNode, n), random: random,
		members: make([]uint64, n*words), adjacent: make([]uint64, n*words), borders: make([]uint64, (n+1)*words),
	}
	for v := range int32(n) {
		a.addAll(a.setOf(a.members, v), []int32{v})
		a.addAll(a.setOf(a.adjacent, v), g.Listed(v))
	}
	return a
}

func (a *annealer) setAt(start int32) []uint64 { return a.borders[start : int(start)+a.words] }

func (a *annealer) setOf(sets []uint64, v int32) []uint64 { return sets[int(v)*a.words:][:a.words] }

func (a *annealer) addAll(set []uint64, nodes []int32) (size int32) {
	for _, v := range nodes {
		for _, bit := range a.g.members.At(v) {
			set[bit>>6] |= 1 << (bit & 63)
		}
		size += a.g.weight(v)
	}
	return size
}

// load starts from an elimination, with the aim of bringing its width down to target.
func (a *annealer) load(m *work.Meter, e *graph.Elimination, target int, temperature float64) {
	clear(a.borders)
	a.root, a.largest, a.over, a.spare = e.Order[0], int32(target+1), 0, int32(len(a.nodes)*a.words)
	greatest := int32(0)
	for _, v := range e.Order {
		node := &a.nodes[v]
		*node = treeNode{parent: e.Parent(v), child: graph.None, sibling: graph.None, border: v * int32(a.words), weight: a.g.weight(v)}
		node.size = a.addAll(a.setAt(node.border), e.Earlier[v])
		if v != a.root {
			node.sibling, a.nodes[node.parent].child = a.nodes[node.parent].child, v
		}
		a.over, greatest = a.over+a.isOver(node), max(greatest, node.size+node.weight)
		m.Spend(int64(node.size/2) + 10)
	}
	// The energy doubles with each node at a width of 10, and more slowly at greater widths.
	rate := math.Ln2 * math.Sqrt(10/float64(target))
	a.energy = append(a.energy[:0], 0)
	for size := range 2 * int(greatest) {
		a.energy = append(a.energy, a.energy[size]+math.Exp(rate*float64(size-target))/rate/temperature)
	}
}

func (a *annealer) isOver(node *treeNode) int {
	if node.size+node.weight > a.largest {
		return 1
	}
	return 0
}

// thresholds holds evenly spaced quantiles of the rise in energy that a move may make at temperature 1.
var thresholds = func() (table [1024]float64) {
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / float64(len(table)))
	}
	return table
}()

// run tries moves until the target is met, or the work is done.
func (a *annealer) run(m *work.Meter, budget int64) {
	const batch = 256
	for end := m.Used() + budget; m.Used() < end; {
		sets := 0
		for range batch {
			draw := a.random.Next()
			u := int32(draw >> 32 * uint64(len(a.nodes)) >> 32)
			if u != a.root {
				sets += a.tryLift(u, thresholds[draw%uint64(len(thresholds))])
			}
			if a.over == 0 {
				return
			}
		}
		if !m.Spend(int64(6*batch + sets*(a.words+4)/8)) {
			return
		}
	}
}

// tryLift lifts u above its parent, unless that raises the energy by more than threshold. It returns the number of sets that it read.
func (a *annealer) tryLift(u int32, threshold float64) (sets int) {
	nodes, borders := a.nodes, a.borders
	v := nodes[u].parent
	leader := a.g.members.At(v)[0]
	border := a.setAt(a.spare)
	old, adjacent := a.setAt(nodes[v].border)[:len(border)], a.setOf(a.adjacent, v)[:len(border)]
	for i := range border {
		border[i] = old[i] & adjacent[i]
	}
	for c := nodes[v].child; c != graph.None; c = nodes[c].sibling {
		sets++
		if c != u {
			unite(border, borders[nodes[c].border:])
		}
	}
	for c := nodes[u].child; c != graph.None; c = nodes[c].sibling {
		sets++
		if a.touches(c, leader) {
			unite(border, borders[nodes[c].border:])
		}
	}
	count, rising, sinking := 0, a.setOf(a.members, u)[:len(border)], a.setOf(a.members, v)[:len(border)]
	for i := range border {
		border[i] = border[i]&^sinking[i] | rising[i]
		count += bits.OnesCount64(border[i])
	}
	size, lower, upper, energy := int32(count), &nodes[u], &nodes[v], a.energy
	if int(max(size+upper.weight, upper.size+lower.weight)) < len(energy) {
		before := energy[lower.size+lower.weight] - energy[lower.size] + energy[upper.size+upper.weight]
		after := energy[size+upper.weight] - energy[size] + energy[upper.size+lower.weight]
		if after-before <= threshold {
			a.lift(u, v, leader, size)
		}
	}
	return sets + 2
}

// touches reports whether v's border has a bit.
func (a *annealer) touches(v, bit int32) bool {
	return a.borders[a.nodes[v].border+bit>>6]>>(bit&63)&1 != 0
}

func unite(set, other []uint64) {
	for i, w := range other[:len(set)] {
		set[i] |= w
	}
}

// lift puts u in the place of its parent v, whose new border is the spare set. The children of u that touch v go with v.
func (a *annealer) lift(u, v, leader, size int32) {
	nodes := a.nodes
	lower, upper := &nodes[u], &nodes[v]
	a.over -= a.isOver(lower) + a.isOver(upper)
	*a.linkTo(u) = lower.sibling
	*a.linkTo(v) = u
	lower.parent, lower.sibling = upper.parent, upper.sibling
	lower.border, upper.border, a.spare = upper.border, a.spare, lower.border
	lower.size, upper.size = upper.size, size
	a.over += a.isOver(lower) + a.isOver(upper)
	link := &lower.child
	for c := *link; c != graph.None; c = *link {
		if child := &nodes[c]; a.touches(c, leader) {
			*link = child.sibling
			child.parent, child.sibling, upper.child = v, upper.child, c
		} else {
			link = &child.sibling
		}
	}
	upper.parent, upper.sibling, lower.child = u, lower.child, v
}

// linkTo returns the link that leads to v.
func (a *annealer) linkTo(v int32) *int32 {
	if v == a.root {
		return &a.root
	}
	link := &a.nodes[a.nodes[v].parent].child
	for *link != v {
		link = &a.nodes[*link].sibling
	}
	return link
}

func (a *annealer) ordering() []int32 {
	ordering := append(make([]int32, 0, len(a.nodes)), a.root)
	for at := 0; at < len(ordering); at++ {
		for c := a.nodes[ordering[at]].child; c != graph.None; c = a.nodes[c].sibling {
			ordering = append(ordering, c)
		}
	}
	return ordering
}
