package strategy

import (
	"cmp"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// induced is the state of the searches in neighbourhoods that the relaxation induces. These free the columns
// in which its optimum differs from the best solution (RINS), and those whose reduced costs are low.
type induced struct {
	freed       float64 // how many columns to free
	work        int64   // that they have taken
	workAtGain  int64   // all the worker's, when one last gave a better solution
	holdings    []holding
	assumptions []core.Literal
}

// A holding keeps a column as it is in the best solution.
type holding struct {
	bounds   [2]core.Literal
	firmness float64
}

// inducedIsDue gives these neighbourhoods most of the work while they gain, and less and less after.
func (w *Worker) inducedIsDue() bool {
	const most, least, patience = 0.6, 0.15, 300 * work.Millisecond
	if w.Relaxation == nil || w.best == nil || !w.Relaxation.Tight(w.best.Cost) {
		return false
	}
	used := w.Meter.Used()
	return float64(w.induced.work) < max(least*float64(used), most*float64(min(used, w.induced.workAtGain+patience)))
}

// searchInduced searches one neighbourhood, which grows if it is exhausted and shrinks if it is not.
func (w *Worker) searchInduced() Answer {
	const fewestFreed, step, conflicts = 30, 1.15, 50
	in, start := &w.induced, w.Meter.Used()
	in.holdings, in.assumptions = w.appendHoldings(in.holdings[:0]), in.assumptions[:0]
	in.freed = min(max(in.freed, fewestFreed), float64(len(in.holdings)))
	slices.SortFunc(in.holdings, func(a, b holding) int { return cmp.Compare(a.firmness, b.firmness) })
	for _, h := range in.holdings[int(in.freed):] {
		in.assumptions = append(in.assumptions, h.bounds[:]...)
	}
	w.Work += int64(20 * len(in.holdings))
	answer := w.Search(in.assumptions, conflicts)
	switch answer {
	case Found:
		in.workAtGain = w.Meter.Used()
	case Impossible:
		in.freed *= step
	case Paused, Stopped:
		in.freed /= step
	}
	in.work += w.Meter.Used() - start
	return answer
}

// appendHoldings covers the open columns that stand for the problem's own variables.
func (w *Worker) appendHoldings(holdings []holding) []holding {
	const whole = 1e-6
	r, random := w.Relaxation, w.shared.Random
	spread := 3 * random.Float64() * random.Float64() // how far chance may overrule the reduced costs
	for j, c := range r.Columns {
		v := w.Owner[c.Var]
		if lo, hi := c.Bounds(w.Solver); lo == hi || v == 0 || int(v) > len(w.best.Values) {
			continue
		}
		value := w.best.Values[v-1]
		h := holding{bounds: w.Equals(v, value)}
		switch {
		case c.Is == core.True:
		case valueLiteral(w.Encoding, v, value) == c.Is:
			h.bounds, value = [2]core.Literal{c.Is}, 1
		default:
			h.bounds, value = [2]core.Literal{c.Is.Not()}, 0
		}
		// Holding a variable to one of many values would hold all its columns, and the root may have ruled the best solution out.
		if c.Is != core.True && value == 1 && len(w.Values(v)) != 2 || w.Fails(h.bounds[0]) || w.Fails(h.bounds[1]) {
			continue
		}
		optimum, reduced := r.Optimum(j)
		h.firmness = -math.Abs(optimum-float64(value)) * random.Float64()
		if math.Abs(optimum-float64(value)) < whole {
			h.firmness = (math.Abs(reduced) + whole) * math.Exp(spread*random.NormFloat64())
		}
		holdings = append(holdings, h)
	}
	return holdings
}
