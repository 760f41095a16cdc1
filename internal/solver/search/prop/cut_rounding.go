package prop

import (
	"cmp"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/cuts"
)

// largestCutCoef keeps cuts of use in floating point.
const largestCutCoef = 1 << 10

// findRoundings looks for covers, roundings of rows and of paths of them, and Gomory cuts. It must be at the root, whose bounds they rest on.
func (r *Relaxation) findRoundings(s *core.Solver) {
	const mostGomory, nearlyWhole = 20, 0.02
	isWeighted := func(t Summand) bool { return t.Coef > 1 || t.Coef < -1 }
	for i, row := range r.Rows[:r.ownRows] {
		s.Work += int64(1 + len(row.Summands)/4)
		if !r.program.Tight(i) || !slices.ContainsFunc(row.Summands, isWeighted) {
			continue
		}
		for _, sign := range [2]int64{1, -1} {
			if q := r.shifted(row.Summands, sign, max(sign*row.Lo, sign*row.Hi)); q.Efficacy() > -nearlyWhole {
				s.Work += int64(30 * len(q.Terms))
				r.considerShifted(s, q.Cover())
				r.considerShifted(s, q.BestRounding())
			}
		}
	}
	r.findPathRoundings(s)
	offHalf := func(j int) float64 { return math.Abs(r.program.Value(j) - math.Floor(r.program.Value(j)) - 0.5) }
	var fractional []int
	for j := range r.Columns {
		if offHalf(j) < 0.5-nearlyWhole {
			fractional = append(fractional, j)
		}
	}
	slices.SortStableFunc(fractional, func(a, b int) int { return cmp.Compare(offHalf(a), offHalf(b)) })
	for _, j := range fractional[:min(len(fractional), mostGomory)] {
		if s.Charge() {
			r.findGomory(s, j)
		}
	}
}

// shifted returns that a sum times sign is at most bound, with each column measured from its lower bound.
func (r *Relaxation) shifted(sum []Summand, sign, bound int64) cuts.Inequality {
	q := cuts.Inequality{Bound: bound, Terms: make([]cuts.Term, 0, len(sum))}
	for _, t := range sum {
		lo, hi := r.lo[t.Column], r.hi[t.Column]
		q.Bound -= sign * t.Coef * lo
		if lo < hi {
			q.Terms = append(q.Terms, cuts.Term{Coef: sign * t.Coef, Range: hi - lo, Value: r.program.Value(int(t.Column)) - float64(lo), Source: t.Column})
		}
	}
	return q
}

// unshifted undoes that. A negative source is the complement of a row's number, and stands for that row's sum.
func (r *Relaxation) unshifted(q cuts.Inequality) (sum []Summand, bound int64) {
	bound = q.Bound
	for _, t := range q.Terms {
		var row Row
		if t.Source < 0 {
			row = r.Rows[^t.Source]
		} else {
			row = Row{Summands: []Summand{{t.Source, 1}}, Lo: r.lo[t.Source], Hi: r.hi[t.Source]}
		}
		factor, origin := t.Coef, row.Lo
		if t.Flipped {
			factor, origin = -t.Coef, row.Hi
		}
		bound += factor * origin
		for _, part := range row.Summands {
			sum = append(sum, Summand{part.Column, factor * part.Coef})
		}
	}
	return r.merged(sum), bound
}

// merged is Merged, without sorting where the sum is long.
func (r *Relaxation) merged(sum []Summand) []Summand {
	if 16*len(sum) < len(r.coefs) {
		return Merged(sum)
	}
	clear(r.coefs)
	for _, t := range sum {
		r.coefs[t.Column] += t.Coef
	}
	return r.appendCoefs(sum[:0])
}

func (r *Relaxation) appendCoefs(sum []Summand) []Summand {
	for j, coef := range r.coefs {
		if coef != 0 {
			sum = append(sum, Summand{int32(j), coef})
		}
	}
	return sum
}

func (r *Relaxation) considerShifted(s *core.Solver, q cuts.Inequality) {
	const fewTerms = 100 // a cut may have so many, or a part of all columns
	q.Reduce(largestCutCoef)
	if q.Efficacy() > 0 && len(q.Terms) <= fewTerms+len(r.Columns)/4 {
		sum, bound := r.unshifted(q)
		r.consider(s, sum, bound)
	}
}

// findGomory rounds the row of the tableau for a column. Whole multiples of the rows stand in for it,
// so that the equation is exact whatever the simplex method's errors are.
func (r *Relaxation) findGomory(s *core.Solver, column int) {
	const divisor, room = 55440, 1 << 58 // most small denominators divide the first
	r.multipliers = r.program.Tableau(column, r.multipliers[:0])
	size := 1.0
	for _, m := range r.multipliers {
		size += (math.Abs(m.Value) + 1) * r.Rows[m.At].Size
	}
	finer := min(math.Floor(room/size/divisor), 1<<24)
	if !(finer >= 1) {
		return
	}
	var multiples []multiple
	clear(r.coefs)
	for _, m := range r.multipliers {
		factor := int64(math.Round(m.Value * finer * divisor))
		r.add(s, factor, r.Rows[m.At])
		multiples = append(multiples, multiple{m.At, factor})
	}
	s.Work += int64(len(r.coefs))
	q := r.equation(r.appendCoefs(nil), multiples)
	q.Orient()
	q.Divide(int64(finer))
	q.Round(divisor)
	r.considerWithRows(s, q)
}

// equation returns that a sum is those multiples of rows, with each row's sum as an integer of its own. It is met exactly.
func (r *Relaxation) equation(sum []Summand, multiples []multiple) cuts.Inequality {
	q := r.shifted(sum, 1, 0)
	for _, m := range multiples {
		row := r.Rows[m.row]
		q.Bound += m.factor * row.Lo
		if row.Lo < row.Hi {
			q.Terms = append(q.Terms, cuts.Term{Coef: -m.factor, Range: row.Hi - row.Lo, Value: r.valueOf(row.Summands) - float64(row.Lo), Source: ^m.row})
		}
	}
	return q
}

// considerWithRows is considerShifted for a cut in which the sums of rows are yet to be spelt out.
func (r *Relaxation) considerWithRows(s *core.Solver, q cuts.Inequality) {
	if q.Efficacy() <= 0 {
		return
	}
	sum, bound := r.unshifted(q)
	s.Work += int64(10*len(q.Terms) + 10*len(sum))
	q = r.shifted(sum, 1, bound)
	q.Orient()
	r.considerShifted(s, q)
}
