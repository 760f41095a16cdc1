package explain

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/output/render"
)

func TestDetailsOfGlobals(t *testing.T) {
	const towns = "enum Town = {york, hull, leeds, bath, ely, ripon}\nvar next[Town] in Town\n"
	for name, test := range map[string]struct{ source, want string }{
		"two at one moment": {
			"var s[1..9] in 0..1000000\nconstraint no_overlap((s[t], 10) for t in 1..9)\nconstraint s[3] in 50..52\nconstraint s[7] in 55..58",
			"the tasks s[3] and s[7] must both be running at 58"},
		"too much for a window": {
			"var s[t in 1..6] in 0..(if t % 2 == 0 then 7 else 99)\nconstraint no_overlap((s[t], 4) for t in 1..6)",
			"the tasks s[2], s[4] and s[6] must all run within 0..10, which is 11 long, but together take 12"},
		"optional tasks": {
			"var s[1..3] in 0..1\nvar on[1..3] in bool\nconstraint no_overlap((s[t], 3) for t in 1..3 where on[t])\nconstraint on[1] and on[3]",
			"the tasks s[1] and s[3] must both be running at 1"},
		"a peak in decimals": {
			"var s[t in 1..5] in 0..(if t <= 3 then 1 else 50)\nconstraint cumulative((s[t], 2, 0.5) for t in 1..5) <= 1.2",
			"the tasks s[1], s[2] and s[3] must all be running at 1, when they need 1.5 and there is at most 1.2"},
		"too much work": {
			"var s[1..5] in 0..2\nvar crew in 0..2\nconstraint cumulative((s[t], 2, 1) for t in 1..5) <= crew",
			"within 0..3, which is 4 long and so has room for 8 of work (length times need), but they bring 10"},
		"no two side by side": {
			"var s[1..3] in 0..3\nconstraint cumulative((s[t], 2, 2) for t in 1..3) <= 3",
			"but no two fit side by side, and in a row they take 6"},
		"one too large": {
			"var s[1..4] in 0..99\nconstraint cumulative((s[t], 2, t) for t in 1..4) < 4",
			"the task s[4] alone needs 4, and there is at most 3"},
		"neither a moment nor a window": {
			"var s[1..5] in 0..99\nconstraint no_overlap((s[t], 5) for t in 1..5)\nconstraint abs(s[2] - s[4]) < 3",
			"2 of the 5 tasks are enough for the conflict: s[2] and s[4]"},
		"a forced sub-tour": {
			towns + "constraint circuit(next)\nconstraint next[hull] == ely\nconstraint next[ely] == bath\nconstraint next[bath] == hull",
			"the sub-tour hull → ely → bath → hull is forced, and misses the other 3"},
		"an island": {
			"var next[i in 0..6] in {j for j in 0..6 where i != j and (i < 3) == (j < 3)}\nconstraint circuit(next)",
			"no tour can both enter and leave 0, "},
		"a sub-tour among some": {
			towns + "constraint subcircuit(next)\nconstraint next[hull] == ely and next[ely] == hull\nconstraint next[york] != york",
			"the sub-tour hull → ely → hull is forced, and misses others that must be visited"},
	} {
		t.Run(name, func(t *testing.T) {
			c, err := Find(unlimited(), loadtest.Model(t, test.source))
			if c == nil || err != nil {
				t.Fatalf("got %v, %v", c, err)
			}
			var text strings.Builder
			c.Write(&text, render.Style{})
			var parsed struct{ Details []struct{ Message string } }
			encoded, _ := c.MarshalJSON()
			if err := json.Unmarshal(encoded, &parsed); err != nil || len(parsed.Details) != 1 {
				t.Fatalf("%v in %s", err, encoded)
			}
			for _, form := range []string{text.String(), parsed.Details[0].Message, c.Diagnostic().Message} {
				if !strings.Contains(form, test.want) {
					t.Errorf("want %q in\n%s", test.want, form)
				}
			}
		})
	}
}
