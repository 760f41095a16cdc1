package choices

import (
	"io"
	"math/big"
	"runtime"
	"slices"

	"github.com/cspc-lang/cspc/internal/compile/query"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// AppendKeys appends "values", and "counts" and "open" if there are any, each after a comma.
// It may move the start of the text to w, whose errors are the caller's to find.
func (t *Table) AppendKeys(w io.Writer, text []byte) []byte {
	text = t.appendObject(append(text, `,"values":`...), func(query.Values) bool { return true }, func(text []byte, v ground.VarID, d *ground.Declaration) []byte {
		if window := t.ByVar[v].Window; window != nil {
			return AppendWindow(text, *window)
		}
		return t.appendDomain(text, v, d, t.ByVar[v].Found)
	})
	if t.Total != nil {
		text = t.writeCounts(w, append(text, `,"counts":`...))
		text = append(t.Total.Append(append(text, `,"count":"`...), 10), '"')
	}
	for v := range t.Shown() {
		if len(t.ByVar[v].Open) == 0 {
			continue
		}
		isOpen := func(values query.Values) bool { return len(values.Open) > 0 }
		return t.appendObject(append(text, `,"open":`...), isOpen, func(text []byte, v ground.VarID, d *ground.Declaration) []byte {
			return t.appendDomain(text, v, d, t.ByVar[v].Open)
		})
	}
	return text
}

func (t *Table) appendObject(text []byte, has func(query.Values) bool, value func([]byte, ground.VarID, *ground.Declaration) []byte) []byte {
	text = append(text, '{')
	for v, d := range t.Shown() {
		if has(t.ByVar[v]) {
			text = value(render.AppendKey(text, d.VarName(v)), v, d)
		}
	}
	return append(text, '}')
}

func (t *Table) appendDomain(text []byte, v ground.VarID, d *ground.Declaration, domain ground.Domain) []byte {
	if t.Details[v] == query.OnlyEnds && len(domain) > 0 {
		if d.Show == nil {
			return AppendWindow(text, WindowOf(domain))
		}
		text = render.CellJSON(append(text, `{"min":`...), d.Show(domain.Min()))
		return append(render.CellJSON(append(text, `,"max":`...), d.Show(domain.Max())), '}')
	}
	text = append(text, '[')
	for value := range domain.Values() {
		text = render.CellJSON(render.Comma(text), d.CellOf(value))
	}
	return append(text, ']')
}

// writeCounts writes the text so far and then the counts, and returns the text that is left. They can be hundreds
// of megabytes, so it spells a few variables' at a time, on all cores, and keeps none.
func (t *Table) writeCounts(w io.Writer, text []byte) []byte {
	const batchSize = 64
	var counted []ground.VarID
	for v := range t.Shown() {
		if t.ByVar[v].Counts != nil {
			counted = append(counted, v)
		}
	}
	text = append(text, '{')
	objects := make([][]byte, batchSize)
	for batch := range slices.Chunk(counted, batchSize) {
		work.Parallel(runtime.GOMAXPROCS(0), len(batch), func(i int) {
			objects[i] = appendCounts(objects[i][:0], t.Model.DeclarationOf(batch[i]), t.ByVar[batch[i]])
		})
		for i, v := range batch {
			_, _ = w.Write(render.AppendKey(text, t.Model.VarName(v)))
			last := len(objects[i]) - 1
			_, _ = w.Write(objects[i][:last])
			text = append(text[:0], objects[i][last]) // by which the next key knows that it needs a comma
		}
	}
	return append(text, '}')
}

func appendCounts(text []byte, d *ground.Declaration, values query.Values) []byte {
	text = append(text, '{')
	digits := spell(values.Counts)
	for value := range values.Found.Values() {
		text = append(render.AppendKey(text, d.CellOf(value).String()), '"')
		text, digits = append(append(text, digits[0]...), '"'), digits[1:]
	}
	return append(text, '}')
}

// WindowOf returns the ends of a domain that is not empty.
func WindowOf(domain ground.Domain) (w temporal.Window) {
	if domain.Min() != ground.NegInf {
		w.Min.Value = big.NewRat(domain.Min(), 1)
	}
	if domain.Max() != ground.PosInf {
		w.Max.Value = big.NewRat(domain.Max(), 1)
	}
	return w
}

// AppendWindow appends an object with a window's ends. One that is unbounded is null.
func AppendWindow(text []byte, w temporal.Window) []byte {
	text = appendNumberOrNull(append(text, `{"min":`...), w.Min.Value)
	text = appendNumberOrNull(append(text, `,"max":`...), w.Max.Value)
	if w.Min.Open {
		text = append(text, `,"min_open":true`...)
	}
	if w.Max.Open {
		text = append(text, `,"max_open":true`...)
	}
	return append(text, '}')
}

func appendNumberOrNull(text []byte, number *big.Rat) []byte {
	if number == nil {
		return append(text, "null"...)
	}
	return append(text, wording.NumberJSON(number)...)
}
