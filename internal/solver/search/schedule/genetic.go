package schedule

import (
	"slices"
)

// A breeder is a genetic algorithm on lists of activities. For a makespan, each child is also justified: scheduled
// backward from its ends and then forward from its starts, which closes gaps and never makes it longer.
type breeder struct {
	*session
	generator  *generator
	population []*plan
	child      *plan
	mates      [2]*plan // the parents, turned backward
	taken      []bool
	flexible   []int32 // the activities with several modes
	sideWork   int64
}

func newBreeder(s *session) *breeder {
	b := &breeder{session: s, generator: newGenerator(s.model), child: s.newPlan(), mates: [2]*plan{s.newPlan(), s.newPlan()}, taken: make([]bool, len(s.activities))}
	for v := range s.activities {
		if len(s.activities[v].modes) > 1 {
			b.flexible = append(b.flexible, int32(v))
		}
	}
	for _, e := range s.side {
		b.sideWork += int64(e.Size)
	}
	return b
}

// evolve begins again with twice the population whenever it has stopped improving. It returns when the model is out of date.
func (b *breeder) evolve() {
	const fewest, mostSize, staleEach = 80, 2000, 250
	const bytesEach = 16 // of a plan, for each activity
	largest := int(max(min(mostSize, b.Memory/int64(2*bytesEach*len(b.activities))), 2))
	// A small population settles within a second where schedules are cheap to make, and on worse ones than a larger does.
	const cheapSize, firstActivities = 200, 25_000 // the latter in all plans
	size := min(max(firstActivities/len(b.activities), fewest), cheapSize, largest)
	best := &plan{faults: maxCost}
	for stale := 0; b.Meter.Err() == nil; stale++ {
		imported, current := b.importBest()
		switch {
		case !current:
			return
		case imported != nil:
			b.child = imported
			b.decode(forward)
		case len(b.population) < size:
			b.child = b.randomPlan(b.Random)
			b.decode(forward)
		default:
			b.breed()
		}
		b.offer(b.child)
		if b.child.beats(best) {
			best.cost, best.faults, stale = b.child.cost, b.child.faults, 0
		}
		b.admit(size)
		if stale > staleEach*size {
			b.population, best.faults, stale, size = nil, maxCost, 0, min(2*size, largest)
		}
	}
}

func (b *breeder) tournament() *plan {
	first, second := b.population[b.Random.IntN(len(b.population))], b.population[b.Random.IntN(len(b.population))]
	if second.beats(first) {
		return second
	}
	return first
}

// breed makes the child by two-point crossover, from either end of the schedule, and mutation.
func (b *breeder) breed() {
	parents, d := [2]*plan{b.tournament(), b.tournament()}, forward
	if b.sink != none && b.Random.IntN(2) == 0 {
		d = backward
		for i, parent := range parents {
			b.mates[i].set(parent)
			b.generator.reverse(b.mates[i], backward)
		}
		parents = b.mates
	}
	n := len(b.activities)
	from, to := b.Random.IntN(n), b.Random.IntN(n)
	crossover(b.child, parents, b.taken, func(place int) int {
		if (place < from) != (place < to) {
			return 1
		}
		return 0
	})
	const mostShifts = 8
	for range 1 + b.Random.IntN(mostShifts) {
		b.shift(d)
	}
	if len(b.flexible) > 0 {
		v := b.flexible[b.Random.IntN(len(b.flexible))]
		b.child.modes[v] = int32(b.Random.IntN(len(b.activities[v].modes)))
	}
	b.Meter.Spend(int64(2 * n))
	b.decode(d)
}

// shift moves a random activity of the child to a random place between its predecessors and its successors.
func (b *breeder) shift(d direction) {
	order := b.child.order
	at := b.Random.IntN(len(order))
	v := order[at]
	a := &b.activities[v]
	clear(b.taken)
	for _, arcs := range [2][]arc{a.before(d), a.before(1 - d)} {
		for _, neighbour := range arcs {
			b.taken[neighbour.other] = true
		}
	}
	lo, hi := at, at
	for lo > 0 && !b.taken[order[lo-1]] {
		lo--
	}
	for hi+1 < len(order) && !b.taken[order[hi+1]] {
		hi++
	}
	b.child.order = slices.Insert(slices.Delete(order, at, at+1), lo+b.Random.IntN(hi-lo+1), v)
}

// decode schedules the child, whose list runs in the given direction, and rates it.
func (b *breeder) decode(d direction) {
	g, p := b.generator, b.child
	passes := 1
	if b.sink != none {
		passes = 3 - int(d)
	}
	for ; ; passes-- {
		g.generate(p, d)
		b.Meter.Spend(g.spent())
		if passes == 1 {
			break
		}
		d = 1 - d
		g.reverse(p, d)
	}
	g.sort(p.order, p.starts, forward, !g.chained)
	b.rate(p)
}

// rate counts as faults the time by which starts are too late, and each side constraint that is broken.
func (b *breeder) rate(p *plan) {
	p.faults, p.cost = 0, 0
	for v, start := range p.starts {
		if latest := b.activities[v].times.Max(); start > latest {
			p.faults += start - latest
		}
	}
	if b.sink != none {
		p.cost = p.starts[b.sink]
	}
	if p.faults > 0 || b.sink != none && len(b.side) == 0 {
		return
	}
	b.scratch = b.values(p, b.scratch)
	for _, e := range b.side {
		if !e.Holds(b.scratch) {
			p.faults++
		}
	}
	b.Meter.Spend(b.sideWork + int64(len(b.scratch)))
	if b.sink == none {
		p.cost = b.CostOf(b.scratch)
	}
}

// admit lets the child replace the most similar of a few members, if it is no worse. That keeps different kinds of schedule alive.
func (b *breeder) admit(size int) {
	if len(b.population) < size {
		b.population, b.child = append(b.population, b.child), b.newPlan()
		return
	}
	const rivals = 8
	rival, least := 0, int64(maxCost)
	for range rivals {
		at := b.Random.IntN(size)
		var distance int64
		for v, start := range b.population[at].starts {
			d := start - b.child.starts[v]
			distance += max(d, -d)
		}
		if distance < least {
			rival, least = at, distance
		}
	}
	b.Meter.Spend(int64(rivals * len(b.activities) / 8))
	if !b.population[rival].beats(b.child) {
		b.population[rival], b.child = b.child, b.population[rival]
	}
}
