package tree

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
)

// A pairList is a link that is not only a matrix: it has a sparse table, or
// constraints that also have held variables, and so are read anew for each solve.
type pairList struct {
	tables []*network.Table
	tests  []*ground.Constraint
	pairs  []uint64 // the parent's label above the child's, ascending
}

func pack(parent, child int32) uint64 { return uint64(parent)<<32 | uint64(child) }

// from returns the pairs that start with the label.
func (l *pairList) from(label int32) []uint64 {
	start, _ := slices.BinarySearch(l.pairs, pack(label, 0))
	length, _ := slices.BinarySearch(l.pairs[start:], pack(label+1, 0))
	return l.pairs[start : start+length]
}

// relist finds the pairs that the link allows within the current domains.
func (f *Forest) relist(parent, child ground.VarID) {
	r, link := f.run, f.links[child]
	list := link.list
	list.pairs = list.pairs[:0]
	allowed := func(above, below int32) bool {
		r.Labels[parent], r.Labels[child] = above, below
		return (link.matrix == nil || link.matrix.Has(above, below)) &&
			!slices.ContainsFunc(list.tests, func(test *ground.Constraint) bool { return !r.Holds(test) })
	}
	if len(list.tables) > 0 {
		list.pairs = f.matching(list.pairs, list.tables[0], parent, child)
		list.pairs = slices.DeleteFunc(list.pairs, func(pair uint64) bool { return !allowed(int32(pair>>32), int32(pair)) })
		for _, table := range list.tables[1:] {
			others := f.matching(nil, table, parent, child)
			list.pairs = slices.DeleteFunc(list.pairs, func(pair uint64) bool {
				_, found := slices.BinarySearch(others, pair)
				return !found
			})
		}
		return
	}
	for above := range f.domains[parent].All() {
		for below := range f.domains[child].All() {
			if allowed(above, below) {
				list.pairs = f.appendPair(list.pairs, pack(above, below))
			}
			if !r.Spend(1) {
				return
			}
		}
	}
}

func (f *Forest) appendPair(pairs []uint64, pair uint64) []uint64 {
	if len(pairs) == cap(pairs) {
		if more := len(pairs) + 8; f.run.Take(8 * float64(more)) {
			pairs = slices.Grow(pairs, more)
		} else {
			return pairs
		}
	}
	return append(pairs, pair)
}

// matching appends, ascending and each once, the pairs in the table's rows that agree with the held variables.
func (f *Forest) matching(pairs []uint64, table *network.Table, parent, child ground.VarID) []uint64 {
	r, above, below := f.run, slices.Index(table.Scope, parent), slices.Index(table.Scope, child)
rows:
	for i := 0; i < table.Tuples.Len() && r.Spend(1); i++ {
		row := table.Tuples.Row(i)
		for column, v := range table.Scope {
			if f.isHeld[v] && row[column] != r.Labels[v] || !f.isHeld[v] && !f.domains[v].Has(row[column]) {
				continue rows
			}
		}
		pairs = append(pairs, pack(row[above], row[below]))
	}
	slices.Sort(pairs)
	r.Spend(int64(4 * len(pairs)))
	return slices.Compact(pairs)
}
