package encode

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
)

// A programWriter turns sums of the solver's variables and literals into rows, and makes their columns as it needs them.
type programWriter struct {
	prop.LinearProgram
	encoder *encoder
	room    int // for columns and summands; once it is gone, the program is given up

	byValue  map[core.Var]int32
	byLabel  map[core.Var]int32      // the column of the first label; of two labels only the second has one
	labelled []core.Var              // the keys of that, in order
	enums    map[core.Var]*prop.Enum // by variable or page

	rowOf map[uint64]int // by a hash of its sum

	// The row in hand.
	summands []prop.Summand
	constant int64
	size     float64 // the numbers mean nothing once this is too large
}

func newProgramWriter(x *encoder) *programWriter {
	const room = 1 << 20
	w := &programWriter{encoder: x, room: room, byValue: map[core.Var]int32{}, byLabel: map[core.Var]int32{}, enums: map[core.Var]*prop.Enum{}}
	w.rowOf = map[uint64]int{}
	for _, e := range x.Enums {
		if e != nil {
			w.enums[e.Var] = e
			for _, page := range e.Pages {
				w.enums[page] = e
			}
		}
	}
	return w
}

// enumOf returns the Enum of a small variable, of a page, or of a wide variable that has one.
func (w *programWriter) enumOf(v core.Var) *prop.Enum {
	if w.enums[v] == nil {
		w.enums[v] = prop.NewEnum(w.encoder.Solver, v, w.encoder.Values(v))
	}
	return w.enums[v]
}

func (w *programWriter) addConstant(coef, value int64) {
	w.constant += coef * value
	w.size += math.Abs(float64(coef) * float64(value))
}

func (w *programWriter) addColumn(coef int64, column int32) {
	lo, hi := w.Columns[column].Bounds(w.encoder.Solver)
	if lo == hi {
		w.addConstant(coef, lo)
		return
	}
	w.summands, w.room = append(w.summands, prop.Summand{Column: column, Coef: coef}), w.room-1
	w.size += math.Abs(float64(coef)) * (math.Abs(float64(lo)) + math.Abs(float64(hi)))
}

func (w *programWriter) addTerms(terms []prop.Term) {
	for _, t := range terms {
		w.addValue(signedCoef(t), t.X.Var())
	}
}

// addValue adds a multiple of a variable, or of what it stands for.
func (w *programWriter) addValue(coef int64, v core.Var) {
	x := w.encoder
	f, isTruth := x.notes.truths[v]
	l, isLookup := x.notes.lookups[v]
	switch {
	case x.Fixed(v):
		w.addConstant(coef, x.Value(v))
	case isTruth:
		w.addTruth(coef, f)
	case isLookup:
		w.addLookup(coef, l)
	case len(x.Values(v)) == 2:
		w.addLookup(coef, lookup{v, x.Values(v)})
	default:
		if _, known := w.byValue[v]; !known {
			w.byValue[v], w.Columns = int32(len(w.Columns)), append(w.Columns, prop.Column{Var: v})
		}
		w.addColumn(coef, w.byValue[v])
	}
}

func (w *programWriter) addLookup(coef int64, l lookup) {
	for label, n := range l.numbers {
		if product := math.Abs(float64(coef) * float64(n)); product > prop.LargestRow {
			w.size += product
		} else if n != 0 {
			w.addLabel(coef*n, w.enumOf(l.index), label)
		}
	}
}

// addTruth adds coef where a set holds.
func (w *programWriter) addTruth(coef int64, f core.Literal) {
	e := w.enumOf(f.Var())
	page, set, others := e.Allowed(f)
	if others || len(e.Values) > 2 && 2*bits.OnesCount64(set) > len(e.Values) {
		w.addConstant(coef, 1)
		coef = -coef
		_, set, _ = e.Allowed(f.Not())
	}
	for ; set != 0; set &= set - 1 {
		w.addLabel(coef, e, e.Label(page, set))
	}
}

func (w *programWriter) addLabel(coef int64, e *prop.Enum, label int) {
	if w.room <= 0 {
		return
	}
	first := 0
	if len(e.Values) == 2 {
		first = 1
		if label == 0 {
			w.addConstant(coef, 1)
			coef, label = -coef, 1
		}
		if f, isTruth := w.encoder.notes.truths[e.Var]; isTruth {
			w.addTruth(coef, f)
			return
		}
	}
	if _, known := w.byLabel[e.Var]; !known {
		w.byLabel[e.Var], w.labelled = int32(len(w.Columns)-first), append(w.labelled, e.Var)
		w.room -= len(e.Values)
		for label := first; label < len(e.Values); label++ {
			w.Columns = append(w.Columns, prop.Column{Var: e.Is(label).Var(), Is: e.Is(label)})
		}
	}
	w.addColumn(coef, w.byLabel[e.Var]+int32(label))
}

// take returns the row that the sum in hand is at most bound, and starts another. It reports false if the numbers are too large.
func (w *programWriter) take(bound int64) (row prop.Row, ok bool) {
	w.encoder.Work += int64(10 + 8*len(w.summands))
	row = prop.Row{Summands: slices.Clone(prop.Merged(w.summands)), Hi: bound - w.constant, Size: 2*w.size + math.Abs(float64(bound))}
	w.summands, w.constant, w.size = w.summands[:0], 0, 0
	if !w.encoder.going() {
		w.room = 0
	}
	return row, row.Size <= prop.LargestRow && w.room > 0
}

// atMost ends the row in hand, and reports whether it says anything.
func (w *programWriter) atMost(bound int64) bool {
	row, ok := w.take(bound)
	var most int64
	for _, t := range row.Summands {
		lo, hi := w.Columns[t.Column].Bounds(w.encoder.Solver)
		row.Lo, most = row.Lo+min(t.Coef*lo, t.Coef*hi), most+max(t.Coef*lo, t.Coef*hi)
	}
	if !ok || most <= row.Hi || row.Lo > row.Hi {
		return false
	}
	w.addRow(row)
	return true
}

// addRow joins a row to any that has the same sum or its negation, as the two halves of an equation have.
func (w *programWriter) addRow(row prop.Row) {
	if row.Summands[0].Coef < 0 {
		row.Lo, row.Hi = -row.Hi, -row.Lo
		for k := range row.Summands {
			row.Summands[k].Coef *= -1
		}
	}
	const odd = 0x9e3779b97f4a7c15
	var key uint64
	for _, t := range row.Summands {
		key = ((key+uint64(t.Column))*odd + uint64(t.Coef)) * odd
	}
	at, known := w.rowOf[key]
	if !known || !slices.Equal(w.Rows[at].Summands, row.Summands) || row.Lo > w.Rows[at].Hi || row.Hi < w.Rows[at].Lo {
		w.rowOf[key], w.Rows = len(w.Rows), append(w.Rows, row)
		return
	}
	old := &w.Rows[at]
	old.Lo, old.Hi, old.Size = max(old.Lo, row.Lo), min(old.Hi, row.Hi), max(old.Size, row.Size)
}

func (w *programWriter) atMostOf(count int, literals []core.Literal) bool {
	for _, f := range literals {
		w.addTruth(1, f)
	}
	return w.atMost(int64(count))
}

// writeValues says that each variable has one of its labels, and that one's value.
func (w *programWriter) writeValues() {
	for _, v := range w.labelled {
		e := w.enumOf(v)
		if len(e.Values) <= 2 {
			continue
		}
		ones := lookup{v, slices.Repeat([]int64{1}, len(e.Values))}
		for _, sign := range [2]int64{1, -1} {
			w.addLookup(sign, ones)
			w.atMost(sign)
		}
		if column, both := w.byValue[v]; both {
			for _, sign := range [2]int64{1, -1} {
				w.addLookup(sign, lookup{v, e.Values})
				w.addColumn(-sign, column)
				w.atMost(0)
			}
		}
	}
}
