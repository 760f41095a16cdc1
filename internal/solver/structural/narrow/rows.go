package narrow

import (
	"encoding/binary"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A rowSets numbers the sets of rows that still match after some columns of a table.
// State 0 is the empty set, and state 1 stands for every set that is sure to match.
type rowSets struct {
	sets [][]int32
	ids  map[string]int64
}

const (
	noRow int64 = iota
	sureRow
)

func newRowSets() *rowSets { return &rowSets{sets: make([][]int32, 2), ids: map[string]int64{}} }

func (s *rowSets) state(rows []int32, sure func(row int32) bool) int64 {
	switch {
	case len(rows) == 0:
		return noRow
	case slices.ContainsFunc(rows, sure):
		return sureRow
	}
	var key []byte
	for _, row := range rows {
		key = binary.AppendUvarint(key, uint64(row))
	}
	id, known := s.ids[string(key)]
	if !known {
		id = int64(len(s.sets))
		s.ids[string(key)], s.sets = id, append(s.sets, rows)
	}
	return id
}

// matchRows returns the truth of a table test on variables and constants, read a column at a time
// with a helper for the rows that still match. If it must hold, the empty set gets no state.
func (n *narrower) matchRows(test *ground.Expr, mustHold bool) *ground.Expr {
	if n.failed || test.Op != ground.OpInTable {
		return test
	}
	table := test.Table
	all, lastFixed := make([]int32, table.Len()), make([]int, table.Len())
	for row := range all {
		all[row], lastFixed[row] = int32(row), -1
		for column, cell := range table.Row(row) {
			if cell != ground.Any {
				lastFixed[row] = column
			}
		}
	}
	before := newRowSets()
	state := n.build.Const(before.state(all, func(row int32) bool { return lastFixed[row] < 0 }))
	for column, arg := range test.Args {
		states, values := n.domainOf(state), n.domainOf(arg)
		if !n.afford(float64(states.Size())*float64(values.Size()), 3) {
			return ground.False
		}
		after, sure := newRowSets(), func(row int32) bool { return lastFixed[row] <= column }
		var cells []int64
		for from := range states.Values() {
			byCell := map[int64][]int32{}
			for _, row := range before.sets[from] {
				cell := table.Row(int(row))[column]
				byCell[cell] = append(byCell[cell], row)
			}
			otherwise := sureRow
			if from != sureRow {
				otherwise = after.state(byCell[ground.Any], sure)
			}
			for value := range values.Values() {
				to := otherwise
				if rows := byCell[value]; rows != nil {
					rows = slices.Concat(rows, byCell[ground.Any])
					slices.Sort(rows)
					if !n.m.Spend(int64(20+4*len(rows))) || !n.afford(float64(len(rows)), 1) {
						return ground.False
					}
					to = after.state(rows, sure)
				}
				if to != noRow || !mustHold {
					cells = append(cells, from, value, to)
				}
			}
		}
		before, state = after, n.helper([]*ground.Expr{state, arg}, cells, column == table.Arity-1)
	}
	return state
}

func (n *narrower) domainOf(plain *ground.Expr) ground.Domain {
	if plain.Op == ground.OpConst {
		return ground.Between(plain.Val, plain.Val)
	}
	return n.out.Vars[plain.Var()].Domain
}
