package simplex

// A basis is as many variables as there are rows, which the others determine. A row's sum has the column -1 in that row.
type basis struct {
	factors
	basic         []int32 // by rank, retired ones too
	rankOf, rowAt []int32 // the order in which the rows were eliminated
	stale         bool    // the factors and the ranks are out of date; ranks then only tell what is in the basis
	full          bool

	factorWork, solveWork int64 // what the factors took, and the steps since
	kernel                elimination
	lowerColumn           []Entry
	upperColumn           []Entry
}

// mostEntries bounds the memory of the factors.
const mostEntries = 1 << 21

// Full reports whether the factors of the basis have outgrown their room, after which Solve takes no more steps.
func (p *Program) Full() bool { return p.full }

// worn reports whether the updates have slowed the factors so much that new ones would pay.
func (p *Program) worn() bool {
	const fewestUpdates, payback = 30, 3
	updates := len(p.updates)
	return updates >= mostUpdates || updates >= fewestUpdates && p.solveWork > payback*p.factorWork || updates > 0 && len(p.entries) > 2*mostEntries
}

// refresh works out the factors, and all that follows from them, anew. It reports false if it was stopped or has no room.
func (p *Program) refresh(pay func() bool) bool {
	start := p.work
	p.stale = p.full || !p.factorise(pay)
	if p.stale {
		return false
	}
	p.recompute()
	p.factorWork, p.solveWork = p.work-start, 0
	return true
}

// factorise ranks the sums of rows first, which needs no arithmetic. A column that has come to depend on others gives way to a sum.
func (p *Program) factorise(pay func() bool) bool {
	const poll = 1 << 18 // work between payments
	n, g := len(p.columns), &p.kernel
	p.reset(len(p.rows))
	p.basic, p.rowAt, p.rankOf = p.basic[:0], p.rowAt[:0], resized(p.rankOf, len(p.rows))
	g.reset(len(p.rows), n)
	for row := range p.rows {
		if p.Tight(row) {
			g.inRow[row] = 0
		} else {
			p.addPivot(int32(n+row), Entry{int32(row), -1}, nil, nil)
		}
	}
	for column, entries := range p.columns {
		if p.vars[column].rank != outside {
			g.addColumn(int32(column), entries)
		}
	}
	for row := range p.rows {
		g.noteIfSingleton(int32(row))
	}
	for {
		column, pivot, found := g.choosePivot()
		if !found {
			break
		}
		p.lowerColumn, p.upperColumn = g.eliminate(column, pivot, p.lowerColumn[:0], p.upperColumn[:0])
		for _, e := range p.columns[column] {
			if !p.Tight(int(e.At)) {
				p.upperColumn = append(p.upperColumn, e)
			}
		}
		p.addPivot(column, pivot, p.lowerColumn, p.upperColumn)
		p.full = len(p.entries) > mostEntries
		p.work, g.work = p.work+g.work, 0
		if p.full || p.work > p.paid+poll && !pay() {
			return false
		}
	}
	for row := range p.rows {
		if g.inRow[row] != done {
			p.addPivot(int32(n+row), Entry{int32(row), -1}, nil, nil)
			p.vars[n+row].weight = unknownWeight
		}
	}
	for v := range p.vars {
		p.vars[v].rank = outside
	}
	for rank, v := range p.basic {
		p.vars[v].rank = int32(rank)
	}
	p.complete(&p.lower, p.rankOf, g.inRow)
	p.complete(&p.upper, p.rankOf, g.inRow)
	p.work += g.work + int64(4*len(p.vars))
	g.work = 0
	return true
}

func (p *Program) addPivot(v int32, pivot Entry, lower, upper []Entry) {
	p.rankOf[pivot.At] = int32(len(p.basic))
	p.basic, p.rowAt = append(p.basic, v), append(p.rowAt, pivot.At)
	p.lower.addColumn(p.keep(lower), 1)
	p.upper.addColumn(p.keep(upper), pivot.Value)
	p.work += int64(20 + 4*len(upper))
}

// push adds a multiple of a variable's column to what is to be solved for.
func (p *Program) push(v int32, factor float64) {
	if n := int32(len(p.columns)); v >= n {
		p.x.add(p.rankOf[v-n], -factor)
		return
	}
	p.work += int64(3 * len(p.columns[v]))
	for _, e := range p.columns[v] {
		p.x.add(p.rankOf[e.At], factor*e.Value)
	}
}

// inverseRow appends a variable's row of the inverse of the basis, by the ranks of the rows.
func (p *Program) inverseRow(v int32, into []Entry) []Entry {
	p.x.add(p.vars[v].rank, 1)
	p.solveTransposed(true)
	return p.x.drain(into)
}

func squaredLength(entries []Entry) (sum float64) {
	for _, e := range entries {
		sum += e.Value * e.Value
	}
	return sum
}

// recompute works out the reduced costs, the values and any unknown weights from the factors.
func (p *Program) recompute() {
	n := int32(len(p.columns))
	for rank, v := range p.basic {
		if cost := p.vars[v].cost; cost != 0 {
			p.x.add(int32(rank), cost)
		}
	}
	p.solveTransposed(false)
	for i := range p.vars {
		p.vars[i].reduced = p.vars[i].cost
	}
	p.row = p.x.drain(p.row[:0])
	for _, dual := range p.row {
		row := p.rowAt[dual.At]
		p.vars[n+row].reduced = dual.Value
		p.work += int64(2 * len(p.rows[row]))
		for _, e := range p.rows[row] {
			p.vars[e.At].reduced -= dual.Value * e.Value
		}
	}
	for _, i := range p.basic {
		v := &p.vars[i]
		if v.weight == unknownWeight {
			p.row = p.inverseRow(i, p.row[:0])
			v.weight = max(squaredLength(p.row), leastWeight)
		}
		v.value, v.reduced = 0, 0
	}
	p.objective, p.suspects, p.changed = 0, resized(p.suspects[:0], len(p.vars)/64+1), p.changed[:0]
	for i := range int32(len(p.vars)) {
		if v := &p.vars[i]; v.rank == outside {
			bound := v.cheaperBound()
			v.value = 0
			p.move(i, bound)
		} else {
			p.suspects.mark(i)
		}
	}
	p.work += int64(8 * len(p.vars))
	p.followMoves()
}
