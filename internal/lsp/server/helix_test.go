package server

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"go.lsp.dev/uri"
)

// helix is how Helix 25.07 introduces itself.
var helix = object{"clientInfo": object{"name": "helix"}, "capabilities": object{"window": object{"workDoneProgress": true}}}

func TestHelixChoosesDataFromItsMenuAndOpensTheAnswer(t *testing.T) {
	b := start(t, helix).withWeeks(waiting)
	use := func(title string) {
		t.Helper()
		var menu []struct {
			Title, Command string
			Arguments      []json.RawMessage
		}
		b.must("textDocument/codeAction", b.about("range", extent{}, "context", object{"diagnostics": []any{}}), &menu)
		for _, item := range menu {
			if strings.Contains(item.Title, title) {
				b.must("workspace/executeCommand", object{"command": item.Command, "arguments": item.Arguments}, nil)
				return
			}
		}
		t.Fatalf("%q is not in %s", title, menu)
	}
	use("Use data: week9.json")
	use("Explore")
	content, _ := os.ReadFile(await[struct{ URI uri.URI }](b.editor, "window/showDocument", nil).URI.FsPath())
	expectAll(t, string(content), "x[1]", "5", "!x[2]")
	use("Use data: The model's own")
	expectEqual(t, b.ask("csp.count").Status, "error")
}

func TestAnAnswerComesAfterTheEndOfItsProgress(t *testing.T) {
	b := start(t, helix).open("var x in 1..3")
	b.must("workspace/executeCommand", b.command("csp.count", "job"), nil)
	await[object](b.editor, "window/showMessage", nil)
	expectAll(t, strings.Join(b.received("$/progress"), ""), `"end"`)
}
