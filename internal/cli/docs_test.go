package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/aymanbagabas/go-udiff"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/lang/diag"
)

var (
	fenced = regexp.MustCompile("(?ms)^```(\\w+)([^\n]*)\n(.*?)^```$")
	title  = regexp.MustCompile(`title="([^"]+)"`)
)

// TestDocs holds each page to what it shows. A block with title="NAME" is saved as that file, beside the examples.
// A csp block must be valid unless it is marked as a fragment or as invalid. In a console block each
// "$ cspc" line is run and must print what follows it, where a line "..." stands for any lines.
func TestDocs(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the commands in the docs need a POSIX shell")
	}
	for _, page := range manualPages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			content, err := os.ReadFile(page)
			must(t, err)
			folder := t.TempDir()
			must(t, os.CopyFS(filepath.Join(folder, "examples"), os.DirFS("../../examples")))
			actual := fenced.ReplaceAllStringFunc(string(content), func(whole string) string {
				block := fenced.FindStringSubmatch(whole)
				return "```" + block[1] + block[2] + "\n" + checkBlock(t, folder, block[1], block[2], block[3]) + "```"
			})
			if actual != string(content) && *update {
				must(t, os.WriteFile(page, []byte(actual), 0o644))
			} else if actual != string(content) {
				t.Errorf("the page is out of date; -update rewrites it:\n%s", udiff.Unified("shown", "actual", string(content), actual))
			}
		})
	}
}

func manualPages(t *testing.T) []string {
	pages, err := filepath.Glob("../../docs/*.md")
	must(t, err)
	return append(pages, "../../README.md")
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// checkBlock returns the text that the block ought to have.
func checkBlock(t *testing.T, folder, language, marks, text string) string {
	path := filepath.Join(folder, "shown.csp")
	if name := title.FindStringSubmatch(marks); name != nil {
		path = filepath.Join(folder, name[1])
		if shipped, err := os.ReadFile(path); err == nil && strings.HasPrefix(name[1], "examples/") {
			text = string(shipped)
		}
		must(t, os.WriteFile(path, []byte(text), 0o644))
	}
	switch {
	case language == "console":
		exchanges := regexp.MustCompile(`(?m)^\$ `).Split(text, -1)
		for i, exchange := range exchanges {
			if command, shown, _ := strings.Cut(exchange, "\n"); i > 0 && strings.HasPrefix(command, "cspc ") {
				exchanges[i] = command + "\n" + outputOf(t, folder, command, shown)
			}
		}
		return strings.Join(exchanges, "$ ")
	case language == "csp" && !strings.Contains(marks, "fragment") && !strings.Contains(marks, "invalid"):
		loaded, err := load.Source(t.Context(), &diag.File{Name: path, Text: text}, load.Options{})
		if must(t, err); diag.HasErrors(loaded.Diagnostics) {
			t.Errorf("%v in\n%s", loaded.Diagnostics, text)
		}
	}
	return text
}

// outputOf returns what is shown if that matches the command's output, and otherwise the output.
func outputOf(t *testing.T, folder, command, shown string) string {
	shell := exec.CommandContext(t.Context(), "sh", "-c", command)
	shell.Dir = folder
	output, _ := shell.CombinedOutput() // the docs show failing commands too
	var pattern strings.Builder
	for line := range strings.Lines(strings.TrimRight(shown, "\n") + "\n") {
		if strings.TrimSpace(line) == "..." {
			pattern.WriteString(`(.*\n)*`)
		} else {
			pattern.WriteString(regexp.QuoteMeta(line))
		}
	}
	if got := strings.TrimRight(string(output), "\n") + "\n"; !regexp.MustCompile(`\A` + pattern.String() + `\z`).MatchString(got) {
		return got
	}
	return shown
}
