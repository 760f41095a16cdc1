package schedule

import (
	"math/rand/v2"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A model is a problem as activities. Its precedences have no cycle.
type model struct {
	activities []activity
	capacities []int64        // by resource
	sink       int32          // the activity whose start is the objective, up to the factor; otherwise none
	factor     int64          // what a unit of that costs
	side       []*ground.Expr // the constraints on times and modes that are neither precedences nor resources
	base       []int64        // the values of the variables that are held
	holds      bool           // there are some
	stricter   bool           // some resource is read as leaving less room than it does, so that a bound on the model is none on the problem
}

// none stands for no activity, machine or variable.
const none = -1

type activity struct {
	start, modeVar ground.VarID // either may be none
	times          ground.Domain
	modes          []mode // at least one
	preds, succs   []arc
}

type mode struct {
	value  int64 // of the variable
	length int64
	uses   []use
}

type use struct {
	resource int32
	need     int64
}

// An arc says that its later activity starts at least a lag after the earlier one does.
type arc struct {
	other int32
	lags  []int64 // by the earlier one's mode
}

// A plan is a schedule, with its activities in an order that follows the precedences, and otherwise their starts.
type plan struct {
	order  []int32
	modes  []int32 // by activity
	starts []int64 // by activity
	cost   int64
	faults int64 // how far it is from a solution
}

func (m *model) newPlan() *plan {
	n := len(m.activities)
	return &plan{order: make([]int32, n), modes: make([]int32, n), starts: make([]int64, n)}
}

func (p *plan) set(to *plan) {
	copy(p.order, to.order)
	copy(p.modes, to.modes)
	copy(p.starts, to.starts)
	p.cost, p.faults = to.cost, to.faults
}

func (p *plan) beats(other *plan) bool {
	return p.faults < other.faults || p.faults == other.faults && p.cost < other.cost
}

// values returns the assignment that a plan stands for, reusing the given slice.
func (m *model) values(p *plan, values []int64) []int64 {
	values = append(values[:0], m.base...)
	for i := range m.activities {
		a := &m.activities[i]
		if a.start != none {
			values[a.start] = p.starts[i]
		}
		if a.modeVar != none {
			values[a.modeVar] = a.modes[p.modes[i]].value
		}
	}
	return values
}

// planOf returns the order and modes of a solution.
func (m *model) planOf(values []int64) *plan {
	p := m.newPlan()
	for i := range m.activities {
		a := &m.activities[i]
		p.order[i], p.starts[i] = int32(i), a.times.Min()
		if a.start != none {
			p.starts[i] = values[a.start]
		} else if int32(i) == m.sink {
			p.starts[i] = maxTime
		}
		if a.modeVar != none {
			p.modes[i] = int32(max(slices.IndexFunc(a.modes, func(o mode) bool { return o.value == values[a.modeVar] }), 0))
		}
	}
	newSorter(m).sort(p.order, p.starts, forward, true)
	return p
}

// randomPlan returns a random order that follows the precedences. Each mode is the shorter of two random ones.
func (m *model) randomPlan(random *rand.Rand) *plan {
	p := m.newPlan()
	for i := range m.activities {
		modes := m.activities[i].modes
		a, b := random.IntN(len(modes)), random.IntN(len(modes))
		if modes[b].length < modes[a].length {
			a = b
		}
		p.modes[i] = int32(a)
	}
	p.order = m.topologicalOrder(random.IntN)
	return p
}

// topologicalOrder takes each time the one of n ready activities that pick says. It leaves out those on or after a cycle.
func (m *model) topologicalOrder(pick func(n int) int) []int32 {
	order, waiting := make([]int32, 0, len(m.activities)), make([]int, len(m.activities))
	var ready []int32
	for i := range m.activities {
		waiting[i] = len(m.activities[i].preds)
		if waiting[i] == 0 {
			ready = append(ready, int32(i))
		}
	}
	for len(ready) > 0 {
		at := pick(len(ready))
		next := ready[at]
		ready[at], ready, order = ready[len(ready)-1], ready[:len(ready)-1], append(order, next)
		for _, s := range m.activities[next].succs {
			waiting[s.other]--
			if waiting[s.other] == 0 {
				ready = append(ready, s.other)
			}
		}
	}
	return order
}

// size is the number of activities and arcs.
func (m *model) size() int64 {
	n := len(m.activities)
	for i := range m.activities {
		n += len(m.activities[i].succs)
	}
	return int64(n)
}

// crossover fills child from two parents: each place takes the first activity of one parent's order that it does not
// have yet, with its mode. So it keeps every order of two activities that the parents agree on.
func crossover(child *plan, parents [2]*plan, taken []bool, parentAt func(place int) int) {
	clear(taken)
	var next [2]int
	for place := range child.order {
		side := parentAt(place)
		order := parents[side].order
		for taken[order[next[side]]] {
			next[side]++
		}
		v := order[next[side]]
		child.order[place], child.modes[v], taken[v] = v, parents[side].modes[v], true
	}
}
