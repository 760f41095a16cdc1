// Package order finds good orderings quickly, for the methods that work along one, and the splits that follow from them.
package order

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Options say what Find looks for, and how hard.
type Options struct {
	// Weights, by node, are log2 of the numbers of values. With them the aim is the least Cost, and without the least Width.
	Weights []float64
	// Budget is the work to spend on further, randomised tries after the first few.
	Budget int64
	// Limit, if positive, is the greatest width that is of any use. Tries that pass it are given up early.
	Limit int
	// Hurried gives up sooner on the tries that cost the most, for where the ordering is only to be shown.
	Hurried bool
}

// Each of the first tries may take this much work, plus so much for each unit of the graph's size.
const (
	tryBase        = 20 * work.Millisecond
	tryPerSize     = 60
	hurriedBase    = 2 * work.Millisecond
	hurriedPerSize = 25
)

// Find returns the best of several greedy eliminations: by least degree, by least fill, and as a sweep from one end.
// The work is about in proportion to the graph's size, plus the Budget, and ends early at a width that cannot be bettered.
// The result is always valid; if m stops first it may be as poor as one bag.
func Find(m *work.Meter, g *graph.Graph, options Options) *graph.Elimination {
	f := finder{m: m, g: g, Options: options, allowance: tryBase + tryPerSize*g.Size()}
	if f.Limit <= 0 {
		f.Limit = g.Len()
	}
	f.uniform = f.Weights == nil || g.Len() == 0 || slices.Min(f.Weights) == slices.Max(f.Weights)
	f.search()
	if f.best == nil {
		return graph.OneBag(g.Len())
	}
	return f.best
}

type finder struct {
	m *work.Meter
	g *graph.Graph
	Options
	uniform   bool
	allowance int64
	best      *graph.Elimination
	cost      float64
}

func (f *finder) search() {
	g := f.g
	f.m.Within(f.allowance, func(m *work.Meter) { f.best, _ = g.Perfect(m) })
	if f.best != nil {
		return
	}
	var order []int32
	var core int
	f.m.Within(f.allowance, func(m *work.Meter) { order, core = leastDegree(m, g, f.Weights, f.Limit) })
	f.consider(f.m, order, core)
	if f.Hurried {
		f.allowance = hurriedBase + hurriedPerSize*g.Size()
	}
	if !g.Plain() {
		return
	}
	floor, _, _ := g.MinWidth(f.m)
	random := graph.Random(0)
	var end int64
	for round := 0; f.best != nil && floor <= f.Limit && (!f.uniform || f.best.Width > floor); round++ {
		if round == firstRounds {
			end = f.m.Used() + f.Budget
		}
		allowance := f.allowance
		if round >= firstRounds {
			allowance = end - f.m.Used()
		}
		if allowance <= 0 || f.m.Err() != nil {
			return
		}
		f.m.Within(allowance, func(m *work.Meter) {
			if round%2 == 0 {
				order = leastFill(m, g, f.fillWeights(round), f.widest(), &random, round > 0)
			} else {
				order = sweep(m, g, f.widest(), &random)
			}
		})
		if order != nil {
			f.m.Within(f.allowance, func(m *work.Meter) { f.consider(m, order, 0) })
		}
	}
}

const firstRounds = 2

// fillWeights leaves the weights out of every other try by least fill, since neither way is always better.
func (f *finder) fillWeights(round int) []float64 {
	if f.uniform || round%4 == 0 {
		return nil
	}
	return f.Weights
}

// widest returns the greatest width at which a try could still be the best.
func (f *finder) widest() int {
	if f.uniform {
		return min(f.Limit, f.best.Width)
	}
	return min(f.Limit, 2*f.best.Width)
}

func (f *finder) consider(m *work.Meter, order []int32, core int) {
	e, err := f.g.EliminateBeyond(m, order, core)
	if err != nil {
		return
	}
	cost := float64(e.Width) + float64(e.Edges())/float64(f.g.Len()*f.g.Len()+1)
	if f.Weights != nil {
		cost = e.Cost(f.Weights)
	}
	if f.best == nil || cost < f.cost {
		f.best, f.cost = e, cost
	}
}
