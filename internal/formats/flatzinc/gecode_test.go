package flatzinc_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cspc-lang/cspc/internal/cli"
)

// Starting MiniZinc is slow, so only CI tries everything.
var inCI = os.Getenv("CI") == "true"

// TestMain lets the test binary stand in for cspc when MiniZinc runs it.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == "minizinc" {
		os.Exit(cli.Main(os.Args[1:]))
	}
	os.Exit(m.Run())
}

func run(t *testing.T, command *exec.Cmd) string {
	t.Helper()
	var complaint bytes.Buffer
	command.Stderr = &complaint
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, &complaint)
	}
	return string(output)
}

var objectiveLine = regexp.MustCompile(`_objective = -?\d+`)

// answers returns a model's solutions in order, or its optimum, and the line that says that the search was complete.
func answers(t *testing.T, solvers, model string, flags ...string) []string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "minizinc", append(flags, "-a", "--output-mode", "dzn", "--output-objective", model)...)
	command.Env = append(os.Environ(), "MZN_SOLVER_PATH="+solvers)
	output := run(t, command)
	parts := strings.Split(output, "----------\n")
	if objectives := objectiveLine.FindAllString(output, -1); objectives != nil {
		return []string{objectives[len(objectives)-1], parts[len(parts)-1]}
	}
	slices.Sort(parts)
	return parts
}

func TestModelsAgreeWithGecode(t *testing.T) {
	for _, program := range []string{"minizinc", "fzn-gecode"} {
		if _, err := exec.LookPath(program); err != nil && inCI {
			t.Fatalf("%s is not installed", program)
		} else if err != nil {
			t.Skipf("no comparison with Gecode: %s is not installed (Debian has it in minizinc and flatzinc)", program)
		}
	}
	solvers := t.TempDir()
	run(t, exec.Command(os.Args[0], "minizinc", "install", solvers))
	models, err := filepath.Glob("testdata/*.mzn")
	if err != nil || len(models) == 0 {
		t.Fatal("found no models", err)
	}
	if !inCI {
		models = []string{"testdata/project.mzn", "testdata/tours.mzn"}
	}
	for _, model := range models {
		t.Run(filepath.Base(model), func(t *testing.T) {
			t.Parallel()
			// With the standard library, Gecode shares no definition of a global with cspc.
			want := answers(t, solvers, model, "--solver", "gecode", "-G", "std")
			if len(want) < 2 || !slices.Contains(want, "==========\n") {
				t.Fatalf("the model tests nothing: %v", want)
			}
			if diff := cmp.Diff(want, answers(t, solvers, model, "--solver", "cspc")); diff != "" {
				t.Errorf("(-Gecode +cspc):\n%s", diff)
			}
		})
	}
}
