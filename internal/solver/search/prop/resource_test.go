package prop_test

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
)

var effort = flag.Uint64("effort", 1, "multiplies the number of random constraints")

// A job must run within release..deadline, unless it is optional and left out.
type job struct {
	release, deadline, length, need int64
	optional                        bool
}

// narrowed returns the earliest and latest start of each job after propagation, with all times multiplied by scale, and the work taken.
func narrowed(t *testing.T, capacity, scale int64, jobs []job) (string, int64) {
	b := newBench(t, 0)
	var tasks []prop.Task
	for _, j := range jobs {
		need := max(j.need, 1)
		task := prop.Task{
			Start:  prop.Point{X: b.NewWide(scale*j.release, scale*(j.deadline-j.length)).Plus()},
			Length: b.NewWide(scale*j.length, scale*j.length), Need: b.NewWide(need, need),
		}
		if j.optional {
			task.Present = b.NewBool()
		}
		tasks = append(tasks, task)
	}
	if capacity == 1 {
		prop.AddNoOverlap(b.Solver, tasks, core.True, false)
	} else {
		prop.AddCumulative(b.Solver, tasks, prop.Point{Offset: capacity}, core.True)
	}
	b.Seal()
	outcome := b.Propagate()
	if b.Charge(); outcome == core.Conflict {
		return "conflict", b.Meter.Used()
	}
	var windows []string
	for _, task := range tasks {
		if b.Fails(task.Present) {
			windows = append(windows, "absent")
		} else {
			windows = append(windows, fmt.Sprintf("%d..%d", b.Min(task.Start.X)/scale, b.Max(task.Start.X)/scale))
		}
	}
	return strings.Join(windows, " "), b.Meter.Used()
}

func TestResourcesNarrowWindowsAtAnyScale(t *testing.T) {
	for _, c := range []struct {
		rule     string
		capacity int64
		jobs     []job
		want     string
	}{
		{"overload", 1, []job{{0, 8, 3, 1, false}, {0, 8, 3, 1, false}, {0, 8, 3, 1, false}}, "conflict"},
		{"optional overload", 1, []job{{0, 8, 3, 1, false}, {0, 8, 3, 1, false}, {0, 8, 3, 1, true}}, "0..5 0..5 absent"},
		{"edge finding", 1, []job{{0, 8, 3, 1, false}, {0, 8, 3, 1, false}, {0, 30, 3, 1, false}}, "0..5 0..5 6..27"},
		{"edge finding backwards", 1, []job{{22, 30, 3, 1, false}, {22, 30, 3, 1, false}, {0, 30, 3, 1, false}}, "22..27 22..27 0..21"},
		{"detectable precedences", 1, []job{{0, 25, 11, 1, false}, {1, 27, 10, 1, false}, {14, 35, 5, 1, false}}, "0..14 1..17 21..30"},
		{"an optional task pushes none", 1, []job{{0, 5, 5, 1, true}, {0, 20, 3, 1, false}}, "0..0 0..17"},
		{"timetabling", 3, []job{{0, 6, 5, 2, false}, {0, 20, 2, 2, false}, {0, 20, 2, 1, false}}, "0..1 5..18 0..18"},
		{"timetabling backwards", 3, []job{{14, 20, 5, 2, false}, {0, 20, 2, 2, false}}, "14..15 0..13"},
		{"optional timetabling", 3, []job{{0, 6, 5, 2, false}, {0, 6, 2, 2, true}}, "0..1 absent"},
		{"energy", 2, []job{{0, 4, 2, 1, false}, {0, 4, 2, 1, false}, {0, 4, 2, 1, false}, {0, 4, 2, 2, false}}, "conflict"},
	} {
		got, work := narrowed(t, c.capacity, 1, c.jobs)
		scaled, scaledWork := narrowed(t, c.capacity, 1_000_000_000, c.jobs)
		if got != c.want || scaled != c.want || scaledWork != work {
			t.Errorf("%s: got %s in %d steps, and scaled %s in %d; want %s", c.rule, got, work, scaled, scaledWork, c.want)
		}
	}
}
