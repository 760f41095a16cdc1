package load_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/diag"
)

const outputModel = `enum Task = {dig, pour}
var start[Task] in 0..9
var who[0..1, 1..2] in Task
var zero in 0..1
var late in bool
var r in real
param cost = [10, 20]
def finish(t) = start[t] + 2
prefer early: start[pour] <= 2 penalty 1.5 * start[pour]
`

func outputSolution() ground.Solution {
	return ground.Solution{Ints: []int64{1, 4, 1, 2, 2, 2, 0, 1, 0}, Reals: []*big.Rat{8: big.NewRat(2, 3)}}
}

func spellOutput(o ground.Output) string {
	var parts []string
	for _, a := range o.Axes {
		parts = append(parts, fmt.Sprintf("[%d from %s]", a.Len, a.Cell(0)))
	}
	if o.Headings != nil {
		parts = append(parts, "("+strings.Join(o.Headings, ",")+")")
	}
	marks := map[ground.CellKind]string{ground.EmptyCell: "empty", ground.MemberCell: "@", ground.TextCell: "'"}
	for _, c := range o.Cells {
		parts = append(parts, marks[c.Kind]+c.String())
	}
	return strings.Join(parts, " ")
}

func TestOutputs(t *testing.T) {
	for _, test := range [][2]string{
		{"o = sum(start) * 2", "10"},
		{"o = start", "[2 from dig] 1 4"},
		{"o = who", "[2 from 0] [2 from 1] @dig @pour @pour @pour"},
		{"o = late and zero == 0", "true"},
		{"o = r", "0.666666667"},
		{"o = 1.0 / (start[pour] - 1)", "0.333333333"},
		{"o = (100 / 3.0) * (200 / 3.0)", "2222.222222211"},
		{"o = penalties(early)", "6"},
		{"start[t in Task] = date(20822 + start[t])", "[2 from dig] 2027-01-05 2027-01-08"},
		{"o[Task] = [clock(08:30 + finish(t)) for t in Task]", "[2 from dig] 08:33 08:36"},
		{"o = clock(-start[dig])", "-00:01"},
		{"o = date(start[pour] * 1000000)", "empty"},
		{"o = 6 / zero + 1", "empty"},
		{"o = max(start[t] for t in Task where start[t] > 5)", "empty"},
		{"o[t in Task] = cost[start[t]]", "[2 from dig] 10 empty"},
		{"o[t in Task, k in 0..1] = cost[start[t] + k]", "[2 from dig] [2 from 0] 10 20 empty empty"},
		{"o = count(cost[start[t]] > 0 for t in Task)", "1"},
		{"o = not (6 / zero > 1)", "true"},
		{"o = if cost[zero] > 0 then 1 else 2", "2"},
		{"o = [t for t in Task where start[t] > 1]", "[1 from 1] @pour"},
		{"o = {i for i in 1..start[pour] where i % 2 == 0}", "[2 from 1] 2 4"},
		{"o[i in 0..1] = [k for k in 1..2 where who[i, k] == pour]", "[2 from 0] '2 '1, 2"},
		{`o = if late then "too late" else "on time"`, "'too late"},
		{`o[t in Task] = if start[t] > 1 then who[0, 1] else "nobody"`, "[2 from dig] 'nobody @dig"},
		{`o(task, "starts at", table) = [(t, clock(start[t]), cost[start[t]]) for t in Task]`, "(task,starts at,table) @dig 00:01 10 @pour 00:04 empty"},
		{"o(task, start) = [(t, start[t]) for t in Task where start[t] > 9]", "(task,start)"},
		{"o(a, b) = {(1, zero), (1, 0)}", "(a,b) 1 0"},
		{"o(task) = Task", "(task) @dig @pour"},
		{"total = sum(start)\noutput mean = total / 2.0", "2.5"},
		{"each[t in Task] = cost[start[t]]\noutput o = each[dig]", "10"},
	} {
		loaded, err := load.Source(t.Context(), &diag.File{Name: "m.csp", Text: outputModel + "output " + test[0]}, load.Options{})
		if err != nil || loaded.Model == nil {
			t.Errorf("%s: %v %v", test[0], err, loaded.Diagnostics)
			continue
		}
		// Nothing may be left over from another solution.
		other := ground.Solution{Ints: []int64{2, 2, 1, 1, 1, 1, 1, 0, 0}}
		for i, solution := range []ground.Solution{other, outputSolution()} {
			outputs, err := loaded.Model.OutputsAt(t.Context(), solution)
			if got := spellOutput(outputs[len(outputs)-1]); err != nil || i == 1 && got != test[1] {
				t.Errorf("%s is %s, want %s (error %v)", test[0], got, test[1], err)
			}
		}
	}
}

func TestAnOutputThatOverflowsSaysSo(t *testing.T) {
	text := outputModel + "output big = start[pour] * 4611686018427387904\noutput small = zero"
	loaded, _ := load.Source(t.Context(), &diag.File{Name: "m.csp", Text: text}, load.Options{})
	outputs, err := loaded.Model.OutputsAt(t.Context(), outputSolution())
	if err == nil || !strings.Contains(err.Error(), "m.csp:10:14: error[overflow]") || spellOutput(outputs[0]) != "empty" || spellOutput(outputs[1]) != "0" {
		t.Errorf("got %v and %v", outputs, err)
	}
}

func TestAnOutputMeansWhatItWouldInAConstraint(t *testing.T) {
	for seed := range *seeds {
		sample := loadtest.Random(seed)
		model := loadtest.Model(t, sample.Source)
		if len(model.Outputs) == 0 {
			continue
		}
		solutions := sample.Solutions()
		for i := 0; i < len(solutions); i += 1 + len(solutions)/8 {
			outputs, err := model.OutputsAt(t.Context(), ground.Solution{Ints: solutions[i]})
			want, defined := sample.Output(solutions[i])
			if got := outputs[0].Cells[0]; err != nil || defined != (got.Kind != ground.EmptyCell) || defined && got.Int != want {
				t.Errorf("seed %d at %v: got %q, %v, want %d (defined: %t), in\n%s", seed, solutions[i], got, err, want, defined, sample.Source)
				break
			}
		}
	}
}
