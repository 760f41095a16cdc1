package search

import (
	"errors"
	"runtime"
	"testing"

	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// On each side of each width at which the encoding changes, memory stays in proportion to the model.
func TestNoWidthIsACliff(t *testing.T) {
	unaudited(t)
	const mostBytes = 150 << 20 // allocated in all, which is more than is ever in use
	for _, source := range []string{
		"var x[1..400] in 1..1024 constraint alldifferent(x)",
		"var x[1..1025] in 1..1025 constraint alldifferent(x)",
		"var x[1..5000] in 1..5000 constraint alldifferent(x)",
		"var x[1..1000] in 0..86400 constraint alldifferent(x)",
		"var x[1..2100] in 1..1000 constraint alldifferent(x[i] + 2 * i for i in 1..2100)",
		"var x[1..250] in 1..1025 for i in 1..250, j in 1..i - 1 { constraint x[i] != x[j] }",
		"var x[1..2000] in 0..100000 constraint no_overlap((x[i], 1 + i % 7) for i in 1..2000)",
		"var x[1..2000] in 0..100000 constraint cumulative((x[i], 1 + i % 7, 1 + i % 3) for i in 1..2000) <= 5",
	} {
		p := problemOf(t, source)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		got := answer(t, p, 2*work.Second)
		runtime.ReadMemStats(&after)
		if bytes := after.TotalAlloc - before.TotalAlloc; got != "sat" || bytes > mostBytes {
			t.Errorf("%s: got %s with %d MB", source, got, bytes>>20)
		}
	}
}

func TestMemoryBoundsWhatSearchKeeps(t *testing.T) {
	unaudited(t)
	options := engine.Options{Memory: 16 << 20}
	// Each step of the one dive lowers the bounds of all that are left, so the trail is quadratic.
	trail := problemOf(t, "var x[1..1500] in 0..10000000 constraint sum(x) <= 10000000 and alldifferent(x)")
	pairs := problemOf(t, "var x[1..1500] in 0..10000 constraint not alldifferent(x)")
	var refusal *engine.MemoryError
	if _, err := New(trail, options).Count(unlimited(t)); !errors.As(err, &refusal) {
		t.Errorf("counting gives %v, want a MemoryError", err)
	}
	if _, err := New(pairs, options).Count(unlimited(t)); !errors.As(err, &refusal) {
		t.Errorf("a vast decomposition gives %v, want a MemoryError", err)
	}
	alone := portfolio()
	alone.Subsolvers = subsolvers[:1]
	if _, err := alone.Solve(unlimited(t), trail, options, false, nil); !errors.As(err, &refusal) {
		t.Errorf("solving gives %v, want a MemoryError", err)
	}
	if result, err := alone.Solve(unlimited(t), trail, engine.Options{}, false, nil); result.Status != engine.Sat {
		t.Errorf("without a limit, solving gives %v, %v", result.Status, err)
	}
}
