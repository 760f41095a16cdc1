package load

import (
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/unroll"
	"github.com/cspc-lang/cspc/lang/diag"
)

// reconsiderArrows corrects the advice on "=>" once types are known. The parser reads it as "implies";
// where what stands beside it is no truth value, ">=" was meant, and the errors of type only follow from that.
func (r *Result) reconsiderArrows() {
	consequences := map[diag.Location]bool{}
	for i := range r.Diagnostics {
		arrow := &r.Diagnostics[i]
		if at := arrow.Location; arrow.Fix == nil || at.File == nil || at.File.Slice(at.Span) != "=>" {
			continue
		}
		for _, d := range r.Diagnostics {
			if unroll.WantedTruth(d) && adjoin(d.Location, arrow.Location) {
				consequences[d.Location] = true
				arrow.Help = "write `>=`"
				arrow.Fix = &diag.Fix{Title: "Write `>=`", Edits: []diag.Edit{{Span: arrow.Location.Span, Text: ">="}}, Safe: true}
			}
		}
	}
	r.Diagnostics = slices.DeleteFunc(r.Diagnostics, func(d diag.Diagnostic) bool { return consequences[d.Location] })
}

// adjoin reports whether only white space lies between two places.
func adjoin(a, b diag.Location) bool {
	from, to := min(a.Span.End, b.Span.End), max(a.Span.Start, b.Span.Start)
	return a.File == b.File && from <= to && strings.TrimSpace(a.File.Text[from:to]) == ""
}
