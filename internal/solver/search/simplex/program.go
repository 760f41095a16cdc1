// Package simplex solves linear programs by the dual simplex method, again and again as their bounds change.
//
// It works in floating point, so nothing that it says is proof. What it hands back is a multiplier for
// each row, from which the caller can add up a valid inequality in exact numbers.
//
// Every column and row has two finite bounds, so any basis becomes dual feasible by moving the
// variables outside it to their cheaper ends. The basis is held as sparse triangular factors, and a
// step visits only the numbers that are not 0, so on a sparse program it costs far less than a pass over the rows.
package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
)

// An Entry is a coefficient at some row or column.
type Entry struct {
	At    int32
	Value float64
}

// A Row says that a sum of columns lies between two bounds.
type Row struct {
	Entries []Entry
	Lo, Hi  float64
}

// A variable is a column, or the sum of a row.
type variable struct {
	lo, hi, value float64
	cost          float64 // scaled; 0 for a row
	reduced       float64 // what a unit more of it costs; 0 in the basis
	weight        float64 // in the basis: the squared length of its row of the inverse
	rank          int32   // in the factors of the basis, or outside
}

const (
	outside  = -1
	unranked = 0 // in a basis whose factors are stale
)

// Tolerances, for rows and costs that are scaled to at most 1.
const (
	primalTolerance = 1e-7
	dualTolerance   = 1e-12 // far below the perturbation of the costs, which it would otherwise undo
	leastPivot      = 1e-7
)

// A Program is a linear program to minimise, with the basis at which it was last left.
type Program struct {
	rows, columns [][]Entry
	rowScale      []float64
	costScale     float64
	typicalCost   float64 // scaled
	random        *rand.Rand
	vars          []variable // the columns, then the rows
	objective     float64    // scaled
	verdict       Verdict
	ray           []Entry // the multipliers that show it to be infeasible
	paid          int64   // of the work

	basis
	changed  []int32 // columns with new bounds
	suspects bitset  // variables that may be out of bounds

	// The step in hand.
	row, column []Entry // of the inverse for the variable that leaves, and the inverse times the column that enters
	direction   float64 // 1 if the one that leaves has to rise, -1 if it has to fall
	terms       []Entry // what it gains for a unit more of each variable outside the basis
	sum         vector  // in which they are gathered
	candidates  []candidate
}

// New returns the program with these rows and costs by column. All columns start fixed at 0.
func New(rows []Row, costs []float64) *Program {
	n := len(costs)
	p := &Program{columns: make([][]Entry, n), vars: make([]variable, n, n+len(rows)), random: rand.New(rand.NewPCG(1, 2))}
	for _, row := range rows {
		p.AddRow(row)
	}
	p.setCosts(costs)
	p.reshaped()
	p.startAfresh()
	return p
}

func (p *Program) setCosts(costs []float64) {
	var largest, sum float64
	for _, c := range costs {
		largest, sum = max(largest, math.Abs(c)), sum+math.Abs(c)
	}
	p.costScale = max(largest, 1)
	p.typicalCost = max(sum/float64(max(len(costs), 1))/p.costScale, 0.1)
	for j, c := range costs {
		p.vars[j].cost = p.perturbed(c)
		p.vars[j].reduced = p.vars[j].cost
	}
}

// perturbed scales a cost, and shakes it a little so that no two ratios tie and the method cannot cycle.
func (p *Program) perturbed(cost float64) float64 {
	const shake = 2e-7
	cost /= p.costScale
	return cost + math.Copysign(shake*(math.Abs(cost)+p.typicalCost)*(1+p.random.Float64()), cost)
}

// SetBounds changes the bounds of a column.
func (p *Program) SetBounds(column int, lo, hi float64) {
	p.vars[column].lo, p.vars[column].hi = lo, hi
	if !p.stale {
		p.changed = append(p.changed, int32(column))
	}
}

// Value returns where Solve left a column.
func (p *Program) Value(column int) float64 { return p.vars[column].value }

// Reduced returns what a unit more of a column would cost.
func (p *Program) Reduced(column int) float64 { return p.vars[column].reduced * p.costScale }

// Objective returns the cost at which Solve stopped: about the optimum, or else a lower bound on it.
func (p *Program) Objective() float64 { return p.objective * p.costScale }

// Multipliers appends the evidence for the last verdict: a factor for some rows, positive for the upper bound and negative
// for the lower. If Infeasible, their sum cannot hold within the columns' bounds. Otherwise the costs are to be added to it.
func (p *Program) Multipliers(into []Entry) []Entry {
	if p.verdict == Infeasible {
		return append(into, p.ray...)
	}
	sums := p.vars[len(p.columns):]
	for row := range sums {
		if dual := sums[row].reduced; dual != 0 {
			into = append(into, Entry{int32(row), -dual * p.costScale * p.rowScale[row]})
		}
	}
	p.work += int64(len(sums))
	return into
}

// Tableau appends the multiples of the tight rows whose sum has a column of the basis once, and the others there not at all.
func (p *Program) Tableau(column int, into []Entry) []Entry {
	if p.stale && !p.refresh(func() bool { return true }) || p.vars[column].rank == outside {
		return into
	}
	const least = 1e-9
	p.row = slices.DeleteFunc(p.inverseRow(int32(column), p.row[:0]), func(e Entry) bool { return math.Abs(e.Value) <= least })
	return p.byRow(p.row, 1, into)
}

// byRow appends a multiple of a row of the inverse, as factors for the rows as they were given.
func (p *Program) byRow(inverseRow []Entry, factor float64, into []Entry) []Entry {
	for _, e := range inverseRow {
		row := p.rowAt[e.At]
		into = append(into, Entry{row, factor * e.Value * p.rowScale[row]})
	}
	return into
}
