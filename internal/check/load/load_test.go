package load_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

func TestOptions(t *testing.T) {
	files := archive{"default.json": `{"n": 1, "k": 1}`, "a.json": `{"n": 2}`, "b.json": `{"n": 3}`}
	model := &diag.File{Name: "m.csp", Text: `data "default.json" enum E = {a} param n param k = 0 var x in k..n`}
	for _, test := range []struct {
		options load.Options
		want    string
	}{
		{load.Options{}, "{1} [default.json]"},
		{load.Options{Data: []string{"a.json", "b.json"}}, "0..3 [a.json b.json]"},
		{load.Options{Data: []string{"b.json"}, Defines: []string{"n=4", "n=5"}}, "0..5 [b.json]"},
		{load.Options{Data: []string{"c.json"}}, "cannot read c.json: file does not exist"},
		{load.Options{Defines: []string{"N=4"}}, "-D N: the model has no param or enum called `N`; did you mean `n`?"},
		{load.Options{Defines: []string{"x=4"}}, "-D x: the model has no param or enum called `x`; `x` is a variable, which data cannot give"},
		{load.Options{Defines: []string{"E=[b]"}}, "-D E: the members of `E` are written out in the model, so data cannot replace them"},
		{load.Options{Defines: []string{"n"}}, "-D n: write it as name=value"},
	} {
		test.options.Read = files.read
		result, err := load.Source(t.Context(), model, test.options)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(result.Model.Vars[0].Domain, result.Files)
		}
		if got != test.want {
			t.Errorf("%+v: got %s, want %s", test.options, got, test.want)
		}
	}
}

func TestDescribe(t *testing.T) {
	result := archive{"m.csp": `# -D n=3
enum Colour = {red, "deep blue"}
param n
param absent
param rate = 2.50
param cost[Colour, 0..1] = [[1, 2], [3, 4]]
param long = [1..1000]
domain D = {1, 3..5}
table t = {(red, _), (red, 2)}
var x[1..n, Colour] in D
var c in Colour
var r in real
var y[1..absent] in bool
for shade in Colour { constraint c == }`}.load(t, "m.csp")
	want := map[string]load.Description{
		"Colour": {Type: "enum", Value: `{red, "deep blue"}`, Size: "2 members"},
		"red":    {Type: "member of `Colour`"},
		"n":      {Type: "integer", Value: "3", Origin: "-D"},
		"absent": {},
		"rate":   {Type: "decimal", Value: "2.5"},
		"cost":   {Type: "list of lists of integers", Value: "[[1, 2], [3, 4]]", Shape: "[Colour, 0..1]", Size: "2 items"},
		"long":   {Type: "list of integers", Value: "[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, …]", Size: "1,000 items"},
		"D":      {Type: "set of integers", Value: "{1, 3..5}", Size: "4 values"},
		"t":      {Type: "table", Value: "{(red, _), (red, 2)}", Size: "2 rows"},
		"x":      {Type: "integer", Value: "{1, 3..5}", Shape: "[1..3, Colour]", Size: "6 variables"},
		"c":      {Type: "member of `Colour`", Value: `{red, "deep blue"}`},
		"r":      {Type: "real number", Value: "real"},
		"y":      {Type: "truth value"},
		"shade":  {Type: "member of `Colour`"},
	}
	for _, symbol := range result.Names.Symbols {
		if want, listed := want[symbol.Name]; listed && result.Describe(symbol) != want {
			t.Errorf("%s: got %+v, want %+v", symbol.Name, result.Describe(symbol), want)
		}
	}
}

func TestDependsOnData(t *testing.T) {
	result := loadtest.Result(t, `
param n = 3
enum Fixed = {a}
enum Open
domain D = 1..n
def f(i) = i + n
def g(i) = i + 1
var x[1..3] in 1..3
var y in D
var e in Fixed
constraint no: g(x[1]) > 0 and e == "a"
constraint yes: f(x[1]) > 0
constraint yes: y > 0
constraint yes: len(Open) > 0
constraint yes: x[1] in csv("f.csv", "a")
for i in 1..3 {
  constraint no: x[i] > 0
  for j in D { constraint yes: x[i] > 0 }
  constraint no: x[i] > 1
}`)
	for _, statement := range result.Tree.Statements {
		ast.Inspect(statement, func(node ast.Node) bool {
			if c, ok := node.(*ast.Constraint); ok && result.DependsOnData(c) != (c.Label.Text == "yes") {
				t.Errorf("wrong about %s", result.Tree.Source.Slice(c.Span()))
			}
			return true
		})
	}
}

func TestConstraintsRememberTheirBindings(t *testing.T) {
	model := loadtest.Model(t, `
enum E = {"a b"}
var x[1..2] in 0..3
for e in E, row in [(1, 2.5, e)], v in x {
  constraint some: 0 < v < 3
}`)
	var got []string
	for _, c := range model.Constraints {
		instance := model.Instances[c.Instance]
		var bindings []string
		for _, binding := range instance.Bindings {
			bindings = append(bindings, binding.JSON())
		}
		got = append(got, instance.Statement.Label+": "+instance.Where()+" | "+strings.Join(bindings, " "))
	}
	first := `some: e = "a b", row = [1, 2.5, "a b"], v = x[1] | "a b" [1, 2.5, "a b"] "x[1]"`
	second := strings.ReplaceAll(first, "x[1]", "x[2]")
	if want := []string{first, first, second, second}; !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}

func TestLoopsShareOneTable(t *testing.T) {
	model := loadtest.Model(t, `
var x[1..4] in 1..3
for i in 1..2 {
  constraint (x[i], x[i + 1]) in {(a, b) for a in 1..3, b in 1..3 where a < b}
  constraint (x[i], x[i + 1]) in {(a, i) for a in 1..3}
}`)
	if c := model.Constraints; c[0].Expr.Table != c[2].Expr.Table || c[1].Expr.Table == c[3].Expr.Table {
		t.Error("only the table that does not depend on i should be shared")
	}
}
