package lint

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/lang/diag"
)

// sloppySource returns a model that is apt to repeat itself, and whose meaning depends on n and k.
func sloppySource(seed uint64) string {
	r := rand.New(rand.NewPCG(seed, 7))
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	text := "param n = 3\nparam k = 1\nvar a, b in " + pick("1..3", "1..n") + "\nvar c in 1..3\nvar x[1..n] in " + pick("1..2", "0..k") + "\n"
	text += pick("", "def spare(i) = i + k\n", "table pairs = {(1, 2)} # kept\n") + "constraint n + k > 0\n"
	comparison := func(names ...string) string {
		return pick(names...) + pick(" < ", " <= ", " <= ", " != ", " != ", " >= ") + pick(names...) + pick("", "", "", " + 1", " + k", " + 3")
	}
	var statements []string
	for range 2 + r.IntN(4) {
		switch r.IntN(8) {
		case 0, 1:
			body := "  constraint " + comparison("x[i]", "x[i]", "a", "i") + "\n" + pick("", "  constraint x[i] <= 2\n")
			statements = append(statements, "for i in "+pick("1..n", "1..2")+" {\n"+body+"}")
		case 2:
			statements = append(statements, "constraint "+pick("sum(x) <= 4", "x[1] + x[2] + x[n] <= 4", "x[n] != a", "x[2] != a", "x[c] == 1"))
		default:
			statements = append(statements, "constraint "+comparison("a", "b", "c"))
		}
		if r.IntN(4) == 0 {
			statements = append(statements, pick(statements...))
		}
	}
	return text + strings.Join(statements, pick("\n", "\n", " ")) + "\n"
}

func solutions(t *testing.T, source string, defines []string) [][]int64 {
	t.Helper()
	loaded, err := load.Source(context.Background(), &diag.File{Name: "model.csp", Text: source}, load.Options{Defines: defines})
	if err != nil || loaded.Model == nil {
		t.Fatalf("%v, %v in\n%s", err, loaded, source)
	}
	return groundtest.Solutions(&loaded.Model.Problem)
}

// everyFix applies at once all the fixes that an editor would offer, safe or not.
func everyFix(t *testing.T, source string) string {
	var edits []diag.Edit
	for _, d := range check(t, source, load.Options{}, Options{}) {
		if d.Fix != nil {
			edits = append(edits, d.Fix.Edits...)
		}
	}
	slices.SortFunc(edits, func(a, b diag.Edit) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return text.Apply(source, slices.CompactFunc(edits, func(a, b diag.Edit) bool { return a.Span.Start < b.Span.End && b.Span.Start < a.Span.End }))
}

func TestFixesKeepTheSolutionsForAnyData(t *testing.T) {
	changed := 0
	for seed := range uint64(300) {
		source := sloppySource(seed)
		safe, applied, err := Fix(context.Background(), &diag.File{Name: "model.csp", Text: source}, load.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if changed += min(applied, 1); strings.Count(safe, "#") != strings.Count(source, "#") {
			t.Fatalf("a comment is lost from\n%s\nin\n%s", source, safe)
		}
		for _, data := range [][2]int{{3, 1}, {2, 0}, {4, 2}} {
			defines := []string{fmt.Sprint("n=", data[0]), fmt.Sprint("k=", data[1])}
			want := solutions(t, source, defines)
			for _, fixed := range []string{safe, everyFix(t, source)} {
				if !reflect.DeepEqual(solutions(t, fixed, defines), want) {
					t.Fatalf("with %v the solutions of\n%s\ndiffer from those of\n%s", defines, source, fixed)
				}
			}
		}
	}
	if changed < 150 {
		t.Errorf("only %d models were fixed", changed)
	}
}

func TestFindingsOnRandomModelsAreTrue(t *testing.T) {
	for seed := range uint64(400) {
		source := loadtest.RandomSource(seed)
		want := solutions(t, source, nil)
		for _, d := range check(t, source, load.Options{}, Options{}) {
			if strings.Contains(d.Message, "has no solution") && len(want) > 0 {
				t.Fatalf("%v, but there are solutions of\n%s", d, source)
			}
		}
		if fixed := everyFix(t, source); !reflect.DeepEqual(solutions(t, fixed, nil), want) {
			t.Fatalf("the solutions of\n%s\ndiffer from those of\n%s", source, fixed)
		}
	}
}

func TestFixEmptiesLongAndNestedLoops(t *testing.T) {
	const kept = "var x[1..2] in 1..3\nconstraint x[1] != x[2]\n"
	idle := strings.Repeat("constraint x[i] < 9\n", 80)
	source := kept + "for i in 1..2 {\n" + idle + "for j in 1..2 {\nfor k in 1..2 {\n" + idle + "}\n}\n" + idle + "}\n"
	if fixed, applied, err := Fix(t.Context(), &diag.File{Text: source}, load.Options{}); err != nil || fixed != kept || applied != 240 {
		t.Errorf("applied %d fixes with error %v, leaving:\n%s", applied, err, fixed)
	}
}
