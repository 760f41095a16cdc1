package weighted

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// region grows a set of variables along arcs at random, from one that has a cost if it soon finds one.
func (im *improver) region(size int) (region []int32) {
	const tries = 3
	var frontier []int32
	for len(region) < size {
		x := im.random.Int32N(int32(len(im.labels)))
		for i := 0; i < tries && im.local[x][im.labels[x]] == 0; i++ {
			x = im.random.Int32N(int32(len(im.labels)))
		}
		if len(frontier) > 0 {
			at := im.random.IntN(len(frontier))
			x, frontier[at] = frontier[at], frontier[len(frontier)-1]
			frontier = frontier[:len(frontier)-1]
		} else {
			for im.marked[x] {
				x = (x + 1) % int32(len(im.labels))
			}
		}
		im.steps += 30
		if im.marked[x] {
			continue
		}
		im.marked[x], region = true, append(region, x)
		for _, arc := range im.arcs[x] {
			if !im.marked[arc.to] {
				frontier = append(frontier, arc.to)
			}
		}
	}
	for _, x := range region {
		im.marked[x] = false
	}
	return region
}

// anneal cools a region from a few times a random cost to below the smallest.
func (im *improver) anneal(region []int32) {
	const (
		aboveCost, belowLeast    = 3, 8 // the factors of the first temperature and the last
		fewestSweeps, moreSweeps = 3, 10
	)
	hot, cold := aboveCost*im.scales[im.random.IntN(len(im.scales))], im.scales[0]/belowLeast
	sweeps := fewestSweeps + int(moreSweeps*im.random.ExpFloat64())
	for sweep := range sweeps {
		progress := float64(sweep) / float64(sweeps-1)
		temperature := hot * math.Pow(cold/hot, progress*progress)
		for i := 0; i < len(region) && im.spend(); i++ {
			im.relabel(region[i], im.draw(im.local[region[i]], temperature))
		}
	}
}

// draw picks a label with the probabilities of Boltzmann.
func (im *improver) draw(costs []int64, temperature float64) int32 {
	const negligible = 8 // temperatures above the least
	least, total := slices.Min(costs), 0.0
	limit := least + int64(negligible*temperature)
	for label, cost := range costs {
		if cost == least {
			total++
		} else if cost <= limit {
			total += math.Exp(float64(least-cost) / temperature)
			im.steps += 12
		}
		im.weights[label] = total
	}
	im.steps += int64(40 + 3*len(costs))
	label, _ := slices.BinarySearch(im.weights[:len(costs)], (1-im.random.Float64())*total)
	return int32(label)
}

// decode labels a region in order, each variable by the labels that are settled and by the messages from the others.
func (im *improver) decode(region []int32) {
	const sweeps = 2
	for _, x := range region {
		im.marked[x] = true
	}
	for _, x := range region {
		belief := im.messages.belief[:len(im.unary[x])]
		for label, cost := range im.unary[x] {
			belief[label] = precision * cost
		}
		for k, arc := range im.arcs[x] {
			costs, factor := im.messages.received[x][k], int64(1)
			if !im.marked[arc.to] {
				costs, factor = im.row(&im.arcs[arc.to][arc.back], im.labels[arc.to]), precision
			}
			for label, cost := range costs {
				belief[label] += factor * cost
			}
		}
		im.marked[x] = false
		im.relabel(x, im.draw(belief, 0))
		im.steps += int64(len(belief) * len(im.arcs[x]))
	}
	for range sweeps {
		for _, x := range region {
			im.relabel(x, im.draw(im.local[x], 0))
		}
	}
}

// repair looks for better labels of a region by a short branch and bound.
func (im *improver) repair(region []int32) {
	const allowance, growth, shrinkage = 5 * work.Millisecond, 0.5, 0.9
	part, own := im.part(region), make([]int32, len(region))
	for i, x := range region {
		own[i], part.unary[i] = im.labels[x], slices.Clone(im.local[x])
	}
	for i, arcs := range part.arcs {
		for _, arc := range arcs {
			for label, cost := range part.row(&part.arcs[arc.to][arc.back], own[arc.to]) {
				part.unary[i][label] -= cost
			}
			im.steps += int64(50 + len(part.unary[i]))
		}
	}
	im.context.Meter.Within(allowance, func(m *work.Meter) {
		b := &brancher{state: newState(m, part), found: func(better []int32) { own = better }}
		b.ceiling = part.cost(own)
		if b.search(1) {
			im.repairable = min(im.repairable+growth, float64(len(region)))
		} else {
			im.repairable *= shrinkage
		}
	})
	for i, x := range region {
		im.relabel(x, own[i])
	}
}
