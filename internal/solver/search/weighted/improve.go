package weighted

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/checked"
)

// An improver betters a labelling by labelling a region of it afresh, and keeping each connected change that does no harm.
type improver struct {
	*network
	context *subsolver.Context
	random  *rand.Rand

	messages   *messages
	repairable float64 // about the size of the regions that branch and bound can finish

	labels []int32
	local  [][]int64 // by variable and label, its costs with the present labels of the others
	total  int64

	scales  []float64 // a sample of the costs that are neither 0 nor top, ascending
	marked  []bool
	weights [mostValues]float64
	steps   int64
}

const stepsPerUnit = 8

// Improve is the subsolver that finds solutions. It improves one labelling from scratch for as long as that
// pays, crosses it with the best solution, improves the result, and starts again with more patience.
func Improve(c *subsolver.Context) error {
	n := newNetwork(c)
	if n == nil {
		return nil
	}
	im := newImprover(c, n)
	const firstPatience, growth = 20.0, 1.2
	im.followMessages()
	for patience := firstPatience; im.improve(int(patience)); patience *= growth {
		for x := range im.labels {
			im.relabel(int32(x), im.random.Int32N(int32(len(im.unary[x]))))
		}
		im.improve(int(patience))
		if best := c.Best(); best != nil {
			im.cross(im.labellingOf(best.Values), im.region(len(im.labels)))
		}
	}
	return nil
}

// followMessages passes messages for as long as their bound closes in on the cost, and crosses the labellings that they suggest.
func (im *improver) followMessages() {
	const passes, leastProgress = 5, 0.005 // of the gap
	im.messages = newMessages(im.context.Meter, im.network)
	for reached := int64(-1); ; {
		var bound int64
		for range passes {
			im.messages.pass(true)
			bound = im.messages.pass(false)
		}
		if !im.spend() {
			return
		}
		bound = checked.CeilDiv(max(bound, 0), precision)
		im.context.RaiseBound(im.offset + min(bound, im.top))
		before, all := slices.Clone(im.labels), im.region(len(im.labels))
		slices.Sort(all)
		im.decode(all)
		im.cross(before, all)
		im.offer()
		if float64(bound-reached) <= leastProgress*float64(max(im.total-bound, 0)) {
			return
		}
		reached = bound
	}
}

func (im *improver) offer() {
	if best := im.context.Best(); im.total < im.top && (best == nil || im.total+im.offset < best.Cost) {
		im.context.Offer(im.valuesOf(im.labels))
	}
}

func newImprover(c *subsolver.Context, n *network) *improver {
	const samples = 2000
	im := &improver{network: n, context: c, random: c.Random, labels: make([]int32, len(n.unary)), marked: make([]bool, len(n.unary))}
	for x, unary := range n.unary {
		im.local = append(im.local, slices.Clone(unary))
		for _, arc := range n.arcs[x] {
			for label, cost := range n.row(&n.arcs[arc.to][arc.back], 0) {
				im.local[x][label] += cost
			}
		}
	}
	im.total = n.cost(im.labels)
	for range samples {
		x := im.random.IntN(len(n.unary))
		table := n.unary[x]
		if at := im.random.IntN(len(n.arcs[x]) + 1); at > 0 {
			table = n.arcs[x][at-1].costs
		}
		if p, q := table[im.random.IntN(len(table))], table[im.random.IntN(len(table))]; p != q && max(p, q) < n.top {
			im.scales = append(im.scales, math.Abs(float64(p-q)))
		}
	}
	if len(im.scales) == 0 {
		im.scales = append(im.scales, 1)
	}
	slices.Sort(im.scales)
	return im
}

func (im *improver) relabel(x, label int32) {
	old := im.labels[x]
	if old == label {
		return
	}
	im.labels[x], im.total = label, im.total+im.local[x][label]-im.local[x][old]
	for i := range im.arcs[x] {
		arc := &im.arcs[x][i]
		local := im.local[arc.to]
		gone, come := im.row(arc, old)[:len(local)], im.row(arc, label)[:len(local)]
		for j := range local {
			local[j] += come[j] - gone[j]
		}
		im.steps += int64(10 + len(local))
	}
}

func (im *improver) spend() bool {
	done := im.steps / stepsPerUnit
	im.steps %= stepsPerUnit
	return im.context.Meter.Spend(done)
}

// improve works on regions until it has gone over the network so many times without a gain. It reports false if the search is over.
func (im *improver) improve(patience int) bool {
	const smallest, largest = 4, 200
	const decoding, repairing = 0.45, 0.03 // the odds; the rest is annealing
	n := len(im.labels)
	for size, fruitless := n, 0; fruitless < patience*n && im.spend(); {
		before, cost, region := slices.Clone(im.labels), im.total, im.region(size)
		switch choice := im.random.Float64(); {
		case choice < decoding:
			im.decode(region)
		case choice < decoding+repairing:
			im.repair(region[:min(size, smallest+int(im.repairable))])
		default:
			im.anneal(region)
		}
		im.cross(before, region)
		im.offer()
		fruitless += size
		if im.total < cost {
			fruitless = 0
		}
		im.steps += int64(n)
		size = min(int(smallest*math.Pow(float64(min(3*n/2, largest))/smallest, im.random.Float64()))+1, n)
	}
	return im.spend()
}

// cross takes from another labelling each connected set of differences within a region that lowers the cost.
func (im *improver) cross(other, region []int32) {
	var component, own, seen []int32
	for _, start := range region {
		if im.marked[start] || im.labels[start] == other[start] {
			continue
		}
		im.marked[start], component, own = true, append(component[:0], start), own[:0]
		cost := im.total
		for i := 0; i < len(component); i++ {
			x := component[i]
			own = append(own, im.labels[x])
			im.relabel(x, other[x])
			for _, arc := range im.arcs[x] {
				if !im.marked[arc.to] && im.labels[arc.to] != other[arc.to] {
					im.marked[arc.to], component = true, append(component, arc.to)
				}
			}
		}
		if im.total >= cost {
			for i, x := range component {
				im.relabel(x, own[i])
			}
		}
		seen = append(seen, component...)
	}
	for _, x := range seen {
		im.marked[x] = false
	}
}
