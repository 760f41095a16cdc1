package simplex

import (
	"math"
	"slices"
)

// Dropped is the new number of a row or column that has been taken out.
const Dropped = -1

// AddRow adds a row, which starts in the basis.
func (p *Program) AddRow(row Row) {
	largest, at, sum := 1.0, int32(len(p.rows)), 0.0
	for _, e := range row.Entries {
		largest = max(largest, math.Abs(e.Value))
	}
	entries := slices.Clone(row.Entries)
	for k := range entries {
		e := &entries[k]
		e.Value /= largest
		sum += e.Value * p.vars[e.At].value
		p.columns[e.At] = append(p.columns[e.At], Entry{at, e.Value})
	}
	p.rows, p.rowScale = append(p.rows, entries), append(p.rowScale, 1/largest)
	p.vars = append(p.vars, variable{lo: row.Lo / largest, hi: row.Hi / largest, value: sum, weight: unknownWeight, rank: unranked})
	p.work += int64(8 * len(entries))
	p.reshaped()
}

// AddColumn adds a column with the given entries by row. It starts fixed at 0.
func (p *Program) AddColumn(cost float64, entries []Entry) {
	n, scaled := int32(len(p.columns)), make([]Entry, len(entries))
	cost = p.perturbed(cost)
	added := variable{cost: cost, reduced: cost, weight: 1, rank: outside}
	for k, e := range entries {
		scaled[k] = Entry{e.At, e.Value * p.rowScale[e.At]}
		p.rows[e.At] = append(p.rows[e.At], Entry{n, scaled[k].Value})
		added.reduced -= p.vars[n+e.At].reduced * scaled[k].Value
	}
	p.columns, p.vars = append(p.columns, scaled), slices.Insert(p.vars, int(n), added)
	p.work += int64(8*len(entries) + 2*len(p.rows))
	p.reshaped()
}

// Tight reports whether a row is held at one of its bounds.
func (p *Program) Tight(row int) bool { return p.vars[len(p.columns)+row].rank == outside }

// Drop takes out the unwanted rows that are not tight, and the unwanted columns that are at 0 outside the basis.
// The others keep their order. It returns their new numbers.
func (p *Program) Drop(unwantedRow, unwantedColumn func(int) bool) (rows, columns []int32) {
	n := len(p.columns)
	rows = renumber(len(p.rows), func(i int) bool { return !p.Tight(i) && unwantedRow(i) })
	columns = renumber(n, func(j int) bool { return p.vars[j].rank == outside && p.vars[j].value == 0 && unwantedColumn(j) })
	p.vars = append(Compact(p.vars[:n], columns), Compact(p.vars[n:], rows)...)
	p.rows, p.rowScale = Compact(p.rows, rows), Compact(p.rowScale, rows)
	p.columns = Compact(p.columns, columns)
	p.renumberEntries(p.rows, columns)
	p.renumberEntries(p.columns, rows)
	p.reshaped()
	return rows, columns
}

func renumber(n int, dropped func(int) bool) []int32 {
	numbers, next := make([]int32, n), int32(0)
	for i := range numbers {
		if dropped(i) {
			numbers[i] = Dropped
			continue
		}
		numbers[i] = next
		next++
	}
	return numbers
}

// Compact moves the items to the new numbers that Drop has given them.
func Compact[T any](items []T, numbers []int32) []T {
	kept := items[:0]
	for i, number := range numbers {
		if number != Dropped {
			kept = append(kept, items[i])
		}
	}
	return kept
}

func (p *Program) renumberEntries(lists [][]Entry, numbers []int32) {
	for i, list := range lists {
		kept := list[:0]
		for _, e := range list {
			if numbers[e.At] != Dropped {
				kept = append(kept, Entry{numbers[e.At], e.Value})
			}
		}
		lists[i] = kept
		p.work += int64(2 + 2*len(list))
	}
}

// reshaped follows a change of the rows or columns, which takes back the last proof of infeasibility.
func (p *Program) reshaped() {
	p.stale, p.ray = true, p.ray[:0]
	p.sum.resize(len(p.vars))
}

// A Basis is a copy of the bounds and the basis of a program. It is of no use once rows or columns have come or gone.
type Basis struct {
	vars      []variable
	objective float64
}

// Save copies the present state into b.
func (p *Program) Save(b *Basis) {
	b.vars, b.objective = append(b.vars[:0], p.vars...), p.objective
	p.work += int64(2 * len(b.vars))
}

// Restore goes back to a saved state.
func (p *Program) Restore(b *Basis) {
	copy(p.vars, b.vars)
	p.objective, p.stale = b.objective, true
	p.work += int64(2 * len(b.vars))
}
