package server

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"github.com/cspc-lang/cspc/internal/advice/lint"
	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/diag"
)

// tour asks for everything that rests on the analysis, and checks that the diagnostics are those of "cspc check".
func (e *editor) tour(file *diag.File) {
	e.t.Helper()
	b := e.openAs(string(uri.File(file.Name)), file.Text)
	b.lenses()
	b.must("textDocument/inlayHint", b.about("range", extent{End: b.position(len(b.text))}), nil)
	for _, view := range []string{"primal", "hyper", "jointree", "temporal"} {
		b.must(methodGraph, b.about("view", view), nil)
	}
	for token := range lex.Tokens(file.Text) {
		if token.Kind == lex.Name || token.Text == "constraint" {
			b.must("textDocument/hover", b.about("position", b.position(int(token.Span.Start))), nil)
		}
	}

	loaded, err := load.Source(e.t.Context(), file, load.Options{})
	if err != nil {
		e.t.Fatal(err)
	}
	report, err := lint.Run(e.t.Context(), loaded, lint.Options{})
	if err != nil {
		e.t.Fatal(err)
	}
	var got, want []string
	for _, d := range report.Diagnostics {
		want = append(want, d.Code)
	}
	// The last diagnostics came before the lenses.
	published := b.received("textDocument/publishDiagnostics")
	var last publication
	if err := json.Unmarshal([]byte(published[len(published)-1]), &last); err != nil {
		e.t.Fatal(err)
	}
	for _, d := range last.Diagnostics {
		expectAll(e.t, d.Message, "!`--", "!`-D", "!`cspc ")
		if !strings.Contains(d.Message, "part of the conflict") {
			got = append(got, d.Code)
		}
	}
	if !slices.Equal(got, want) {
		e.t.Errorf("the server found %v, and check %v, in\n%s", got, want, file.Text)
	}
}

func TestRandomModels(t *testing.T) {
	e := start(t)
	for seed := range uint64(40) {
		e.tour(&diag.File{Name: filepath.Join(e.folder, fmt.Sprint(seed, ".csp")), Text: loadtest.RandomSource(seed)})
	}
}

func TestEachDiagnosticsExample(t *testing.T) {
	e := start(t)
	for _, rule := range lint.Rules {
		if rule.Example.Command != "" || slices.Contains([]string{"size-limit", "expect-undecided"}, rule.Code) {
			continue // these are slow by design, or not the editor's
		}
		if rule.Example.DataName != "" {
			e.save(rule.Example.DataName, rule.Example.Data)
		}
		file := &diag.File{Name: filepath.Join(e.folder, rule.Code+".csp"), Text: rule.Example.Model}
		e.tour(file)
		e.notify("textDocument/didClose", object{"textDocument": object{"uri": uri.File(file.Name)}})
		await[publication](e, "textDocument/publishDiagnostics", nil)
	}
}
