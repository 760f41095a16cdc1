package weighted

import "math"

// project moves the gathered costs from a table to its own variable.
func (s *state) project(t *side) {
	v, free := &s.vars[t.from], false
	for _, p := range s.projections {
		free = free || v.unary[p.label] == 0
		s.store(&t.moved[p.label], t.moved[p.label]+p.cost)
		s.store(&v.unary[p.label], v.unary[p.label]+p.cost)
	}
	s.culprit = t
	if free {
		s.raised(t.from)
	}
}

var noCosts [mostValues]int64

// cheapest returns the least that a label costs in a table, if each label of the other variable costs so much extra.
func (s *state) cheapest(t *side, label int32, extra []int64) int64 {
	other, moved := &s.vars[t.to], t.back.moved
	row, floor := t.costs[int(label)*len(moved):][:len(moved)], t.moved[label]
	if b := t.supports[label]; row[b]-moved[b]+extra[b] == floor && other.unary[b] != removed {
		return 0
	}
	least, support := int64(math.MaxInt64), int32(0)
	for _, b := range other.live() {
		if cost := row[b] - moved[b] + extra[b]; cost < least {
			least, support = cost, b
			if cost == floor {
				break
			}
		}
	}
	s.steps += 8 + 2*other.size
	t.supports[label] = support
	return least - floor
}

// gather lists what each label is sure to cost in a table, and reports whether any costs something.
func (s *state) gather(t *side, extra []int64) bool {
	s.projections = s.projections[:0]
	for _, label := range s.vars[t.from].live() {
		if cost := s.cheapest(t, label, extra); cost > 0 {
			s.projections = append(s.projections, projection{label, cost})
		}
	}
	s.steps += 6 + 5*s.vars[t.from].size
	return len(s.projections) > 0
}

// supportFully also draws on the unary costs of the other variable, as far as they are needed.
func (s *state) supportFully(t *side) {
	other, moved := &s.vars[t.to], t.back.moved
	if !s.gather(t, other.unary) {
		return
	}
	for _, b := range other.live() {
		column, needed := t.back.costs[int(b)*len(t.moved):][:len(t.moved)], int64(0)
		if other.unary[b] == 0 {
			continue
		}
		for _, p := range s.projections {
			needed = max(needed, p.cost-(column[p.label]-t.moved[p.label]-moved[b]))
		}
		if needed > 0 {
			s.store(&moved[b], moved[b]-needed)
			s.store(&other.unary[b], other.unary[b]-needed)
		}
	}
	s.steps += other.size * int64(2+2*len(s.projections))
	s.project(t)
}

func (s *state) isFree(v *variable, label int32) bool {
	if v.unary[label] != 0 {
		return false
	}
	for _, t := range v.sides {
		s.steps += 6
		if other := &s.vars[t.to]; other.detached == 0 && s.cheapest(t, label, other.unary) > 0 {
			return false
		}
	}
	return true
}

// supportExistentially gathers all costs round a variable on it, if that raises the bound.
func (s *state) supportExistentially(v *variable) {
	if v.detached != 0 || s.isFree(v, v.support) {
		return
	}
	for _, label := range v.live() {
		if label != v.support && s.isFree(v, label) {
			v.support = label
			return
		}
	}
	for _, t := range v.sides {
		if s.vars[t.to].detached == 0 {
			s.supportFully(t)
		}
	}
}

// spend charges the steps taken, and reports whether to go on.
func (s *state) spend() bool {
	done := s.steps / stepsPerUnit
	s.steps %= stepsPerUnit
	return s.meter.Spend(done)
}

func (s *state) open() bool { return s.bound < s.ceiling && s.spend() }

// propagate reports false if nothing below the ceiling is left, or if the meter has stopped.
func (s *state) propagate() bool {
	const mostPasses = 50 // costs that differ hugely in size could trickle into the bound for ever
	for pass := 0; s.open(); pass++ {
		for len(s.shrunk.items) > 0 && s.open() {
			s.supportNeighbours(s.shrunk.pop())
		}
		if !s.prune() {
			break
		}
		switch {
		case len(s.shrunk.items) > 0:
		case pass < mostPasses && len(s.dearer.items) > 0:
			for len(s.dearer.items) > 0 && s.open() {
				s.passCostsOn(s.dearer.pop())
			}
		case pass < mostPasses && len(s.unsupported.items) > 0:
			for len(s.unsupported.items) > 0 && s.open() {
				s.supportExistentially(&s.vars[s.unsupported.pop()])
			}
		default:
			return true
		}
	}
	s.shrunk.clear()
	s.dearer.clear()
	s.unsupported.clear()
	return false
}

func (s *state) supportNeighbours(x int32) {
	v := &s.vars[x]
	for _, t := range v.sides {
		if v.detached == 0 && s.vars[t.to].detached == 0 && s.bound < s.ceiling && s.gather(t.back, noCosts[:]) {
			s.project(t.back)
		}
	}
	if v.size == 1 {
		s.store(&v.detached, 1)
	}
}

func (s *state) passCostsOn(x int32) {
	v := &s.vars[x]
	s.unsupported.push(x)
	for _, t := range v.sides {
		if v.detached != 0 || s.vars[t.to].detached != 0 || s.bound >= s.ceiling {
			continue
		}
		s.unsupported.push(t.to)
		if t.to < x {
			s.supportFully(t.back)
		}
	}
}

func (s *state) prune() bool {
	for x := range s.vars {
		v, room := &s.vars[x], s.ceiling-s.bound
		s.steps += 2 + 2*v.size
		if room <= 0 || v.size > 1 && !s.remove(int32(x), func(label int32) bool { return v.unary[label] >= room }) {
			return false
		}
	}
	return true
}
