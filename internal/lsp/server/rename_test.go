package server

import (
	"fmt"
	"strings"
	"testing"
)

func (b *buffer) renamed(at, name string) map[string][]textEdit {
	b.t.Helper()
	var edit struct{ Changes map[string][]textEdit }
	b.must("textDocument/rename", b.at(at, "newName", name), &edit)
	return edit.Changes
}

// Each § is a mention of the symbol, and each n is something else of the same name.
func TestNamesInFaultyStatements(t *testing.T) {
	e := start(t)
	const declared = "var §, y in 0..9\n"
	for _, marked := range []string{
		declared + "constraint y + * § > §",
		declared + "constraint y < 3 AND § > 1\nconstraint § > 0",
		declared + "§ != y",
		declared + "constraint n: y =! §",
		declared + "constraint y $ sum(n for n in 1..3) > §",
		declared + "constraint sum(n + * 2 for k in 1..2, (n, _) in {(1, 2)}) > §",
		declared + "for i in 1..3 {\n  constraint (y + ) i > §\n}\nfor n in 1..2 { constraint y ? n }",
		declared + "var z: 1..§ # n\nconstraint ) \"n\" §",
		"constraint § > 1\n" + declared,
		"param n = 1\nconstraint sum(§ + * § for § in 1..3) > n",
		"enum E = {§, m}\nvar e in E\nconstraint e =! § or or e == \"§\"",
	} {
		t.Run(marked, func(t *testing.T) {
			b := e.open(strings.ReplaceAll(marked, "§", "n"))
			last := strings.ReplaceAll(marked[:strings.LastIndex(marked, "§")], "§", "n") + "‸n"
			if got, want := b.edited(b.renamed(last, "k2")[b.uri]), strings.ReplaceAll(marked, "§", "k2"); got != want {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
			var definitions []location
			b.must("textDocument/definition", b.at(last), &definitions)
			if len(definitions) != 1 || b.hover(last) == "" {
				t.Errorf("got the definitions %v and the hover %q", definitions, b.hover(last))
			}
		})
	}
}

func TestRenameTakesTheDataKeyAlong(t *testing.T) {
	e := start(t)
	const week = "{\"é\": 0, \"n\": 3,\n \"Ward\": [\"n\"]}"
	e.save("week.json", week)
	b := e.open("data \"week.json\"\nparam n = 1\nenum Ward\nvar x[Ward] in 1..n\n")
	data := &buffer{editor: e, uri: strings.Replace(b.uri, "model.csp", "week.json", 1), text: week}

	edits := b.renamed("1..‸n", "size")
	expectAll(t, b.edited(edits[b.uri]), "param size = 1", "1..size")
	expectEqual(t, data.edited(edits[data.uri]), strings.Replace(week, `"n"`, `"size"`, 1))
	expectEqual(t, data.edited(b.renamed("enum ‸Ward", "Unit")[data.uri]), strings.Replace(week, "Ward", "Unit", 1))

	e.save("week.json", `{"n": 3,,}`)
	expectAll(t, fmt.Sprint(b.call("textDocument/rename", b.at("1..‸n", "newName", "size"), nil)), "week.json has an error")
}

func TestAMemberThatTwoEnumsShare(t *testing.T) {
	b := start(t).open(`enum Fruit = {apple, orange}
enum Colour = {orange, blue}
var f in Fruit
var c[Fruit] in Colour
table t = {(orange, blue)}
constraint c[orange] == orange or orange != f or f in {apple, orange} or orange == c[apple]
`)
	for at, want := range map[string][]string{
		"c[‸orange":           {"Fruit", "!Colour"},
		"== ‸orange":          {"Colour", "!Fruit"},
		"‸orange != f":        {"Fruit", "!Colour"},
		"in {apple, ‸orange}": {"Fruit", "!Colour"},
		"‸orange == c":        {"Colour", "!Fruit"},
		"= {‸orange":          {"Colour", "!Fruit"},
		"(‸orange":            {"Fruit", "Colour"},
	} {
		expectAll(t, b.hover(at), want...)
	}
}
