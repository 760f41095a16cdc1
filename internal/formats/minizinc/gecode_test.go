package minizinc_test

import (
	"errors"
	"fmt"
	"io/fs"
	"math/big"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/formats/minizinc"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Starting MiniZinc is slow, so only CI tries everything.
var inCI = os.Getenv("CI") == "true"

func requireGecode(t *testing.T) {
	t.Helper()
	for _, program := range []string{"minizinc", "fzn-gecode"} {
		if _, err := exec.LookPath(program); err != nil && inCI {
			t.Fatalf("%s is not installed", program)
		} else if err != nil {
			t.Skipf("no comparison with Gecode: %s is not installed (Debian has it in minizinc and flatzinc)", program)
		}
	}
}

// The reasons for which a model cannot be compared in full.
const (
	tooLarge  = "its numbers may not fit 32 bits"
	tooSlow   = "it is too hard for the time allowed"
	unbounded = "its objective is unbounded, unlike Gecode's integers"
	inexact   = "MiniZinc cannot express it"
)

// excused are the only models that may be skipped.
var excused = map[string]string{
	"past-32-bits.csp": tooLarge,
	"unbounded.csp":    tooLarge,
	"rota.csp":         tooSlow,
	"delivery.csp":     tooSlow,
}

// skip ends the comparison of a model, which fails unless that is expected.
func skip(t *testing.T, reason string) {
	t.Helper()
	if excused[path.Base(t.Name())] != reason {
		t.Fatalf("this model was not compared, because %s", reason)
	}
	t.Skip(reason)
}

func TestGecodeAgreesOnFiles(t *testing.T) {
	requireGecode(t)
	for folder, sample := range map[string]int{"testdata": 1, "../../check/load/testdata/cases": 8, "../../../examples": 8} {
		found := 0
		err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
			if filepath.Ext(path) == ".csp" {
				if found++; inCI || found%sample == 0 {
					t.Run(filepath.Base(path), func(t *testing.T) { compare(t, loadFile(t, path)) })
				}
			}
			return err
		})
		if err != nil || found == 0 {
			t.Errorf("%s has %d models: %v", folder, found, err)
		}
	}
}

func loadFile(t *testing.T, path string) *ground.Model {
	file, err := load.Open(t.Context(), path, 0)
	if err != nil {
		t.Fatal(err)
	}
	result, err := load.Source(t.Context(), file, load.Options{})
	if err != nil || result.Model == nil {
		t.Fatalf("it does not load: %v %v", err, result)
	}
	return result.Model
}

func TestGecodeAgreesOnRandomModels(t *testing.T) {
	requireGecode(t)
	seeds := uint64(3)
	if inCI {
		seeds = 100
	}
	for seed := range seeds {
		t.Run(fmt.Sprint("source ", seed), func(t *testing.T) { compare(t, loadtest.Model(t, loadtest.RandomSource(seed))) })
		// These have no guards on their divisions and lookups, so they show whether the writer makes those total.
		t.Run(fmt.Sprint("problem ", seed), func(t *testing.T) {
			compare(t, named(groundtest.Random(seed, groundtest.Shape{Vars: 4, Constraints: 3, Arity: 3})))
		})
	}
}

func named(p *ground.Problem) *ground.Model {
	model := &ground.Model{Problem: *p, Source: &diag.File{Name: "random"}}
	model.Instances = []ground.Instance{{Statement: &ground.Statement{Node: &ast.Constraint{}}}}
	for i := range model.Constraints {
		model.Constraints[i].Instance = 0
	}
	for v, variable := range p.Vars {
		model.Declarations = append(model.Declarations, &ground.Declaration{Name: fmt.Sprint("v", v), First: ground.VarID(v), Len: 1, Kind: variable.Kind})
	}
	return model
}

func compare(t *testing.T, model *ground.Model) {
	t.Parallel()
	if model.Objective != nil {
		compareOptima(t, model)
	}
	compareCounts(t, *model)
}

// compareCounts has Gecode list the solutions, up to a limit.
func compareCounts(t *testing.T, model ground.Model) {
	const limit = 3000
	model.Problem = *model.WithObjectives()
	text := export(t, &model)
	want, err := plan.New(&model.Problem, plan.Options{}).Count(work.New(t.Context(), work.Second))
	switch {
	case errors.Is(err, plan.ErrInfinite) || want != nil && want.Cmp(big.NewInt(limit)) >= 0:
		want = big.NewInt(limit)
	case work.Stopped(err) && want.Sign() > 0: // a lower bound: ask for only so many
	case work.Stopped(err):
		skip(t, tooSlow)
	case err != nil:
		t.Fatal(err)
	}
	asked := int64(limit)
	if work.Stopped(err) {
		asked = want.Int64()
	}
	output := gecode(t, text, "--num-solutions", fmt.Sprint(asked))
	if got := int64(strings.Count(output, "----------\n")); got != want.Int64() && (got > want.Int64() || finished(output) || !timedOut(output)) {
		t.Fatalf("Gecode finds %d solutions, and cspc %d, of\n%s", got, want, text)
	} else if got != want.Int64() {
		skip(t, tooSlow)
	}
}

var objectiveLine = regexp.MustCompile(`(?m)^% objective(?: \d+)? = (\S+)$`)

func compareOptima(t *testing.T, model *ground.Model) {
	text := export(t, model)
	want, err := plan.New(&model.Problem, plan.Options{}).Solve(work.New(t.Context(), work.Unlimited), nil)
	if err != nil {
		t.Fatal(err)
	}
	if want.Status == engine.Unbounded {
		skip(t, unbounded)
	}
	output := gecode(t, text)
	lines := objectiveLine.FindAllStringSubmatch(output, -1)
	if want.Status == engine.Unsat || lines == nil {
		if (want.Status == engine.Unsat) != strings.Contains(output, "=====UNSATISFIABLE") || lines == nil && !finished(output) && !timedOut(output) {
			t.Fatalf("cspc says %s, and Gecode\n%s\nof\n%s", want.Status, output, text)
		}
		if want.Status != engine.Unsat {
			skip(t, tooSlow)
		}
		return
	}
	ranked := model.Ranked()
	for rank, line := range lines[len(lines)-len(ranked):] {
		got, _ := new(big.Rat).SetString(line[1])
		best := ranked[rank].At(want.Solution)
		if model.Goals != nil {
			best = model.Goals[rank].AsWritten(best)
		}
		order := got.Cmp(best)
		if better := (order > 0) == ranked[rank].Maximize; order != 0 && (better || finished(output)) {
			t.Fatalf("for objective %d Gecode reaches %s, and cspc %s, in\n%s", rank+1, line[1], best.RatString(), text)
		} else if order != 0 {
			skip(t, tooSlow)
		}
	}
}

func finished(output string) bool {
	return strings.Contains(output, "==========") || strings.Contains(output, "=====UNSATISFIABLE")
}

const timeLimit = "10000"

// timedOut reads Gecode's own clock, from its statistics.
func timedOut(output string) bool {
	return strings.Contains(output, "=====UNKNOWN") || regexp.MustCompile(`solveTime=(9|\d\d+)\b`).MatchString(output)
}

func export(t *testing.T, model *ground.Model) string {
	text, diagnostics, err := minizinc.Write(t.Context(), model, 0)
	if err != nil {
		t.Fatal(err)
	}
	if diag.HasErrors(diagnostics) {
		skip(t, inexact)
	} else if len(diagnostics) > 0 {
		skip(t, tooLarge)
	}
	return text
}

func gecode(t *testing.T, text string, flags ...string) string {
	command := exec.CommandContext(t.Context(), "minizinc", append(flags, "--solver", "gecode", "--solver-time-limit", timeLimit, "--solver-statistics", "-")...)
	var complaints strings.Builder
	command.Stdin, command.Stderr = strings.NewReader(text), &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %s\n%s", err, &complaints, text)
	}
	return string(output)
}
