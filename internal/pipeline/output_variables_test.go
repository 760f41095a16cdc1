package pipeline_test

import (
	"maps"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

// withOutput loads a small model whose last output is o.
func withOutput(t *testing.T, output string) *pipeline.Model {
	const model = `enum P = {ana, bo}
var m[P] in -1..2
var lead in P
param rate = [1.5, 2.25, 4]
def often = 6 / m[ana] > 3
constraint m[ana] <= m[bo] or often
prefer m[lead] > 0 penalty 3
output total = sum(m)
output third = total / 3.0
output some = [p for p in P where m[p] > 0]
output o`
	m, err := pipeline.Load(t.Context(), &diag.File{Name: "m.csp", Text: model + output}, load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestValuesOfOutputsAreThoseOfEachSolution(t *testing.T) {
	type occurrence struct {
		cell int
		kind ground.CellKind
		text string
	}
	for _, output := range []string{
		" = total + 1", " = 7", " = m[lead]", " = m[ana] < m[bo]", " = penalties()", " = 6 / m[ana]", " = pow(2, m[bo])",
		" = rate[m[bo]] * 2", " = rate[m[bo]] / 7.0", " = m[bo] / -4.0", "[p in P] = m[p] * 20 / 60.0", " = if m[ana] > 0 then ana else bo",
		" = if m[ana] == 0 then 0 else 6 / m[ana]", " = min(p for p in P where m[p] > 0)", " = sum(6 / m[p] for p in P where m[p] >= 0)",
		" = [m[p] + 1 for p in P]", " = [6 / m[ana], m[bo]]", "(who, at, on) = [(p, clock(90 * m[p] + 90), date(m[p])) for p in P]",
	} {
		m, want, got := withOutput(t, output), map[occurrence]int64{}, map[occurrence]int64{}
		for _, ints := range groundtest.Solutions(&m.Problem) {
			outputs, err := m.OutputsAt(t.Context(), ground.Solution{Ints: ints})
			if err != nil {
				t.Fatal(err)
			}
			for i, cell := range outputs[len(outputs)-1].Cells {
				want[occurrence{i, cell.Kind, cell.String()}]++
			}
		}
		extended, marks, err := m.MarksWithOutputs(t.Context(), []string{"o"})
		if err != nil {
			t.Fatalf("%s: %v", output, err)
		}
		values, err := extended.Values(work.New(t.Context(), work.Unlimited), pipeline.Options{}, marks, true)
		if err != nil {
			t.Fatalf("%s: %v", output, err)
		}
		for v, d := range values.Shown() {
			counts := values.ByVar[v].Counts
			for value := range values.ByVar[v].Found.Values() {
				got[occurrence{int(v) - len(m.Vars), d.CellOf(value).Kind, d.CellOf(value).String()}], counts = counts[0].Int64(), counts[1:]
			}
		}
		if !maps.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", output, got, want)
		}
	}
}

func TestOutputsThatAnExpressionWouldChangeAreRefused(t *testing.T) {
	for _, output := range []string{" = often", " = third * 2", " = len(some)", " = if lead == ana then date(1) else date(m[bo])", " = round(total / 3.0)"} {
		if _, _, err := withOutput(t, output).MarksWithOutputs(t.Context(), []string{"o"}); err == nil {
			t.Errorf("%s is accepted", output)
		}
	}
}
