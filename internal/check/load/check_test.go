package load_test

import (
	"fmt"
	"io/fs"
	"math/big"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Each .csp file of an archive in testdata/check is a test, and may read the archive's other files.
//
//	#! code: text                  this line has that diagnostic, with the text in its message, help or notes
//	#! file:line:column code: text a data file has
//	# -D name=value                the model is given this
//
// No other diagnostic may appear. The expect statements of a faultless model are judged by brute force.
var (
	wantedPattern = regexp.MustCompile(`#! (?:(\S+:\d+:\d+) )?([a-z-]+)(?:: ([^#]*[^# ]))?`)
	definePattern = regexp.MustCompile(`(?m)^# -D (.*)$`)
)

type archive map[string]string

func (a archive) read(path string) (*diag.File, error) {
	content, found := a[filepath.ToSlash(path)]
	if !found {
		return nil, fmt.Errorf("cannot read %s: %w", path, fs.ErrNotExist)
	}
	return text.Read(path, strings.NewReader(content), limits.Scale(1))
}

func (a archive) load(t testing.TB, model string) *load.Result {
	t.Helper()
	file, err := a.read(model)
	if err != nil {
		t.Fatal(err)
	}
	options := load.Options{Read: a.read}
	for _, match := range definePattern.FindAllStringSubmatch(file.Text, -1) {
		options.Defines = append(options.Defines, match[1])
	}
	result, err := load.Source(t.Context(), file, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// eachCheck visits the models of testdata/check.
func eachCheck(t testing.TB, visit func(name string, files archive, model string)) {
	paths, _ := filepath.Glob("testdata/check/*.txtar")
	for _, path := range paths {
		parsed, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files := archive{}
		for _, file := range parsed.Files {
			files[file.Name] = string(file.Data)
		}
		for _, file := range parsed.Files {
			if strings.HasSuffix(file.Name, ".csp") {
				visit(strings.TrimSuffix(filepath.Base(path), ".txtar")+"/"+file.Name, files, file.Name)
			}
		}
	}
}

func TestCheck(t *testing.T) {
	eachCheck(t, func(name string, files archive, model string) {
		t.Run(name, func(t *testing.T) {
			result := files.load(t, model)
			compareDiagnostics(t, result)
			if faulty := diag.HasErrors(result.Faults()); faulty != (result.Model == nil) {
				t.Fatalf("errors: %v, but a model: %v", faulty, result.Model != nil)
			}
			if result.Model != nil {
				judge(t, result.Model)
			}
		})
	})
}

func wording(d diag.Diagnostic) string {
	parts := []string{d.Message, d.Help}
	for _, note := range d.Related {
		parts = append(parts, note.Location.String()+" "+note.Message)
	}
	return strings.Join(parts, " | ")
}

func compareDiagnostics(t *testing.T, result *load.Result) {
	source, got := result.Tree.Source, slices.Concat(result.Diagnostics, result.Warnings)
	for _, key := range result.UnusedKeys {
		got = append(got, key.Diagnostic())
	}
	for i, line := range strings.Split(source.Text, "\n") {
		for _, wanted := range wantedPattern.FindAllStringSubmatch(line, -1) {
			at := slices.IndexFunc(got, func(d diag.Diagnostic) bool {
				here := wanted[1] == "" && d.Location.File == source && source.Position(d.Location.Span.Start).Line == i+1
				return (here || wanted[1] == d.Location.String()) && d.Code == wanted[2] && strings.Contains(wording(d), wanted[3])
			})
			if at < 0 {
				t.Errorf("line %d lacks %s", i+1, wanted[0])
			} else {
				got = slices.Delete(got, at, at+1)
			}
		}
	}
	for _, d := range got {
		t.Errorf("unexpected %s %s: %s", d.Location, d.Code, wording(d))
	}
}

func judge(t *testing.T, model *ground.Model) {
	for _, expectation := range model.Expectations {
		if got := measure(model, expectation.Measure); got.Cmp(expectation.Value) != 0 {
			t.Errorf("%s is %s, want %s", expectation.Measure, got.RatString(), expectation.Value.RatString())
		}
	}
}

func measure(model *ground.Model, name string) *big.Rat {
	count := len(model.Vars)
	switch name {
	case "solutions":
		count = len(groundtest.Solutions(&model.Problem))
	case "objective":
		return model.AsWritten(big.NewRat(groundtest.Optimum(&model.Problem, groundtest.Solutions(&model.Problem)), 1))
	case "components":
		count = len(model.Components())
	case "constraints":
		count = len(slices.DeleteFunc(slices.Clone(model.Constraints), func(c ground.Constraint) bool { return len(c.Scope) == 0 }))
	}
	return big.NewRat(int64(count), 1)
}
