package server

import (
	"fmt"
	"strings"
	"testing"
)

const path = `var a, b, c in 0..3
constraint a != b
constraint b != c
`

const schedule = `var begin, middle in 0..20
var finish in real
var task[1..2] in 0..9
constraint distance(begin, middle) in 3..5
constraint middle <= 9
constraint finish > 2.5 and finish <= 4
constraint task[1] + 4 <= task[2]
`

// settled waits for the whole analysis, as the lenses of a client that cannot refresh them do.
func (b *buffer) settled() *buffer {
	b.t.Helper()
	b.lenses()
	return b
}

var refreshing = object{"capabilities": object{"workspace": object{"codeLens": object{"refreshSupport": true}, "inlayHint": object{"refreshSupport": true}}}}

func (b *buffer) structure() string { return strings.Join(b.lenses()[6:], "\n") }

// hinted returns the text with each hint in its place.
func (b *buffer) hinted() string {
	var hints []struct {
		Position position
		Label    string
	}
	b.must("textDocument/inlayHint", b.about("range", extent{End: b.position(len(b.text))}), &hints)
	var edits []textEdit
	for _, hint := range hints {
		edits = append(edits, textEdit{extent{hint.Position, hint.Position}, "«" + hint.Label + "»"})
	}
	return b.edited(edits)
}

func TestLensesFollowTheStructure(t *testing.T) {
	b := start(t).open(path)
	expectEqual(t, b.lenses()[:6], []string{"1: ▶ Run", "1: Count", "1: Explain", "1: Relax", "1: Explore", "1: Show graph"})
	expectEqual(t, b.structure(), "1: 3 variables · tree · treewidth 1 · cutset 0 · method tree")

	b.append("constraint c != a\nvar p[1..6], q in 0..3\nfor i in 1..3 { constraint p[i] != p[i + 3] }\n")
	expectAll(t, b.structure(), "1: 3 variables · complete graph · treewidth 2 · cutset 1 · method ",
		"5: 3 components of 2 variables · tree", "5: 1 lone variable")
}

func TestHints(t *testing.T) {
	e := start(t)
	expectAll(t, e.open(schedule).hinted(), "begin«0..6», middle«3..9»", "finish«(2.5, 4]»", "task[1..2]«0..5, 4..9»")
	expectAll(t, e.open("var s, t in 0..9\nconstraint s + 4 <= t\nconstraint s * t != 8").hinted(), "s«within 0..5»")
	expectAll(t, e.open("var on[1..3] in 0..3\nconstraint on[1] == 0\nconstraint alldifferent(on)").hinted(), "!within")

	b := e.open(`var hub, rim[1..4] in 0..9
for i in 1..2 {
  constraint rim[2 * i - 1] != rim[2 * i]
  for j in 0..1 { constraint hub != rim[2 * i - j] }
}
constraint all(r != 3 for r in rim)`)
	expectAll(t, b.hinted(), "hub«cutset», rim[1..4] in", "1..2 {«6 constraints»\n", "j] }«4 constraints»", "in rim)«4 constraints»")
}

func TestHintsAndLensesCanBeTurnedOff(t *testing.T) {
	const text = schedule + "for i in 1..2 { constraint task[i] > begin }"
	b := start(t, refreshing, object{"initializationOptions": object{"inlayHints": object{"windows": false}}}).open(text)
	expectAll(t, b.hinted(), "!«3..9»", "«cutset", "«2 constraints»")

	b.notify("workspace/didChangeConfiguration", object{"settings": object{"csp": object{
		"inlayHints": object{"windows": true, "cutset": false, "loops": false}, "codeLens": object{"structure": false, "commands": "yes"},
	}}})
	await[object](b.editor, "workspace/inlayHint/refresh", nil)
	expectAll(t, b.hinted(), "«3..9»", "!«cutset", "!constraints»")
	expectEqual(t, len(b.lenses()), 6)
}

func TestNothingFlickersWhileAStatementIsTyped(t *testing.T) {
	b := start(t).open(schedule)
	b.lenses()
	at := b.find("constraint middle")
	for _, key := range "constraint gap: (begin + 1) <= middle" {
		typed := string(key)
		if at == b.find("constraint middle") {
			typed += "\n"
		}
		b.send(b.splice(at, at, typed))
		at++
		expectAll(t, b.hinted(), "task[1..2]«0..5, 4..9»", "middle«3..9»")
	}
	b.replace("middle <= 9", "middle <=")
	expectAll(t, b.hinted(), "middle«3..9»")
	expectAll(t, b.structure(), "before the unfinished edit")

	// An edit elsewhere is not hidden behind the one that is unfinished.
	b.replace("+ 4", "+ 5")
	expectAll(t, b.hinted(), "task[1..2]«0..4, 5..9»", "middle«3..20»")
	expectAll(t, b.structure(), "without 1 faulty statement")
}

func TestAHalfTypedFileIsAnalysedAsFarAsItGoes(t *testing.T) {
	b := start(t).open(path + "var d in \nconstraint d != a\nfor i in 1..2 {\n  constraint a != c + i\n  constraint (\n}\n")
	expectAll(t, b.structure(), "treewidth 2", "without 3 faulty statements")
	expectAll(t, b.hover("var ‸a"), "**Neighbours:** `b`, `c`")
}

func TestHovers(t *testing.T) {
	e := start(t)
	const loop = path + "var d in 0..9\nconstraint c != a\nconstraint c != d\nconstraint a > 1\n"
	for _, c := range []struct {
		text, at string
		want     []string
	}{
		{loop, "var ‸a", []string{"var a in 0..3", "**Domain:** `0..3`", "**After propagation:** `2..3`", "**Neighbours:** `b`, `c`",
			"4 variables", "treewidth 2", "**Cutset:**", "in 1 of 2: `a`, `b`, `c`"}},
		{loop, "var ‸d", []string{"propagation:** unchanged", "**Cutset:** not a member"}},
		{loop, "‸constraint c != a", []string{"**Instances:** 1", "**Arity:** 2", "**Kind:** disequality", "falls from 2 to 1"}},
		{loop, "c ‸!= d", []string{"treewidth is still 2"}},
		{schedule, "‸middle", []string{"**Window:** `3..9`"}},
		{schedule, "‸task[2]", []string{"**Element:** `task[2]`", "**Window:** `4..9`"}},
		{schedule, "‸constraint distance", []string{"**Kind:** distance"}},
		{roster, "var ‸on", []string{"Who works each shift.", "3 variables", "**Neighbours:** 2 each, in `on`"}},
		{roster, "hand‸over", []string{"**Instances:** 2", "**Kind:** table", "`s = 1`, on `on[1]`, `on[2]`"}},
		{roster, "a + ‸rest", []string{"Hours between the briefing\nand leaving.", "**Value:** `2`"}},
		{roster, "in ‸compatible", []string{"3 rows"}},
		{roster, "‸minimize", []string{"least"}},
		{roster, "‸alldifferent", []string{"alldifferent(values...)", "no two"}},
		{roster, "‸treewidth", []string{"from a tree"}},
		{halfTyped, "var ‸brief", []string{"var brief in 0.."}},
		{"var x in bool # ![a](http://b) <img> $(bug)\n", "‸x", []string{`!![a]`, `!http://`, `\[a\]`, `\<img\>`, `\$(bug)`}},
		{"var y in bool\nenum E = {\"```\"}\nvar x in E", "var ‸x", []string{"```` {\"```\"} ````"}},
	} {
		expectAll(t, e.open(c.text).settled().hover(c.at), c.want...)
	}
	expectEqual(t, e.open(roster).hover("# Hours bet‸ween"), "")
}

func TestAContradictionMarksEachOfItsLines(t *testing.T) {
	b := start(t, companion).open(triangle)
	var marked []string
	for _, d := range b.diagnosed("contradiction") {
		var related []int
		for _, note := range d.RelatedInformation {
			related = append(related, note.Location.Range.Start.Line+1)
		}
		marked = append(marked, fmt.Sprint(d.Range.Start.Line+1, related))
	}
	expectEqual(t, marked, []string{"5 [2 3]", "2 [5 3]", "3 [5 2]"})
	await(b.editor, methodStatus, func(s struct{ State string }) bool { return s.State == "conflict" })
}

func TestDataOnDiskRefreshesTheModel(t *testing.T) {
	e := start(t, refreshing)
	b := e.open("data \"week.json\"\nparam n\nvar x[1..n] in 0..9\nconstraint alldifferent(x)\n")
	await(e, "textDocument/publishDiagnostics", func(p publication) bool { return len(p.Diagnostics) > 0 && p.Diagnostics[0].Severity == 1 })

	e.save("week.json", `{"n": 3}`)
	b.diagnosed("")
	await[object](e, "workspace/codeLens/refresh", nil)
	expectAll(t, b.structure(), "3 variables")

	e.save("week.json", "{\n\"n\": oops}")
	fault := b.diagnosed("data-syntax")[0]
	expectEqual(t, b.slice(fault.Range), `"week.json"`)
	expectAll(t, fmt.Sprint(fault.RelatedInformation), "/week.json {{1 5}")
	expectAll(t, b.structure(), "!3 variables")
}

func TestAModelWithoutItsDataSaysSo(t *testing.T) {
	b := start(t).open("param n\nvar x[1..n] in 0..9\nconstraint alldifferent(x)")
	expectEqual(t, b.structure(), "1: Choose data…\n1: needs data for n")
}

func TestGraphs(t *testing.T) {
	type graph struct {
		DOT, Note string
		Partial   bool
		Sources   map[string]extent
	}
	draw := func(b *buffer, more ...any) (g graph) {
		b.must(methodGraph, b.about(more...), &g)
		return g
	}
	e := start(t)
	b := e.open(schedule)
	for _, view := range []string{"primal", "hyper", "jointree", "temporal"} {
		g := draw(b, "view", view)
		var sources []string
		for id, at := range g.Sources {
			expectAll(t, g.DOT, id)
			sources = append(sources, "<"+b.slice(at)+">")
		}
		if expectAll(t, g.DOT, "task[2]"); view == "primal" {
			expectAll(t, fmt.Sprint(sources), "<middle>", "<constraint task[1] + 4 <= task[2]>")
		}
	}
	expectAll(t, draw(e.open("var x in"), "view", "primal").Note, "has errors")

	b = e.open("var x[1..2000] in bool\nfor i in 1..1999 { constraint x[i] != x[i + 1] }\nconstraint x[1500]\n")
	g := draw(b, "view", "primal", "focus", position{2, 0})
	expectEqual(t, g.Partial, true)
	expectAll(t, g.DOT, "x[1501]", "!x[2]")
}
