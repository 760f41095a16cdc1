package simplex

import (
	"math"
	"slices"
)

// A kernel is as many rows at a bound as columns in the basis, with the inverse of their square of coefficients.
type kernel struct {
	tight   []int32     // rows
	loose   []int32     // columns
	inverse [][]float64 // by loose column, what it gains for a unit more of each tight row
	spare   [][]float64 // rows of the inverse to use again
	updates int         // since the inverse was last worked out anew
}

// An expression gives a variable of the basis in terms of those outside it.
type expression struct {
	of        int32
	direction float64   // 1 if it has to rise, -1 if it has to fall
	byTight   []float64 // the factors of the tight rows, by place
	factors   []float64 // by variable
	terms     []int32   // the variables whose factors may not be 0
	listed    []bool    // by variable: it is among the terms
}

// A shift gathers moves of variables outside the basis, as what they do to each row.
type shift struct {
	rows []float64
	due  []Entry // what the loose columns have to make up for, by place of the tight row
}

// negligible is the size below which a number is taken for rounding error.
const negligible = 1e-12

// express writes the variable v of the basis in terms of the tight rows.
func (p *Program) express(v int32) {
	e, n := &p.expression, int32(len(p.columns))
	e.of = v
	if v < n {
		e.byTight = append(e.byTight[:0], p.inverse[p.vars[v].place]...)
		return
	}
	e.byTight = slices.Grow(e.byTight[:0], len(p.tight))[:len(p.tight)]
	clear(e.byTight)
	for _, entry := range p.rows[v-n] {
		if place := p.vars[entry.At].place; place != outside {
			p.addTo(e.byTight, entry.Value, p.inverse[place])
		}
	}
}

func (p *Program) clearExpression() {
	e := &p.expression
	for _, v := range e.terms {
		e.factors[v], e.listed[v] = 0, false
	}
	e.terms = e.terms[:0]
}

// expand completes the expression with the factors of the columns.
func (p *Program) expand() {
	e, n := &p.expression, int32(len(p.columns))
	p.clearExpression()
	add := func(factor float64, row []Entry) {
		p.work += int64(2 * len(row))
		for _, entry := range row {
			e.factors[entry.At] += factor * entry.Value
			if !e.listed[entry.At] {
				e.listed[entry.At], e.terms = true, append(e.terms, entry.At)
			}
		}
	}
	if e.of >= n {
		add(1, p.rows[e.of-n])
	}
	for q, row := range p.tight {
		if factor := e.byTight[q]; math.Abs(factor) > negligible {
			add(-factor, p.rows[row])
			e.factors[n+row], e.terms = factor, append(e.terms, n+row)
		}
	}
}

// push adds to the shift that the variable v, outside the basis, moves by so much.
func (p *Program) push(v int32, by float64) {
	if n := int32(len(p.columns)); v >= n {
		p.shift.rows[v-n] -= by
		return
	}
	p.work += int64(len(p.columns[v]))
	for _, entry := range p.columns[v] {
		p.shift.rows[entry.At] += by * entry.Value
	}
}

// respond works out how far the shift moves each variable of the basis, and clears it.
func (p *Program) respond(moves []float64) {
	s, rows := &p.shift, moves[len(p.columns):]
	s.due = s.due[:0]
	for q, row := range p.tight {
		if math.Abs(s.rows[row]) > negligible {
			s.due = append(s.due, Entry{int32(q), -s.rows[row]})
		}
	}
	copy(rows, s.rows)
	clear(s.rows)
	p.work += int64(len(rows)/4 + len(p.loose)*(2+len(s.due)))
	for place, column := range p.loose {
		gains, move := p.inverse[place], 0.0
		for _, due := range s.due {
			move += gains[due.At] * due.Value
		}
		moves[column] = 0
		if math.Abs(move) > negligible {
			moves[column] = move
			p.work += int64(len(p.columns[column]))
			for _, entry := range p.columns[column] {
				rows[entry.At] += move * entry.Value
			}
		}
	}
}

// exchange brings a variable into the basis for the expressed one. The change must be the response to a unit of it.
func (p *Program) exchange(entering int32) {
	e, n := &p.expression, int32(len(p.columns))
	pivot := p.change[e.of]
	for place, column := range p.loose {
		if move := p.change[column]; move != 0 {
			p.addTo(p.inverse[place], -move/pivot, e.byTight)
		}
	}
	if entering < n {
		p.change[entering] = 1
		p.vars[entering].place, p.loose, p.inverse = int32(len(p.loose)), append(p.loose, entering), append(p.inverse, p.blankRow())
		p.addTo(p.inverse[len(p.inverse)-1], -1/pivot, e.byTight)
	}
	if e.of >= n {
		p.vars[e.of].place, p.tight = int32(len(p.tight)), append(p.tight, e.of-n)
		for place, column := range p.loose {
			p.inverse[place] = append(p.inverse[place], p.change[column]/pivot)
		}
	} else {
		place := p.vars[e.of].place
		p.spare, p.vars[p.loose[len(p.loose)-1]].place = append(p.spare, p.inverse[place]), place
		p.loose, p.inverse, p.vars[e.of].place = without(p.loose, place), without(p.inverse, place), outside
	}
	if entering >= n {
		place := p.vars[entering].place
		p.vars[n+p.tight[len(p.tight)-1]].place = place
		p.tight, p.vars[entering].place = without(p.tight, place), outside
		for i, gains := range p.inverse {
			p.inverse[i] = without(gains, place)
		}
	}
	p.work += int64(4 * len(p.loose))
	p.updates++
}

// without puts the last item in another's place.
func without[T any](items []T, place int32) []T {
	last := len(items) - 1
	items[place] = items[last]
	return items[:last]
}

func (p *Program) blankRow() (row []float64) {
	if last := len(p.spare) - 1; last >= 0 {
		row, p.spare = p.spare[last][:0], p.spare[:last]
	}
	row = slices.Grow(row, len(p.tight)+1)[:len(p.tight)]
	clear(row)
	return row
}

func (p *Program) addTo(sum []float64, factor float64, terms []float64) {
	p.work += int64(4 + len(terms)/2)
	sum = sum[:len(terms)]
	for i, term := range terms {
		sum[i] += factor * term
	}
}

// emptyKernel makes the basis that of all the rows.
func (p *Program) emptyKernel() {
	for v := range p.vars {
		p.vars[v].place = outside
	}
	p.spare = append(p.spare, p.inverse...)
	p.tight, p.loose, p.inverse = p.tight[:0], p.loose[:0], p.inverse[:0]
}

// reinvert works the inverse out anew, to be rid of rounding errors. Columns that have come to depend on others are left out.
func (p *Program) reinvert(spend func() bool) {
	n, tight, loose := int32(len(p.columns)), slices.Clone(p.tight), slices.Clone(p.loose)
	p.emptyKernel()
	for _, column := range loose {
		p.push(column, 1)
		p.respond(p.change)
		best := 0
		for i, row := range tight {
			if math.Abs(p.change[n+row]) > math.Abs(p.change[n+tight[best]]) {
				best = i
			}
		}
		if math.Abs(p.change[n+tight[best]]) > leastPivot && spend() {
			p.express(n + tight[best])
			p.exchange(column)
			tight = without(tight, int32(best))
		}
	}
	p.updates = 0
}
