package server

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// Its one best solution has everyone early but bo on day 2, and costs 12.
const wishes = `enum Nurse = {ana, "<b>bo"}
enum Shift = {early, late}
var on[Nurse, 1..2] in Shift
var lead in Nurse
constraint on[ana, 1] == early and on[ana, 2] == early and lead == ana
constraint on["<b>bo", 1] == early and on["<b>bo", 2] == late
for n in Nurse, d in 1..2 {
  prefer lie_in: on[n, d] == late penalty 3 * d
}
output lates = count(on[n, d] == late for n in Nurse, d in 1..2)
minimize penalties()
`

// notes returns the hints that come from the last solution, each after its line's number.
func (b *buffer) notes() (notes []string) {
	var hints []struct {
		Position       position
		Label, Tooltip string
	}
	b.must("textDocument/inlayHint", b.about("range", extent{End: b.position(len(b.text))}), &hints)
	for _, hint := range hints {
		if strings.Contains(hint.Tooltip, "solution") {
			notes = append(notes, fmt.Sprint(hint.Position.Line+1, ": ", hint.Label))
		}
	}
	return notes
}

func TestValuesAndPenaltiesShowUntilTheNextEdit(t *testing.T) {
	b := start(t, companion).open(wishes)
	b.ask("csp.run")
	expectEqual(t, b.notes(), []string{"4: = ana", "8: 3 of 4 broken, cost 12", "10: = 1", "11: = 12"})
	expectAll(t, b.hover(`‸on["<b>bo", 2]`), "**In the solution:** `late`")
	expectAll(t, b.hover("var ‸on"), "`on[ana,2] = early`")
	expectAll(t, b.hover("‸prefer"), "3 of 4 broken", "`n = ana, d = 2`: cost 6")

	b.append("\n")
	expectEqual(t, b.notes(), nil)
	expectAll(t, b.hover("var ‸on"), "!In the solution")
}

func TestThePanelGetsLinksAndNoMarkupOfTheModels(t *testing.T) {
	e := start(t, companion)
	expectAll(t, e.open(wishes).ask("csp.run").HTML, "Best solution", "lie_in", `data-line="8"`, "&lt;b&gt;bo", "!<b>bo", "!style=", "!<script")
	expectAll(t, e.open(triangle+"# <b>\n").ask("csp.explain").HTML, "These 3 constraints of model.csp", `data-line="5" data-column="1">constraint c != a<`, `data-command="relax"`)
	expectAll(t, e.open("param n\nvar x in 1..n").ask("csp.run").HTML, "needs its data", `data-command="chooseData"`, "!--data")
	expectAll(t, e.open("param p = csv(\"none.csv\", \"a\")\nconstraint y").ask("csp.run").HTML, "<code>y</code>", "cannot read none.csv")
	expectEqual(t, start(t).open(wishes).ask("csp.run").HTML, "")
}

func TestExport(t *testing.T) {
	e := start(t, companion)
	e.save("week.json", "{}")
	b := e.open("data \"week.json\"\n" + wishes)
	export := func(name string, options object) error {
		return b.call("workspace/executeCommand", object{"command": "csp.export", "arguments": []any{b.uri, name, options}}, nil)
	}
	exported := func(name string, options object) string {
		t.Helper()
		if err := export(name, options); err != nil {
			t.Fatal(err)
		}
		content, _ := os.ReadFile(filepath.Join(e.folder, name))
		return string(content)
	}
	expectAll(t, fmt.Sprint(export("plan.csv", nil)), "no solution to export")

	first := b.ask("csp.run")
	expectEqual(t, first.Tables, []string{"lates", "on", "lead"})
	b.replace("lead == ana", "lead != ana")
	b.ask("csp.run")
	b.notify("textDocument/didClose", b.about())

	expectEqual(t, exported("plan.csv", object{"table": "on"}), "on,1,2\nana,early,early\n<b>bo,early,late\n")
	expectAll(t, exported("plan.json", nil), `"status":"optimal"`, `bo"}`)
	expectAll(t, exported("plan.json", object{"answer": first.ID}), `"lead":"ana"`)
	expectAll(t, exported("plan.html", nil), "<!DOCTYPE html>", "Best solution")
	book, err := excelize.OpenReader(strings.NewReader(exported("plan.xlsx", nil)))
	if err != nil {
		t.Fatal(err)
	}
	cell, _ := book.GetCellValue("on", "C3")
	expectEqual(t, cell, "late")

	expectAll(t, fmt.Sprint(export("week.json", nil)), "inputs")
	expectAll(t, fmt.Sprint(export("plan.pdf", nil)), "must end in")
	expectAll(t, fmt.Sprint(export("plan.csv", object{"table": "off"})), "no table `off`")
}

func TestExpectationsAreListedAndJudged(t *testing.T) {
	const model = "var x in 1..3\nexpect solutions == 3\nexpect  variables > 1\n"
	type judged struct {
		Range                     extent
		Expected, Actual, Outcome string
	}
	b := start(t, companion).open(model)
	var listed []judged
	b.must(methodExpectations, object{"text": model}, &listed)
	expectEqual(t, fmt.Sprint(listed), "[{{{1 0} {1 21}} solutions == 3 unknown unjudged} {{{2 0} {2 21}} variables > 1 unknown unjudged}]")

	var answer struct {
		Status, Summary string
		Expectations    []judged
	}
	b.must("workspace/executeCommand", b.command("csp.test", nil), &answer)
	expectEqual(t, fmt.Sprint(answer), "{failed 1 of 2 expectations met [{{{1 0} {1 21}} solutions == 3 3 met} {{{2 0} {2 21}} variables > 1 1 unmet}]}")
}

func TestAConflictLeadsToTheRowsOfASheet(t *testing.T) {
	e := start(t, companion)
	e.save("leave.csv", "who,day\n1,1\n2,2\n")
	b := e.open("var on[1..2] in 1..2\nconstraint on[2] == 2\nfor (n, d) in csv(\"leave.csv\", \"who\", \"day\") { constraint on[n] != d }")
	expectAll(t, b.ask("csp.explain").HTML, "n = 2, </span><span>d = 2", `leave.csv" data-line="3" data-column="1">leave.csv:3<`, "!leave.csv:2")
}

func TestRepairChangesAsLittleAsItCan(t *testing.T) {
	e := start(t, companion)
	b := e.open("enum Nurse = {ana, bo, cy}\nvar on[Nurse] in 1..3\nconstraint alldifferent(on)\nmaximize sum(ord(n) * on[n] for n in Nurse)\n")
	first := b.ask("csp.run")
	b.must("workspace/executeCommand", object{"command": "csp.export", "arguments": []any{b.uri, "sent.xlsx"}}, nil)

	// The best solution now moves all three, but it is enough for two to swap. The members' order does not matter.
	b.replace("ana, bo, cy", "cy, ana, bo")
	b.append("constraint on[ana] == 2\n")
	for _, near := range []object{{"nearAnswer": first.ID}, {"near": "sent.xlsx"}} {
		repaired := b.askWith("csp.run", near)
		expectAll(t, repaired.Summary, "Repaired with 2 changes, the fewest possible")
		expectAll(t, repaired.HTML, "Changes", "on[ana]", "on[bo]", "!on[cy]")
	}
	expectAll(t, fmt.Sprint(b.call("workspace/executeCommand", object{"command": "csp.export", "arguments": []any{b.uri, "sent.xlsx"}}, nil)), "inputs")

	expectAll(t, b.askWith("csp.run", object{"near": "lost.xlsx"}).Summary, "lost.xlsx", "!"+e.folder)
	expectAll(t, fmt.Sprint(b.call("workspace/executeCommand", object{"command": "csp.run", "arguments": []any{b.uri, object{"nearAnswer": "?"}}}, nil)), "no longer kept")
	expectAll(t, e.open("var other in 1..3").askWith("csp.run", object{"nearAnswer": first.ID}).Summary, "no longer fits", "!xlsx")
}
