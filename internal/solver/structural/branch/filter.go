package branch

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
)

// An index finds the rows of a table that have a label in a column. Columns are indexed when first asked for.
type index struct{ columns []*network.Groups }

func (s *State) rowsWith(table *network.Table, column int, label int32) []int32 {
	x := s.indexes[table.Tuples]
	if x == nil {
		x = &index{make([]*network.Groups, len(table.Scope))}
		s.indexes[table.Tuples] = x
	}
	if x.columns[column] == nil {
		tuples, size := table.Tuples, s.Run.Size(table.Scope[column])
		if !s.Run.Take(4*float64(size+tuples.Len())) || !s.Run.Spend(int64(size/4+tuples.Len())) {
			return nil
		}
		rows := network.Group(size, tuples.Len(), func(row int) ground.VarID { return ground.VarID(tuples.Cells[row*tuples.Arity+column]) })
		x.columns[column] = &rows
	}
	return x.columns[column].Of(ground.VarID(label))
}

// filterTable keeps the labels that some row still supports. A long table waits
// until one of its variables is fixed, unless eager, and then reads only the rows with that label.
func (s *State) filterTable(table *network.Table, eager bool) bool {
	const shortTable, fewRows = 64, 16
	r, count := s.Run, table.Tuples.Len()
	var rows []int32
	indexed := false
	for column, v := range table.Scope {
		if s.sizes[v] == 1 && count > fewRows {
			if with := s.rowsWith(table, column, r.Labels[v]); len(with) <= count {
				rows, count, indexed = with, len(with), true
			}
		}
	}
	if !indexed && !eager && count > shortTable {
		return r.Spend(1)
	}
	words := 0
	for column, v := range table.Scope {
		words += len(s.support(column, v))
	}
	for i := 0; i < count && r.Spend(1); i++ {
		row := i
		if indexed {
			row = int(rows[i])
		}
		s.supportRow(table.Scope, table.Tuples.Row(row))
	}
	for column, v := range table.Scope {
		if !s.restrict(v, s.supports[column]) {
			return false
		}
	}
	return r.Spend(int64(4 + 2*len(table.Scope) + words/3))
}

func (s *State) supportRow(scope []ground.VarID, row []int32) {
	for column, v := range scope {
		if !s.Domains[v].Has(row[column]) {
			return
		}
	}
	for column, label := range row {
		s.supports[column].Add(label)
	}
	s.Run.Meter.Spend(int64(len(row) / 3))
}

// filterTest tries each label of a test's last open variable. While there are more, it only compares bounds.
func (s *State) filterTest(test *ground.Constraint) bool {
	r, last := s.Run, ground.VarID(-1)
	r.Spend(int64(len(test.Scope) / 4))
	for _, v := range test.Scope {
		if s.sizes[v] > 1 && last >= 0 {
			return s.boundsAllow(test.Expr)
		} else if s.sizes[v] > 1 {
			last = v
		}
	}
	if last < 0 {
		return r.Holds(test)
	}
	supported := s.support(0, last)
	for r.Labels[last] = range s.Domains[last].All() {
		if r.Holds(test) {
			supported.Add(r.Labels[last])
		}
		if !r.Spend(1) {
			return false
		}
	}
	return s.restrict(last, supported)
}

func (s *State) hull(v ground.VarID) ground.Interval {
	values := s.Run.Values[v]
	return ground.Interval{Lo: values.At(s.Domains[v].Next(0)), Hi: values.At(s.Domains[v].Last())}
}

// boundsAllow reports false only if e is a comparison that the bounds of its sides rule out.
func (s *State) boundsAllow(e *ground.Expr) bool {
	if e.Op != ground.OpEq && e.Op != ground.OpLt && e.Op != ground.OpLe && e.Op != ground.OpInSet {
		return true
	}
	s.Run.Spend(8 * relation.EvalWork(e))
	left, _ := e.Args[0].Range(s.hull)
	if e.Op == ground.OpInSet {
		return len(e.Set.Intersect(ground.Domain{left})) > 0
	}
	right, _ := e.Args[1].Range(s.hull)
	switch e.Op {
	case ground.OpLt:
		return left.Lo < right.Hi
	case ground.OpLe:
		return left.Lo <= right.Hi
	default:
		return left.Lo <= right.Hi && right.Lo <= left.Hi
	}
}
