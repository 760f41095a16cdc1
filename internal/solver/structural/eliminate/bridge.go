package eliminate

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
)

// A source is the first columns of a trie, as one of the relations of a join.
type source struct {
	*trie
	length int
	outer  int // those of them that are in the separator
}

// bridge returns a table on the whole bag that is the join of two of its relations, or nil if that would not help.
//
// A join labels the separator first. Where two sparse relations meet only in the block's own variables, as in a
// ring of tables, it would try every row of one against every row of the other before finding that few of them match.
func (j *join) bridge() *network.Table {
	const gain = 16
	left, right, ok := j.widestPair()
	if !ok {
		return nil
	}
	pairs := float64(left.rows(left.outer)) * float64(right.rows(right.outer))
	for _, v := range left.scope[:left.outer] {
		if slices.Contains(right.scope[:right.outer], v) {
			pairs /= float64(j.run.Size(v))
		}
	}
	rows := float64(left.rows(left.length)) + float64(right.rows(right.length))
	if pairs < gain*rows || !j.hasRoomFor(rows) {
		return nil
	}
	shared := slices.DeleteFunc(slices.Clone(left.scope[:left.length]), func(v ground.VarID) bool {
		return !slices.Contains(right.scope[:right.length], v)
	})
	leftRows, rightRows := j.keyed(left, shared), j.keyed(right, shared)
	matches := 0.0
	eachMatch(leftRows, rightRows, func(l, r []keyedRow) { matches += float64(len(l)) * float64(len(r)) })
	if pairs < gain*matches || !j.hasRoomFor(rows+matches) {
		return nil
	}
	// Rows that match only by their hashes are turned away by the semi-join, which checks both relations again.
	joined := &relation.Tuples{Arity: len(j.bag), Cells: make([]int32, 0, int(matches)*len(j.bag))}
	eachMatch(leftRows, rightRows, func(ls, rs []keyedRow) {
		for i := 0; i < len(ls) && j.run.Spend(int64(len(rs)*len(j.bag))); i++ {
			j.place(left, ls[i])
			for _, row := range rs {
				j.place(right, row)
				for _, v := range j.bag {
					joined.Cells = append(joined.Cells, j.run.Labels[v])
				}
			}
		}
	})
	return &network.Table{Scope: j.bag, Tuples: joined}
}

// hasRoomFor reports whether so many rows on the bag take a small part of the memory that is left.
func (j *join) hasRoomFor(rows float64) bool {
	const rowBytes, mostRows = 40, 1 << 20
	return rows <= mostRows && 4*rows*float64(rowBytes+4*len(j.bag)) <= j.run.Ledger.Limit()-j.run.Ledger.Taken
}

// widestPair returns the relation with the most columns, and the shortest that has the rest of the bag.
// Each must have some of the separator.
func (j *join) widestPair() (left, right source, ok bool) {
	if len(j.sources) < 2 {
		return left, right, false
	}
	left = slices.MaxFunc(j.sources, func(a, b source) int { return cmp.Compare(a.length, b.length) })
	for _, s := range j.sources {
		lacks := func(v ground.VarID) bool {
			return !slices.Contains(left.scope[:left.length], v) && !slices.Contains(s.scope[:s.length], v)
		}
		if s.outer > 0 && s.trie != left.trie && (!ok || s.rows(s.length) < right.rows(right.length)) && !slices.ContainsFunc(j.bag, lacks) {
			right, ok = s, true
		}
	}
	return left, right, ok && left.outer > 0
}

type keyedRow struct {
	key    uint64 // a hash of the labels of the shared variables
	labels []int32
}

// keyed returns the source's rows, sorted by key.
func (j *join) keyed(s source, shared []ground.VarID) []keyedRow {
	const multiplier = 0x9e3779b97f4a7c15
	labels, count := j.run.Labels, int(s.rows(s.length))
	rows, cells := make([]keyedRow, 0, count), make([]int32, 0, count*s.length)
	s.each(labels, 0, s.length, 0, func() {
		var key uint64
		for _, v := range shared {
			key = (key + uint64(labels[v])) * multiplier
		}
		for _, v := range s.scope[:s.length] {
			cells = append(cells, labels[v])
		}
		rows = append(rows, keyedRow{key, cells[len(cells)-s.length:]})
	})
	slices.SortFunc(rows, func(a, b keyedRow) int { return cmp.Compare(a.key, b.key) })
	j.run.Spend(int64(count * (12 + s.length)))
	return rows
}

func (j *join) place(s source, row keyedRow) {
	for i, label := range row.labels {
		j.run.Labels[s.scope[i]] = label
	}
}

// eachMatch visits the rows of both lists that have a key, for each key that both have.
func eachMatch(left, right []keyedRow, visit func(left, right []keyedRow)) {
	leading := func(rows []keyedRow, key uint64) (n int) {
		for n < len(rows) && rows[n].key == key {
			n++
		}
		return n
	}
	for len(left) > 0 && len(right) > 0 {
		key := min(left[0].key, right[0].key)
		l, r := leading(left, key), leading(right, key)
		if l > 0 && r > 0 {
			visit(left[:l], right[:r])
		}
		left, right = left[l:], right[r:]
	}
}
