package relation

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Matrix returns the pairs of labels of x and y at which e holds, with a row for each label of x.
// No other variable may stand in e.
func (t *Tabulator) Matrix(m *work.Meter, e *ground.Expr, x, y ground.VarID, xValues, yValues *Values) (r *Matrix, err error) {
	scope, domains := []ground.VarID{x, y}, []*Values{xValues, yValues}
	if isPairTable(e) && len(e.Table.Cells) <= smallTable && xValues.size*yValues.size <= smallMatrix {
		use := tableUse{e.Table, xValues, yValues, e.Args[0].Var() == x}
		slot := t.slotOf(e.Table)
		if slot.tableUse != use {
			if r, err = t.newMatrix(m, e, scope, domains); err != nil {
				return nil, err
			}
			*slot = recentMatrix{use, r}
		}
		return slot.matrix, nil
	}
	key := t.shape(e, scope, domains)
	m.Spend(int64(len(key)))
	r = t.matrices[string(key)]
	if r != nil {
		return r, m.Err()
	}
	if r, err = t.newMatrix(m, e, scope, domains); err == nil {
		t.matrices[string(key)] = r
	}
	return r, err
}

// Data often gives each constraint a small table of its own, and to look one up by shape costs more than
// to read it. So those are shared through a few slots instead, where a table stays until another takes its place.
const smallTable, smallMatrix, recentSlots = 512, 64 * 64, 1024

type tableUse struct {
	table    *ground.Table
	x, y     *Values
	straight bool // the first column is x
}

type recentMatrix struct {
	tableUse
	matrix *Matrix
}

func (t *Tabulator) slotOf(table *ground.Table) *recentMatrix {
	const samples, multiplier = 8, 0x9e3779b97f4a7c15
	t.smallTables++
	if t.smallTables > len(t.recent) && len(t.recent) < recentSlots {
		t.recent = make([]recentMatrix, 4*max(len(t.recent), 4))
	}
	hash := uint64(len(table.Cells))
	for i := 0; i < len(table.Cells); i += len(table.Cells)/samples | 1 {
		hash = (hash + uint64(table.Cells[i])) * multiplier
	}
	return &t.recent[int(hash>>40)&(len(t.recent)-1)]
}

// isPairTable reports whether e is a table test on two different variables.
func isPairTable(e *ground.Expr) bool {
	return e.Op == ground.OpInTable && len(e.Args) == 2 &&
		e.Args[0].Op == ground.OpVar && e.Args[1].Op == ground.OpVar && e.Args[0].Val != e.Args[1].Val
}

func (t *Tabulator) newMatrix(m *work.Meter, e *ground.Expr, scope []ground.VarID, domains []*Values) (*Matrix, error) {
	rows, cols := domains[0].size, domains[1].size
	if err := t.ledger.Take(MatrixBytes(rows, cols)); err != nil {
		return nil, err
	}
	r := t.matrixSlab.New()
	r.Rows, r.Cols, r.Stride, r.Words = rows, cols, Words(cols), t.wordSlab.Make(rows*Words(cols))
	if m.Spend(int64(10+len(r.Words)/4)) && len(r.Words) > 0 {
		t.fill(m, r, e, scope, domains)
	}
	if m.Err() != nil {
		return nil, m.Err()
	}
	return r, nil
}

func (t *Tabulator) fill(m *work.Meter, r *Matrix, e *ground.Expr, scope []ground.VarID, domains []*Values) {
	switch table, negated := plainTable(e); {
	case table != nil:
		r.listRows(m, table, scope, domains)
		if negated {
			r.complement()
		}
	case e.Op == ground.OpAnd && slices.ContainsFunc(e.Args, IsTable):
		r.complement()
		part := emptyMatrix(r.Rows, r.Cols)
		for _, arg := range e.Args {
			clear(part.Words)
			t.fill(m, part, arg, scope, domains)
			r.Words.SetIntersection(r.Words, part.Words)
			m.Spend(int64(len(r.Words) / 4))
		}
	default:
		t.evaluatePairs(m, r, e, scope, domains)
	}
}

func (r *Matrix) complement() {
	for i := range r.Words {
		r.Words[i] = ^r.Words[i]
	}
	for label := range int32(r.Rows) {
		r.Row(label).trim(r.Cols)
	}
}

func (r *Matrix) listRows(m *work.Meter, e *ground.Expr, scope []ground.VarID, domains []*Values) {
	if r.listPairs(m, e, scope, domains) {
		return
	}
	EachRow(m, e, scope, domains, func(labels []int32) {
		first, last := labels[0], labels[0]
		if first == AnyLabel {
			first, last = 0, int32(r.Rows-1)
		}
		for row := first; row <= last; row++ {
			if labels[1] == AnyLabel {
				r.Row(row).Fill(r.Cols)
			} else {
				r.Row(row).Add(labels[1])
			}
		}
		m.Spend(int64(last - first))
	})
}

// listPairs is the quick way through a table of two variables. It gives up at the first wildcard.
func (r *Matrix) listPairs(m *work.Meter, e *ground.Expr, scope []ground.VarID, domains []*Values) bool {
	if !isPairTable(e) {
		return false
	}
	swap := slices.Index(scope, e.Args[0].Var())
	cells, xValues, yValues := e.Table.Cells, domains[0], domains[1]
	words, stride := r.Words, uint64(r.Stride)
	xLeast, yLeast, xRun, yRun := xValues.least, yValues.least, xValues.run(), yValues.run()
	for i := swap; i < len(cells); i += 2 {
		x, y := cells[i], cells[i^1]
		if row, col := uint64(x-xLeast), uint64(y-yLeast); row < xRun && col < yRun {
			words[row*stride+col>>6] |= 1 << (col & 63)
		} else if row, col := xValues.Label(x), yValues.Label(y); row|col >= 0 {
			r.Row(row).Add(col)
		} else if x == ground.Any || y == ground.Any {
			return false
		}
	}
	m.Spend(int64(len(cells) / 6))
	return true
}

func (t *Tabulator) evaluatePairs(m *work.Meter, r *Matrix, e *ground.Expr, scope []ground.VarID, domains []*Values) {
	values, cost := t.scratch(scope), EvalWork(e)+lookupWork(e)
	slope, steady := slopeOf(e)
	diagonal := steady && slope == 0 && domains[0].list == nil && domains[1].list == nil
	for label := range int32(r.Rows) {
		row, cols := r.Row(label), int32(r.Cols)
		if diagonal && label > 0 {
			// Only the difference matters, so a row is the one above, moved along by one.
			var carry uint64
			for i, word := range r.Row(label - 1) {
				row[i], carry = word<<1|carry, word>>63
			}
			row.trim(r.Cols)
			m.Spend(int64(r.Stride / 8))
			cols = 1
		}
		values[scope[0]] = domains[0].At(label)
		for col := range cols {
			values[scope[1]] = domains[1].At(col)
			if e.Holds(values) {
				row.Add(col)
			}
			if !m.Spend(cost) {
				return
			}
		}
	}
}

// slopeOf returns how much e grows when every variable grows by one, if that is the same everywhere.
func slopeOf(e *ground.Expr) (slope int64, steady bool) {
	const steepest = 1 << 20
	switch {
	case e.Op == ground.OpVar:
		return 1, true
	case e.Op == ground.OpConst || e.ConstantList():
		return 0, true
	}
	var first, sum int64
	equal := true
	for i, arg := range e.Args {
		slope, steady = slopeOf(arg)
		if !steady || slope > steepest || slope < -steepest {
			return 0, false
		}
		if i == 0 {
			first = slope
		}
		sum, equal = sum+slope, equal && slope == first
	}
	switch e.Op {
	case ground.OpSum:
		return sum, true
	case ground.OpScale:
		return first * e.Val, -steepest <= e.Val && e.Val <= steepest
	case ground.OpMin, ground.OpMax:
		return first, equal
	case ground.OpEq, ground.OpNe, ground.OpLt, ground.OpLe, ground.OpAllDifferent:
		return 0, equal
	default:
		return 0, equal && first == 0
	}
}
