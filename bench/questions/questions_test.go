package questions

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/cspc-lang/cspc/bench/internal/workload"
)

var rosters = flag.String("rosters", "", "the folder of the rosters")

func must(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

// A program is a built cspc.
type program string

func build(b *testing.B) program {
	path := filepath.Join(b.TempDir(), "cspc")
	must(b, exec.Command("go", "build", "-o", path, "github.com/cspc-lang/cspc/cmd/cspc").Run())
	return program(path)
}

// A run is what one command printed, and took.
type run struct {
	output    []byte
	wall, cpu time.Duration
}

// run runs a command that must end with an answer, or at its time limit.
func (p program) run(b *testing.B, args ...string) run {
	const failed = 2
	command, start := exec.Command(string(p), append(args, "--json")...), time.Now()
	output, err := command.Output()
	if exit, is := errors.AsType[*exec.ExitError](err); err != nil && (!is || exit.ExitCode() == failed) {
		b.Fatalf("%v: %v\n%s", args, err, output)
	}
	return run{output, time.Since(start), command.ProcessState.UserTime() + command.ProcessState.SystemTime()}
}

// BenchmarkValues reports how many times as long "values --count" takes as "count".
func BenchmarkValues(b *testing.B) {
	cspc := build(b)
	for _, instance := range []*workload.Instance{workload.Tree(1, 2000), workload.PartialKTree(1, 3000, 6), workload.Grid(8, 40), workload.Chain(1, 1000, true)} {
		b.Run(instance.Name, func(b *testing.B) {
			stem := filepath.Join(b.TempDir(), instance.Name)
			must(b, errors.Join(instance.Write(stem, workload.CSP), instance.Write(stem, workload.JSON)))
			var count, values run
			for b.Loop() {
				count, values = cspc.run(b, "count", stem+".csp"), cspc.run(b, "values", "--count", stem+".csp")
			}
			var totals [2]struct{ Count string }
			must(b, errors.Join(json.Unmarshal(count.output, &totals[0]), json.Unmarshal(values.output, &totals[1])))
			if totals[0] != totals[1] {
				b.Fatal("the two commands count differently")
			}
			b.ReportMetric(count.cpu.Seconds(), "count-cpu-s")
			b.ReportMetric(float64(values.wall)/float64(count.wall), "times-count")
			b.ReportMetric(float64(values.cpu)/float64(count.cpu), "times-count-cpu")
			b.ReportMetric(float64(len(values.output))/1e6, "MB-printed")
		})
	}
}

// shortStaffed needs 616 shifts in each of four weeks, and its 102 people can give 612.
const shortStaffed = `
enum Shift = {off, early, late, night}
var rota[1..102, 1..28] in Shift
param need[Shift] = [0, 30, 30, 28]
for d in 1..28, s in early..night { constraint count(rota[e, d] == s for e in 1..102) >= need[s] }
for e in 1..102, w in 0..3 { constraint count(rota[e, 7 * w + d] == off for d in 1..7) >= 1 }
for e in 1..102, d in 1..27 { constraint not (rota[e, d] == night and rota[e, d + 1] == early) }
`

// BenchmarkRelax proves that four constraints must go, and that 16 shifts are missing.
func BenchmarkRelax(b *testing.B) {
	cspc, path := build(b), filepath.Join(b.TempDir(), "rota.csp")
	must(b, os.WriteFile(path, []byte(shortStaffed), 0o600))
	for _, by := range []string{"count", "amount"} {
		b.Run(by, func(b *testing.B) {
			for b.Loop() {
				var answer struct {
					Status  string
					Relaxed []json.RawMessage
					Miss    int
				}
				relaxed := cspc.run(b, "relax", path, "--by", by, "--timeout", "60s")
				must(b, json.Unmarshal(relaxed.output, &answer))
				if answer.Status != "optimal" || len(answer.Relaxed) != 4 || answer.Miss != 16 {
					b.Fatalf("%s: %d constraints, missing by %d", answer.Status, len(answer.Relaxed), answer.Miss)
				}
				b.ReportMetric(relaxed.cpu.Seconds(), "cpu-s")
			}
		})
	}
}

type roster struct {
	Status   string
	Solution struct{ On [][]int }
	Changes  map[string]json.RawMessage
}

// BenchmarkNear mends each roster after a nurse loses the first three days on which they worked: the first nurse for whom that can be done.
// It reports the changes after at most two seconds, and whether they and the objective were then proved the least.
func BenchmarkNear(b *testing.B) {
	if *rosters == "" {
		b.Skip("it needs -rosters")
	}
	cspc, model := build(b), filepath.Join(*rosters, "model.csp")
	instances, err := filepath.Glob(filepath.Join(*rosters, "*.json"))
	must(b, err)
	for _, data := range instances {
		b.Run(filepath.Base(data), func(b *testing.B) {
			var before, after roster
			earlier := filepath.Join(b.TempDir(), "earlier.json")
			must(b, json.Unmarshal(cspc.run(b, "run", model, "--data", data, "--timeout", "5s", "--out", earlier).output, &before))
			if before.Solution.On == nil {
				b.Fatal("there is no roster to mend")
			}
			var args []string
			for nurse, days := range before.Solution.On {
				args = []string{"run", model, "--data", data, "--near", earlier, "--timeout", "2s"}
				for range 3 {
					day := slices.IndexFunc(days, func(shift int) bool { return shift != 0 })
					days[day], args = 0, append(args, "--assume", fmt.Sprintf("on[%d, %d] == 0", nurse+1, day+1))
				}
				must(b, json.Unmarshal(cspc.run(b, args...).output, &after))
				if after.Status != "unsat" {
					break
				}
			}
			for b.Loop() {
				must(b, json.Unmarshal(cspc.run(b, args...).output, &after))
			}
			if after.Changes == nil {
				b.Fatalf("it was not mended: %s", after.Status)
			}
			b.ReportMetric(float64(len(after.Changes)), "changes")
			b.ReportMetric(map[bool]float64{true: 1}[after.Status == "optimal"], "proved")
		})
	}
}
