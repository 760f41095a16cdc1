package lint

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"
)

// reading serves data files from memory.
func reading(files map[string]string) load.Options {
	return load.Options{Read: func(path string) (*diag.File, error) {
		if text, ok := files[path]; ok {
			return &diag.File{Name: path, Text: text}, nil
		}
		return nil, os.ErrNotExist
	}}
}

func check(t testing.TB, source string, data load.Options, options Options) []diag.Diagnostic {
	t.Helper()
	loaded, err := load.Source(context.Background(), &diag.File{Name: "model.csp", Text: source}, data)
	if err != nil {
		t.Fatal(err)
	}
	report, err := Run(context.Background(), loaded, options)
	if err != nil {
		t.Fatal(err)
	}
	return report.Diagnostics
}

var wanted = regexp.MustCompile(`#= (\w+\[[\w-]+\])(?:: ([^#]*[^# ]))?`)

// TestLints runs the models in testdata. A line that must draw a diagnostic ends with
// "#= severity[code]: part of the message", and no other line may draw one. A model that
// --fix changes is followed by the result, under the same name with ".fixed".
func TestLints(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	fired := map[string]bool{}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files := map[string]string{}
		for _, file := range archive.Files {
			files[file.Name] = string(file.Data)
		}
		for name, source := range files {
			if !strings.HasSuffix(name, ".csp") {
				continue
			}
			t.Run(strings.TrimSuffix(filepath.Base(path), "txtar")+name, func(t *testing.T) {
				found := slices.DeleteFunc(check(t, source, reading(files), Options{}), func(d diag.Diagnostic) bool {
					return d.Code == structure.CodeStructure || d.Code == structure.CodeWidens
				})
				for _, d := range found {
					fired[d.Code] = true
				}
				matchComments(t, source, found)
				checkFixed(t, source, files[name+".fixed"], reading(files))
			})
		}
	}
	for _, rule := range lints {
		if !fired[rule.Code] && !t.Failed() {
			t.Errorf("no test draws %s", rule.Code)
		}
	}
}

// matchComments expects a diagnostic in a data file on the model's first line.
func matchComments(t *testing.T, source string, found []diag.Diagnostic) {
	t.Helper()
	for i, line := range strings.Split(source, "\n") {
		for _, want := range wanted.FindAllStringSubmatch(line, -1) {
			at := slices.IndexFunc(found, func(d diag.Diagnostic) bool {
				here := d.Location.File.Position(d.Location.Span.Start).Line == i+1
				if d.Location.File.Text != source {
					here = i == 0
				}
				return here && fmt.Sprintf("%s[%s]", d.Severity, d.Code) == want[1] && strings.Contains(d.Message, want[2])
			})
			if at < 0 {
				t.Errorf("line %d lacks %s", i+1, want[0])
			} else {
				found = slices.Delete(found, at, at+1)
			}
		}
	}
	for _, d := range found {
		t.Errorf("unexpected %v", d)
	}
}

func checkFixed(t *testing.T, source, want string, data load.Options) {
	t.Helper()
	source = regexp.MustCompile(` *#= .*`).ReplaceAllString(source, "")
	if want == "" {
		want = source
	}
	for _, lineEnd := range []string{"\n", "\r\n"} {
		file := &diag.File{Name: "model.csp", Text: strings.ReplaceAll(source, "\n", lineEnd)}
		got, applied, err := Fix(context.Background(), file, data)
		if diff := cmp.Diff(strings.ReplaceAll(want, "\n", lineEnd), got); diff != "" || err != nil || (applied > 0) != (want != source) {
			t.Errorf("%d fixes, error %v (-want +got):\n%s", applied, err, diff)
		}
	}
}

func codes(diagnostics []diag.Diagnostic) string {
	var all []string
	for _, d := range diagnostics {
		all = append(all, d.Code)
	}
	return strings.Join(all, " ")
}

func TestOptions(t *testing.T) {
	const source = "param spare = 1\nvar a, b, c in 1..2\nconstraint a != b and b != c and c != a\nexpect treewidth <= 1\n"
	for options, want := range map[Options]string{
		{}:            "unused-declaration structure contradiction expect-unmet",
		{Quiet: true}: "unused-declaration contradiction expect-unmet",
		{Quick: true}: "unused-declaration structure expect-unmet",
	} {
		if got := codes(check(t, source, load.Options{}, options)); got != want {
			t.Errorf("%+v: got %q, want %q", options, got, want)
		}
	}
}

func TestStructureLineNamesTheMethod(t *testing.T) {
	for _, n := range []int{3, 2000} {
		source := fmt.Sprintf("var x[1..%d] in 1..3\nfor i in 2..%[1]d { constraint x[i - 1] != x[i] }\n", n)
		if found := check(t, source, load.Options{}, Options{}); len(found) != 1 || !strings.HasSuffix(found[0].Message, "a tree; method tree") {
			t.Errorf("got %v", found)
		}
	}
}

func TestXCSP3DrawsOnlyWhatIsNotStyle(t *testing.T) {
	source := xcsp3Instance("<intension> lt(x,3) </intension> <intension> lt(x,3) </intension> <intension> gt(x,2) </intension>")
	if got := codes(check(t, source, load.Options{}, Options{Quiet: true})); got != "contradiction" {
		t.Errorf("got %q", got)
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := Run(ctx, loadtest.Result(t, "var x in 1..3"), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestExamplesAreClean(t *testing.T) {
	paths, _ := filepath.Glob("../../../examples/*.csp")
	if len(paths) == 0 {
		t.Fatal("no examples")
	}
	for _, path := range paths {
		file, err := load.Open(context.Background(), path, 0)
		if err != nil {
			t.Fatal(err)
		}
		loaded, err := load.Source(context.Background(), file, load.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if report, err := Run(context.Background(), loaded, Options{Quiet: true}); err != nil || len(report.Diagnostics) > 0 {
			t.Errorf("%s: %v, %v", path, report.Diagnostics, err)
		}
	}
}

func BenchmarkSmallModels(b *testing.B) {
	var sources []string
	for seed := range uint64(1000) {
		sources = append(sources, loadtest.RandomSource(seed))
	}
	for b.Loop() {
		for _, source := range sources {
			check(b, source, load.Options{}, Options{})
		}
	}
}

func BenchmarkTenThousandConstraints(b *testing.B) {
	for name, body := range map[string]string{
		"colours":   "var x[0..4999] in 1..5\nfor i in 0..4999, step in [1, 71] { constraint x[i] != x[(i + step) % 5000] }",
		"distances": "var t[0..4999] in 0..inf\nfor i in 9..4999 { constraint t[i - 1] + 2 <= t[i]\nconstraint t[i] <= t[i - 9] + 40 }",
	} {
		loaded := loadtest.Result(b, body)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Run(context.Background(), loaded, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
