package vans

import (
	"cmp"
	"slices"
)

// ruin takes a run of customers out of each of a few rounds that pass near a random customer.
func (s *searcher) ruin(p *plan) {
	const longestRun, mostRounds = 10, 3
	ruined, left := make([]bool, len(p.rounds)), 1+s.Random.IntN(mostRounds)
	centre := s.customers[s.Random.IntN(len(s.customers))]
	for _, customer := range s.near[centre] {
		k := slices.IndexFunc(p.rounds, func(round []int32) bool { return slices.Contains(round, customer) })
		s.steps += int64(len(s.customers) / 8)
		if k < 0 || ruined[k] {
			continue
		}
		round := p.rounds[k]
		at, length := slices.Index(round, customer), 1+s.Random.IntN(min(longestRun, len(round)-1))
		from := min(max(at-s.Random.IntN(length), 1), len(round)-length)
		p.unserved = append(p.unserved, round[from:from+length]...)
		round = slices.Delete(round, from, from+length)
		if len(round) > 1 && !s.fits(&s.vans[k], round) { // a short cut may be impossible, or slower
			p.unserved, round = append(p.unserved, round[1:]...), round[:1]
		}
		p.rounds[k], ruined[k] = round, true
		left--
		if left == 0 {
			return
		}
	}
}

func (s *searcher) fits(v *van, round []int32) bool {
	s.steps += int64(len(round) * len(v.loads))
	if slices.ContainsFunc(v.loads, func(l load) bool { return total(l.weights, round) > l.room }) {
		return false
	}
	holds, steps := v.follow(round, s.values)
	s.steps += steps
	return holds
}

// recreate puts the unserved customers back, in random order or with those first that have been hardest to serve.
func (s *searcher) recreate(p *plan) {
	waiting := p.unserved
	s.Random.Shuffle(len(waiting), func(i, j int) { waiting[i], waiting[j] = waiting[j], waiting[i] })
	if s.Random.IntN(2) == 0 {
		slices.SortStableFunc(waiting, func(a, b int32) int { return cmp.Compare(s.absences[b], s.absences[a]) })
	}
	p.unserved = slices.DeleteFunc(waiting, func(customer int32) bool { return s.insert(p, customer) })
}

// A place is where a customer could go in a van's round.
type place struct {
	van, at int
	cost    int64
}

// insert puts a customer in the cheapest place that fits, and reports whether there is one.
func (s *searcher) insert(p *plan, customer int32) bool {
	places := s.findPlaces(p, customer)
	for len(places) > 0 {
		best := 0
		for i := range places {
			if places[i].cost < places[best].cost {
				best = i
			}
		}
		s.steps += int64(len(places) / 4)
		chosen := places[best]
		s.trial = slices.Insert(append(s.trial[:0], p.rounds[chosen.van]...), chosen.at, customer)
		if s.fits(&s.vans[chosen.van], s.trial) {
			p.rounds[chosen.van], s.trial = s.trial, p.rounds[chosen.van]
			return true
		}
		places[best] = places[len(places)-1]
		places = places[:len(places)-1]
	}
	return false
}

// findPlaces returns the places that the arcs and loads allow. It overlooks a few, so that the cheapest is not always taken.
func (s *searcher) findPlaces(p *plan, customer int32) []place {
	const overlookOneIn = 50
	s.places = s.places[:0]
	for k, round := range p.rounds {
		v := &s.vans[k]
		if !s.mayServe(k, customer) {
			continue
		}
		var rooms [mostLoads]int64
		for i, l := range v.loads {
			rooms[i] = l.room - total(l.weights, round)
		}
		for i, before := range round {
			after := round[(i+1)%len(round)]
			allowed := !v.Arcs[before][customer].Impossible && !v.Arcs[customer][after].Impossible
			for j, l := range v.loads {
				allowed = allowed && detour(l.weights, before, customer, after) <= rooms[j]
			}
			if allowed && s.Random.IntN(overlookOneIn) != 0 {
				s.places = append(s.places, place{k, i + 1, detour(v.costs, before, customer, after) - s.idlePenalty(v, round)})
			}
		}
		s.steps += int64(len(round) * (2 + len(v.loads)))
	}
	return s.places
}

// mayServe reports whether all the other vans may leave a customer out.
func (m *model) mayServe(van int, customer int32) bool {
	for k := range m.vans {
		if k != van && m.vans[k].Arcs[customer][customer].Impossible {
			return false
		}
	}
	return true
}
