package presolve

import (
	"maps"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A row is a constant plus multiples of unknowns. The first unknowns are the problem's variables.
type row struct {
	coefs    map[int]int64 // none is 0
	constant int64
}

// A lattice is the integer solutions of linear equations, whatever the domains. Each equation is solved for an unknown
// with the coefficient 1, and Euclid's algorithm changes the unknowns until there is one, as in the Omega test.
type lattice struct {
	meter    *work.Meter
	solved   map[int]*row // what an unknown equals, in terms of unknowns that were free at the time
	unknowns int
	lost     bool // to an overflow or to the meter, so that nothing more may be concluded
}

// solveEquations finds the equations that no integers satisfy together, and the remainders that they leave a variable.
func (d *draft) solveEquations(m *work.Meter) {
	l := &lattice{meter: m, solved: map[int]*row{}, unknowns: len(d.Vars)}
	var form ground.Linear
	var impose func(e *ground.Expr)
	impose = func(e *ground.Expr) {
		if e.Op == ground.OpAnd {
			for _, arg := range e.Args {
				impose(arg)
			}
		} else if e.Op == ground.OpEq && !d.failed && l.spend(int(e.Size)) && form.SetDifference(e.Args[0], e.Args[1]) {
			r := l.rowOf(form)
			d.failed = r != nil && !l.impose(r) && !l.lost
		}
	}
	for _, c := range d.Constraints {
		if (c.Expr.Op == ground.OpEq || c.Expr.Op == ground.OpAnd) && !l.lost && d.finite(c.Scope) {
			impose(c.Expr)
		}
	}
	for _, v := range slices.Sorted(maps.Keys(l.solved)) {
		if v >= len(d.Vars) {
			break
		}
		l.expand(l.solved[v])
		if l.lost {
			return
		}
		d.restrict(ground.VarID(v), congruent(d.Hull(ground.VarID(v)), l.solved[v].constant, l.solved[v].divisor()))
	}
}

func (l *lattice) spend(cells int) bool {
	const workPerCell = 4
	l.lost = l.lost || !l.meter.Spend(workPerCell*int64(cells))
	return !l.lost
}

// rowOf takes whatever is not linear for an unknown of its own. It returns nil if such a one can make up any difference.
func (l *lattice) rowOf(form ground.Linear) *row {
	r := &row{coefs: map[int]int64{}, constant: form.Offset}
	for _, t := range form.Terms {
		if t.Atom.Op == ground.OpVar {
			r.coefs[int(t.Atom.Val)] = t.Coef
			continue
		}
		switch coef := l.addProduct(0, t.Coef, t.Atom.Divisor()); coef {
		case 1, -1:
			return nil
		case 0:
		default:
			r.coefs[l.fresh()] = coef
		}
	}
	return r
}

func (l *lattice) fresh() int {
	l.unknowns++
	return l.unknowns - 1
}

func (l *lattice) addProduct(sum, a, b int64) int64 {
	product, fits := checked.Mul(a, b)
	sum, sumFits := checked.Add(sum, product)
	if !fits || !sumFits || sum == math.MinInt64 {
		l.lost = true
		return 0
	}
	return sum
}

// expand rewrites a row in terms of the unknowns that are still free.
func (l *lattice) expand(r *row) {
	for _, u := range slices.Sorted(maps.Keys(r.coefs)) {
		equal := l.solved[u]
		if !l.spend(2) || equal == nil {
			continue
		}
		l.expand(equal)
		l.spend(len(equal.coefs))
		factor := r.coefs[u]
		delete(r.coefs, u)
		r.constant = l.addProduct(r.constant, factor, equal.constant)
		for other, coef := range equal.coefs {
			r.coefs[other] = l.addProduct(r.coefs[other], factor, coef)
			if r.coefs[other] == 0 {
				delete(r.coefs, other)
			}
		}
	}
}

func (r *row) divisor() (divisor int64) {
	for _, coef := range r.coefs {
		divisor = checked.GCD(divisor, coef)
	}
	return divisor
}

// pivot returns the last unknown among those with the smallest coefficient.
func (r *row) pivot() (pivot int) {
	least := uint64(math.MaxUint64)
	for u, coef := range r.coefs {
		if size := checked.Magnitude(coef); size < least || size == least && u > pivot {
			least, pivot = size, u
		}
	}
	return pivot
}

// impose adds that a row is 0, and reports false if it cannot be.
func (l *lattice) impose(r *row) bool {
	for l.expand(r); !l.lost; l.expand(r) {
		divisor := r.divisor()
		if divisor == 0 {
			return r.constant == 0
		}
		if r.constant%divisor != 0 {
			return false
		}
		// With the pivot as a new unknown less the quotients, the other coefficients become their remainders.
		pivot := r.pivot()
		by := r.coefs[pivot]
		equal := &row{coefs: map[int]int64{}, constant: -(r.constant / by)}
		for u, coef := range r.coefs {
			if u != pivot && coef/by != 0 {
				equal.coefs[u] = -(coef / by)
			}
		}
		l.solved[pivot] = equal
		if by == divisor || by == -divisor {
			break
		}
		equal.coefs[l.fresh()] = 1
	}
	return true
}

// congruent returns values that include all those within an interval that differ from value by a multiple of step.
func congruent(within ground.Interval, value, step int64) ground.Domain {
	const mostListed, largest = 64, 1 << 61
	switch {
	case step == 0:
		return ground.Between(value, value)
	case step == 1 || max(step, value, -value, within.Hi, -within.Lo) > largest:
		return ground.Domain{within}
	}
	first, last := checked.CeilDiv(within.Lo-value, step), checked.FloorDiv(within.Hi-value, step)
	if last-first >= mostListed {
		return ground.Between(value+first*step, value+last*step)
	}
	var values []int64
	for k := first; k <= last; k++ {
		values = append(values, value+k*step)
	}
	return ground.DomainOf(values...)
}
