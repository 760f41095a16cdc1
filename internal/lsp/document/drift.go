package document

import (
	"sort"

	"github.com/cspc-lang/cspc/lang/diag"
)

// A Drift relates an earlier text to a later one, as the runs of bytes that no edit has touched, in order.
// It is never changed once made, and never has more runs than the earlier text has bytes.
type Drift []run

type run struct{ was, is, length int32 }

// Still relates a text to itself.
func Still(file *diag.File) Drift { return Drift{{length: int32(len(file.Text))}} }

// After returns the drift once the later text has had edit made to it.
func (d Drift) After(edit diag.Edit) Drift {
	growth := int32(len(edit.Text)) - (edit.Span.End - edit.Span.Start)
	after := make(Drift, 0, len(d)+1)
	for _, r := range d {
		if head := min(r.length, edit.Span.Start-r.is); head > 0 {
			after = append(after, run{r.was, r.is, head})
		}
		if skip := max(0, edit.Span.End-r.is); skip < r.length {
			after = append(after, run{r.was + skip, r.is + skip + growth, r.length - skip})
		}
	}
	return after
}

// Forward returns what is left of a span of the earlier text, with whatever was typed inside it.
// It reports false if nothing is left.
func (d Drift) Forward(span diag.Span) (diag.Span, bool) {
	first := sort.Search(len(d), func(i int) bool { return d[i].was+d[i].length > span.Start })
	last := sort.Search(len(d), func(i int) bool { return d[i].was >= span.End }) - 1
	if first > last {
		return diag.Span{}, false
	}
	return diag.Span{
		Start: d[first].is + max(0, span.Start-d[first].was),
		End:   d[last].is + min(d[last].length, span.End-d[last].was),
	}, true
}

// Backward returns where a byte of the later text was, or false if it is new.
func (d Drift) Backward(offset int32) (int32, bool) {
	i := sort.Search(len(d), func(i int) bool { return d[i].is+d[i].length > offset })
	if i == len(d) || offset < d[i].is {
		return 0, false
	}
	return d[i].was + offset - d[i].is, true
}

// Changed returns the two texts without the start and the end that no edit has touched.
func (d Drift) Changed(earlier, later *diag.File) (was, is string) {
	was, is = earlier.Text, later.Text
	if n := len(d); n > 0 && int(d[n-1].was+d[n-1].length) == len(was) && int(d[n-1].is+d[n-1].length) == len(is) {
		was, is, d = was[:d[n-1].was], is[:d[n-1].is], d[:n-1]
	}
	if len(d) > 0 && d[0].was == 0 && d[0].is == 0 {
		was, is = was[d[0].length:], is[d[0].length:]
	}
	return was, is
}
