package column

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/diagram"
)

// A column is a solution of one block. It never changes.
type column struct {
	path    []int32
	cost    int64
	entries []entry // by row
}

type entry struct{ row, amount int32 }

// A share is a column with its weight in the mixture of its block.
type share struct {
	*column
	weight float64
	reward float64 // for its choices, during a dive
	idle   int     // rounds for which it has had none
}

// A mixture is a block's part of a master: the solutions that are left to it, and a convex combination of some.
type mixture struct {
	*diagram.Diagram
	shares  []share
	rewards []float64 // by choice; nil except during a dive
	frozen  bool      // it keeps its one column
}

// A line is a row's part of a master.
type line struct {
	hull
	stiffness float64 // how fast the price follows the activity
	centre    float64 // the price when the activity is where the hull wants it
	activity  float64
	price     float64
}

// A master is the linear relaxation in which each block takes a mixture of columns, with an approximate solution.
//
// It is solved by the method of multipliers. Each row's cost is smoothed about a centre, so that it has one price at each
// activity. Weight moves between two columns of a block at a time, towards the cheaper, and the centres follow the prices.
// A step costs what the two columns hold, and no matrix is kept, so any change of bounds or columns leaves a warm start.
type master struct {
	*solver
	mixtures  []mixture
	lines     []line
	stiffness float64 // of the lines, as a part of the steepest cost
}

func (m *master) clone() *master {
	other := &master{m.solver, slices.Clone(m.mixtures), slices.Clone(m.lines), m.stiffness}
	for b := range other.mixtures {
		other.mixtures[b].shares = slices.Clone(m.mixtures[b].shares)
	}
	m.Meter.Spend(int64(len(m.lines) + 10*len(m.mixtures)))
	return other
}

func (l *line) reprice() { l.price = l.smoothSlope(l.activity+l.centre/l.stiffness, l.stiffness) }

// add changes the activities by a multiple of some entries.
func (m *master) add(entries []entry, weight float64) {
	for _, e := range entries {
		l := &m.lines[e.row]
		l.activity += weight * float64(e.amount)
		l.reprice()
	}
}

// priced returns what a column costs at the current prices.
func (m *master) priced(c *column) float64 {
	cost := float64(c.cost)
	for _, e := range c.entries {
		cost += m.lines[e.row].price * float64(e.amount)
	}
	return cost
}

// overRelaxation lengthens each step. Any factor below 2 still lowers the smoothed cost.
const overRelaxation = 1.5

// trade moves weight between two columns of a block, towards the cheaper.
func (m *master) trade(a, b *share) {
	dearer := m.priced(a.column) - a.reward - m.priced(b.column) + b.reward
	size := int64(len(a.entries) + len(b.entries))
	m.Meter.Record(4 + size/6)
	if dearer > 0 && a.weight == 0 || dearer < 0 && b.weight == 0 || math.Abs(dearer) < 1e-7*m.steepest {
		return
	}
	difference, curvature := m.subtract(a.entries, b.entries), 1e-12
	for _, e := range difference {
		curvature += m.lines[e.row].stiffness * float64(e.amount) * float64(e.amount)
	}
	moved := min(max(overRelaxation*dearer/curvature, -b.weight), a.weight)
	a.weight, b.weight = a.weight-moved, b.weight+moved
	m.add(difference, -moved)
	m.Meter.Record(size/3 + int64(len(difference)))
}

// subtract returns the entries of a - b, in no order, until it is next called.
func (s *solver) subtract(a, b []entry) []entry {
	for _, e := range b {
		s.byRow[e.row] = e.amount
	}
	difference, n := slices.Grow(s.difference[:0], len(a)+len(b))[:len(a)+len(b)], 0
	for _, e := range a {
		amount := e.amount - s.byRow[e.row]
		difference[n], s.byRow[e.row] = entry{e.row, amount}, 0
		if amount != 0 {
			n++
		}
	}
	for _, e := range b {
		amount := -s.byRow[e.row]
		difference[n], s.byRow[e.row] = entry{e.row, amount}, 0
		if amount != 0 {
			n++
		}
	}
	s.difference = difference
	return difference[:n]
}

// balance lets each column of a block trade with one that is drawn by weight.
func (m *master) balance(x *mixture) {
	for i := len(x.shares) - 1; i >= 0 && len(x.shares) > 1; i-- {
		j := 0
		for left := m.random.Fraction(); j < len(x.shares)-1 && left >= x.shares[j].weight; j++ {
			left -= x.shares[j].weight
		}
		if i == j {
			j = (i + 1 + int(m.random.Below(len(x.shares)-1))) % len(x.shares)
		}
		m.trade(&x.shares[i], &x.shares[j])
	}
}

// follow is how much of the way to the prices the centres go after a sweep.
const follow = 0.4

// sweep balances every block, and then moves the centres towards the prices.
func (m *master) sweep() bool {
	for b := range m.mixtures {
		m.balance(&m.mixtures[b])
		m.Meter.Spend(1)
	}
	for r := range m.lines {
		l := &m.lines[r]
		l.centre += follow * (l.price - l.centre)
		l.reprice()
	}
	return m.Meter.Spend(int64(3 * len(m.lines) / 2))
}

// retire drops the columns that have long had no weight.
func (x *mixture) retire() {
	const mostIdle = 2
	for i := range x.shares {
		if s := &x.shares[i]; s.weight > 0 {
			s.idle = 0
		} else {
			s.idle++
		}
	}
	x.shares = slices.DeleteFunc(x.shares, func(s share) bool { return s.idle > mostIdle })
}

// keep drops a block's columns that fail a test, and shares their weight out among the others.
func (m *master) keep(x *mixture, test func(*column) bool) {
	const least = 1e-9
	for _, s := range x.shares {
		m.add(s.entries, -s.weight)
		m.Meter.Record(int64(len(s.entries)))
	}
	x.shares = slices.DeleteFunc(x.shares, func(s share) bool { return !test(s.column) })
	total := 0.0
	for _, s := range x.shares {
		total += s.weight + least
	}
	for i := range x.shares {
		s := &x.shares[i]
		s.weight = (s.weight + least) / total
		m.add(s.entries, s.weight)
	}
}

// value returns the cost of the mixtures, with what they miss the rows by charged at the prices, and how much that is in units.
func (m *master) value() (cost, missed float64) {
	for _, x := range m.mixtures {
		for _, s := range x.shares {
			cost += s.weight * float64(s.cost)
		}
	}
	for r := range m.lines {
		l := &m.lines[r]
		own, distance := l.at(l.activity)
		cost, missed = cost+own+distance*math.Abs(l.price), missed+distance/m.rows[r].unit
	}
	return cost, missed
}

// heaviest returns the column with the most weight.
func (x *mixture) heaviest() share {
	best := x.shares[0]
	for _, s := range x.shares {
		if s.weight > best.weight {
			best = s
		}
	}
	return best
}

// fractions returns, by choice, the weight of the columns that make it.
func (m *master) fractions(x *mixture) []float64 {
	m.byChoice = append(m.byChoice[:0], make([]float64, len(x.Choices))...)
	for _, s := range x.shares {
		for _, label := range s.path {
			m.byChoice[x.Labels[label].Choice] += s.weight
		}
	}
	m.Meter.Record(int64(len(x.shares)*len(x.Vars)+len(x.Choices)) / 3)
	return m.byChoice
}
