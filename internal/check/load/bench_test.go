package load_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/lang/diag"
)

func benchmark(b *testing.B, source, data string, constraints int) {
	file := &diag.File{Name: "model.csp", Text: source}
	options := load.Options{Read: func(path string) (*diag.File, error) { return &diag.File{Name: path, Text: data}, nil }}
	b.ReportAllocs()
	for b.Loop() {
		result, err := load.Source(b.Context(), file, options)
		if err != nil || result.Model == nil || len(result.Model.Constraints) != constraints {
			b.Fatal(result.Diagnostics, err)
		}
	}
}

func joined(count int, item func(i int) string) string {
	items := make([]string, count)
	for i := range items {
		items[i] = item(i)
	}
	return strings.Join(items, ",")
}

func BenchmarkMillionBinaryConstraints(b *testing.B) {
	benchmark(b, "var x[1..2000] in 1..9\nfor i in 1..1000, j in 1001..2000 { constraint x[i] != x[j] }", "", 1_000_000)
}

func BenchmarkEightQueens(b *testing.B) {
	benchmark(b, `param n = 8
var q[1..n] in 1..n
constraint alldifferent(q)
constraint alldifferent(q[i] + i for i in 1..n)
constraint alldifferent(q[i] - i for i in 1..n)`, "", 3)
}

func BenchmarkPlanFromJSON(b *testing.B) {
	const points = 20_000
	random := rand.New(rand.NewPCG(1, 1))
	lags := joined(3*points, func(i int) string {
		return fmt.Sprintf("[%d,%d,%d,%d]", 1+i/3, 1+random.IntN(points), random.IntN(500), 500+random.IntN(500))
	})
	benchmark(b, `data "d.json" param lags var t[1..20_000] in 0..inf
for (a, b, least, most) in lags { constraint distance(t[a], t[b]) in least..most }`, `{"lags": [`+lags+"]}", 3*points)
}

// pairs spells a quarter of the pairs of twenty values.
func pairs(random *rand.Rand, format string) string {
	return joined(100, func(i int) string { return fmt.Sprintf(format, i/5, random.IntN(20)) })
}

func BenchmarkTablesFromJSON(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	tables := joined(20_000, func(int) string { return "[" + pairs(random, "[%d,%d]") + "]" })
	benchmark(b, `data "d.json" param allowed var x[0..20_000] in 0..19
for c in 1..len(allowed) { constraint (x[c / 2], x[c]) in allowed[c] }`, `{"allowed": [`+tables+"]}", 20_000)
}

func BenchmarkTablesFromSource(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	var source strings.Builder
	source.WriteString("var x[0..20_000] in 0..19\n")
	for c := 1; c <= 20_000; c++ {
		fmt.Fprintf(&source, "constraint (x[%d], x[%d]) in {%s}\n", c/2, c, pairs(random, "(%d, %d)"))
	}
	benchmark(b, source.String(), "", 20_000)
}

func BenchmarkFlatStatements(b *testing.B) {
	var source strings.Builder
	source.WriteString(ladder("var v0 in 0..9", "var v%d in 0..9\nconstraint v%[1]d != v%d + 1", 20_000, ""))
	benchmark(b, source.String(), "", 20_000)
}
