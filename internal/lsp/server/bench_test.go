package server

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

// longModel has about so many lines of every kind of statement, after a first line for the benchmarks to edit.
func longModel(lines int) string {
	var text strings.Builder
	text.WriteString("param n = 4\nenum Colour = {red, green, blue, grey}\nvar s0 in 0..5000\n")
	for i := 1; i <= lines/10; i++ {
		fmt.Fprintf(&text, `# Stage %[1]d.
var s%[1]d in 0..5000
var c%[1]d[1..n] in Colour
table t%[1]d = {(red, green), (green, _), (blue, grey), (grey, red)}
constraint order: distance(s%[2]d, s%[1]d) in 1..%[3]d
constraint (c%[1]d[1], c%[1]d[n]) in t%[1]d
for i in 1..n - 1 {
  constraint c%[1]d[i] != c%[1]d[i + 1]
}
constraint c%[1]d[2] == red implies s%[1]d >= %[1]d + n
`, i, i-1, 5+i%7)
	}
	return text.String()
}

// Each has 10,000 constraints, after the same first line.
var largeModels = map[string]string{
	"grid":     "var x[1..72, 1..71] in 1..n\nfor i in 1..71, j in 1..71 {\n  constraint x[i, j] != x[i + 1, j]\n  constraint x[i, j] != x[i, j % 71 + 1]\n}\n",
	"tangle":   "var x[0..2999] in 1..n + 4\nfor i in 1..10000 { constraint x[i * i % 2999] != x[(i * i % 2999 + 1 + i * 7919 % 2003) % 3000] }\n",
	"tree":     "var x[1..10001] in 1..n\nfor i in 2..10001 { constraint x[i] != x[i / 2] }\n",
	"schedule": "var x[1..5007] in 0..inf\nfor i in 1..5000, d in {1, 7} { constraint x[i] + n + i % 5 <= x[i + d] }\n",
}

// setN replaces the value on the first line, at a cost to the client that does not depend on the text.
func (b *buffer) setN(value string) {
	b.send(object{"range": extent{position{0, 10}, position{0, 99}}, "text": value})
}

// latencies times a step again and again, and reports the median and the 95th percentile.
func latencies(b *testing.B, prepare func(i int), step func(i int)) {
	var times []time.Duration
	for i := 0; b.Loop(); i++ {
		prepare(i)
		start := time.Now()
		step(i)
		times = append(times, time.Since(start))
	}
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(times[len(times)/2].Seconds()*1000, "p50-ms")
	b.ReportMetric(times[len(times)*95/100].Seconds()*1000, "p95-ms")
}

// The target is 30 ms at the 95th percentile. The edits make a syntax error, mend it, make a type error and mend it.
func BenchmarkEditToDiagnostics(b *testing.B) { editToDiagnostics(b, start(b).open(longModel(1000))) }

// The target is the same, while a worker solves another model on every core.
func BenchmarkEditToDiagnosticsDuringASolve(b *testing.B) {
	e := connect(b, asWorker).initialized(companion)
	solved := e.openAs("untitled:ruler", ruler)
	answered := solved.askLater("csp.run", "solve")
	solved.bestSoFar("solve")
	editToDiagnostics(b, e.open(longModel(1000)))
	solved.stop()
	if answer := <-answered; !answer.Stopped {
		b.Fatalf("the solve did not last: %q", answer.Summary)
	}
}

func editToDiagnostics(b *testing.B, model *buffer) {
	latencies(b, func(int) {}, func(i int) {
		model.setN([]string{"4 +", "4", "4 + [1]", "5"}[i%4])
		await(model.editor, "textDocument/publishDiagnostics", func(p struct{ Version int }) bool { return p.Version == model.version })
	})
}

// The target is 300 ms from an edit to its lenses.
func BenchmarkStructure(b *testing.B) {
	for name, text := range largeModels {
		b.Run(name, func(b *testing.B) {
			model := start(b, refreshing).open("param n = 4\n" + text)
			latencies(b, func(int) {}, func(i int) {
				model.setN(fmt.Sprint(4 + i%2))
				expectAll(b, model.structure(), "treewidth")
			})
		})
	}
}

// The target is 10 ms. Edits keep an analysis running, and the hovers fall in each of its stages.
func BenchmarkHoverDuringAnalysis(b *testing.B) {
	model := start(b, companion).open("param n = 4\n" + largeModels["grid"])
	busy := 0
	latencies(b, func(i int) {
		if i%20 == 0 {
			model.setN(fmt.Sprint(4 + i/20%2))
		}
		if time.Sleep(5 * time.Millisecond); strings.Contains(model.hoverAtOnce("var ‸x"), "Still analysing") {
			busy++
		}
	}, func(i int) {
		model.hoverAtOnce([]string{"var ‸x", "constraint ‸x", "‸constraint"}[i%3])
	})
	b.ReportMetric(100*float64(busy)/float64(b.N), "%busy")
}

// The target is no growth between the 1,000th edit and the 10,000th.
func BenchmarkMemoryOverEdits(b *testing.B) {
	for b.Loop() {
		model := start(b, companion).open(longModel(100))
		for edit := 1; edit <= 10_000; edit++ {
			model.setN([]string{"4 +", "4", "4 + [1]", "5"}[edit%4])
			if edit%3 > 0 {
				model.lenses()
				model.hoverAtOnce("var ‸c1")
			}
			model.received("textDocument/publishDiagnostics")
			model.received(methodStatus)
			if edit == 1_000 || edit == 10_000 {
				model.setN("4")
				model.settled()
				var stats runtime.MemStats
				runtime.GC()
				runtime.GC() // the second empties the pools
				runtime.ReadMemStats(&stats)
				b.ReportMetric(float64(stats.HeapAlloc-heapFloor)/1024, fmt.Sprintf("KiB-at-%d", edit))
				b.ReportMetric(float64(runtime.NumGoroutine()), fmt.Sprintf("goroutines-at-%d", edit))
			}
		}
	}
}
