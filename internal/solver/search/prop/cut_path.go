package prop

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// An amount is a column of wide range, such as a stock or a flow. Where it lies between its bounds it spoils the rounding
// of its rows, so tight rows are added up along a path until it cancels out (Marchand and Wolsey).

// A multiple is a row times a whole number.
type multiple struct {
	row    int32
	factor int64
}

// A rowPath is a sum of multiples of rows.
type rowPath struct {
	*Relaxation
	tightAt   [][]int32 // by amount that is off its bounds, the tight rows that have it, shortest first
	multiples []multiple
	sum       []Summand
	size      float64
}

// leeway returns how far an amount is from its nearer bound, and 0 for any other column.
func (r *Relaxation) leeway(column int32) float64 {
	const leastRange, least = 4, 0.01
	value := r.program.Value(int(column))
	if distance := min(value-float64(r.lo[column]), float64(r.hi[column])-value); r.hi[column]-r.lo[column] >= leastRange && distance > least {
		return distance
	}
	return 0
}

// findPathRoundings rounds the sums of rows along a path from each tight row.
func (r *Relaxation) findPathRoundings(s *core.Solver) {
	const longestRow, longestPath, tolerance = 200, 6, 1e-6
	p := rowPath{Relaxation: r, tightAt: make([][]int32, len(r.Columns))}
	isLoose := func(t Summand) bool { return r.leeway(t.Column) > 0 }
	var tight []int32
	for i, row := range r.Rows[:r.ownRows] {
		s.Work += int64(1 + len(row.Summands)/2)
		if len(row.Summands) > longestRow || !slices.ContainsFunc(row.Summands, isLoose) {
			continue
		}
		if value := r.valueOf(row.Summands); min(value-float64(row.Lo), float64(row.Hi)-value) < tolerance {
			tight = append(tight, int32(i))
		}
	}
	slices.SortStableFunc(tight, func(a, b int32) int { return len(r.Rows[a].Summands) - len(r.Rows[b].Summands) })
	for _, i := range tight {
		for _, t := range r.Rows[i].Summands {
			if isLoose(t) {
				p.tightAt[t.Column] = append(p.tightAt[t.Column], i)
			}
		}
	}
	for _, first := range tight {
		p.multiples, p.sum, p.size = p.multiples[:0], p.sum[:0], 0
		next, found := multiple{first, 1}, !p.isSwitch(first)
		for length := 0; found && length < longestPath && s.Charge(); length++ {
			p.extend(s, next)
			for t, ok := p.nextRow(true); ok; t, ok = p.nextRow(true) {
				p.extend(s, t)
			}
			p.round(s)
			next, found = p.nextRow(false)
		}
	}
}

// isSwitch reports whether a row bounds an amount by a multiple of a small number, as in "nothing is made unless the line is open".
func (p *rowPath) isSwitch(row int32) bool {
	sum := p.Rows[row].Summands
	return len(sum) == 2 && (p.leeway(sum[0].Column) == 0 || p.leeway(sum[1].Column) == 0)
}

// nextRow returns the multiple of a new row that cancels the amount that is furthest off its bounds.
func (p *rowPath) nextRow(onlySwitches bool) (next multiple, found bool) {
	furthest := 0.0
	for _, t := range p.sum {
		if len(p.tightAt[t.Column]) == 0 || p.leeway(t.Column) <= furthest {
			continue
		}
		for _, i := range p.tightAt[t.Column] {
			row := &p.Rows[i]
			if onlySwitches && !p.isSwitch(i) {
				continue
			}
			coef := row.Summands[slices.IndexFunc(row.Summands, func(u Summand) bool { return u.Column == t.Column })].Coef
			fits := p.size+math.Abs(float64(t.Coef/coef))*row.Size <= LargestRow
			if fits && t.Coef%coef == 0 && !slices.ContainsFunc(p.multiples, func(m multiple) bool { return m.row == i }) {
				next, furthest = multiple{i, -t.Coef / coef}, p.leeway(t.Column)
				break
			}
		}
	}
	return next, furthest > 0
}

func (p *rowPath) extend(s *core.Solver, m multiple) {
	row := &p.Rows[m.row]
	for _, t := range row.Summands {
		p.sum = append(p.sum, Summand{t.Column, m.factor * t.Coef})
	}
	p.multiples, p.sum, p.size = append(p.multiples, m), Merged(p.sum), p.size+math.Abs(float64(m.factor))*row.Size
	s.Work += int64(10 + 6*len(p.sum))
}

// round tries the sum as an upper and as a lower bound.
func (p *rowPath) round(s *core.Solver) {
	q := p.equation(p.sum, p.multiples)
	for range 2 {
		s.Work += int64(10 * len(q.Terms))
		p.considerWithRows(s, q.BestRounding())
		q.Negate()
	}
}
