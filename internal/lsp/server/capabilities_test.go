package server

import (
	"encoding/json"
	"fmt"
	"testing"
)

// raw returns a request's result as it was sent.
func (e *editor) raw(method string, params object) string {
	e.t.Helper()
	var result json.RawMessage
	e.must(method, params, &result)
	return string(result)
}

func TestOnlyWhatAClientDeclaresIsSent(t *testing.T) {
	expectAll(t, connect(t).raw("initialize", object{"capabilities": object{"textDocument": modern}}), `"prepareProvider":true`, "codeActionKinds")

	e := connect(t)
	expectAll(t, e.raw("initialize", object{"capabilities": object{"workspace": object{"applyEdit": true}}}), `"renameProvider":true`, `"codeActionProvider":true`)
	b := e.open("enum E = {a}\n# Costs *2* `x`.\nvar total in 0..3\nconstraint distance(totl, 1) > 1\n")
	b.lenses()
	expectAll(t, b.raw("textDocument/hover", b.at("var ‸total")), `"plaintext"`, `"var total in 0..3\n\nCosts *2* `+"`x`.", "!**", "!```")
	expectAll(t, b.raw("textDocument/completion", b.at("(‸totl")), `"documentation":"Costs *2*`, "!markdown")
	expectAll(t, b.raw("textDocument/signatureHelp", b.at("(‸totl")), `{"label":"from"}`, "!markdown")
	expectAll(t, b.raw("textDocument/documentSymbol", b.about()), `"containerName":"E"`, `"location"`, "!children", "!selectionRange")

	var commands []struct {
		Title, Command string
		Arguments      []any
	}
	at := b.position(b.find("to‸tl"))
	b.must("textDocument/codeAction", b.about("range", extent{at, at}, "context", object{}), &commands)
	expectAll(t, fmt.Sprint(commands), "Write `total` csp.applyEdit", "Count csp.count")
	b.must("workspace/executeCommand", object{"command": commands[0].Command, "arguments": commands[0].Arguments}, nil)
	applied := await[struct {
		Edit struct{ Changes map[string][]textEdit }
	}](e, "workspace/applyEdit", nil)
	expectAll(t, b.edited(applied.Edit.Changes[b.uri]), "distance(total, 1)")
}

func TestAURIKeepsTheClientsSpelling(t *testing.T) {
	e := start(t)
	for _, spelling := range []string{"file:///C:/a+b/(1),x@y.csp", "file:///tmp/caf%c3%a9%7e.csp", "file:/tmp/short.csp"} {
		b := e.openAs(spelling, "var x in 0..1\nconstraint x > y")
		b.diagnosed("unknown-name")
		var found []location
		b.must("textDocument/definition", b.at("‸x >"), &found)
		expectEqual(t, found[0].URI, spelling)
		expectEqual(t, len(b.renamed("‸x >", "z")[spelling]), 2)
		b.notify("textDocument/didClose", b.about())
		await(e, "textDocument/publishDiagnostics", func(p publication) bool { return p.URI == spelling && len(p.Diagnostics) == 0 })
	}
}

func TestANullRangeReplacesTheText(t *testing.T) {
	b := start(t).open("var x in 1..2\n")
	b.text = "var y in 1..5\n"
	b.send(object{"range": nil, "rangeLength": nil, "text": b.text})
	expectAll(t, b.ask("csp.count").Summary, "5 solutions")
}
