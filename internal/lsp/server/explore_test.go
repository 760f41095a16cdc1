package server

import (
	"html"
	"regexp"
	"strings"
	"testing"
)

func (b *buffer) assuming(command string, assume ...string) (answer result) {
	b.t.Helper()
	b.must("workspace/executeCommand", object{"command": command, "arguments": []any{b.uri, object{"assume": assume}}}, &answer)
	return answer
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
