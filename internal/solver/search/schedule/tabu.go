package schedule

import (
	"math/rand/v2"
	"slices"
	"sort"
)

// A tabuSearch moves one activity of a critical path at a time: to or from an end of its block, the run of that path on
// one machine, or to another machine. It takes the move whose estimate is best, even uphill, unless that undoes a recent one.
type tabuSearch struct {
	*graph
	random     *rand.Rand
	keepsModes bool
	step       int64
	tenure     int64 // the fewest steps for which a move is tabu
	// The step until which one activity may not be put before another, or be given a mode, by a hash of the two.
	tabu  []int64
	path  []int32
	run   []int32 // a part of a sequence as a move would leave it
	heads []int64

	record           int64 // the best makespan of this descent, which a tabu move may beat
	chosen, fallback move
	ties, refused    int
}

type move struct {
	v, mode, place int32
	estimate       int64 // of the longest path through what it moves
	growth         int64 // of the activity's length
}

// tabuBits is the length of the hashes.
const tabuBits = 14

func newTabuSearch(m *model, random *rand.Rand) *tabuSearch {
	return &tabuSearch{graph: newGraph(m), random: random, tabu: make([]int64, 1<<tabuBits)}
}

// until returns the tabu entry for a before b; or, with ^mode for b, for a in that mode.
func (t *tabuSearch) until(a, b int32) *int64 {
	const golden = 0x9E3779B97F4A7C15
	return &t.tabu[(uint64(a)*0x2545F491+uint64(uint32(b)))*golden>>(64-tabuBits)]
}

// advance makes one move, and reports false if the critical path has none.
func (t *tabuSearch) advance() bool {
	t.step++
	t.chosen, t.ties, t.refused = move{v: none, estimate: maxCost}, 0, 0
	t.findCriticalPath()
	for rest := t.path; len(rest) > 0; {
		n := 1
		for n < len(rest) && t.nodes[rest[n]].prev == rest[n-1] {
			n++
		}
		t.considerBlock(rest[:n])
		rest = rest[n:]
	}
	for _, v := range t.path {
		if len(t.activities[v].modes) > 1 && !t.keepsModes {
			t.considerModes(v)
		}
	}
	if t.chosen.v == none && t.refused == 0 {
		return false
	}
	if t.chosen.v == none {
		t.chosen = t.fallback
	}
	t.forbidReturn(t.chosen)
	t.move(t.chosen.v, t.chosen.mode, t.chosen.place)
	return true
}

// findCriticalPath picks one of the longest paths at random.
func (t *tabuSearch) findCriticalPath() {
	t.path = t.path[:0]
	for v := t.sink; v != none; {
		t.path = append(t.path, v)
		at, options := &t.nodes[v], 0
		v = none
		if prev := &t.nodes[at.prev]; prev.head+prev.length == at.head {
			v, options = at.prev, 1
		}
		for _, l := range at.preds {
			if t.nodes[l.other].head+l.lag != at.head {
				continue
			}
			options++
			if options == 1 || t.random.IntN(options) == 0 {
				v = l.other
			}
		}
	}
	slices.Reverse(t.path)
	t.work += int64(20 + 2*len(t.path))
}

func (t *tabuSearch) considerBlock(block []int32) {
	last := len(block) - 1
	for i := range last {
		t.considerShift(block, i, last)
		if last > 1 {
			t.considerShift(block, i+1, 0)
		}
		if i > 1 {
			t.considerShift(block, 0, i)
		}
		if i > 0 && i < last-1 {
			t.considerShift(block, last, i)
		}
	}
}

// considerShift looks at moving an activity from one place in its block to another, with the estimate of Balas and Vazacopoulos.
func (t *tabuSearch) considerShift(block []int32, from, to int) {
	v, target := block[from], block[to]
	t.work += 3
	if from < to && !t.canFollow(v, target) || from > to && !t.canPrecede(v, target) {
		return
	}
	forbidden := false
	if from < to {
		t.run = append(append(t.run[:0], block[from+1:to+1]...), v)
		for _, u := range block[from+1 : to+1] {
			forbidden = forbidden || *t.until(u, v) > t.step
		}
	} else {
		t.run = append(append(t.run[:0], v), block[to:from]...)
		for _, u := range block[to:from] {
			forbidden = forbidden || *t.until(v, u) > t.step
		}
	}
	prev := &t.nodes[t.nodes[block[min(from, to)]].prev]
	end := prev.head + prev.length
	t.heads = t.heads[:0]
	for _, u := range t.run {
		head := max(end, t.ready(&t.nodes[u]))
		t.heads, end = append(t.heads, head), head+t.nodes[u].length
	}
	tail, longest := t.nodes[t.nodes[block[max(from, to)]].next].tail, int64(unreached)
	for i := len(t.run) - 1; i >= 0; i-- {
		at := &t.nodes[t.run[i]]
		tail = max(tail+at.length, t.remaining(at))
		longest = max(longest, t.heads[i]+tail)
	}
	t.work += int64(len(t.run))
	t.consider(move{v: v, mode: t.nodes[v].mode, place: t.nodes[target].place, estimate: longest}, forbidden)
}

// considerModes looks at the best place for v in each other mode, as Mastrolilli and Gambardella do.
func (t *tabuSearch) considerModes(v int32) {
	a, at := &t.activities[v], &t.nodes[v]
	ready := t.ready(at)
	for i := range a.modes {
		o, remaining := &a.modes[i], int64(unreached)
		if int32(i) == at.mode {
			continue
		}
		for _, s := range a.succs {
			remaining = max(remaining, s.lags[i]+t.nodes[s.other].tail)
		}
		m, forbidden := move{v: v, mode: int32(i), estimate: ready + remaining, growth: o.length - at.length}, *t.until(v, ^int32(i)) > t.step
		t.work += 3
		switch machine := o.machine(); {
		case m.estimate > t.chosen.estimate:
		case machine == none:
			t.consider(m, forbidden)
		case machine == at.machine:
			m.place, m.estimate = at.place, at.head+max(remaining, o.length+t.nodes[at.next].tail)
			t.consider(m, forbidden)
		default:
			t.considerPlaces(m, t.sequences[machine], ready, remaining, o.length, forbidden)
		}
	}
}

// considerPlaces goes from the last place that does not delay the activity to the first that does not lengthen its tail.
func (t *tabuSearch) considerPlaces(m move, sequence []int32, ready, remaining, length int64, forbidden bool) {
	first := sort.Search(len(sequence), func(i int) bool { return t.nodes[sequence[i]].head+t.nodes[sequence[i]].length > ready })
	t.work += 5
	for place := first; place <= len(sequence); place++ {
		prev, next := t.at(sequence, place-1), t.at(sequence, place)
		if prev != t.nobody() && !t.canFollow(m.v, prev) {
			return
		}
		t.work += 2
		tail := length + t.nodes[next].tail
		m.place, m.estimate = int32(place), max(ready, t.nodes[prev].head+t.nodes[prev].length)+max(remaining, tail)
		if next != t.nobody() && !t.canPrecede(m.v, next) {
			continue
		}
		t.consider(m, forbidden)
		if tail <= remaining {
			return
		}
	}
}

func (t *tabuSearch) consider(m move, forbidden bool) {
	best := &t.chosen
	switch {
	case forbidden && m.estimate >= t.record:
		t.refused++
		if best.v == none && t.random.IntN(t.refused) == 0 {
			t.fallback = m
		}
	case m.estimate < best.estimate || m.estimate == best.estimate && m.growth < best.growth:
		*best, t.ties = m, 1
	case m.estimate == best.estimate && m.growth == best.growth:
		t.ties++
		if t.random.IntN(t.ties) == 0 {
			*best = m
		}
	}
}

// forbidReturn makes what a move is about to change tabu for a while.
func (t *tabuSearch) forbidReturn(m move) {
	at := &t.nodes[m.v]
	if m.mode != at.mode {
		*t.until(m.v, ^at.mode) = t.step + 2*(t.tenure+t.random.Int64N(t.tenure))
		return
	}
	until, sequence := t.step+t.tenure+t.random.Int64N(t.tenure+2), t.sequences[at.machine]
	for place := at.place + 1; place <= m.place; place++ {
		*t.until(m.v, sequence[place]) = until
	}
	for place := m.place; place < at.place; place++ {
		*t.until(sequence[place], m.v) = until
	}
}
