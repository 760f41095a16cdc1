package server

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/compile"
	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/cli"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/lang/check"
	"github.com/cspc-lang/cspc/solver"
)

// A commandAnswer is the JSON of any command.
type commandAnswer struct {
	Status, Count string
	Solution      json.RawMessage
	Conflict      struct{ Constraints []render.Place }
	Diagnostics   []render.Finding
}

func askCommand(t *testing.T, command, path string) (answer commandAnswer) {
	t.Helper()
	output, err := os.Create(path + ".out")
	if err != nil {
		t.Fatal(err)
	}
	defer func(stdout *os.File) { os.Stdout = stdout }(os.Stdout)
	os.Stdout = output
	cli.Main([]string{command, path, "--json"})
	text, err := os.ReadFile(output.Name())
	if err := errors.Join(err, output.Close(), json.Unmarshal(text, &answer)); err != nil {
		t.Fatal(err)
	}
	return answer
}

func TestCommandServerAndLibraryAgree(t *testing.T) {
	sources := []string{triangle, "var t in int\nminimize t", "var x in 1..3\nconstraint y > x"}
	for seed := range uint64(12) {
		// An output would be shown in place of the variables that are compared.
		source, _, _ := strings.Cut(loadtest.RandomSource(seed), "output ")
		sources = append(sources, source)
	}
	editor := start(t, companion)
	for _, source := range sources {
		path := filepath.Join(t.TempDir(), "model.csp")
		if err := os.WriteFile(path, []byte(source), 0o600); err != nil {
			t.Fatal(err)
		}
		run, buffer := askCommand(t, "run", path), editor.open(source)
		shown := buffer.ask("csp.run")
		expectEqual(t, shown.Status, run.Status)
		model, err := check.File(t.Context(), path, check.Options{})
		if invalid, is := errors.AsType[*check.InvalidError](err); is {
			expectEqual(t, render.Findings(invalid.Diagnostics), run.Diagnostics)
			expectAll(t, shown.Text, invalid.Diagnostics[0].Message)
			continue
		}
		plan, _ := compile.New(model, compile.Options{})
		solved, _ := plan.Solve(t.Context())
		expectEqual(t, string(solved.Status), run.Status)
		if solved.Solution != nil {
			text, _ := solved.Solution.MarshalJSON()
			expectEqual(t, string(text), string(run.Solution))
			expectAll(t, shown.Text, solved.Solution.String())
		}

		counted := askCommand(t, "count", path)
		if count, err := plan.Count(t.Context()); errors.Is(err, solver.ErrInfinite) {
			expectAll(t, buffer.ask("csp.count").Summary, counted.Diagnostics[0].Message)
		} else {
			expectEqual(t, count.String(), counted.Count)
			expectEqual(t, buffer.ask("csp.count").Status, counted.Status)
		}

		if conflict, _ := plan.Explain(t.Context()); conflict != nil {
			var inLibrary, inCommand []string
			for _, c := range conflict.Constraints {
				inLibrary = append(inLibrary, c.Location.String())
			}
			for _, c := range askCommand(t, "explain", path).Conflict.Constraints {
				inCommand = append(inCommand, fmt.Sprintf("%s:%d:%d", c.File, c.Line, c.Column))
			}
			expectEqual(t, inLibrary, inCommand)
			expectEqual(t, buffer.ask("csp.explain").Conflict, shown.Conflict)
		}
	}
}
