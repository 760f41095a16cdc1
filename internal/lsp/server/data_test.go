package server

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/uri"
)

const waiting = "param n\nparam k\nparam spare = 1\nvar x[1..n] in spare..k\n"

// withWeeks opens a model in a subfolder, so that the folder above it is the test's own.
func (e *editor) withWeeks(model string) *buffer {
	for name, content := range map[string]string{
		"rota/week10.json": `{"n": 2, "k": 3}`, "rota/week9.json": `{"n": 1, "k": 5}`, "rota/half.json": `{"n": 1}`,
		"rota/package.json": `{"name": "other"}`, "rota/broken.json": `{"n": `, "data/far.json": `{"n": 1, "k": 7, "spare": 1}`,
	} {
		e.save(name, content)
	}
	return e.openAs(string(uri.File(filepath.Join(e.folder, "rota", "model.csp"))), model)
}

func (b *buffer) choose(data ...any) {
	b.t.Helper()
	b.must("workspace/executeCommand", object{"command": "csp.chooseData", "arguments": append([]any{b.uri}, data...)}, nil)
}

func (b *buffer) candidates() string {
	var found []struct {
		Label, Detail string
		Fits          bool
	}
	b.must(methodData, b.about(), &found)
	return fmt.Sprint(found)
}

func TestDataThatFitsIsOfferedFirst(t *testing.T) {
	expectEqual(t, start(t).withWeeks(waiting).candidates(),
		"[{week9.json gives n, k true} {week10.json gives n, k true} {../data/far.json gives n, k, spare true} {half.json lacks k false}]")

	e := start(t)
	for _, name := range []string{"rota/may/staff.csv", "rota/may/days.csv", "rota/june/staff.csv", "rota/notes/other.csv"} {
		e.save(name, "a\n1\n")
	}
	expectEqual(t, e.withWeeks("table s = csv(\"staff.csv\", \"a\")\ntable d = csv(\"days.csv\", \"a\")").candidates(),
		"[{may has staff.csv, days.csv true} {june lacks days.csv false}]")
}

func TestChosenDataIsUsedWatchedAndRemembered(t *testing.T) {
	e := start(t)
	b := e.withWeeks(waiting)
	expectAll(t, b.diagnosed("missing-data")[0].Message, "Choose data", "!--data")

	b.choose("week10.json")
	expectAll(t, strings.Join(b.lenses(), "\n"), "Data: week10.json", "2 lone variables")
	expectAll(t, b.ask("csp.count").Summary, "9 solutions")
	expectEqual(t, len(b.renamed("param ‸k", "top")), 2)

	b.notify("textDocument/didClose", b.about())
	b = e.openAs(b.uri, waiting)
	expectAll(t, b.ask("csp.count").Summary, "9 solutions")

	b.lenses()
	if err := os.Remove(filepath.Join(e.folder, "rota", "week10.json")); err != nil {
		t.Fatal(err)
	}
	expectAll(t, b.diagnosed("data-file")[0].Message, "week10.json", "Choose data", "!fault of csp-lsp")

	b.choose([]string{})
	expectAll(t, strings.Join(b.lenses(), "\n"), "Choose data…", "needs data")
}

func TestTheDataOfAnAnsweredModelIsWatchedAfterItIsClosed(t *testing.T) {
	type revision struct {
		URI          string
		DataRevision int64
	}
	e := start(t, companion)
	b := e.withWeeks(waiting)
	b.choose("week10.json")
	b.ask("csp.count")
	last := await(e, methodStatus, func(status revision) bool { return status.DataRevision > 0 })
	for _, data := range []string{`{"n": 2, "k": 4}`, `{"n": 2, "k": 15}`} {
		b.notify("textDocument/didClose", b.about())
		await(e, "textDocument/publishDiagnostics", func(p publication) bool { return p.Version == 0 })
		e.save("rota/week10.json", data)
		last = await(e, methodDataChanged, func(next revision) bool { return next.URI == b.uri && next.DataRevision > last.DataRevision })
		b = e.openAs(b.uri, waiting)
		b.lenses()
	}
	expectAll(t, b.ask("csp.count").Summary, "225 solutions")
}

func TestDataComesFromTheSettings(t *testing.T) {
	b := start(t, object{"initializationOptions": object{"data": object{"rota/model.csp": "data/far.json"}}}).withWeeks(waiting)
	expectAll(t, b.ask("csp.count").Summary, "7 solutions")
	configure := func(data object) {
		b.notify("workspace/didChangeConfiguration", object{"settings": object{"csp": object{"data": data}}})
	}
	configure(object{"rota/model.csp": []string{"rota/week10.json", "rota/half.json"}})
	expectAll(t, b.ask("csp.count").Summary, "3 solutions")
	configure(object{})
	expectEqual(t, b.ask("csp.count").Status, "error")
}

func TestAnyEditorIsAskedForData(t *testing.T) {
	b := start(t).withWeeks(waiting)
	b.mutex.Lock()
	b.replies = object{"window/showMessageRequest": object{"title": "week9.json (gives n, k)"}}
	b.mutex.Unlock()
	b.choose()
	expectAll(t, b.ask("csp.count").Summary, "5 solutions")
}

func TestAModelPastTheBudgetIsNotAnalysed(t *testing.T) {
	b := start(t).open("var x[1..3000000] in 0..9\nconstraint x[1] != x[2]\n")
	found := b.diagnosed("size-limit")[0]
	expectAll(t, fmt.Sprint(found.Severity, " ", found.Message), "3 ", "editor's limit of 500,000 variables")
	expectAll(t, strings.Join(b.lenses(), "\n"), "Run", "too large to analyse")
}

func TestClosingADocumentStopsItsSolve(t *testing.T) {
	b := start(t, companion).open(endless)
	answered := b.askLater("csp.count", "job")
	await[object](b.editor, "$/progress", nil)
	b.notify("textDocument/didClose", b.about())
	expectAll(t, (<-answered).Summary, "Stopped")
}
