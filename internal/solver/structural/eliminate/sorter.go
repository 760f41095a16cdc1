package eliminate

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
)

// sortingBytes is what a sorter needs for each row.
const sortingBytes = 8

// A sorter reads a table in the order of a join.
type sorter struct {
	run     *network.Run
	scope   []ground.VarID
	visit   func(labels []int32, from int)
	tuples  *relation.Tuples
	columns []int // of the tuples, by depth
	labels  []int32
	rows    []int32
	spare   []int32
	counts  []int32
}

// each visits the table's distinct rows with their labels by variable, ascending by the given order of its scope.
// It tells visit the first place in that order at which a row differs from the one before.
func (s *sorter) each(table *network.Table, scope []ground.VarID, visit func(labels []int32, from int)) {
	s.tuples, s.scope, s.visit, s.columns = table.Tuples, scope, visit, s.columns[:0]
	for _, v := range s.scope {
		s.columns = append(s.columns, slices.Index(table.Scope, v))
	}
	if s.labels == nil {
		s.labels = make([]int32, len(s.run.Labels))
	}
	s.rows = s.rows[:0]
	for i := range int32(s.tuples.Len()) {
		s.rows = append(s.rows, i)
	}
	s.spare = append(s.spare[:0], s.rows...)
	s.split(s.rows, 0, 0)
}

func (s *sorter) cell(row int32, depth int) int32 {
	return s.tuples.Cells[int(row)*len(s.columns)+s.columns[depth]]
}

// split sorts and visits rows that agree before depth, and that differ from what came before them at depth from.
func (s *sorter) split(rows []int32, depth, from int) {
	labels, scope := s.labels, s.scope
	if len(rows) == 0 || !s.run.Spend(int64(2*len(rows))) {
		return
	}
	if len(rows) == 1 || depth == len(scope) {
		for ; depth < len(scope); depth++ {
			labels[scope[depth]] = s.cell(rows[0], depth)
		}
		s.visit(labels, from)
		s.run.Spend(int64(len(scope)-from) / 2)
		return
	}
	s.sort(rows, depth)
	for len(rows) > 0 {
		label, same := s.cell(rows[0], depth), 1
		for same < len(rows) && s.cell(rows[same], depth) == label {
			same++
		}
		labels[scope[depth]] = label
		s.split(rows[:same], depth+1, from)
		rows, from = rows[same:], depth
	}
}

func (s *sorter) sort(rows []int32, depth int) {
	size := s.run.Size(s.scope[depth])
	if size > 32*len(rows) || len(rows) < 4 {
		slices.SortFunc(rows, func(a, b int32) int { return cmp.Compare(s.cell(a, depth), s.cell(b, depth)) })
		return
	}
	s.counts = append(s.counts[:0], make([]int32, size+1)...)
	for _, row := range rows {
		s.counts[s.cell(row, depth)+1]++
	}
	for label := range size {
		s.counts[label+1] += s.counts[label]
	}
	for _, row := range rows {
		label := s.cell(row, depth)
		s.spare[s.counts[label]] = row
		s.counts[label]++
	}
	copy(rows, s.spare)
}
