// Package simplex solves linear programs by the dual simplex method, again and again as their bounds change.
//
// It works in floating point, so nothing that it says is proof. What it hands back is a multiplier for
// each row, from which the caller can add up a valid inequality in exact numbers.
//
// Every column and row has two finite bounds, so any basis becomes dual feasible by moving the
// variables outside it to their cheaper ends. Only the kernel of the basis is inverted: the rows at
// a bound by the columns between theirs. Slack rows and idle columns therefore cost little.
package simplex

import (
	"math"
	"math/rand/v2"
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
	reduced       float64 // what a unit more of it costs; 0 in the basis
	weight        float64 // in the basis: the squared length of its row of the inverse
	place         int32   // in the kernel, or outside
}

const outside = -1

// Tolerances, for rows and costs that are scaled to at most 1.
const (
	primalTolerance = 1e-7
	dualTolerance   = 1e-9
	leastPivot      = 1e-7
)

// A Program is a linear program to minimise, with the basis at which it was last left.
type Program struct {
	rows, columns [][]Entry
	rowScale      []float64
	costs         []float64
	costScale     float64
	typicalCost   float64 // scaled
	random        *rand.Rand
	vars          []variable // the columns, then the rows
	work          int64

	kernel
	expression expression
	candidates []candidate
	shift      shift
	change     []float64 // scratch, by variable in the basis
	overlap    []float64 // the same
	verdict    Verdict
}

// New returns the program with these rows and costs by column. All columns start fixed at 0.
func New(rows []Row, costs []float64) *Program {
	n := len(costs)
	p := &Program{columns: make([][]Entry, n), vars: make([]variable, n, n+len(rows)), random: rand.New(rand.NewPCG(1, 2))}
	p.emptyKernel()
	p.resizeScratch()
	for _, row := range rows {
		p.AddRow(row)
	}
	p.setCosts(costs)
	p.startAfresh()
	return p
}

func (p *Program) setCosts(costs []float64) {
	var largest, sum float64
	for _, c := range costs {
		largest, sum = max(largest, math.Abs(c)), sum+math.Abs(c)
	}
	p.costs, p.costScale = make([]float64, len(costs)), max(largest, 1)
	p.typicalCost = max(sum/float64(max(len(costs), 1))/p.costScale, 0.1)
	for j, c := range costs {
		p.costs[j] = p.perturbed(c)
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
}

// Value returns where Solve left a column.
func (p *Program) Value(column int) float64 { return p.vars[column].value }

// Reduced returns what a unit more of a column would cost.
func (p *Program) Reduced(column int) float64 { return p.vars[column].reduced * p.costScale }

// Objective returns the cost at which Solve stopped: about the optimum, or else a lower bound on it.
func (p *Program) Objective() (sum float64) {
	for j, c := range p.costs {
		sum += c * p.vars[j].value
	}
	p.work += int64(len(p.costs))
	return sum * p.costScale
}

// Multipliers appends the evidence for the last verdict: a factor for some rows, positive for the upper bound and negative
// for the lower. If Infeasible, their sum cannot hold within the columns' bounds. Otherwise the costs are to be added to it.
func (p *Program) Multipliers(into []Entry) []Entry {
	n := int32(len(p.columns))
	add := func(row int32, factor float64) {
		if factor != 0 {
			into = append(into, Entry{row, factor * p.rowScale[row]})
		}
	}
	e := &p.expression
	for q, row := range p.tight {
		if p.verdict == Infeasible {
			add(row, e.direction*e.byTight[q])
		} else {
			add(row, -p.vars[n+row].reduced*p.costScale)
		}
	}
	if p.verdict == Infeasible && e.of >= n {
		add(e.of-n, -e.direction)
	}
	return into
}

// basic reports whether a variable is in the basis, as the columns of the kernel and the rows outside it are.
func (p *Program) basic(v int32) bool {
	return (p.vars[v].place == outside) == (int(v) >= len(p.columns))
}
