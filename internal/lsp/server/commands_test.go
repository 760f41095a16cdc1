package server

import (
	"os"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// endless has solutions that are easy to find, and no end to counting them or to proving one the best.
const endless = `var x[1..60] in 0..1000000
for i in 1..60, j in i + 1..60 { constraint x[i] * x[j] % 1009 != (i * j) % 1009 }
maximize sum(x[i] * x[i % 60 + 1] % (9973 + i) for i in 1..60)
`

// ruler soon has solutions and a bound, and is not proved for a long time.
const ruler = `var x[1..14] in 0..900
constraint x[1] == 0
for i in 1..13 { constraint x[i] < x[i + 1] }
constraint alldifferent(x[j] - x[i] for i in 1..14, j in i + 1..14)
minimize x[14]
`

const triangle = `var a, b, c in 0..1
constraint a != b
constraint b != c
constraint a >= 0 or c > 0
constraint c != a
`

var companion = object{"initializationOptions": object{"companion": true}}

type result struct {
	Status, Summary, Text string
	ID, HTML              string
	Conflict, Relaxed     []extent
	Tables                []string
	Stopped               bool
	Trace                 []struct{ Objective, Bound string }
	Version               int
}

type progressReport struct {
	Token string
	Value struct{ Kind, Title, Message string }
}

func (b *buffer) command(name string, token any) object {
	params := object{"command": name, "arguments": []string{b.uri}}
	if token != nil {
		params["workDoneToken"] = token
	}
	return params
}

func (b *buffer) ask(name string) (answer result) {
	b.t.Helper()
	b.must("workspace/executeCommand", b.command(name, nil), &answer)
	return answer
}

func TestAnswers(t *testing.T) {
	e := start(t, companion)
	for _, c := range []struct{ model, command, status, want string }{
		{roster, "csp.run", "optimal", "objective 2"},
		{roster, "csp.run", "optimal", "leave = 2"},
		{roster, "csp.count", "exact", "828 solutions"}, // 3 rosters, and 23 + 22 + ... + 1 pairs of times
		{roster, "csp.explain", "sat", "Nothing conflicts"},
		{"var x in 3..3", "csp.run", "sat", "x = 3"},
		{"var x[1..100] in 0..9", "csp.count", "exact", "1" + strings.Repeat("0", 100)},
		{"var t in int\nminimize t", "csp.run", "unbounded", "without end"},
		{"var t in int", "csp.count", "error", "infinitely many"},
		{triangle, "csp.run", "unsat", "c != a"},
		{"param n\nvar x in 1..n", "csp.run", "error", "`n`"},
		{"constraint (", "csp.count", "error", "cannot be run"},
	} {
		answer := e.open(c.model).ask(c.command)
		expectEqual(t, answer.Status, c.status)
		expectAll(t, answer.Summary+answer.Text, c.want)
	}
	expectEqual(t, e.received("window/showMessage"), nil)
}

func TestExplainGivesTheLines(t *testing.T) {
	b := start(t).open(triangle)
	var lines []string
	for _, at := range b.ask("csp.explain").Conflict {
		lines = append(lines, b.slice(at))
	}
	expectEqual(t, lines, []string{"constraint a != b", "constraint b != c", "constraint c != a"})
}

func TestAnyEditorSeesTheAnswer(t *testing.T) {
	b := start(t).open("var x in 3..3")
	b.ask("csp.run")
	expectAll(t, await[struct{ Message string }](b.editor, "window/showMessage", nil).Message, "Found a solution", "x = 3")

	b = start(t, object{"capabilities": object{"window": object{"showDocument": object{"support": true}}}}).open("var chosen in 3..3")
	for _, command := range []string{"csp.run", "csp.graph"} {
		b.ask(command)
		content, err := os.ReadFile(await[struct{ URI uri.URI }](b.editor, "window/showDocument", nil).URI.FsPath())
		if err != nil {
			t.Fatal(err)
		}
		expectAll(t, string(content), "chosen")
	}
}

func TestStoppingThroughProgressGivesTheBestSoFar(t *testing.T) {
	b := start(t, object{"capabilities": object{"window": object{"workDoneProgress": true}}}).open(ruler)
	answered := b.askLater("csp.run", nil)
	token := await[progressReport](b.editor, "window/workDoneProgress/create", nil).Token
	expectEqual(t, await[progressReport](b.editor, "$/progress", nil).Value.Title, "Solving model.csp")
	await(b.editor, "$/progress", func(p progressReport) bool { return strings.Contains(p.Value.Message, "best so far") })
	b.append("\n")
	b.notify("window/workDoneProgress/cancel", object{"token": token})

	answer := <-answered
	expectEqual(t, answer.Status, "sat")
	expectAll(t, answer.Summary, "not proved the best", "edited since")
	await(b.editor, "$/progress", func(p progressReport) bool { return p.Token == token && p.Value.Kind == "end" })
}

func TestCancellingARequest(t *testing.T) {
	b := start(t).open(endless)
	failed := make(chan error)
	go func() { failed <- b.call("workspace/executeCommand", b.command("csp.count", 7), nil) }()
	await[object](b.editor, "$/progress", nil)
	expectAll(t, b.hoverAtOnce("var ‸x"), "var x")
	b.notify("$/cancelRequest", object{"id": 2})
	expectCode(t, <-failed, protocol.CodeRequestCancelled)
}

// askLater starts a command, whose answer is empty if it fails.
func (b *buffer) askLater(name string, token any) <-chan result {
	answered, params := make(chan result, 1), b.command(name, token)
	go func() {
		var answer result
		_ = b.call("workspace/executeCommand", params, &answer)
		answered <- answer
	}()
	return answered
}
