package server

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

type completion struct {
	Label, SortText string
	TextEdit        textEdit
}

// complete returns the completions at the ‸ of a text, best first.
func (e *editor) complete(text string) (*buffer, []completion) {
	b := e.open(strings.Replace(text, "‸", "", 1))
	b.lenses()
	var items []completion
	b.must("textDocument/completion", b.at(text), &items)
	slices.SortFunc(items, func(x, y completion) int { return strings.Compare(x.SortText, y.SortText) })
	return b, items
}

func TestCompletionKnowsTheContext(t *testing.T) {
	e := start(t)
	e.save("week.json", `{"Ward": ["east", "far west"]}`)
	e.save("legs.csv", "from,to\n1,2\n")
	const wards = "data \"week.json\"\nenum Ward\nvar w in Ward\n"
	for typed, want := range map[string][]string{
		"con‸":                                      {"^ constraint for prefer assert var ", "! rest "},
		"for i in Shift {\n  ‸\n}":                  {"^ constraint for prefer assert $"},
		"constraint ‸":                              {" on ", " rest ", " later ", " sum ", "! s ", "! a ", "! var ", "! csv "},
		"constraint on[1] == ‸":                     {`^ ana bo "Zoë Ng" `},
		"constraint on[1] not in {ana, ‸":           {"^ ana bo "},
		"constraint (on[1], on[2]) in ‸":            {"^ compatible ", "! ana "},
		"constraint brief < leave ‸":                {"^ and or ", "! rest ", "! var "},
		"constraint if brief > 1 ‸":                 {"^ then "},
		"constraint sum(‸ for k in Shift)":          {"^ k "},
		"for k in Shift { constraint on[‸":          {"^ k "},
		"def f(p, q) = ‸":                           {"^ q p ", "! f "},
		"var load[Nurse] in 0..3\nminimize load[‸]": {"^ ana bo "},
		"var x in ‸":                                {"^ bool int real Shift Nurse ", "! on ", "! compatible ", "! x "},
		"var x ‸":                                   {"^ in $"},
		"param p = ‸":                               {" rest ", " csv ", "! leave "},
		"for k in Shift ‸":                          {"^ where "},
		"expect ‸":                                  {"^ variables constraints components treewidth cutset solutions objective $"},
		"constraint brief <\ncon‸":                  {" constraint ", " leave "},
		"constraint (brief < 1\ncon‸":               {" constraint "},
		"var y in 1..r‸":                            {" rest ", "! not "},
		"for (u, ‸":                                 {"^  $"},
		"for k in Shift, (u, (v, w‸":                {"^  $"},
		"minimize sum(1 for (u, v‸":                 {"^  $"},
		"for k in max(1, ‸":                         {" rest "},
		"enum E = {\n  a‸":                          {"^  $"},
		"var ‸":                                     {"^  $"},
		"var x, y‸":                                 {"^  $"},
		"enum E = {‸":                               {"^  $"},
		"constraint sum(1 for ‸":                    {"^  $"},
		"constraint brief < 1‸":                     {"^  $"},
		"# con‸":                                    {"^  $"},
		"# csp:ignore un‸":                          {" unused", "! unknown-name "},
		`data "‸"`:                                  {"^ week.json $"},
		`table t = csv("‸`:                          {"^ legs.csv $"},
		wards + `constraint w == "‸"`:               {`^ "east" "far west" $`},
		"constraint ‸\nvar after in bool":           {"! after "},
	} {
		t.Run(typed, func(t *testing.T) {
			_, items := e.complete(roster + typed)
			var labels []string
			for _, item := range items {
				labels = append(labels, item.Label)
			}
			expectAll(t, "^ "+strings.Join(labels, " ")+" $", want...)
		})
	}
}

var snippets = object{"capabilities": object{"textDocument": object{"completion": object{"completionItem": object{"snippetSupport": true}}}}}

func TestCompletionReplacesWhatWasTyped(t *testing.T) {
	for _, c := range []struct {
		client      object
		typed, want string
	}{
		{nil, "const‸", "constraint"},
		{snippets, "const‸", "constraint $0"},
		{nil, `constraint on[1] == "a‸" # 🙂`, `constraint on[1] == "ana" # 🙂`},
	} {
		b, items := start(t, c.client).complete(roster + c.typed)
		expectEqual(t, b.edited([]textEdit{items[0].TextEdit}), roster+c.want)
	}
}

func TestAcceptingACompletionDamagesNothing(t *testing.T) {
	e := start(t, snippets)
	e.save("week.json", "{}")
	e.save("weeks/one.json", "{}")
	for _, c := range []struct{ typed, label, want string }{
		{`constraint on[1] != "‸bo or on[2] == "ana"`, `"bo"`, `constraint on[1] != "bo" or on[2] == "ana"`},
		{`constraint on[1] != "‸ or on[2] == "Zoë Ng"`, `"bo"`, `constraint on[1] != "bo" or on[2] == "Zoë Ng"`},
		{`constraint (on[1] != "‸bo) # no`, `"bo"`, `constraint (on[1] != "bo") # no`},
		{`constraint on[1] != "Zo‸ë Ng" or on[2] == "ana"`, `"bo"`, `constraint on[1] != "bo" or on[2] == "ana"`},
		{`data "we‸ek.json"`, "week.json", `data "week.json"`},
		{`data "we‸ek.json # mine`, "week.json", `data "week.json # mine`},
		{`data "w‸rong/one.json"`, "weeks/", `data "weeks/one.json"`},
		{"minimize ma‸(brief)", "max", "minimize max(brief)"},
		{"minimize m‸in(brief)", "max", "minimize max(brief)"},
		{"minimize ma‸", "max", "minimize max($0)"},
		{"constraint la‸ (1, 2)", "later", "constraint later (1, 2)"},
		{"minimize l‸ave", "leave", "minimize leave"},
		{"minimize le‸brief", "leave", "minimize leavebrief"},
		{"con‸ brief > 1", "constraint", "constraint brief > 1"},
		{"# csp:ignore un‸used-thing, x", "unused-declaration", "# csp:ignore unused-declaration, x"},
	} {
		b, items := e.complete(roster + c.typed)
		at := slices.IndexFunc(items, func(item completion) bool { return item.Label == c.label })
		if at < 0 {
			t.Errorf("%s: %s is not offered", c.typed, c.label)
			continue
		}
		expectEqual(t, strings.TrimPrefix(b.edited([]textEdit{items[at].TextEdit}), roster), c.want)
	}
}

func TestSnippetsStandOnlyWhereAStatementStarts(t *testing.T) {
	e := start(t, snippets)
	for typed, want := range map[string]bool{
		"ed‸": true, "for k in Shift { ‸ }": true,
		"param edges‸": false, "constraint brief < ed‸": false, "constraint brief <\ned‸": false, "ed‸ > 1": false, "# ed‸": false,
	} {
		_, items := e.complete(roster + typed)
		if got := slices.ContainsFunc(items, func(item completion) bool { return strings.Contains(item.TextEdit.NewText, "${") }); got != want {
			t.Errorf("%q: snippets offered: %v", typed, got)
		}
	}
}

func TestSignatureHelp(t *testing.T) {
	e := start(t)
	for typed, want := range map[string]string{
		"constraint later(‸":                         "later(a, b) a",
		"constraint later(max(1, 2), ‸":              "later(a, b) b",
		"constraint later(1, distance(brief, (1 + ‸": "distance(from, to) to",
		"constraint sum(1, 2, ‸)":                    "sum(numbers...) numbers...",
		"constraint on[‸":                            "on[Shift] Shift",
		"constraint later(1, 2)‸":                    "",
	} {
		var help struct {
			Signatures []struct {
				Label      string
				Parameters []struct{ Label [2]int }
			}
			ActiveParameter int
		}
		b := e.open(roster + strings.Replace(typed, "‸", "", 1))
		b.must("textDocument/signatureHelp", b.at(roster+typed), &help)
		got := ""
		for _, s := range help.Signatures {
			active := s.Parameters[help.ActiveParameter].Label
			got = s.Label + " " + s.Label[active[0]:active[1]]
		}
		expectEqual(t, got, want)
	}
}

func TestRename(t *testing.T) {
	e := start(t)
	e.save("week.json", `{"n": 3, "lead": "ana", "spare": 1}`)
	e.save("legs.csv", "who,note\nbo,late\n")
	const withData = "data \"week.json\"\nparam n = 1\nparam m = 2\nenum N = {ana, bo, cy}\nparam lead\nparam t = csv(\"legs.csv\", \"who\")\n"
	for _, c := range []struct{ text, at, name, want string }{
		{roster, "‸on[Shift]", "duty", "(duty[s], duty[s + 1]) in compatible\n}\nconstraint alldifferent(duty)"},
		{halfTyped, "(‸leave +", "go", "later(brief, go)\n\nconstraint (go +"},
		{roster, "{‸ana", "Ana B", `("Ana B", bo)`},
		{roster, `("‸Zoë`, "zoe", `{ana, bo, "zoe"}`},
		{roster, "for ‸s", "rest", "on[rest + 1]"},
		{withData, "param ‸m", "k", "param k = 2"},
		{withData, "‸cy", "di", "bo, di}"},

		{roster, "var ‸brief", "leave", "`leave` would clash with the variable on line 12"},
		{roster, "var ‸brief", "ana", "would clash with the enum member"},
		{roster, "for ‸s", "on", "would clash with the variable"},
		{roster, "param ‸rest", "a", "would clash with the local name on line 13"},
		{roster, "def ‸later", "alldifferent", "would change its meaning"},
		{roster, "var ‸brief", "for", "reserved word"},
		{roster, "var ‸brief", "2nd", "is not a name"},
		{roster, "‸alldifferent", "x", "only a name that the model declares"},
		{"enum A = {x}\nenum B = {x}", "{‸x", "y", "several enums"},
		{"param edges", "‸edges", "e", "given by data"},
		{withData, "param ‸n", "spare", "week.json already has a key `spare`"},
		{withData, "param ‸m", "spare", "would override"},
		{withData, "‸ana", "x", "week.json names `ana`"},
		{withData, "‸bo", "x", "legs.csv names `bo`"},
	} {
		b := e.open(c.text)
		var edit struct{ Changes map[string][]textEdit }
		if err := b.call("textDocument/rename", b.at(c.at, "newName", c.name), &edit); err != nil {
			expectAll(t, err.Error(), c.want)
		} else {
			expectAll(t, b.edited(edit.Changes[b.uri]), c.want)
		}
	}
}

func TestRenameNamesItsVersion(t *testing.T) {
	b := start(t, object{"capabilities": object{"workspace": object{"workspaceEdit": object{"documentChanges": true}}}}).open(roster)
	b.append("\n")
	var prepared struct{ Placeholder string }
	var edit struct {
		DocumentChanges []struct{ TextDocument struct{ Version int } }
	}
	b.must("textDocument/prepareRename", b.at("param re‸st"), &prepared)
	b.must("textDocument/rename", b.at("param re‸st", "newName", "gap"), &edit)
	expectEqual(t, fmt.Sprint(prepared, edit), "{rest} {[{{2}}]}")
}

func TestFormatting(t *testing.T) {
	var edits []textEdit
	b := start(t).open("# 🙂\r\nvar   x in 0 .. 3\r\nvar y in bool\r\nconstraint x>1  # 🙂")
	b.must("textDocument/formatting", b.about(), &edits)
	expectEqual(t, b.edited(edits), "# 🙂\r\nvar x in 0..3\r\nvar y in bool\r\nconstraint x > 1  # 🙂\r\n")
	expectEqual(t, len(edits), 2)

	b.append("\nconstraint (")
	b.must("textDocument/formatting", b.about(), &edits)
	expectEqual(t, len(edits), 0)
	expectAll(t, await[struct{ Message string }](b.editor, "window/showMessage", nil).Message, "model.csp was not formatted. Line 5: ")
}

// actions returns the text that each code action at a piece would leave, by its title.
func (b *buffer) actions(piece string, only ...string) map[string]string {
	var actions []struct {
		Title string
		Edit  struct{ Changes map[string][]textEdit }
	}
	at := b.position(b.find(piece))
	b.must("textDocument/codeAction", b.about("range", extent{at, at}, "context", object{"only": only}), &actions)
	texts := map[string]string{}
	for _, action := range actions {
		texts[action.Title] = b.edited(action.Edit.Changes[b.uri])
	}
	return texts
}

func TestQuickFixes(t *testing.T) {
	e := start(t)
	expectAll(t, fmt.Sprint(e.open("var total in 0..3\nconstraint totl > 1").actions("to‸tl")), "constraint total > 1", "!Ignore")

	b := e.open("var x, y in 0..3\nconstraint x ≤ y\nconstraint x ≠ y\n")
	expectAll(t, fmt.Sprint(b.actions("‸≤", "quickfix")), "x <= y\nconstraint x ≠ y", "!Apply all")
	expectEqual(t, b.actions("var", "source.fixAll"), map[string]string{"Apply all safe fixes": "var x, y in 0..3\nconstraint x <= y\nconstraint x != y\n"})
}

func TestFixingOnSaveRemovesNothing(t *testing.T) {
	e := start(t)
	const draft = "param n = 3\nenum E = {a}\ndomain D = 1..n\ntable t = {(1, 2)}\ndef f(i) = i\n"
	expectEqual(t, e.open(draft).actions("param", "source.fixAll"), map[string]string{})
	const idle = draft + "var x, y in 1..9\nconstraint x <= 10\nconstraint x != y\nconstraint x != y"
	expectEqual(t, e.open(idle+";").actions("param", "source.fixAll"), map[string]string{"Apply all safe fixes": idle})
}

func TestIgnoringAWarning(t *testing.T) {
	b := start(t).open("var x in 0..3\r\nfor i in 1..1 {\r\n  constraint alldifferent(x, x, i)\r\n}\r\nexpect solutions == 0")
	for title, text := range b.actions("alldifferent(x, ‸x") {
		if strings.HasPrefix(title, "Ignore") {
			expectAll(t, text, "{\r\n  # csp:ignore ", "\r\n  constraint")
			expectAll(t, fmt.Sprint(b.open(text).actions("alldifferent(x, ‸x")), "!"+title)
			return
		}
	}
	t.Error("no action ignores the warning")
}
