package xcsp3_test

import (
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/formats/xcsp3"
	"github.com/cspc-lang/cspc/lang/diag"
)

func TestAnswersWithAnyLineEnds(t *testing.T) {
	instance := &diag.File{Text: `<instance format="XCSP3" type="CSP"><variables><array id="x" size="[2]"> 0..9 </array></variables></instance>`}
	lines := []string{"s SATISFIABLE", "v <instantiation>", "v <list> x[] </list>", "c note", "v <values> * 7 </values>", "v </instantiation>", "c done"}
	for _, end := range []string{"\n", "\r\n", "\r"} {
		answer := &diag.File{Text: strings.Join(lines, end)}
		found, faults := xcsp3.ReadInstantiation(t.Context(), instance, answer, 0)
		if len(faults) > 0 || len(found.Assignments) != 1 || found.Assignments[0].Variable != "x[1]" || answer.Slice(found.Assignments[0].Span) != "7" {
			t.Errorf("%q: got %v, %v", end, found, faults)
		}
	}
}
