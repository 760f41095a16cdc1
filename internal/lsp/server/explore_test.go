package server

import (
	"fmt"
	"html"
	"regexp"
	"strings"
	"testing"
)

func (b *buffer) assuming(command string, assume ...string) result {
	b.t.Helper()
	return b.askWith(command, object{"assume": assume})
}

// buttons lists the values in Explore with their counts: a picked one after *, and a struck-out one after -.
func buttons(page string) string {
	var all []string
	for _, match := range regexp.MustCompile(`<button data-assume="([^"]*)"([^>]*)>[^<]*(?:<small[^>]*>([^<]*))?`).FindAllStringSubmatch(page, -1) {
		mark := ""
		if strings.Contains(match[2], `pressed="true"`) {
			mark = "*"
		} else if strings.Contains(match[2], "expanded") {
			mark = "-"
		}
		all = append(all, strings.TrimSpace(mark+html.UnescapeString(match[1])+" "+match[3]))
	}
	return strings.Join(all, "; ")
}

func TestExplore(t *testing.T) {
	e := start(t, companion)
	e.save("parts.json", `{"Part": ["big wheel"]}`)
	b := e.open("data \"parts.json\"\nenum Part\nvar size[Part] in 1..3\nvar bell in bool\nconstraint loud: bell implies size[\"big wheel\"] == 3\n")
	const size = `size["big wheel"] == `
	expectEqual(t, buttons(b.assuming("csp.values").HTML), size+"1 1; "+size+"2 1; "+size+"3 2; bell == false 3; bell == true 1")

	// A picked variable keeps its other values, so that the pick can be changed.
	picked := b.assuming("csp.values", size+"2")
	expectEqual(t, buttons(picked.HTML), size+"1 1; *"+size+"2 1; "+size+"3 2; bell == false 1; -bell == true")
	expectAll(t, picked.HTML, "1 solution<", "data-reset")
	expectAll(t, picked.Text, "bell", "false", "!true")

	why := b.assuming("csp.explain", size+"2", "bell == true")
	expectAll(t, why.HTML, "constraint loud", "<code>bell == true</code>", `data-line="5"`, `!data-file="picks"`)
	expectEqual(t, len(why.Conflict), 1)

	expectAll(t, b.assuming("csp.values", size+"2", "bell == true").HTML, "no solution with these picks", "constraint loud", "data-reset")
	expectAll(t, b.assuming("csp.values", "gone == 1").HTML, "unknown name", "data-reset")
}

func TestExploreGivesWideVariablesARange(t *testing.T) {
	e := start(t, companion)
	b := e.open("var a, b in 0..500\nvar far in 0..100000\nvar t, u in real\nconstraint b == 200 * (a % 2) and far <= 2 * a\nconstraint t in 1..2 and u >= t + 0.5")
	page := b.assuming("csp.values", "a == 7").HTML
	expectEqual(t, buttons(page), "*a == 7; b == 200")
	expectAll(t, page, `data-variable="a"`, "0..500", "from 0 to 14", "from 1.5 to inf")
	expectAll(t, e.open("var x[1..2001] in bool").ask("csp.values").Summary, "takes up to 2,000")
}

func TestRelaxMarksWhatMustGiveAndByHowMuch(t *testing.T) {
	b := start(t, companion).open("var x[1..3] in 0..4\nfor i in 1..3 {\n  constraint need: x[i] >= 2 * i + 1\n}\nconstraint x[1] <= 3\n")
	answer := b.ask("csp.relax")
	expectEqual(t, len(answer.Relaxed), 1)
	expectEqual(t, b.slice(answer.Relaxed[0]), "constraint need: x[i] >= 2 * i + 1")
	expectAll(t, answer.HTML, "Solvable by giving up 2 constraints", `data-line="3"`)
	expectAll(t, answer.Text, "Given up", "i = 3")
	expectEqual(t, b.notes(), []string{"1: = [3, 4, 4]", "3: 2 of 3 given up, by 4"})
	expectAll(t, b.hover("‸constraint need"), "`i = 3`: by 3", "`i = 2`: by 1")

	b.replace("2 * i + 1", "i")
	expectAll(t, b.ask("csp.relax").Summary, "Nothing need be given up")
}

func TestARelaxThatEndsUndecidedWasNotStopped(t *testing.T) {
	b := start(t, companion).open("var t, u in real\nconstraint t - u > 1\nconstraint u - t > 1\nconstraint spare: t >= 0\n")
	answer := b.askWith("csp.relax", object{"only": []string{"spare"}})
	expectAll(t, answer.Status+" "+answer.Summary, "unknown No answer", "finitely many values", "!Stopped")
}

func (b *buffer) askWith(command string, options object) (answer result) {
	b.t.Helper()
	b.must("workspace/executeCommand", object{"command": command, "arguments": []any{b.uri, options}}, &answer)
	return answer
}

// Either rule can give: hours once, by 27, or cover three times, by 9 in all.
const shortage = `var x[1..3] in 0..4
for i in 1..3 { constraint cover: x[i] >= 4 }
constraint hours: 3 * sum(x) <= 9
constraint spare: x[1] >= 0
`

func TestRelaxKeepsToLabels(t *testing.T) {
	b := start(t, companion).open(shortage)
	expectAll(t, b.ask("csp.relax").Text, "hours: once, missing by 27", "!cover")
	only := b.askWith("csp.relax", object{"only": []string{"cover", "renamed"}})
	expectAll(t, only.Text, "cover: 3 times, missing by 9 in all", "!hours")
	expectAll(t, only.HTML, `"cover" aria-pressed="true"`, `"hours" aria-pressed="false"`, "if only cover may be given up", "!renamed")
	expectAll(t, b.askWith("csp.relax", object{"keep": []string{"hours"}}).HTML, `"keep" selected`, "if hours must hold", "3 times")
	expectAll(t, b.askWith("csp.relax", object{"by": "amount"}).Text, "missing by 9 in all")
	expectAll(t, b.askWith("csp.relax", object{"only": []string{"spare"}}).HTML, "no solution if only spare may", "data-label")
	expectAll(t, fmt.Sprint(b.call("workspace/executeCommand", object{"command": "csp.relax", "arguments": []any{b.uri, object{"by": "luck"}}}, nil)), `"count" or "amount"`)

	plain := start(t).open(shortage)
	expectAll(t, plain.askWith("csp.relax", object{"only": []string{"covr"}}).Summary, "did you mean `cover`")
	expectAll(t, fmt.Sprint(plain.actions("‸hours", "source")), "Relax only hours")
}
