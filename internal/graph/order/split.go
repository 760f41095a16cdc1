package order

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Shallow returns an ordering whose pseudo-tree is at most (width+1)·log2(n) high, though its width may be greater.
// It takes the bag at the centre of the decomposition first, then the centres of the pieces that are left, and so on.
func Shallow(d *graph.Decomposition) []int32 {
	count := len(d.Parent)
	links := graph.Group(count, func(add func(a, b int32)) {
		for bag, parent := range d.Parent {
			if parent != graph.None {
				add(int32(bag), parent)
				add(parent, int32(bag))
			}
		}
	})
	var pieces, walk []int32 // a bag of each piece
	for bag, parent := range d.Parent {
		if parent == graph.None {
			pieces = append(pieces, int32(bag))
		}
	}
	order, placed := make([]int32, 0, len(d.Home)), graph.NewMarks(len(d.Home))
	taken, above, size := make([]bool, count), make([]int32, count), make([]int32, count)
	for next := 0; next < len(pieces); next++ {
		walk = append(walk[:0], pieces[next])
		above[walk[0]] = graph.None
		for i := 0; i < len(walk); i++ {
			size[walk[i]] = 1
			for _, bag := range links.At(walk[i]) {
				if !taken[bag] && bag != above[walk[i]] {
					above[bag], walk = walk[i], append(walk, bag)
				}
			}
		}
		at := len(walk) - 1
		for ; 2*int(size[walk[at]]) <= len(walk); at-- {
			size[above[walk[at]]] += size[walk[at]]
		}
		centre := walk[at]
		taken[centre] = true
		// What the centre shares with its neighbours comes first, since that is what separates them.
		for _, bag := range links.At(centre) {
			if !taken[bag] {
				pieces = append(pieces, bag)
				order = placed.AppendNew(order, d.Shared(max(bag, centre)))
			}
		}
		order = placed.AppendNew(order, d.Bags.At(centre))
	}
	return order
}

// A Split is a separator, and the groups that no edge joins once it is taken out: a stable set.
type Split struct {
	Separator []int32
	Groups    graph.Lists // each ascending
	Cost      float64     // the weight of the separator plus that of the heaviest group
}

// Stable returns a split of low Cost. Without weights each node weighs 1. It tries the prefixes of the ordering by
// degree and of the Shallow ordering of e, and gives back to the groups what the best of them does not need.
func Stable(m *work.Meter, g *graph.Graph, e *graph.Elimination, weights []float64) Split {
	byDegree := graph.Identity(g.Len())
	slices.SortStableFunc(byDegree, func(a, b int32) int { return cmp.Compare(g.Degree(b), g.Degree(a)) })
	best := splitAlong(g, Shallow(e.Decomposition()), weights)
	if m.Spend(20 * g.Size()) {
		if other := splitAlong(g, byDegree, weights); other.Cost < best.Cost {
			best = other
		}
	}
	return best
}

func splitAlong(g *graph.Graph, order []int32, weights []float64) Split {
	total := graph.Weight(order, weights)
	cut, least := len(order), total
	grown := newGroups(g, weights)
	for at := len(order) - 1; at >= 0; at-- {
		grown.add(order[at])
		// The whole graph as one group is no split, so a tie goes to the longer separator unless that is everything.
		if cost := total - grown.total + grown.heaviest; cost < least-slack || cut == len(order) {
			cut, least = at, cost
		}
	}
	grown = newGroups(g, weights)
	for _, v := range order[cut:] {
		grown.add(v)
	}
	var split Split
	for _, v := range slices.Backward(order[:cut]) {
		if grown.weightWith(v) <= grown.heaviest+slack {
			grown.add(v)
		} else {
			split.Separator = append(split.Separator, v)
		}
	}
	slices.Reverse(split.Separator)
	pieces, _ := grown.Lists()
	for i := range int32(pieces.Len()) {
		if piece := pieces.At(i); grown.Has(piece[0]) {
			split.Groups.Add(piece...)
		}
	}
	split.Cost = graph.Weight(split.Separator, weights) + grown.heaviest
	return split
}

const slack = 1e-6 // for rounding in sums of weights

// groups is a growing subgraph with the weight of each of its pieces.
type groups struct {
	*graph.Growth
	weights         []float64
	ofPiece         []float64
	seen            *graph.Marks
	total, heaviest float64
}

func newGroups(g *graph.Graph, weights []float64) *groups {
	return &groups{Growth: g.Grow(), weights: weights, ofPiece: make([]float64, g.Len()), seen: graph.NewMarks(g.Len())}
}

// weightWith returns the weight of the piece that adding v would make.
func (s *groups) weightWith(v int32) float64 {
	weight := graph.Weight([]int32{v}, s.weights)
	s.seen.Reset()
	for _, u := range s.Touched(v) {
		if piece := s.Find(u); s.seen.Add(piece) {
			weight += s.ofPiece[piece]
		}
	}
	return weight
}

func (s *groups) add(v int32) {
	weight := s.weightWith(v)
	s.Add(v)
	s.ofPiece[s.Find(v)] = weight
	s.total += graph.Weight([]int32{v}, s.weights)
	s.heaviest = max(s.heaviest, weight)
}
