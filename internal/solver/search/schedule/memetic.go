package schedule

import "slices"

// evolveShop keeps a few good schedules, and starts each tabu search halfway between two of them.
// When they have become alike it begins again with more of them and longer searches. It returns when the model is out of date.
func (s *session) evolveShop() {
	t, taken, order := newTabuSearch(s.model, s.Random), make([]bool, len(s.activities)), newSorter(s.model)
	const firstSize, largest, firstPatience, mostPatience, staleEach = 5, 30, 2000, 100_000, 2
	size, patience := firstSize, int64(firstPatience)
	var population []*plan
	for stale := 0; s.Meter.Err() == nil; {
		child, current := s.importBest()
		switch {
		case !current:
			return
		case child != nil:
		case len(population) < size && (len(population) < 2 || stale == 0):
			child = s.randomPlan(s.Random)
		default:
			child = s.newPlan()
			pair := s.Random.Perm(len(population))
			crossover(child, [2]*plan{population[pair[0]], population[pair[1]]}, taken, func(int) int { return s.Random.IntN(2) })
		}
		s.descend(t, child, patience)
		order.sort(child.order, child.starts, forward, true)
		var kept bool
		population, kept = s.admit(population, size, child)
		stale++
		if kept {
			stale = 0
		}
		if stale > staleEach*size {
			population, stale = nil, 0
			size, patience = min(size+size/2, largest), min(patience+patience/2, mostPatience)
		}
	}
}

// descend makes p the best schedule that tabu search meets, going on until so many steps have not improved on it.
func (s *session) descend(t *tabuSearch, p *plan, patience int64) {
	const shortestTenure, longestTenure = 3, 10 // no one length suits all shops
	t.tenure = shortestTenure + s.Random.Int64N(longestTenure-shortestTenure)
	t.load(p)
	t.save(p)
	t.record = p.cost
	offerAt := t.step // improvements come in runs, of which only the last is worth checking
	for last := t.step + patience; t.step < last && s.Meter.Spend(t.work); {
		t.work = 0
		if !t.advance() {
			break
		}
		if t.makespan() < t.record {
			const delay = 50 // steps
			t.save(p)
			t.record, last, offerAt = p.cost, t.step+patience, t.step+delay
		}
		if t.step == offerAt {
			s.offer(p)
		}
	}
	s.offer(p)
}

// admit puts a child in place of a worse schedule: a close one if there is any, and otherwise the worst. It reports whether that is a gain.
func (s *session) admit(population []*plan, size int, child *plan) (_ []*plan, gain bool) {
	const nearPart = 10
	near := len(s.activities) / nearPart
	at := slices.IndexFunc(population, func(p *plan) bool { return s.distance(p, child) <= near })
	if at < 0 && len(population) < size {
		return append(population, child), true
	}
	if at < 0 {
		at = 0
		for i, p := range population {
			if population[at].beats(p) {
				at = i
			}
		}
	}
	gain = child.beats(population[at])
	if !population[at].beats(child) {
		population[at] = child
	}
	return population, gain
}

// distance counts the activities whose mode, or whose predecessor on the machine, differs.
func (s *session) distance(a, b *plan) (differing int) {
	last, prev := make([]int32, len(s.capacities)), make([]int32, len(s.activities))
	for pass, p := range [2]*plan{a, b} {
		clear(last)
		for _, v := range p.order {
			machine := s.activities[v].modes[p.modes[v]].machine()
			if machine == none {
				continue
			}
			if pass == 1 && (prev[v] != last[machine] || a.modes[v] != b.modes[v]) {
				differing++
			}
			prev[v], last[machine] = last[machine], v+1
		}
	}
	s.Meter.Spend(int64(2 * len(s.activities)))
	return differing
}
