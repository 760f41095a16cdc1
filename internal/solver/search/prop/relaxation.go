package prop

import (
	"math"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/simplex"
)

// A Column is a number that may be a fraction in the linear relaxation: a variable, or 1 where a literal about it holds and else 0.
type Column struct {
	Var core.Var
	Is  core.Literal // True for the variable itself
}

// Bounds returns the least and the greatest that the column can still be.
func (c Column) Bounds(s *core.Solver) (lo, hi int64) {
	switch {
	case c.Is == core.True:
		return s.Min(c.Var.Plus()), s.Max(c.Var.Plus())
	case s.Holds(c.Is):
		return 1, 1
	case s.Fails(c.Is):
		return 0, 0
	}
	return 0, 1
}

// atLeast returns the literal that the column reaches a value, which for a literal must be 1.
func (c Column) atLeast(s *core.Solver, value int64) core.Literal {
	if c.Is == core.True {
		return s.AtLeast(c.Var.Plus(), value)
	}
	return c.Is
}

// A Summand is a multiple of a column.
type Summand struct {
	Column int32
	Coef   int64
}

// A Row says that a sum lies between two bounds.
type Row struct {
	Summands []Summand
	Lo, Hi   int64
	Size     float64 // more than its bounds and all its summands can come to, whatever their signs; at most LargestRow
}

func (row Row) approximate() simplex.Row {
	entries := make([]simplex.Entry, len(row.Summands))
	for k, t := range row.Summands {
		entries[k] = simplex.Entry{At: t.Column, Value: float64(t.Coef)}
	}
	return simplex.Row{Entries: entries, Lo: float64(row.Lo), Hi: float64(row.Hi)}
}

// LargestRow is the size beyond which floating point is of no use on a row.
const LargestRow = 1 << 40

// A LinearProgram is inequalities that every solution meets.
type LinearProgram struct {
	Columns  []Column
	Rows     []Row
	Circuits []CircuitSums
	// The objective's sum is at most its Hi plus Cost. Without one, all of it is zero.
	Objective Row
	Cost      core.Slot
}

// A Relaxation solves a linear program within the current bounds. The simplex method only suggests what multiples of
// the rows to add up. Their sum is worked out in integers and holds in any case, so rounding cannot lose a solution.
type Relaxation struct {
	LinearProgram
	Diving          bool  // Branch rounds what is nearest to its next value, which is the way to good solutions rather than to proofs
	WithoutRounding bool  // it makes no cuts but those of sub-tours
	Cuts            int64 // how many cutting planes it has added
	Findings        int64 // how often it has narrowed a domain or found a conflict

	plainBound, rootBound int64 // on Cost: from the ranges of the objective's columns alone, and the best proved at the root

	program  *simplex.Program
	lo, hi   []int64 // by column, as last solved for
	ceiling  int64   // on Cost, likewise
	verdict  simplex.Verdict
	enforced bool // all that follows from the last verdict has been concluded
	certificate
	pseudoCosts
	cutting
}

// AddRelaxation adds the bounds and contradictions that follow from the program over fractions.
func AddRelaxation(s *core.Solver, p LinearProgram) *Relaxation {
	n := len(p.Columns)
	rows, costs := make([]simplex.Row, len(p.Rows)), make([]float64, n)
	for i, row := range p.Rows {
		rows[i] = row.approximate()
		s.Work += int64(4 * len(row.Summands))
	}
	least := -p.Objective.Hi
	for _, t := range p.Objective.Summands {
		lo, hi := p.Columns[t.Column].Bounds(s)
		costs[t.Column], least = float64(t.Coef), least+min(t.Coef*lo, t.Coef*hi)
	}
	r := &Relaxation{LinearProgram: p, program: simplex.New(rows, costs), lo: make([]int64, n), hi: make([]int64, n), verdict: simplex.Unfinished}
	r.coefs, r.gains, r.ownRows = make([]int64, n), make([][2]mean, n), len(p.Rows)
	r.plainBound, r.rootBound = least, least
	id := s.Add(r, core.Costly, true)
	s.OnMax(id, p.Cost)
	for j, c := range p.Columns {
		if j == 0 || c.Var != p.Columns[j-1].Var {
			s.OnChange(id, c.Var)
		}
	}
	return r
}

// Tight reports whether the bound at the root has come most of the way to a cost.
func (r *Relaxation) Tight(cost int64) bool {
	const most = 0.6
	return float64(r.rootBound-r.plainBound) > most*max(float64(cost)-float64(r.plainBound), 1)
}

// CatchUp solves the program within the current bounds, which backtracking alone does not.
func (r *Relaxation) CatchUp(s *core.Solver) { r.solve(s) }

// Optimum returns a column's value and reduced cost, as last solved for.
func (r *Relaxation) Optimum(column int) (value, reduced float64) {
	return r.program.Value(column), r.program.Reduced(column)
}

// Full reports whether the program has grown too dense to be solved any further.
func (r *Relaxation) Full() bool { return r.program.Full() }

// Propagate solves the program, and narrows the columns by what it proves.
func (r *Relaxation) Propagate(s *core.Solver) bool {
	moved := r.solve(s)
	r.observe(s)
	if moved {
		r.cut(s)
	}
	if r.enforced {
		return true
	}
	events := s.Events()
	consistent := !r.addUp(s) || r.enforce(s)
	r.enforced = consistent
	if !consistent || s.Events() > events {
		r.Findings++
	}
	return consistent
}

// solve catches up with the bounds, and reports whether that took a new optimum.
func (r *Relaxation) solve(s *core.Solver) (moved bool) {
	due := r.verdict == simplex.Unfinished || r.ceiling != s.Max(r.Cost)
	for j, c := range r.Columns {
		if lo, hi := c.Bounds(s); lo != r.lo[j] || hi != r.hi[j] {
			value := r.program.Value(j)
			// The optimum stands as long as bounds only close in on it.
			due = due || r.verdict != simplex.Optimal || lo < r.lo[j] || hi > r.hi[j] || value < float64(lo) || value > float64(hi)
			r.lo[j], r.hi[j] = lo, hi
			r.program.SetBounds(j, float64(lo), float64(hi))
		}
	}
	s.Work += int64(len(r.Columns) / 2)
	if due {
		r.optimise(s)
	}
	return due
}

func (r *Relaxation) optimise(s *core.Solver) {
	r.ceiling, r.enforced = s.Max(r.Cost), false
	cutoff := math.Inf(1)
	if len(r.Objective.Summands) > 0 {
		cutoff = float64(r.ceiling + r.Objective.Hi)
		cutoff += 0.1 + 1e-5*math.Abs(cutoff)
	}
	r.verdict = r.program.Solve(cutoff, func(steps int64) bool {
		s.Work += steps / simplex.StepsPerUnit
		return s.Charge()
	})
}
