package render

import (
	"fmt"
	"io"
	"path/filepath"
	"strconv"

	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Diagnostics writes findings in order. One slip in a model can make every cell of a column an error,
// so of like errors in a data file only the first few are written, and the rest are summed up in a line.
func Diagnostics(w io.Writer, style Style, diagnostics []diag.Diagnostic) {
	const mostAlike = 3
	alike := map[dataFault][]diag.Location{}
	for _, d := range diagnostics {
		if fault, inData := dataFaultOf(d); inData {
			alike[fault] = append(alike[fault], d.Location)
		}
	}
	seen := map[dataFault]int{}
	for _, d := range diagnostics {
		fault, _ := dataFaultOf(d)
		seen[fault]++
		places := alike[fault]
		switch {
		case len(places) <= mostAlike+1 || seen[fault] < mostAlike:
			Diagnostic(w, style, d)
		case seen[fault] == mostAlike:
			Diagnostic(w, style, d)
			writeMoreAlike(w, places[mostAlike:])
		}
	}
}

// A dataFault is what like errors have in common.
type dataFault struct {
	file, tab, code, help string
	use                   diag.Span // in the model
}

func dataFaultOf(d diag.Diagnostic) (fault dataFault, inData bool) {
	file := d.Location.File
	if d.Severity != diag.Error || file == nil || filepath.Ext(file.Name) == ".csp" || filepath.Ext(file.Name) == "" {
		return dataFault{}, false
	}
	fault = dataFault{file: file.Name, tab: file.Tab, code: d.Code, help: d.Help}
	if len(d.Related) > 0 {
		fault.use = d.Related[0].Location.Span
	}
	return fault, true
}

func writeMoreAlike(w io.Writer, places []diag.Location) {
	const few = 8
	lines := wording.FewOf(places, few, func(at diag.Location) string { return strconv.Itoa(at.File.Position(at.Span.Start).Line) })
	unit := "lines"
	if places[0].File.Tab != "" {
		unit = "rows"
	}
	// The checker itself stops reporting after many errors of one cause.
	fmt.Fprintf(w, "%s has at least %s like that, in %s %s.\n\n", Printable(places[0].File.Name), wording.Count(len(places), "more error"), unit, lines)
}
