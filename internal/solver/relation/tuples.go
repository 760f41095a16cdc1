package relation

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Tuples is a relation as a list of rows of labels, in any order and perhaps with repeats.
// Those from a Tabulator are shared, and must not be changed.
type Tuples struct {
	Arity int
	Cells []int32 // row after row
}

// Len returns the number of rows.
func (r *Tuples) Len() int { return len(r.Cells) / r.Arity }

// Row returns row i, counted from 0.
func (r *Tuples) Row(i int) []int32 { return r.Cells[i*r.Arity : (i+1)*r.Arity] }

// plainTable returns the table test that e is or negates, if its arguments are variables and constants.
func plainTable(e *ground.Expr) (table *ground.Expr, negated bool) {
	negated = e.Op == ground.OpNot
	if negated {
		e = e.Args[0]
	}
	if !IsTable(e) {
		return nil, false
	}
	return e, negated
}

// IsTable reports whether e is a table test whose arguments are variables and constants.
func IsTable(e *ground.Expr) bool {
	return e.Op == ground.OpInTable &&
		!slices.ContainsFunc(e.Args, func(arg *ground.Expr) bool { return arg.Op != ground.OpVar && arg.Op != ground.OpConst })
}

// AnyLabel is what EachRow gives for a variable that a row leaves free.
const AnyLabel int32 = -1

// EachRow visits the rows of e, for which IsTable holds, that some labelling of the scope matches.
// The labels are in the order of the scope, and valid during the call. It returns early if the meter stops.
func EachRow(m *work.Meter, e *ground.Expr, scope []ground.VarID, domains []*Values, visit func(labels []int32)) {
	places := make([]int, len(e.Args))
	for column, arg := range e.Args {
		places[column] = -1
		if arg.Op == ground.OpVar {
			places[column] = slices.Index(scope, arg.Var())
		}
	}
	labels := make([]int32, len(scope))
rows:
	for cells := e.Table.Cells; len(cells) > 0 && m.Spend(int64(1+len(places)/2)); cells = cells[len(places):] {
		for i := range labels {
			labels[i] = AnyLabel
		}
		for column, place := range places {
			switch cell := cells[column]; {
			case cell == ground.Any:
			case place < 0:
				if cell != e.Args[column].Val {
					continue rows
				}
			default:
				label := domains[place].Label(cell)
				if label < 0 || labels[place] != AnyLabel && labels[place] != label {
					continue rows
				}
				labels[place] = label
			}
		}
		visit(labels)
	}
}

// SpeltOut returns at most how many tuples the table test e stands for once its wildcards are filled in,
// where size gives the number of values of a variable. IsTable must hold for e.
func SpeltOut(e *ground.Expr, size func(ground.VarID) float64) float64 {
	if !e.Table.HasAny() {
		return float64(e.Table.Len())
	}
	total := 0.0
	for row, alike := range e.Table.Patterns() {
		tuples := float64(alike)
		for column, cell := range row {
			if arg := e.Args[column]; cell == ground.Any && arg.Op == ground.OpVar {
				tuples *= size(arg.Var())
			}
		}
		total += tuples
	}
	return total
}

// Tuples returns the labellings of e's scope, which is not empty, at which e holds. A table test costs
// its rows with their wildcards filled in; anything else costs the product of the domains' sizes.
func (t *Tabulator) Tuples(m *work.Meter, e *ground.Expr, scope []ground.VarID, domains []*Values) (*Tuples, error) {
	key := t.shape(e, scope, domains)
	m.Spend(int64(len(key)))
	if r := t.tuples[string(key)]; r != nil {
		return r, m.Err()
	}
	rows, listed := Space(domains), false
	if IsTable(e) {
		spelt := SpeltOut(e, func(v ground.VarID) float64 { return float64(domains[slices.Index(scope, v)].size) })
		listed = spelt < 4*rows
		if listed {
			rows = spelt
		}
	}
	if err := t.ledger.Take(4 * rows * float64(len(scope))); err != nil {
		return nil, err
	}
	r := &Tuples{Arity: len(scope), Cells: make([]int32, 0, int(rows)*len(scope))}
	switch {
	case listed && len(e.Args) == len(scope) && !e.Table.HasAny():
		r.relabel(m, e, scope, domains)
	case listed:
		EachRow(m, e, scope, domains, func(labels []int32) { r.spellOut(m, labels, domains) })
	default:
		t.Each(m, e, scope, domains, func(labels []int32, holds int64) bool {
			if holds != 0 {
				r.Cells = append(r.Cells, labels...)
			}
			return true
		})
	}
	if m.Err() != nil {
		return nil, m.Err()
	}
	if spare := cap(r.Cells) - len(r.Cells); spare > len(r.Cells) {
		r.Cells = slices.Clone(r.Cells)
		t.ledger.Release(4 * float64(spare))
	}
	t.tuples[string(key)] = r
	return r, nil
}

// relabel is the quick way through a table that has no wildcard and a column for each variable.
func (r *Tuples) relabel(m *work.Meter, e *ground.Expr, scope []ground.VarID, domains []*Values) {
	type column struct {
		place  int
		values *Values
		least  int64
		run    uint64
	}
	columns := make([]column, len(e.Args))
	for i, arg := range e.Args {
		place := slices.Index(scope, arg.Var())
		columns[i] = column{place, domains[place], domains[place].least, domains[place].run()}
	}
rows:
	for cells := e.Table.Cells; len(cells) > 0 && m.Spend(int64(1+r.Arity/3)); cells = cells[r.Arity:] {
		row := r.Cells[len(r.Cells) : len(r.Cells)+r.Arity]
		for i, cell := range cells[:len(columns)] {
			c := &columns[i]
			if offset := uint64(cell - c.least); offset < c.run {
				row[c.place] = int32(offset)
			} else if row[c.place] = c.values.Label(cell); row[c.place] < 0 {
				continue rows
			}
		}
		r.Cells = r.Cells[:len(r.Cells)+r.Arity]
	}
}

func (r *Tuples) spellOut(m *work.Meter, labels []int32, domains []*Values) {
	free := slices.Index(labels, AnyLabel)
	if free < 0 {
		r.Cells = append(r.Cells, labels...)
		return
	}
	for labels[free] = 0; int(labels[free]) < domains[free].size && m.Spend(2); labels[free]++ {
		r.spellOut(m, labels, domains)
	}
	labels[free] = AnyLabel
}
