package load_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/diag"
)

// ladder returns first, then count lines in which %[1]d is a number and %[2]d the one before, then last.
func ladder(first, step string, count int, last string) string {
	var source strings.Builder
	source.WriteString(first + "\n")
	for i := 1; i <= count; i++ {
		fmt.Fprintf(&source, step+"\n", i, i-1)
	}
	return source.String() + last
}

func TestRunawayModelsAreRefused(t *testing.T) {
	const doubling = "var x in 0..1\ndef f0(a) = a"
	tests := []struct {
		name, source, code string
		line               int
	}{
		{"brackets", "param p = " + strings.Repeat("(", 500_000) + "1" + strings.Repeat(")", 500_000), "too-deep", 1},
		{"array", "var y in bool\nvar x[1..100_000, 1..100_000] in bool", "size-limit", 2},
		{"array past 64 bits", "var x[1..10_000_000_000, 1..10_000_000_000] in bool", "size-limit", 1},
		{"param", "param p[i in 1..100_000, j in 1..100_000] = i + j", "size-limit", 1},
		{"list", "param p = [1..1_000_000_000_000]", "size-limit", 1},
		{"loop", "var x in bool\nfor i in 1..1_000_000_000_000 { constraint x }", "size-limit", 2},
		{"nested loops", "var x in bool\nfor i in 1..1_000_000, j in 1..1_000_000 where i < 0 { constraint x }", "size-limit", 2},
		{"loop in a loop", "var x in bool\nfor i in 1..1_000_000 {\nfor j in 1..1_000_000 { constraint x } }", "size-limit", 3},
		{"constraints", "var x in bool\nfor i in 1..6 {\nconstraint all([x for j in 1..1000, k in 1..1000]) }", "size-limit", 3},
		{"comprehension", "param p = sum(i for i in 1..1_000_000_000_000)", "size-limit", 1},
		{"shared products", ladder(doubling, "def f%d(a) = f%d(a) * f%[2]d(a)", 40, "constraint f40(x) > 0"), "size-limit", 43},
		{"shared arguments", ladder(doubling+" * a", "def f%d(a) = f%d(f%[2]d(a))", 40, "constraint f40(x) > 0"), "size-limit", 43},
		{"constants", ladder(doubling, "def f%d(a) = f%d(a) - f%[2]d(a)", 40, "constraint f40(1) > x"), "size-limit", 43},
		{"shared lists", ladder("param p0 = [true]", "param p%d = [p%d, p%[2]d]", 40, ""), "size-limit", 25},
		{"deep defs", ladder(doubling, "def f%d(a) = abs(f%d(a))", limits.Depth, fmt.Sprintf("constraint f%d(x) > 0", limits.Depth)), "too-deep", limits.Depth + 3},
		{"long product", "var x in 0..1\nconstraint 0 < x" + strings.Repeat(" * x", 2*limits.Depth), "too-deep", 2},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			result := loadtest.Result(t, test.source)
			if len(result.Diagnostics) != 1 || result.Model != nil {
				t.Fatalf("got %v, want one error", result.Diagnostics)
			}
			d := result.Diagnostics[0]
			if line := d.Location.File.Position(d.Location.Span.Start).Line; d.Code != test.code || line != test.line {
				t.Errorf("got %v, want %s on line %d", d, test.code, test.line)
			}
		})
	}
}

func TestUncalledDefsCostNothing(t *testing.T) {
	loadtest.Model(t, ladder("def f0(a) = a", "def f%d(a) = f%d(a + 1) + f%[2]d(2)", 60, "constraint true or f60(1) > 0"))
}

func TestWhatALoopLeavesAloneIsWorkedOutOnce(t *testing.T) {
	loadtest.Model(t, `
param w[i in 1..20_000] = i
def heaviest = max(w)
var x[1..len(w)] in 0..9
for i in 1..len(w) { constraint x[i] * heaviest <= sum(w) }`)
}

func TestScaleRaisesTheLimits(t *testing.T) {
	file := &diag.File{Name: "model.csp", Text: ladder("def f0 = 1", "def f%d = f%d * f%[2]d", 28, "param p = f28")}
	for scale, loads := range map[limits.Scale]bool{1: false, 100: true} {
		if result, err := load.Source(t.Context(), file, load.Options{Scale: scale}); err != nil || (result.Model != nil) != loads {
			t.Errorf("at scale %d: got %v, %v", scale, result.Diagnostics, err)
		}
	}
}

// An impatient context ends once it has been asked often enough.
type impatient struct {
	context.Context
	patience atomic.Int64
}

func (c *impatient) Err() error {
	if c.patience.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationInEveryPhase(t *testing.T) {
	files := archive{"d.json": `{"p": [` + strings.Repeat("1, ", 100_000) + "1]}", "t.csv": "a\n" + strings.Repeat("1\n", 100_000)}
	source := &diag.File{Name: "model.csp", Text: `data "d.json" param p table t = csv("t.csv", "a") var x, y in int` +
		strings.Repeat("\nconstraint 0 <= x + y <= x <= 5", 1000) + "\nfor i in 1..5000 { constraint x != i }"}
	for patience := int64(0); ; patience += 1 + patience/4 {
		ctx := &impatient{Context: t.Context()}
		ctx.patience.Store(patience)
		result, err := load.Source(ctx, source, load.Options{Read: files.read})
		if ctx.patience.Load() >= 0 {
			if err != nil || patience < 20 {
				t.Errorf("after only %d looks at the context: %v, %v", patience, result, err)
			}
			return
		}
		if !errors.Is(err, context.Canceled) || ctx.patience.Load() < -20 {
			t.Fatalf("with a patience of %d: got %v after %d more looks", patience, err, -ctx.patience.Load())
		}
	}
}
