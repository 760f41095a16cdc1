package subsolver

import (
	"cmp"
	"math"
	"slices"
)

// A slice is one worker's part of a batch.
type slice struct {
	worker *worker
	work   int64
}

// An account is what a worker is owed, and what it has earned.
type account struct {
	credit   float64 // work that it has been allotted and not yet granted
	merit    float64 // its recent gains, fading with time
	record   float64 // its part in the last few better solutions
	gainedAt int64   // its own work at its last gain
}

// What a gain adds to a worker's merit.
const (
	solutionReward = 1
	boundReward    = 0.25
)

// creditSolution notes who has found a better solution.
func (r *run) creditSolution(finder *worker) {
	const newest = 0.4 // its weight in the record
	for _, w := range r.workers {
		w.record *= 1 - newest
	}
	finder.record += newest
	finder.reward(solutionReward)
	r.lastGain = r.elapsed
}

func (w *worker) reward(amount float64) {
	w.merit += amount
	w.gainedAt = w.task.Used()
}

// weight returns a worker's claim on the next batch, given the merit of all.
func (r *run) weight(w *worker, allMerit float64) float64 {
	const (
		boost      = 3    // the extra weight of a worker that has made all recent gains
		leastShare = 0.02 // so that none is starved
		patience   = 50   // beats that a heuristic may spend without a gain, however short the run is
		// What is left of a heuristic's share in the end, and while there is no solution or it has found all the last better ones.
		faded, fadedLeader = 0.05, 0.6
	)
	share := w.subsolver.Share
	if w.Share != nil {
		share = w.Share()
	}
	if w.state == encoding {
		return max(share, 1) // others may be waiting for their turn
	}
	if w.subsolver.Heuristic {
		allowed := float64(patience*r.Pace.Beat + r.lastGain/4 + w.gainedAt)
		least := faded
		switch {
		case r.pool.best == nil:
			least = fadedLeader
		case !r.nearlyClosed():
			least += (fadedLeader - faded) * w.record
		}
		share *= max(min(allowed/float64(w.task.Used()-w.gainedAt+1), 1), least)
	}
	if r.optimise {
		share *= 1 + boost*w.merit/(allMerit+1)
	}
	return max(share, leastShare)
}

// nearlyClosed reports whether the gap is so small that a proof is the better hope.
func (r *run) nearlyClosed() bool {
	const small = 0.015
	best := r.pool.best
	return best != nil && float64(best.Cost)-float64(r.pool.bound) < small*math.Abs(float64(best.Cost))
}

// nextBatch shares out twice the length, and at most the length to one worker, so that two threads stay busy.
// A worker with a small share saves up for a slice that is worth filling the caches for. The longest slices come first.
func (r *run) nextBatch(length int64) (batch []slice) {
	const (
		shortest = 0.25 // of the length
		memory   = 0.25 // merit fades over this part of the time so far
	)
	ready := r.ready()
	allMerit := 0.0
	for _, w := range ready {
		w.merit *= 1 - float64(length)/(memory*float64(r.elapsed)+2*float64(length))
		allMerit += w.merit
	}
	weights, total := make([]float64, len(ready)), 0.0
	for i, w := range ready {
		weights[i] = r.weight(w, allMerit)
		total += weights[i]
	}
	if len(ready) > 1 {
		heaviest := slices.Index(weights, slices.Max(weights))
		rest := total - weights[heaviest]
		weights[heaviest] = min(weights[heaviest], rest)
		total = rest + weights[heaviest]
	}
	left := int64(min(len(ready), 2)) * length
	for i, w := range ready {
		w.credit += float64(left) * weights[i] / total
	}
	slices.SortStableFunc(ready, func(a, b *worker) int { return cmp.Compare(b.credit, a.credit) })
	least := int64(shortest*float64(length)) + 1
	for i, w := range ready {
		if left <= 0 {
			break
		}
		// Slices are whole multiples of the shortest, which lets two threads finish together.
		grant := min(max((int64(w.credit)+least/2)/least, 1)*least, length, left)
		if i == len(ready)-1 {
			grant = min(length, left)
		}
		batch, left, w.credit = append(batch, slice{w, grant}), left-grant, w.credit-float64(grant)
	}
	return batch
}

// ready returns the workers that can run, and gives one that waits to encode its turn.
func (r *run) ready() (ready []*worker) {
	busy := slices.ContainsFunc(r.workers, func(w *worker) bool { return w.state == encoding })
	for _, w := range r.workers {
		if w.state == wantsEncoding && !busy {
			w.state, w.noRoom, busy = encoding, r.roomToEncode(), true
		}
		if w.state == running || w.state == encoding {
			ready = append(ready, w)
		}
	}
	return ready
}
