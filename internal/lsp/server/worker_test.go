package server

import (
	"bytes"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
)

// A dyingWriter ends its process as the runtime does when memory runs out, just after the first solution has gone out.
type dyingWriter struct{}

func (dyingWriter) Write(p []byte) (int, error) {
	n, err := os.Stdout.Write(p)
	if bytes.Contains(p, []byte("Best so far")) {
		fmt.Fprintln(os.Stderr, "fatal error: runtime: out of memory")
		os.Exit(2)
	}
	return n, err
}

type update struct {
	Token string
	Best  *result
}

func (b *buffer) bestSoFar(token string) result {
	b.t.Helper()
	return *await(b.editor, methodUpdate, func(u update) bool { return u.Token == token && u.Best != nil }).Best
}

func (b *buffer) stop(question ...any) {
	b.must("workspace/executeCommand", object{"command": "csp.stop", "arguments": append([]any{b.uri}, question...)}, nil)
}

func TestASolveThatDiesLeavesTheServerAndItsBestSolution(t *testing.T) {
	b := connect(t, asDyingWorker).initialized(companion).open(ruler)
	answer := b.ask("csp.run")
	expectEqual(t, answer.Status, "sat")
	expectAll(t, answer.Summary+answer.HTML, "ran out of memory", "<table")
	expectAll(t, strings.Join(b.received("window/logMessage"), ""), "fatal error")
	expectAll(t, b.hover("var ‸x"), "var x")
}

func TestARunOutlastsACountAndHandsItsBestToTheNextRun(t *testing.T) {
	b := connect(t, asWorker).initialized(companion, refreshing).open(ruler)
	first := b.askLater("csp.run", "first")
	expectAll(t, b.bestSoFar("first").HTML, "Best so far", "<table")

	counted := b.askLater("csp.count", "count")
	await(b.editor, "$/progress", func(p progressReport) bool { return p.Token == "count" })
	b.stop("count")
	expectAll(t, (<-counted).Summary, "Stopped")
	for !strings.Contains(strings.Join(b.lenses(), " "), "■ Stop 1: Count") {
		await[any](b.editor, "workspace/codeLens/refresh", nil)
	}

	second := b.askLater("csp.run", "second")
	stopped := <-first
	objective := func(r result) int {
		value, err := strconv.Atoi(r.Trace[len(r.Trace)-1].Objective)
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
	expectAll(t, stopped.Summary, fmt.Sprint("Stopped at objective ", objective(stopped)))
	best := b.bestSoFar("second")
	if objective(best) > objective(stopped) {
		t.Errorf("the second run shows %d after the first reached %d", objective(best), objective(stopped))
	}
	b.stop()
	expectAll(t, (<-second).HTML, "going on from the run before")
	expectAll(t, strings.Join(b.lenses(), " "), "▶ Run", "!Stop")
}
