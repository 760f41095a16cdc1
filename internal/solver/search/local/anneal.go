package local

import (
	"math"
	"slices"
)

// An annealer cools again and again, for longer each time, while the weights keep it near solutions.
type annealer struct {
	*searcher
	moves       []ratedMove
	ruins       []ratedMove // which are slow, and so have a fixed share
	ruinsDue    float64     // in steps
	steepest    float64     // the most that a weight rises by at a time
	temperature float64
	rounds      int
	hot, cold   float64
	nextOffer   int64   // on the meter
	best        []int64 // of this cooling, if it is yet to be offered
	bestCost    int64
}

// A ratedMove is a move with what it has lately cost and achieved.
type ratedMove struct {
	move
	steps, successes float64
}

func newAnnealer(s *searcher) *annealer {
	a := &annealer{searcher: s, bestCost: math.MaxInt64, steepest: math.Inf(1)}
	for _, m := range s.moves() {
		a.moves = append(a.moves, ratedMove{move: m})
	}
	for _, f := range s.fleets {
		a.ruins = append(a.ruins, ratedMove{move: f.ruinAndRecreate})
	}
	return a
}

func (a *annealer) run() {
	const firstRounds, growth = 200, 1.5
	a.remember()
	for cooling, rounds := 0, float64(firstRounds); ; cooling, rounds = cooling+1, rounds*growth {
		if best := a.context.Best(); best != nil {
			a.load(best.Values)
		}
		if cooling < 3 {
			a.calibrate()
		}
		// Every other cooling starts warm, and so keeps much of the best solution.
		hot := a.hot
		if cooling%2 == 1 {
			hot = math.Sqrt(a.hot * a.cold)
		}
		for round := range int(rounds) {
			a.temperature = hot * math.Pow(a.cold/hot, float64(round)/rounds)
			if !a.round() {
				return
			}
		}
		a.offerBest()
	}
}

// calibrate sets the range of temperatures, and the weights, by what random moves do to the cost.
func (a *annealer) calibrate() {
	const samples, hotRatio, coldRatio = 300, 10, 25
	var changes []float64
	for i := range samples {
		if before, cost := a.mark(), a.values[a.cost]; a.moves[i%len(a.moves)].move(math.Inf(1)) {
			if change := math.Abs(float64(a.values[a.cost] - cost)); change > 0 {
				changes = append(changes, change)
			}
			a.undo(before)
		}
	}
	if len(changes) == 0 {
		changes = append(changes, 1)
	}
	slices.Sort(changes)
	typical, small := changes[len(changes)/2], changes[len(changes)/20]
	a.hot, a.cold = typical/hotRatio, min(small, typical/coldRatio)
	if len(a.ruins) > 0 {
		const hotter, colder = 5, 2 // since ruins take longer strides
		a.hot, a.cold = a.hot*hotter, a.cold/colder
		// Weights that kept doubling would soon dwarf each other, and a ruin would then break the lighter constraints at will.
		const stepsToDearest = 100
		a.steepest = max(a.dearest, typical) / stepsToDearest
	}
	a.fade(0, typical)
}

// round tries moves for a while, and then adjusts the weights. It reports false if the search is over.
func (a *annealer) round() bool {
	const batches, forgetting, ruinShare = 12, 0.98, 0.7
	feasible := false
	for range batches {
		m, due := a.chooseMove(), ruinShare
		if len(a.ruins) > 0 && a.ruinsDue > 0 {
			m, due = &a.ruins[a.random.IntN(len(a.ruins))], ruinShare-1
		}
		for a.steps < 1000+int64(len(a.decisions)) {
			m.successes += float64(bit(a.try(m.move)))
			feasible = feasible || len(a.violated) == 0
		}
		m.steps += float64(a.steps)
		a.ruinsDue += due * float64(a.steps)
		if !a.spend() {
			return false
		}
	}
	for i := range a.moves {
		a.moves[i].steps *= forgetting
		a.moves[i].successes *= forgetting
	}
	if a.context.Meter.Used() >= a.nextOffer {
		a.offerBest()
	}
	a.reweigh(feasible)
	return true
}

// reweigh raises the weights of the broken constraints, and lowers all if there has lately been a solution.
func (a *annealer) reweigh(feasible bool) {
	const rate, lightest, heaviest = 0.1, 0.01, 1e30
	for _, root := range a.violated {
		weight := &a.nodes[root].weight
		*weight = min(*weight+min(rate**weight, a.steepest), heaviest)
	}
	if feasible {
		a.fade(1-rate/math.Sqrt(float64(1+len(a.roots))), lightest*a.temperature)
	}
	// Without any solution the weights only rise, which freezes the search. It is thawed less and less often.
	const firstThaw = 32
	a.rounds++
	if a.context.Best() == nil && a.rounds >= firstThaw && a.rounds&(a.rounds-1) == 0 {
		a.fade(0, a.temperature/2)
	}
}

// chooseMove shares out the work by the root of each move's rate of success, so that none is starved.
func (a *annealer) chooseMove() *ratedMove {
	var chosen *ratedMove
	total := 0.0
	for i := range a.moves {
		m := &a.moves[i]
		rate := math.Sqrt((m.successes + 0.1) / (m.steps + 1000))
		total += rate
		if a.random.Float64()*total <= rate {
			chosen = m
		}
	}
	return chosen
}

// try makes a move, and keeps it by the rule of Metropolis. It reports whether that has lowered the cost plus the penalty.
func (a *annealer) try(m move) (improved bool) {
	before, cost, allowance := a.mark(), a.values[a.cost], a.temperature*a.random.ExpFloat64()
	a.steps += 20
	if !m(allowance) {
		return false
	}
	loss := a.penalty + float64(a.values[a.cost]-cost)
	if loss > allowance {
		a.undo(before)
		return false
	}
	a.accept()
	a.remember()
	return loss < 0
}

func (a *annealer) remember() {
	if len(a.violated) == 0 && a.values[a.cost] < a.bestCost {
		a.best, a.bestCost = append(a.best[:0], a.values[:len(a.domains)]...), a.values[a.cost]
		a.steps += int64(len(a.best) / 4)
	}
}

// offerBest then waits a few times as long as the check took, since better solutions come in runs.
func (a *annealer) offerBest() {
	const patience = 4
	if best := a.context.Best(); len(a.best) > 0 && (best == nil || a.bestCost < best.Cost) {
		start := a.context.Meter.Used()
		a.context.Offer(a.best)
		a.nextOffer = start + patience*(a.context.Meter.Used()-start)
	}
	a.best = a.best[:0]
}
