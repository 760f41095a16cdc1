package choices

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/compile/query"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// AppendKeys appends "values", and "counts" and "open" if there are any, each after a comma.
func (t *Table) AppendKeys(text []byte) []byte {
	text = t.appendObject(append(text, `,"values":`...), func(query.Values) bool { return true }, func(text []byte, v ground.VarID, d *ground.Declaration) []byte {
		if window := t.ByVar[v].Window; window != nil {
			return AppendWindow(text, *window)
		}
		return t.appendDomain(text, v, d, t.ByVar[v].Found)
	})
	if t.Total != nil {
		digits := t.digits()
		text = slices.Grow(text, t.countsLength(digits))
		text = t.appendObject(append(text, `,"counts":`...), func(values query.Values) bool { return values.Counts != nil }, func(text []byte, v ground.VarID, d *ground.Declaration) []byte {
			return appendCounts(text, d, t.ByVar[v].Found, digits[v])
		})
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
			text = value(append(append(next(text), wording.Quote(d.VarName(v))...), ':'), v, d)
		}
	}
	return append(text, '}')
}

// next adds a comma, unless the list or object has only just begun.
func next(text []byte) []byte {
	if last := text[len(text)-1]; last == '[' || last == '{' {
		return text
	}
	return append(text, ',')
}

func (t *Table) appendDomain(text []byte, v ground.VarID, d *ground.Declaration, domain ground.Domain) []byte {
	if t.Details[v] == query.OnlyEnds && len(domain) > 0 {
		return AppendWindow(text, WindowOf(domain))
	}
	text = append(text, '[')
	for value := range domain.Values() {
		text = render.CellJSON(next(text), d.CellOf(value))
	}
	return append(text, ']')
}

// countsLength returns room enough for the counts, which can be hundreds of megabytes and so must not be copied as they grow.
func (t *Table) countsLength(digits [][]string) (length int) {
	const roomForName = 48
	for _, counts := range digits {
		length += roomForName * (1 + len(counts))
		for _, count := range counts {
			length += len(count)
		}
	}
	return length + t.Total.BitLen()
}

func appendCounts(text []byte, d *ground.Declaration, values ground.Domain, counts []string) []byte {
	text = append(text, '{')
	for value := range values.Values() {
		text = append(append(next(text), wording.Quote(d.CellOf(value).String())...), `:"`...)
		text, counts = append(append(text, counts[0]...), '"'), counts[1:]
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
