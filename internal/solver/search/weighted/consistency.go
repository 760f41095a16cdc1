package weighted

import "math"

// A state is a network whose costs have been moved between tables, so that every labelling costs what it did,
// and as much as possible is in the bound. It keeps existential directional arc consistency (de Givry and others).
type state struct {
	vars    []variable
	bound   int64
	ceiling int64 // only labellings that cost less are wanted
	trail   []saved

	shrunk, dearer, unsupported queue // variables that have lost labels, gained costs, or may have no label that is free all round
	projections                 []projection
	culprit                     *side // that last moved a cost
	steps                       int64
}

type variable struct {
	unary    []int64
	labels   []int32 // those that are left come first
	size     int64
	detached int64 // 1 once it has one label, and its tables are empty
	support  int32 // a label that costs nothing, also with some label of each neighbour
	sides    []*side
}

func (v *variable) live() []int32 { return v.labels[:v.size] }

// removed is the unary cost of a label that is gone.
const removed = math.MaxInt64 / 4

// A side is a table seen from one of its variables. Its costs are less what has been moved out at either side.
type side struct {
	from, to int32
	costs    []int64
	moved    []int64 // by own label
	supports []int32 // by own label, the other's label that last went with it at no cost
	back     *side
	failures *float64 // shared with the back
}

type saved struct {
	at  *int64
	old int64
}

type projection struct {
	label int32
	cost  int64
}

type queue struct {
	items  []int32
	listed []bool
}

func (q *queue) push(x int32) {
	if !q.listed[x] {
		q.listed[x], q.items = true, append(q.items, x)
	}
}

// pop returns the greatest item, so that costs sweep towards the first variable in one pass.
func (q *queue) pop() int32 {
	best := 0
	for i := max(len(q.items)-64, 0); i < len(q.items); i++ {
		if q.items[i] > q.items[best] {
			best = i
		}
	}
	x := q.items[best]
	q.items[best] = q.items[len(q.items)-1]
	q.items, q.listed[x] = q.items[:len(q.items)-1], false
	return x
}

func (q *queue) clear() {
	for _, x := range q.items {
		q.listed[x] = false
	}
	q.items = q.items[:0]
}

func newState(n *network) *state {
	s := &state{vars: make([]variable, len(n.unary))}
	for _, q := range []*queue{&s.shrunk, &s.dearer, &s.unsupported} {
		q.listed = make([]bool, len(s.vars))
	}
	for x, unary := range n.unary {
		v := &s.vars[x]
		v.unary, v.size = append(v.unary, unary...), int64(len(unary))
		for label := range int32(len(unary)) {
			v.labels = append(v.labels, label)
		}
		for _, a := range n.arcs[x] {
			own := &side{from: int32(x), to: a.to, costs: a.costs, moved: make([]int64, len(unary)), supports: make([]int32, len(unary)), failures: new(float64)}
			if int(a.to) < x {
				own.back = s.vars[a.to].sides[a.back]
				own.back.back, own.failures = own, own.back.failures
			}
			v.sides = append(v.sides, own)
			s.steps += int64(100 + 2*len(unary))
		}
		s.shrunk.push(int32(x))
		s.raised(int32(x))
	}
	return s
}

func (s *state) store(at *int64, value int64) {
	s.trail = append(s.trail, saved{at, *at})
	*at = value
}

func (s *state) undo(keep int) {
	for i := len(s.trail) - 1; i >= keep; i-- {
		*s.trail[i].at = s.trail[i].old
	}
	s.steps += int64(6 * (len(s.trail) - keep))
	s.trail = s.trail[:keep]
}

// remove takes out the labels that fail a test, and reports whether any is left.
func (s *state) remove(x int32, unwanted func(label int32) bool) bool {
	v := &s.vars[x]
	size, free := v.size, false
	for i := size - 1; i >= 0; i-- {
		if label := v.labels[i]; unwanted(label) {
			size--
			v.labels[i], v.labels[size] = v.labels[size], label
			free = free || v.unary[label] == 0
			s.store(&v.unary[label], removed)
		}
	}
	if size < v.size {
		s.store(&v.size, size)
		s.shrunk.push(x)
	}
	if free && size > 0 {
		s.raised(x)
	}
	return size > 0
}

// raised follows up that a label which cost nothing is gone, or costs something.
func (s *state) raised(x int32) {
	v, least := &s.vars[x], int64(removed)
	for _, label := range v.live() {
		least = min(least, v.unary[label])
	}
	if least > 0 {
		s.store(&s.bound, s.bound+least)
		for _, label := range v.live() {
			s.store(&v.unary[label], v.unary[label]-least)
		}
	}
	s.steps += 4 + v.size
	s.dearer.push(x)
}

// project moves the gathered costs from a table to its own variable.
func (s *state) project(t *side) {
	v, free := &s.vars[t.from], false
	for _, p := range s.projections {
		free = free || v.unary[p.label] == 0
		s.store(&t.moved[p.label], t.moved[p.label]+p.cost)
		s.store(&v.unary[p.label], v.unary[p.label]+p.cost)
	}
	if s.culprit = t; free {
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

// propagate reports false if nothing below the ceiling is left.
func (s *state) propagate() bool {
	const mostPasses = 50 // costs that differ hugely in size could trickle into the bound for ever
	for pass := 0; s.bound < s.ceiling; pass++ {
		for len(s.shrunk.items) > 0 && s.bound < s.ceiling {
			s.supportNeighbours(s.shrunk.pop())
		}
		if !s.prune() {
			break
		}
		switch {
		case len(s.shrunk.items) > 0:
		case pass < mostPasses && len(s.dearer.items) > 0:
			for len(s.dearer.items) > 0 && s.bound < s.ceiling {
				s.passCostsOn(s.dearer.pop())
			}
		case pass < mostPasses && len(s.unsupported.items) > 0:
			for len(s.unsupported.items) > 0 && s.bound < s.ceiling {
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
		if s.unsupported.push(t.to); t.to < x {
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
