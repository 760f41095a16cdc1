package weighted

import (
	"math"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// A state is a network whose costs have been moved between tables, so that every labelling costs what it did,
// and as much as possible is in the bound. It keeps existential directional arc consistency (de Givry and others).
type state struct {
	meter   *work.Meter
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

// pop returns the greatest of the last few items, so that costs sweep towards the first variable in one pass.
func (q *queue) pop() int32 {
	const few = 64
	best := 0
	for i := max(len(q.items)-few, 0); i < len(q.items); i++ {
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

func newState(m *work.Meter, n *network) *state {
	s := &state{meter: m, vars: make([]variable, len(n.unary))}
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
