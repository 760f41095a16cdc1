package simplex

import "math"

// mostUpdates is how often the factors can follow a change of the basis before they must be worked out anew.
const mostUpdates = 256

// factors are a basis as the product of a lower and an upper triangle, kept up to date by the method of Forrest and Tomlin.
//
// Rows and columns are numbered by their rank in the order of elimination. An update retires the rank of the
// column that leaves, and gives the one that enters the next free rank. Nothing is ever deleted: a retired rank
// has 0 for the inverse of its pivot, which wipes out whatever is still sent there.
type factors struct {
	lower, upper triangle
	updates      []update
	x            vector // what is being solved for

	spike, partialRow []Entry // what the last solves for a pivot have left for the update
	entries           []Entry // the memory of all the lists
	work              int64
}

// A triangle is held both by columns and by rows, without its diagonal.
type triangle struct {
	columns, rows [][]Entry
	inversePivots []float64
}

// An update is the row that stands in for a retired one, as a sum of rows.
type update struct {
	retired int32
	sum     []Entry
}

// reset leaves no rank, and room for a basis of this side.
func (f *factors) reset(side int) {
	for _, t := range []*triangle{&f.lower, &f.upper} {
		t.columns, t.inversePivots = t.columns[:0], t.inversePivots[:0]
	}
	f.updates, f.entries = f.updates[:0], f.entries[:0]
	f.x.resize(side + mostUpdates)
}

// keep returns a copy that lasts until the next reset.
func (f *factors) keep(entries []Entry) []Entry {
	from := len(f.entries)
	f.entries = append(f.entries, entries...)
	return f.entries[from:len(f.entries):len(f.entries)]
}

func (t *triangle) addColumn(entries []Entry, pivot float64) {
	t.columns, t.inversePivots = append(t.columns, entries), append(t.inversePivots, 1/pivot)
}

// complete turns the numbers of rows in a triangle's columns into ranks, and lists it by rows.
func (f *factors) complete(t *triangle, rankOf, counts []int32) {
	const spare = 2 // for what updates add to a row
	clear(counts)
	size := 0
	for _, column := range t.columns {
		for k := range column {
			column[k].At = rankOf[column[k].At]
			counts[column[k].At]++
		}
		size += len(column)
	}
	from := len(f.entries)
	f.entries, t.rows = resized(f.entries, from+size+spare*len(counts)), t.rows[:0]
	for _, count := range counts {
		to := from + int(count) + spare
		t.rows, from = append(t.rows, f.entries[from:from:to]), to
	}
	for rank, column := range t.columns {
		t.listInRows(int32(rank), column)
	}
	f.work += int64(12*size + 10*len(counts))
}

func (t *triangle) listInRows(rank int32, column []Entry) {
	for _, e := range column {
		t.rows[e.At] = append(t.rows[e.At], Entry{rank, e.Value})
	}
}

// substitute settles x at one rank, and takes its part out of the ranks that are yet to come.
func (f *factors) substitute(rank int32, inversePivot float64, entries []Entry) {
	value := f.x.values[rank] * inversePivot
	f.work += 5
	if math.Abs(value) <= negligible {
		f.x.values[rank] = 0
		f.x.marks.unmark(rank)
		return
	}
	f.x.values[rank] = value
	f.x.addMultiple(-value, entries)
	f.work += int64(5 + 2*len(entries))
}

// solve multiplies x by the inverse of the basis. If x is a column that is to enter, it prepares the update.
func (f *factors) solve(entering bool) {
	for rank := range f.x.marks.ascending() {
		if column := f.lower.columns[rank]; len(column) > 0 {
			f.substitute(rank, 1, column)
		}
		f.work += 2
	}
	for i, u := range f.updates {
		if sum := f.x.dot(u.sum); sum != 0 {
			f.x.add(int32(len(f.lower.columns)+i), sum)
		}
		f.x.values[u.retired] = 0
		f.work += int64(4 + len(u.sum))
	}
	if entering {
		f.spike = f.x.appendTo(f.spike[:0])
	}
	for rank := range f.x.marks.descending() {
		f.substitute(rank, f.upper.inversePivots[rank], f.upper.columns[rank])
	}
	f.work += int64(3 * len(f.x.marks))
}

// solveTransposed multiplies x, as a row, by the inverse of the basis. If x marks the column that is to leave, it prepares the update.
func (f *factors) solveTransposed(leaving bool) {
	for rank := range f.x.marks.ascending() {
		f.substitute(rank, f.upper.inversePivots[rank], f.upper.rows[rank])
	}
	if leaving {
		f.partialRow = f.x.appendTo(f.partialRow[:0])
	}
	side := int32(len(f.lower.columns))
	for i := len(f.updates) - 1; i >= 0; i-- {
		if rank := side + int32(i); f.x.values[rank] != 0 {
			f.substitute(rank, -1, f.updates[i].sum)
			f.x.values[rank] = 0
		}
	}
	for rank := range f.x.marks.descending() {
		if rank < side && len(f.lower.rows[rank]) > 0 {
			f.substitute(rank, 1, f.lower.rows[rank])
		}
		f.work += 2
	}
	f.work += int64(3*len(f.x.marks) + len(f.updates))
}

// replace puts the column that is to enter in the place of the one that is to leave, and returns its rank.
// The pivot is what solve gave for the one at the rank of the other.
func (f *factors) replace(retired int32, pivot float64) (rank int32) {
	u := &f.upper
	rank, retiredPivot := int32(len(u.columns)), 1/u.inversePivots[retired]
	for k := range f.partialRow {
		f.partialRow[k].Value *= retiredPivot
	}
	f.updates = append(f.updates, update{retired, f.keep(f.partialRow)})
	u.inversePivots[retired], u.rows = 0, append(u.rows, nil)
	u.addColumn(f.keep(f.spike), pivot*retiredPivot)
	u.listInRows(rank, f.spike)
	f.work += int64(50 + 12*len(f.spike) + 4*len(f.partialRow))
	return rank
}
