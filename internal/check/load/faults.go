package load

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

const codeMissingData = "missing-data"

// Faults returns the diagnostics for one who wants to run the model, to whom missing data is an error.
func (r *Result) Faults() []diag.Diagnostic {
	faults := slices.Clone(r.Diagnostics)
	for i := range faults {
		if faults[i].Code == codeMissingData {
			faults[i].Severity = diag.Error
		}
	}
	return faults
}

// noteMissing names the values that data must still give.
func (r *Result) noteMissing() {
	missing := r.unrolled.Missing
	if len(missing) == 0 {
		return
	}
	quoted := make([]string, len(missing))
	for i, symbol := range missing {
		r.Missing, quoted[i] = append(r.Missing, symbol.Name), "`"+symbol.Name+"`"
	}
	r.Diagnostics = append(r.Diagnostics, diag.Diagnostic{
		Location: diag.Location{File: r.Tree.Source, Span: missing[0].Span}, Severity: diag.Info, Code: codeMissingData,
		Message: "no data gives " + wording.List(quoted, "or"),
		Help:    fmt.Sprintf("pass `--data FILE` or `-D %s=...`, or name a default with `data \"file.json\"`", missing[0].Name),
	})
}
