package structure_test

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/graph/graphtest"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
)

func analyzeSource(t *testing.T, source string) (*ground.Model, *structure.Report) {
	t.Helper()
	model := loadtest.Model(t, source)
	return model, analyze(t, graphtest.Meter(), &model.Problem, structure.Options{})
}

const band = "var x[1..15] in 1..20\nfor i in 1..13 { constraint x[i] + x[i+1] != x[i+2] }\n"

func TestDiagnostics(t *testing.T) {
	for source, want := range map[string][]string{
		"":              nil,
		"var a in 1..3": {"1: a is on its own"},
		"var a, b, c in 1..3\nconstraint a < b < c\nvar x[1..4] in bool":     {"1: 3 variables: a tree", "3: 4 variables, each on its own"},
		"var x[1..5] in 1..3\nconstraint x[1] < x[2] and x[3] < x[4] < x[5]": {"1: 2 components of 2 to 3 variables, each a tree"},
		"var x[1..2, 0..3] in 1..3\nfor r in 1..2, i in 0..3 { constraint x[r, i] != x[r, (i+1) % 4] }": {
			"1: 2 components of 4 variables, each with treewidth 2, cycle cutset 1",
		},
		"var a, b, c, d, e in 1..3\nconstraint a + b + c > 3 and c + d + e > 3":               {"1: 5 variables: an acyclic hypergraph, treewidth 2, cycle cutset 1: c"},
		"var a, b, c in 1..3\nminimize a * b + c":                                             {"1: 2 variables: a tree", "1: c is on its own"},
		"var h, x[1..4] in 1..9\nfor i in 1..3 { constraint h < x[i] and h + x[i] < x[i+1] }": {"1: 5 variables: a 2-tree, treewidth 2, cycle cutset 1: h"},
	} {
		model, r := analyzeSource(t, source)
		var got []string
		for _, d := range structure.Diagnostics(model, r, nil) {
			got = append(got, fmt.Sprintf("%d: %s", model.Source.Position(d.Location.Span.Start).Line, d.Message))
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s\n%s", source, diff)
		}
	}
}

func TestCulprits(t *testing.T) {
	for source, want := range map[string][]string{
		band + "constraint sum(x) <= 100": {"3: without this, treewidth falls from 14 to 2"},
		band + "constraint sum(x) <= 100\nvar y[1..20] in 1..20\nconstraint alldifferent(y)": {
			"3: without this, the treewidth of this part of the model falls from 14 to 2",
		},
		// No one statement is to blame, or nothing would be left, or it adds little.
		band + "constraint sum(x) <= 100\nconstraint alldifferent(x)": nil,
		"var x[1..9] in 1..9\nconstraint alldifferent(x)":             nil,
		band + "constraint x[1] != x[15]":                             nil,
	} {
		model, r := analyzeSource(t, source)
		var got []string
		for _, effect := range r.Culprits(graphtest.Meter(), model) {
			got = append(got, fmt.Sprintf("%d: %v", model.Source.Position(effect.Statement.Node.Span().Start).Line, effect))
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s\n%s", source, diff)
		}
	}
}

func TestEffectAgainstBruteForce(t *testing.T) {
	for seed := range 150 {
		h := graphtest.Random(seed, 9)
		source := fmt.Sprintf("var x[0..%d] in 0..9\n", h.Nodes-1)
		var rest [][]int32
		for statement := range int32(2) {
			source += "constraint x[0] != 3"
			for e := statement; int(e) < h.Edges.Len(); e += 2 {
				source += " and 1"
				for _, v := range h.Edges.At(e) {
					source += fmt.Sprintf(" + x[%d]", v)
				}
				if source += " != 7"; statement == 1 {
					rest = append(rest, h.Edges.At(e))
				}
			}
			source += "\n"
		}
		model, r := analyzeSource(t, source)
		effect, err := r.Effect(graphtest.Meter(), model, model.Statements[0])
		want := graphtest.SmallOf(graphtest.New(h.Nodes, rest...)).Treewidth()
		if err != nil || !effect.Without.Exact() || effect.Without.Upper > want || effect.Local != (effect.Without.Upper < want) {
			t.Fatalf("seed %d: %+v, want %d without; %v", seed, effect, want, err)
		}
	}
}

func TestJudgeBounds(t *testing.T) {
	r := &structure.Report{Measures: structure.Measures{Treewidth: structure.Bounds{Lower: 4, Upper: 6}}}
	for _, op := range []ast.Op{ast.Eq, ast.Ne, ast.Lt, ast.Le, ast.Gt, ast.Ge} {
		for halves := int64(6); halves <= 14; halves++ {
			outcomes := map[structure.Outcome]bool{}
			for actual := int64(8); actual <= 12; actual += 2 {
				holds := op == ast.Eq && actual == halves || op == ast.Ne && actual != halves || op == ast.Lt && actual < halves ||
					op == ast.Le && actual <= halves || op == ast.Gt && actual > halves || op == ast.Ge && actual >= halves
				outcomes[map[bool]structure.Outcome{true: structure.Met, false: structure.Unmet}[holds]] = true
			}
			model := &ground.Model{Expectations: []ground.Expectation{{Measure: "treewidth", Op: op, Value: big.NewRat(halves, 2)}}}
			if got := structure.Judge(model, r)[0]; (got.Outcome == structure.Undecided) != (len(outcomes) == 2) || len(outcomes) == 1 && !outcomes[got.Outcome] {
				t.Errorf("%s is %s at %s", got.Expected(), got.Outcome, got.Actual)
			}
		}
	}
}

func TestJudgeEachMeasure(t *testing.T) {
	model, r := analyzeSource(t, `var a, b, c, d in 1..3
		constraint a < b < c and a != c and 1 < 2
		expect variables == 4  expect constraints == 3  expect components < 2  expect treewidth <= 1  expect cutset == 1  expect solutions == 3`)
	var got []string
	for _, verdict := range structure.Judge(model, r) {
		d, _ := verdict.Diagnostic(model)
		got = append(got, fmt.Sprint(verdict.Outcome, " ", d.Message))
	}
	want := []string{"met ", "met ", "unmet expected components < 2, but it is 2", "unmet expected treewidth <= 1, but it is 2", "met "}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
