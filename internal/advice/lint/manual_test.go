package lint_test

import (
	"context"
	_ "embed"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/advice/lint"
	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/cli"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "rewrite docs/diagnostics.md")

//go:embed testdata/introduction.md
var introduction string

// TestManual runs each rule's example, and holds docs/diagnostics.md to the rules and to what their examples print.
func TestManual(t *testing.T) {
	path, err := filepath.Abs("../../../docs/diagnostics.md")
	if err != nil {
		t.Fatal(err)
	}
	var index, entries strings.Builder
	for _, rule := range lint.Rules {
		fmt.Fprintf(&index, "| [`%s`](#%[1]s) | %s | %s |\n", rule.Code, rule.Severity, rule.Summary)
		t.Run(rule.Code, func(t *testing.T) { entries.WriteString(entry(t, rule)) })
	}
	want := introduction + index.String() + entries.String()
	if *update {
		write(t, path, want)
	}
	got, _ := os.ReadFile(path)
	if diff := cmp.Diff(want, string(got)); diff != "" && !t.Failed() {
		t.Errorf("run `go test ./internal/advice/lint -run Manual -update` (-want +got):\n%s", diff)
	}
}

func write(t *testing.T, path, content string) {
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

func entry(t *testing.T, rule lint.Rule) string {
	if rule.Retired {
		return fmt.Sprintf("\n### %s\n\n%s %s\n", rule.Code, rule.Summary, rule.Doc)
	}
	example, name, kind := rule.Example, "model.csp", "csp"
	switch {
	case strings.HasPrefix(example.Model, "<"):
		name, kind = "model.xml", "xml"
	case example.DataName != "":
		kind = "csp fragment"
	case rule.Severity == diag.Error && example.Command == "":
		kind = "csp invalid"
	}
	t.Chdir(t.TempDir())
	write(t, name, example.Model)
	shown := regexp.MustCompile(`(\({5})\({100,}|(\){5})\){100,}`).ReplaceAllString(example.Model, "$1$2…")
	text := fmt.Sprintf("\n### %s\n\n%s %s\n\n```%s\n%s```\n", rule.Code, rule.Summary, rule.Doc, kind, shown)
	if example.DataName != "" {
		write(t, example.DataName, example.Data)
		text += fmt.Sprintf("\nWith `%s`:\n\n```%s\n%s```\n", example.DataName, filepath.Ext(example.DataName)[1:], example.Data)
	}
	var output string
	if example.Command == "" {
		output = checked(t, name, rule)
	} else {
		output = complaint(t, append(strings.Fields(example.Command), name))
		text += fmt.Sprintf("\nFrom `cspc %s %s`:\n", example.Command, name)
	}
	if !strings.Contains(output, fmt.Sprintf("%s[%s]", rule.Severity, rule.Code)) {
		t.Fatalf("the example does not draw the %s, but:\n%s", rule.Severity, output)
	}
	if rule.Code == structure.CodeUndecided {
		return text // the bounds in its message move whenever the heuristics improve
	}
	return text + "\n```text\n" + strings.TrimSpace(output) + "\n```\n"
}

// checked returns the first diagnostic that the rule gives for a file. No other may be as severe.
func checked(t *testing.T, name string, rule lint.Rule) string {
	file, err := load.Open(context.Background(), name, 0)
	if err != nil {
		t.Fatal(err)
	}
	loaded, err := load.Source(context.Background(), file, load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	report, err := lint.Run(context.Background(), loaded, lint.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var output strings.Builder
	for _, d := range report.Diagnostics {
		if d.Code == rule.Code && output.Len() == 0 {
			render.Diagnostic(&output, render.Style{}, d)
		} else if d.Code != rule.Code && d.Severity != diag.Info {
			t.Errorf("the example also draws %v", d)
		}
	}
	return output.String()
}

// complaint returns what a command writes to standard error.
func complaint(t *testing.T, args []string) string {
	defer func(stdout, stderr *os.File) { os.Stdout, os.Stderr = stdout, stderr }(os.Stdout, os.Stderr)
	for name, stream := range map[string]**os.File{"stdout": &os.Stdout, "stderr": &os.Stderr} {
		file, err := os.Create(name)
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		*stream = file
	}
	cli.Main(args)
	output, _ := os.ReadFile("stderr")
	return string(output)
}

// TestRulesAreComplete reads the codes out of the source, where each is the
// value of a constant named code..., or is given to a diagnostic's Code.
func TestRulesAreComplete(t *testing.T) {
	code := regexp.MustCompile(`(?:\b[cC]ode[A-Z]\w* += |\bCode: +|\.Code\b.* = (?:.*?, )??)"([a-z][a-z0-9-]+)"`)
	var given []string
	for _, root := range []string{"../..", "../../../lang"} {
		err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
			name := filepath.Base(path)
			if err != nil || filepath.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") || strings.HasPrefix(name, "rules_") {
				return err
			}
			source, err := os.ReadFile(path)
			for line := range strings.Lines(string(source)) {
				if !strings.Contains(line, "ode") {
					continue
				}
				if match := code.FindStringSubmatch(line); match != nil {
					if given = append(given, match[1]); lint.Lookup(match[1]) == nil {
						t.Errorf("%s gives the code %q, which needs a rule", path, match[1])
					}
				}
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	for i, rule := range lint.Rules {
		if slices.Contains(given, rule.Code) == rule.Retired || i > 0 && lint.Rules[i-1].Code == rule.Code {
			t.Errorf("the rule %q is listed twice, is never given, or is given though retired", rule.Code)
		}
	}
}
