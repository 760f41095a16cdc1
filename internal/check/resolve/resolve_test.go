package resolve_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lang/grammar"
)

func resolved(t *testing.T, text string) *resolve.Names {
	file, _ := grammar.Parse(t.Context(), &diag.File{Text: text})
	return resolve.File(t.Context(), file)
}

// marked takes a "§" before a declaration and a "¶" before a use out of a text, and returns their offsets.
func marked(text string) (plain string, declaration, use int32) {
	declaration = int32(strings.Index(strings.Replace(text, "¶", "", 1), "§"))
	text = strings.Replace(text, "§", "", 1)
	return strings.Replace(text, "¶", "", 1), declaration, int32(strings.Index(text, "¶"))
}

func TestUsesFindTheirDeclarations(t *testing.T) {
	for _, test := range []string{
		"param §n = 1 var x in 1..¶n",
		"param i = 1 for §i in 1..3 { constraint ¶i > 0 }",
		"param §i = 1 for i in 1..¶i { }",
		"param §i = 1 for i in 1..3 { } constraint ¶i > 0",
		"for (a, (§b, _)) in t, c in 1..¶b { }",
		"constraint all(¶i > 0 for §i in 1..3)",
		"param p[§i in 1..3, j in 1..¶i] = 0",
		"var a[§i in 1..3], b[i in 1..2] in 0..¶i",
		"def f(§a) = ¶a",
		"def §sum(a) = a constraint ¶sum(1) > 0",
		"var §count in 0..3 constraint count(true) == ¶count",
		"enum E = {§red} constraint ¶\"red\" == red",
		"enum E = {§\"red\"} constraint ¶red == red",
		"param §n = 1 enum E = {\"n\"} constraint ¶n > 0",
		"var §e\u0301 in bool constraint ¶\u00e9",
		"var §x in\nconstraint ¶x >",
	} {
		text, declaration, use := marked(test)
		if symbol, _ := resolved(t, text).At(use); symbol == nil || symbol.Span.Start != declaration {
			t.Errorf("%s: got %+v", test, symbol)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"var colour in bool constraint color or color": "unknown-name: unknown name `color`; did you mean `colour`?",
		"constraint x var x in bool":                   "unknown-name: `x` is used before it is declared; move the declaration above this statement",
		"def f(a) = f(a)":                              "unknown-name: `f` is used in its own declaration; a def is expanded where it is called, so it cannot be recursive",
		"constraint forall([])":                        "unknown-name: unknown function `forall`; did you mean `all`?",
		"enum Nurse constraint ana":                    "unknown-name: unknown name `ana`; if it is a member of `Nurse`, which comes from data, write it in quotes: \"ana\"",
		"var a[i in 1..2], b in 0..i":                  "unknown-name: unknown name `i`; ",
		"param n = 1 var n in bool":                    "duplicate-name: `n` is already declared; ",
		"enum E = {a, \"a\"}":                          "duplicate-name: `a` is already declared; ",
		"def f(a, a) = 1":                              "duplicate-name: `a` is already declared; ",
		"expect solution == 1":                         "unknown-measure: `solution` is not something that a model can expect; did you mean `solutions`?",
		"enum E = {a} enum F = {a}":                    "",
		"constraint nosuch +":                          "",
	} {
		var got []string
		for _, d := range resolved(t, text).Diagnostics {
			got = append(got, fmt.Sprintf("%s: %s; %s", d.Code, d.Message, d.Help))
		}
		if got := strings.Join(got, "\n"); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestVisible(t *testing.T) {
	text, _, at := marked("param n = 1 def f(a) = a for i in 1..n { constraint ¶ } var later in bool")
	var got []string
	for _, symbol := range resolved(t, text).Visible(at) {
		got = append(got, symbol.Name)
	}
	if want := []string{"n", "f", "i"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
