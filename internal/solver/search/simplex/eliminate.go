package simplex

import (
	"math"
	"slices"
)

// An elimination is Gaussian elimination on the kernel of a basis: its columns, in the rows whose sums are outside it.
// It chooses pivots by Markowitz's rule, so that the factors stay sparse.
type elimination struct {
	columns [][]Entry // with their entries in rows that are done, which make the upper triangle
	rows    [][]int32 // the columns that have had an entry there
	// How many entries are not yet done; done itself for a column or row that is.
	inColumn, inRow []int32

	byCount       [][]int32 // columns, each under every count that it has had
	singletonRows []int32
	multipliers   []float64 // by row, while a pivot is eliminated
	work          int64
}

const done = -1

// reset leaves no entries, and every row and column done.
func (g *elimination) reset(rows, columns int) {
	g.rows, g.inRow, g.multipliers = resized(g.rows, rows), resized(g.inRow, rows), resized(g.multipliers, rows)
	g.columns, g.inColumn = resized(g.columns, columns), resized(g.inColumn, columns)
	for i := range g.rows {
		g.rows[i], g.inRow[i] = g.rows[i][:0], done
	}
	for count := range g.byCount {
		g.byCount[count] = g.byCount[count][:0]
	}
	g.singletonRows = g.singletonRows[:0]
	g.work += int64(2 * rows)
}

// addColumn takes those of the entries that are in rows not done.
func (g *elimination) addColumn(column int32, entries []Entry) {
	g.columns[column], g.inColumn[column] = g.columns[column][:0], 0
	for _, e := range entries {
		if g.inRow[e.At] != done {
			g.addEntry(column, e)
		}
	}
	g.file(column)
	g.work += int64(20 + 3*len(entries))
}

func (g *elimination) addEntry(column int32, e Entry) {
	g.columns[column], g.rows[e.At] = append(g.columns[column], e), append(g.rows[e.At], column)
	g.inColumn[column]++
	g.inRow[e.At]++
	g.work += 10
}

func (g *elimination) file(column int32) {
	count := int(g.inColumn[column])
	g.byCount = resized(g.byCount, max(len(g.byCount), count+1))
	g.byCount[count] = append(g.byCount[count], column)
}

func (g *elimination) noteIfSingleton(row int32) {
	if g.inRow[row] == 1 {
		g.singletonRows = append(g.singletonRows, row)
	}
}

// choosePivot returns a column and its entry. It reports false if all that are left depend on those that are done.
func (g *elimination) choosePivot() (column int32, pivot Entry, found bool) {
	for last := len(g.singletonRows) - 1; last >= 0; last-- {
		row := g.singletonRows[last]
		g.singletonRows = g.singletonRows[:last]
		if g.inRow[row] != 1 {
			continue
		}
		column = g.rows[row][slices.IndexFunc(g.rows[row], func(c int32) bool { return g.inColumn[c] != done })]
		if pivot, found = g.pivotIn(column); found && g.inRow[pivot.At] == 1 {
			return column, pivot, true
		}
	}
	const columnsTried = 4
	least, tried := math.MaxInt, 0
	for count := 1; count < len(g.byCount); count++ {
		g.work++
		for k := len(g.byCount[count]) - 1; k >= 0; k-- {
			c := g.byCount[count][k]
			e, usable := Entry{}, int(g.inColumn[c]) == count
			if usable {
				e, usable = g.pivotIn(c)
			}
			if !usable {
				g.byCount[count] = slices.Delete(g.byCount[count], k, k+1)
				continue
			}
			if fill := (count - 1) * int(g.inRow[e.At]-1); fill < least {
				column, pivot, least = c, e, fill
			}
			if tried++; least == 0 || tried == columnsTried {
				return column, pivot, true
			}
		}
	}
	return column, pivot, tried > 0
}

// pivotIn returns the entry in the shortest row, of those that are not much smaller than the column's largest.
func (g *elimination) pivotIn(column int32) (pivot Entry, found bool) {
	const threshold, least = 0.1, 1e-10
	largest := 0.0
	for _, e := range g.columns[column] {
		if g.inRow[e.At] != done {
			largest = max(largest, math.Abs(e.Value))
		}
	}
	for _, e := range g.columns[column] {
		if g.inRow[e.At] != done && math.Abs(e.Value) >= threshold*largest && (!found || g.inRow[e.At] < g.inRow[pivot.At]) {
			pivot, found = e, true
		}
	}
	g.work += int64(15 + 5*len(g.columns[column]))
	return pivot, largest > least
}

// eliminate takes a pivot's row out of the others. It appends the pivot's column to the two triangles' entries.
func (g *elimination) eliminate(column int32, pivot Entry, lower, upper []Entry) (lowerEntries, upperEntries []Entry) {
	for _, e := range g.columns[column] {
		switch {
		case e.At == pivot.At:
		case g.inRow[e.At] != done:
			g.inRow[e.At]--
			if math.Abs(e.Value) > negligible*math.Abs(pivot.Value) {
				lower = append(lower, Entry{e.At, e.Value / pivot.Value})
			}
		case math.Abs(e.Value) > negligible:
			upper = append(upper, e)
		}
	}
	g.inColumn[column], g.inRow[pivot.At] = done, done
	for _, other := range g.rows[pivot.At] {
		if g.inColumn[other] != done {
			g.inColumn[other]--
			if len(lower) > 0 {
				g.subtract(other, pivot.At, lower)
			}
			g.file(other)
		}
	}
	for _, e := range g.columns[column] {
		g.noteIfSingleton(e.At)
	}
	g.work += int64(30 + 6*len(g.columns[column]) + 10*len(g.rows[pivot.At]))
	return lower, upper
}

// subtract takes from a column the multipliers times its entry in the pivot's row.
func (g *elimination) subtract(column, pivotRow int32, multipliers []Entry) {
	entries := g.columns[column]
	factor := entries[slices.IndexFunc(entries, func(e Entry) bool { return e.At == pivotRow })].Value
	g.work += int64(5 + len(entries))
	if math.Abs(factor) <= negligible {
		return
	}
	for _, m := range multipliers {
		g.multipliers[m.At] = m.Value
	}
	for k, e := range entries {
		entries[k].Value -= factor * g.multipliers[e.At]
		g.multipliers[e.At] = 0
	}
	for _, m := range multipliers {
		if g.multipliers[m.At] != 0 {
			g.multipliers[m.At] = 0
			g.addEntry(column, Entry{m.At, -factor * m.Value})
		}
	}
	g.work += int64(2*len(entries) + 3*len(multipliers))
}
