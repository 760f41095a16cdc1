package treewidth

import (
	"math/bits"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/work"
)

const (
	mostExact   = 64 // the nodes that fit a word
	surelySmall = 16 // so few that exact search is the cheapest bound
)

// searchExactly asks whether an atom, or else a minor of it, has a decomposition as narrow as the lower bound.
// It reports whether it is worth asking again. The minors grow as long as they turn out narrow.
func (s *solver) searchExactly(m *work.Meter, a *atom) bool {
	g := a.Graph
	a.minorSize = min(max(a.minorSize, s.lower+8, surelySmall), mostExact)
	if g.Len() > a.minorSize+8 || g.Len() > mostExact {
		if a.minorSize <= s.lower+1 {
			return false
		}
		g = newMinor(m, g).shrinkTo(a.minorSize, &s.random)
		if g == nil {
			return false
		}
	}
	ordering, decided := narrowOrder(m, g, s.lower)
	switch {
	case !decided:
		return false
	case ordering == nil:
		s.lower++
	case g == a.Graph:
		if e, err := g.Eliminate(s.m, ordering); err == nil {
			a.best = e
		}
	default:
		a.minorSize += 3
	}
	return true
}

// A block is a set of nodes that can all be eliminated within the width, with the neighbours of that set.
type block struct{ nodes, border uint64 }

// A blockSearch decides whether a graph of at most 64 nodes has treewidth at most k.
//
// A connected set can be eliminated first, within width k, exactly when it has at most k neighbours, and without some
// node v it falls into sets that can. The search builds such blocks from small to large and meets no others, so its
// cost follows the number of good blocks and not of all subsets. For each v it keeps the unions of blocks next to v
// that do not touch each other. One clique stays out of all blocks, since any clique can be eliminated last.
type blockSearch struct {
	m        *work.Meter
	k        int
	adjacent []uint64
	root     uint64
	top      map[uint64]int32 // by block: the node that is eliminated last
	pending  [mostExact + 1][]block
	unions   [][]block
	kept     int // blocks and unions
}

// The search gives up rather than keep more than this, which takes a few hundred megabytes.
const mostKept = 8 << 20

// narrowOrder returns an ordering of width at most k. If it has decided, nil proves that there is none.
func narrowOrder(m *work.Meter, g *graph.Graph, k int) (ordering []int32, decided bool) {
	n := g.Len()
	s := &blockSearch{m: m, k: k, adjacent: make([]uint64, n), top: map[uint64]int32{}, unions: make([][]block, n)}
	for v := range int32(n) {
		for _, u := range g.Listed(v) {
			s.adjacent[v] |= 1 << u
		}
	}
	all := ^uint64(0) >> (64 - n)
	for open := all; open != 0; {
		v := slices.MaxFunc(members(open), func(a, b int32) int { return g.Degree(a) - g.Degree(b) })
		s.root, open = s.root|1<<v, open&s.adjacent[v]
	}
	if bits.OnesCount64(s.root) > k+1 {
		return nil, true
	}
	for _, v := range members(all &^ s.root) {
		s.extend(v, block{0, 1 << v})
	}
	covered := s.root // and the blocks that border on nothing else
	for size := n; size > 0 && covered != all; {
		if m.Err() != nil || s.kept > mostKept {
			return nil, false
		}
		waiting := s.pending[size]
		if len(waiting) == 0 {
			size--
			continue
		}
		b := waiting[len(waiting)-1]
		s.pending[size], size = waiting[:len(waiting)-1], n
		if b.border&^s.root == 0 {
			covered |= b.nodes
		}
		s.combine(b)
	}
	if covered != all {
		return nil, true
	}
	return s.unfold(members(s.root), all&^s.root), true
}

func members(set uint64) []int32 {
	list := make([]int32, 0, bits.OnesCount64(set))
	for ; set != 0; set &= set - 1 {
		list = append(list, int32(bits.TrailingZeros64(set)))
	}
	return list
}

// combine adds b to each union that has room for it.
func (s *blockSearch) combine(b block) {
	closed := b.nodes | b.border
	for rest := b.border &^ s.root; rest != 0; rest &= rest - 1 {
		v := int32(bits.TrailingZeros64(rest))
		unions := s.unions[v]
		for _, u := range unions {
			if u.nodes&closed == 0 && bits.OnesCount64(u.border|b.border) <= s.k+1 {
				s.extend(v, block{u.nodes | b.nodes, u.border | b.border})
			}
		}
		s.m.Spend(int64(len(unions)/6 + 4))
	}
}

// extend records a union next to v, and the block that it makes with v if that has few enough neighbours.
func (s *blockSearch) extend(v int32, union block) {
	s.unions[v] = append(s.unions[v], union)
	s.kept++
	s.m.Spend(3)
	b := block{nodes: union.nodes | 1<<v}
	b.border = (union.border | s.adjacent[v]) &^ b.nodes
	if bits.OnesCount64(b.border) > s.k {
		return
	}
	for {
		s.m.Spend(8)
		if _, known := s.top[b.nodes]; known {
			return
		}
		s.top[b.nodes] = v
		s.kept++
		// A neighbour that has no other neighbours may as well go next.
		rest := b.border &^ s.root
		for rest != 0 && s.adjacent[bits.TrailingZeros64(rest)]&^(b.nodes|b.border) != 0 {
			rest &= rest - 1
		}
		if rest == 0 {
			break
		}
		v = int32(bits.TrailingZeros64(rest))
		b = block{b.nodes | 1<<v, b.border &^ (1 << v)}
	}
	size := bits.OnesCount64(b.nodes)
	s.pending[size] = append(s.pending[size], b)
}

// unfold appends an ordering of a union of blocks.
func (s *blockSearch) unfold(ordering []int32, set uint64) []int32 {
	for set != 0 {
		piece := set & -set
		for reached := uint64(0); reached != piece; {
			reached = piece
			for _, v := range members(reached) {
				piece |= s.adjacent[v] & set
			}
		}
		v := s.top[piece]
		ordering, set = s.unfold(append(ordering, v), piece&^(1<<v)), set&^piece
	}
	return ordering
}
