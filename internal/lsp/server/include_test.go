package server

import (
	"fmt"
	"strings"
	"testing"
)

const (
	wardText  = "# How many there are.\nparam size = 3\nparam spare = 1\nvar x[1..size] in 0..3\n"
	rulesText = "constraint cap: sum(x) <= size\n"
	planText  = "include \"ward.csp\"\ninclude \"rules.csp\"\nprefer low: x[size] < 2 penalty 5\nminimize penalties(low)\n"
	otherText = "include \"ward.csp\"\nconstraint x[1] == size\nparam taken = 1\nconstraint x[2] == taken\n"
)

// sharing opens a model that includes two files, of which another model includes one. It returns a way to speak of the others.
func sharing(t *testing.T) (plan *buffer, beside func(name, text string) *buffer) {
	e := start(t)
	for name, text := range map[string]string{"ward.csp": wardText, "rules.csp": rulesText, "other.csp": otherText, "model.csp": planText} {
		e.save(name, text)
	}
	plan = e.open(planText)
	return plan, func(name, text string) *buffer {
		return &buffer{editor: e, uri: strings.Replace(plan.uri, "model.csp", name, 1), text: text}
	}
}

func TestNavigationAcrossFiles(t *testing.T) {
	plan, beside := sharing(t)
	ward := beside("ward.csp", wardText)
	var found []location
	plan.must("textDocument/definition", plan.at("x[‸size"), &found)
	if len(found) != 1 || found[0].URI != ward.uri || ward.offset(found[0].Range.Start) != strings.Index(wardText, "size") {
		t.Errorf("the definition is %v", found)
	}
	plan.must("textDocument/references", plan.at("x[‸size", "context", object{"includeDeclaration": false}), &found)
	expectEqual(t, len(found), 4)
	expectAll(t, fmt.Sprint(found), "ward.csp", "rules.csp", "other.csp", "model.csp")
	expectAll(t, plan.hover("x[‸size"), "param size = 3", "How many there are")
	expectAll(t, plan.hover("‸x[size"), "var x[1..size]", "Component")
	expectAll(t, plan.hover("‸prefer"), "should hold", "Instances")
	expectAll(t, plan.hover("‸penalty 5"), "when it is broken")
	expectAll(t, fmt.Sprint(plan.lenses()), "3 variables")

	// A file that is only a part finds its names through a model that includes it.
	rules := plan.openAs(beside("rules.csp", "").uri, rulesText)
	rules.must("textDocument/definition", rules.at("<= ‸size"), &found)
	expectAll(t, fmt.Sprint(found), "ward.csp")
}

func TestRenameAcrossFiles(t *testing.T) {
	plan, beside := sharing(t)
	ward := plan.openAs(beside("ward.csp", "").uri, wardText)
	rules := plan.openAs(beside("rules.csp", "").uri, rulesText)
	for _, from := range []*buffer{plan, ward, rules} {
		edits := from.renamed("‸size", "n")
		for _, b := range []*buffer{plan, ward, rules, beside("other.csp", otherText)} {
			expectEqual(t, b.edited(edits[b.uri]), strings.ReplaceAll(b.text, "size", "n"))
		}
	}
	expectAll(t, fmt.Sprint(plan.call("textDocument/rename", plan.at("‸size", "newName", "taken"), nil)), "line 3 of other.csp")
}

func TestAChangeToAnIncludedFileIsSeen(t *testing.T) {
	plan, beside := sharing(t)
	expectEqual(t, len(plan.diagnosed("structure")), 1)
	plan.save("rules.csp", "constraint x[1] < typo\n")
	found := plan.diagnosed("unknown-name")
	expectAll(t, found[0].Message, "rules.csp:1", "typo")
	expectEqual(t, plan.slice(found[0].Range), `include "rules.csp"`)

	// Its unsaved text counts, and what it offers is not called unused.
	ward := plan.openAs(beside("ward.csp", "").uri, wardText)
	expectEqual(t, len(ward.diagnosed("structure")), 1)
	expectAll(t, fmt.Sprint(plan.received("textDocument/publishDiagnostics")), "!unused-declaration")
	ward.append("param size = 4\n")
	expectAll(t, plan.diagnosed("duplicate-name")[0].Message, "ward.csp:5")
}

func TestLookingAtAnIncludedFileOutdatesNoAnswer(t *testing.T) {
	plan, beside := sharing(t)
	plan.lenses()
	plan.ask("csp.run")
	notes := plan.notes()
	ward := plan.openAs(beside("ward.csp", "").uri, wardText)
	expectEqual(t, plan.notes(), notes)
	ward.notify("textDocument/didClose", ward.about())
	expectEqual(t, plan.notes(), []string{"4: = 0"})

	plan.openAs(ward.uri, wardText+"# unsaved\n")
	expectEqual(t, plan.notes(), nil)
}

func TestCompletionOfTheNewerStatements(t *testing.T) {
	plan, _ := sharing(t)
	for typed, want := range map[string][]string{
		"":                                       {"prefer", "assert", "output", "include"},
		"for i in 1..2 {\n":                      {"prefer", "assert", "!output"},
		"prefer ":                                {"size", "x"},
		"prefer x[1] > 0 ":                       {"penalty", "and"},
		"prefer x[1] > 0 penalty ":               {"size", "!and"},
		"minimize penalties(":                    {"low", "!size"},
		"output ":                                {"!size"},
		"output a = 1\noutput b = ":              {"a", "x", "clock"},
		"output a = 1\nconstraint ":              {"!a", "x"},
		"include \"":                             {"other.csp"},
		"expect solutions > 0 ":                  {"with"},
		"var prefer in bool\nconstraint prefer ": {"and", "!penalty"},
	} {
		b := plan.openAs(plan.uri, planText+typed)
		var items []struct{ Label string }
		b.must("textDocument/completion", b.about("position", b.position(len(b.text))), &items)
		labels := map[string]bool{}
		for _, item := range items {
			labels[item.Label] = true
		}
		for _, label := range want {
			if name, unwanted := strings.CutPrefix(label, "!"); labels[name] == unwanted {
				t.Errorf("after %q, want %s among %v", typed, label, items)
			}
		}
	}
}
