package tour

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
)

const (
	neighbours   = 6 // the arcs out of a town that a move may add
	longestChain = 8 // moves
	stepsPerUnit = 2 // of the improver, in one of work
)

// An improver is iterated local search on one tour.
type improver struct {
	cycle
	costs     Costs
	symmetric bool
	near      [][]int32 // by town
	random    *rand.Rand
	length    int64

	active []int32 // towns from which a chain may gain
	listed []bool
	added  [][2]int32 // arcs of the chain in hand, which it may not remove again
	ends   []int32    // towns whose arcs that chain has changed

	kicks       int
	typicalLoss float64 // about the median over the kicks that have lost
}

func newImprover(costs Costs, random *rand.Rand) *improver {
	n := len(costs)
	im := &improver{costs: costs, symmetric: costs.symmetric(), random: random, listed: make([]bool, n)}
	im.near = nearest(costs, neighbours)
	im.steps += int64(4 * n * n)
	im.adopt(nearestNeighbourTour(costs))
	return im
}

// nearest lists for each town so many others, cheapest first. The least cost of reaching a town is no reason to avoid it.
func nearest(costs Costs, count int) [][]int32 {
	entry, near := slices.Repeat([]int64{Forbidden}, len(costs)), make([][]int32, len(costs))
	for i, row := range costs {
		for j, cost := range row {
			if i != j {
				entry[j] = min(entry[j], cost)
			}
		}
	}
	for i, row := range costs {
		order := func(a, b int32) int { return cmp.Compare(row[a]-entry[a], row[b]-entry[b]) }
		for j := range int32(len(row)) {
			if int(j) != i && row[j] != Forbidden {
				near[i] = keepLeast(near[i], j, count, order)
			}
		}
	}
	return near
}

// keepLeast adds an item to a sorted list of at most count.
func keepLeast(list []int32, item int32, count int, order func(a, b int32) int) []int32 {
	if len(list) == count && order(item, list[count-1]) >= 0 {
		return list
	}
	at, _ := slices.BinarySearchFunc(list, item, order)
	return slices.Insert(list[:min(len(list), count-1)], at, item)
}

func nearestNeighbourTour(costs Costs) []int32 {
	order := graph.Identity(len(costs))
	for i := 1; i < len(order); i++ {
		from := costs[order[i-1]]
		for j := i + 1; j < len(order); j++ {
			if from[order[j]] < from[order[i]] {
				order[i], order[j] = order[j], order[i]
			}
		}
	}
	return order
}

// adopt goes on from another tour.
func (im *improver) adopt(order []int32) {
	im.set(order)
	im.length = im.costs.Length(order)
	im.activate(order...)
	im.descend()
}

func (im *improver) activate(towns ...int32) {
	for _, town := range towns {
		if !im.listed[town] {
			im.listed[town], im.active = true, append(im.active, town)
		}
	}
}

// doubleBridge reverses the order of three short stretches, which no single move can undo.
func (im *improver) doubleBridge() {
	const longestStretch = 30
	n := len(im.order)
	cuts := [4]int{im.random.IntN(n)}
	for i := 1; i < len(cuts); i++ {
		cuts[i] = cuts[i-1] + 1 + im.random.IntN(min(longestStretch, (n-1)/3))
	}
	var last, first [4]int32
	for i, cut := range cuts {
		last[i], first[i] = im.order[(cut+n-1)%n], im.order[cut%n]
	}
	for i := range cuts {
		im.length += im.costs[last[i]][first[(i+2)%4]] - im.costs[last[i]][first[i]]
		im.activate(last[i], first[i])
		if i > 0 {
			im.reverse(cuts[i-1]%n, cuts[i]-cuts[i-1])
		}
	}
	im.reverse(cuts[0], cuts[3]-cuts[0])
}

// kick disturbs the tour and descends. A longer tour is kept now and then, more readily as each period of kicks begins.
func (im *improver) kick() {
	const (
		periodPerTown    = 10
		firstTemperature = 0.5 // of a period, as a part of the typical loss
		smoothing        = 16
	)
	n, before := len(im.order), im.length
	im.reversals = im.reversals[:0]
	im.steps += 20
	if n < 4 {
		im.reverse(0, 2)
		im.length = im.costs.Length(im.order)
		return
	}
	im.doubleBridge()
	if !im.symmetric && im.random.IntN(2) == 0 {
		im.doubleBridge() // one is too easily undone where paths cannot be turned round
	}
	im.descend()
	im.kicks++
	loss := float64(im.length - before)
	if loss <= 0 {
		return
	}
	if loss < NoTour {
		// Small steps towards each loss follow their median, which a few huge costs do not sway.
		im.typicalLoss += (min(loss, 2*im.typicalLoss+1) - im.typicalLoss) / smoothing
	}
	period := periodPerTown * n
	if temperature := firstTemperature * im.typicalLoss * (1 - float64(im.kicks%period)/float64(period)); loss > temperature*im.random.ExpFloat64() {
		im.undo(0)
		im.length = before
	}
}

func (im *improver) descend() {
	for len(im.active) > 0 {
		town := im.active[len(im.active)-1]
		im.active, im.listed[town] = im.active[:len(im.active)-1], false
		if !im.chain(town, im.next(town, true)) && im.symmetric {
			im.chain(town, im.next(town, false))
		}
	}
}

// A move takes out the arc from a to b, where the tour runs a b..c d..e f, and others as its kind says.
type move struct {
	kind       moveKind
	c, d, e, f int32
	gain       int64 // of the chain so far, without the arc that closes the tour at b
}

type moveKind uint8

const (
	noMove         moveKind = iota
	twoOpt                  // a c..b d
	orThreeOpt              // a d..e b..c f
	orThreeReverse          // a d..e c..b f
)

// chain makes moves that each take out the arc with which the last one closed the tour, until the tour is shorter.
// If that does not happen it takes them back, and reports false.
func (im *improver) chain(a, b int32) bool {
	start, gain := len(im.reversals), im.costs[a][b]
	im.added, im.ends = im.added[:0], append(im.ends[:0], a, b)
	for depth := range longestChain {
		m, closed := im.bestMove(a, b, gain)
		if m.kind == noMove || closed <= 0 && depth == longestChain-1 {
			break
		}
		a, gain = im.apply(a, b, m), m.gain
		if closed > 0 {
			im.length -= closed
			im.activate(im.ends...)
			return true
		}
	}
	im.undo(start)
	return false
}

// bestMove returns the first move that shortens the tour and by how much, or else the one that leaves the most to gain.
func (im *improver) bestMove(a, b int32, gain int64) (best move, closed int64) {
	costs, forward := im.costs, im.next(a, true) == b
	shortens := func(m move, end int32) bool {
		closed = m.gain - costs[end][b]
		if closed > 0 || m.gain > best.gain && !im.removesAdded(m) {
			best = m
		}
		return closed > 0
	}
	for _, d := range im.near[a] {
		im.steps += 2
		left := gain - costs[a][d]
		if left <= 0 || d == b {
			continue
		}
		if after := im.next(d, forward); im.symmetric && after != a && shortens(move{twoOpt, d, after, d, after, left + costs[d][after]}, after) {
			return best, closed
		}
		c := im.next(d, !forward)
		left += costs[c][d]
		rest := im.distance(d, a, forward)
		im.steps += 2 * neighbours
		for _, town := range im.near[c] {
			open := left - costs[c][town]
			if open <= 0 || im.distance(d, town, forward) > rest {
				continue
			}
			im.steps += 3
			if e := im.next(town, !forward); town != d && shortens(move{orThreeOpt, c, d, e, town, open + costs[e][town]}, e) {
				return best, closed
			}
			if f := im.next(town, forward); im.symmetric && town != a && shortens(move{orThreeReverse, c, d, town, f, open + costs[town][f]}, f) {
				return best, closed
			}
		}
	}
	return best, 0
}

func (im *improver) removesAdded(m move) bool {
	for _, arc := range im.added {
		if arc == [2]int32{m.c, m.d} || arc == [2]int32{m.d, m.c} || arc == [2]int32{m.e, m.f} || arc == [2]int32{m.f, m.e} {
			return true
		}
	}
	return false
}

// apply makes a move, and returns the town from which the tour is closed at b.
func (im *improver) apply(a, b int32, m move) (end int32) {
	im.ends = append(im.ends, m.c, m.d, m.e, m.f)
	forward := im.next(a, true) == b
	if m.kind == twoOpt {
		im.added = append(im.added, [2]int32{a, m.c})
		im.flip(b, m.c, forward)
		return m.d
	}
	if forward {
		im.exchange(b, m.d, m.f)
	} else {
		im.exchange(a, m.e, m.c)
	}
	if m.kind == orThreeOpt {
		im.added = append(im.added, [2]int32{a, m.d}, [2]int32{m.c, m.f})
		return m.e
	}
	im.added = append(im.added, [2]int32{a, m.d}, [2]int32{m.c, m.e})
	im.flip(b, m.c, forward)
	return m.f
}
