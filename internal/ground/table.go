package ground

import (
	"cmp"
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cspc-lang/cspc/lang/ast"
)

// Any is the cell that matches every value.
const Any = ast.AnyCell

// A Table is a set of rows, shared between the constraints that use it.
// Rows may repeat, overlap through Any, and hold values outside any domain.
type Table struct {
	Arity int     // at least 1
	Cells []int64 // row after row

	lookups  atomic.Int32
	anyOnce  sync.Once
	hasAny   bool
	patterns atomic.Pointer[patterns]
	moves    atomic.Pointer[moveIndex] // if it is an automaton's
}

// A pattern is the rows that have Any in the same columns.
type pattern struct {
	first int
	rows  []int32 // sorted once Contains needs them so
}

type patterns struct {
	all      []pattern
	sortOnce sync.Once
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.Cells) / t.Arity }

// Row returns row i, counted from 0.
func (t *Table) Row(i int) []int64 { return t.Cells[i*t.Arity : (i+1)*t.Arity] }

// HasAny reports whether some cell is Any. It looks only once.
func (t *Table) HasAny() bool {
	t.anyOnce.Do(func() { t.hasAny = slices.Contains(t.Cells, Any) })
	return t.hasAny
}

// Patterns yields, for each set of columns in which rows have Any, the first such row and how many there are.
func (t *Table) Patterns() iter.Seq2[[]int64, int] {
	return func(yield func([]int64, int) bool) {
		for _, p := range t.grouped().all {
			if !yield(t.Row(p.first), len(p.rows)) {
				return
			}
		}
	}
}

func (t *Table) grouped() *patterns {
	if known := t.patterns.Load(); known != nil {
		return known
	}
	var all []pattern
	places, key, at := map[string]int{}, make([]byte, t.Arity), 0
	for i := range t.Len() {
		if i == 0 || t.HasAny() {
			for column, cell := range t.Row(i) {
				key[column] = byte(truth(cell == Any))
			}
			var seen bool
			if at, seen = places[string(key)]; !seen {
				at, places[string(key)], all = len(all), len(all), append(all, pattern{first: i})
			}
		}
		all[at].rows = append(all[at].rows, int32(i))
	}
	t.patterns.CompareAndSwap(nil, &patterns{all: all})
	return t.patterns.Load()
}

// Contains reports whether some row matches the tuple. In a long table that takes a binary search for each pattern.
func (t *Table) Contains(tuple []int64) bool {
	// Sorting pays only for a table that is both long and asked often.
	const shortTable, fewLookups = 16, 16
	if t.Len() <= shortTable || t.lookups.Load() < fewLookups && t.lookups.Add(1) < fewLookups {
		for cells := t.Cells; len(cells) > 0; cells = cells[t.Arity:] {
			if compareRow(cells[:t.Arity], tuple) == 0 {
				return true
			}
		}
		return false
	}
	patterns := t.grouped()
	patterns.sortOnce.Do(func() {
		for _, p := range patterns.all {
			slices.SortFunc(p.rows, func(a, b int32) int { return slices.Compare(t.Row(int(a)), t.Row(int(b))) })
		}
	})
	for _, p := range patterns.all {
		for lo, hi := 0, len(p.rows); lo < hi; {
			mid := (lo + hi) / 2
			switch order := compareRow(t.Row(int(p.rows[mid])), tuple); {
			case order == 0:
				return true
			case order < 0:
				lo = mid + 1
			default:
				hi = mid
			}
		}
	}
	return false
}

// compareRow orders a row and a tuple by the columns in which the row is not Any.
func compareRow(row, tuple []int64) int {
	for i, cell := range row {
		if cell != tuple[i] && cell != Any {
			return cmp.Compare(cell, tuple[i])
		}
	}
	return 0
}
