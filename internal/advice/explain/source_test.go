package explain

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
)

func TestConflictsOfModels(t *testing.T) {
	for name, test := range map[string]struct {
		source  string
		labels  string
		minimal bool
	}{
		"an empty domain":  {"var x in 1..0\nvar y in 1..2\nconstraint a: y > 5", "", true},
		"a false constant": {"var x in 1..2\nconstraint a: x > 0\nconstraint b: 1 > 2", "b", true},
		"strict reals":     {"var x, y in real\nconstraint a: x < y\nconstraint b: y - x <= 0.5\nconstraint c: y <= x", "a c", true},
		"a hole":           {"var x in {1, 5}\nvar y in 0..9\nconstraint a: x < y\nconstraint b: y <= 5\nconstraint c: x >= 2", "a b c", true},
		"a hole makes a link of a cycle needless": {
			"var x in {1, 9}\nvar y in 0..9\nconstraint a: x in 2..4\nconstraint b: y >= x + 8", "a", true},
		"inferred bounds are not background": {
			"var x in int\nconstraint a: x >= 0\nconstraint b: x <= 3\nconstraint c: x != 7\nconstraint d: x * x == 25", "a b d", true},
		"a needless inferred bound": {
			"var x in int\nvar y, z in 1..2\nconstraint a: x in 0..3\nconstraint b: x * x >= y\nconstraint c: y != z\nconstraint d: y * z != 2", "c d", true},
		"a bound that may be needless": {
			"var x in int\nconstraint a: x in 0..9\nconstraint b: x * x == 20", "a b", false},
		"inferred bounds that cross": {
			"var x, y in 0..inf\nconstraint a: x + y <= 10\nconstraint b: x != 3\nconstraint c: distance(x, y) >= 20", "a c", true},
		"an entry across components": {
			"var s, t in 0..inf\nvar p, q in 1..2\nconstraint a: s < t and p != q\nconstraint b: t < s + 5\nconstraint c: p * q != 2", "a c", true},
		"an objective that is never defined": {"var x in 0..3\nconstraint a: x * x == 0\nminimize 6 / x", "a -", true},
		"pigeons":                            {"var x[1..9] in 1..8\nvar y in 1..8\nconstraint a: y < x[1]\nconstraint b: alldifferent(x)", "b", true},
	} {
		t.Run(name, func(t *testing.T) {
			model := loadtest.Model(t, test.source)
			c, err := Find(unlimited(), model)
			if c == nil || err != nil {
				t.Fatalf("got %v, %v", c, err)
			}
			var labels []string
			for _, entry := range c.Entries {
				labels = append(labels, cmp.Or(model.Instances[entry].Statement.Label, "-"))
			}
			if got := strings.Join(labels, " "); got != test.labels || c.Minimal != test.minimal {
				t.Errorf("got %q with minimal %v, want %q with %v", got, c.Minimal, test.labels, test.minimal)
			}
		})
	}
}

func TestFindTemporalLeavesOtherConstraintsAlone(t *testing.T) {
	model := loadtest.Model(t, "var x, y in 1..3\nconstraint x * y == 5\nconstraint x < y")
	if c, err := FindTemporal(unlimited(), model); c != nil || err != nil {
		t.Errorf("got %v, %v", c, err)
	}
}

func TestEveryFormOfRandomModels(t *testing.T) {
	conflicts := 0
	for seed := range uint64(400) {
		source := loadtest.RandomSource(seed)
		model := loadtest.Model(t, source)
		c, err := Find(unlimited(), model)
		if err != nil || (c == nil) != bruteForce(&model.Problem) {
			t.Fatalf("got %v, %v for\n%s", c, err, source)
		}
		if c == nil {
			continue
		}
		conflicts++
		if slices.ContainsFunc(model.Declared, func(v ground.Var) bool { return !v.Domain.Finite() }) {
			continue
		}
		checkConflict(t, model, c, bruteForce)
		var document struct{ Constraints []struct{ Line int } }
		if data, err := json.Marshal(c); err != nil || json.Unmarshal(data, &document) != nil || len(document.Constraints) != len(c.Entries) {
			t.Fatalf("the JSON is %s, %v for\n%s", data, err, source)
		}
		var text strings.Builder
		c.Write(&text, render.Style{})
		for _, entry := range document.Constraints {
			if !strings.Contains(text.String(), fmt.Sprintf(" %d | ", entry.Line)) {
				t.Fatalf("line %d is missing from\n%s", entry.Line, text.String())
			}
		}
		if d := c.Diagnostic(); d.Location.Span.End == 0 {
			t.Fatalf("%v has no place", d)
		}
	}
	if conflicts < 20 {
		t.Errorf("only %d models had a conflict", conflicts)
	}
}

// inABox is brute force over -12..12, which holds a solution of any few of the small constraints below that have one.
func inABox(p *ground.Problem) (solvable bool) {
	boxed := &ground.Problem{Constraints: p.Constraints}
	for _, v := range p.Vars {
		boxed.Vars = append(boxed.Vars, ground.Var{Domain: v.Domain.Intersect(ground.Between(-12, 12))})
	}
	return bruteForce(boxed)
}

func TestConflictsOverInferredBounds(t *testing.T) {
	minimal := 0
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 6))
		source := "var x in int\nvar y in 0..inf\nvar z in 1..3\nconstraint x >= -1\nconstraint x + y <= z\n"
		for range 4 {
			terms := []string{"x", "y", "z", "x + y", "x - z", "abs(x)", "y * z"}
			source += fmt.Sprintf("constraint %s %s %d\n", terms[r.IntN(len(terms))], []string{"==", "!=", "<", ">"}[r.IntN(4)], r.IntN(5)-1)
		}
		model := loadtest.Model(t, source)
		c, err := Find(unlimited(), model)
		if err != nil || (c == nil) != bruteForce(&model.Problem) {
			t.Fatalf("got %v, %v for\n%s", c, err, source)
		}
		if c != nil {
			if checkConflict(t, model, c, inABox); c.Minimal {
				minimal++
			}
		}
	}
	if minimal < 100 {
		t.Errorf("only %d conflicts were proved minimal", minimal)
	}
}

func TestTextNamesTheVariablesThatAStatementDoesNot(t *testing.T) {
	model := loadtest.Model(t, "var a, t, t2 in 1..3\ndef big() = a > 2\ndef next() = t\nconstraint big()\nconstraint next() == t2\nconstraint a + t2 < 2 + t\n")
	c, err := Find(unlimited(), model)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	c.Write(&text, render.Style{})
	if got := text.String(); !strings.Contains(got, "involves a\n") || !strings.Contains(got, "involves t, t2\n") || strings.Count(got, "involves") != 2 {
		t.Errorf("want the variables of the first two constraints only:\n%s", got)
	}
}
