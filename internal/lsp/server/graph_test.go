package server

import (
	"path/filepath"
	"testing"
)

type picture struct {
	View, SVG, DOT, Note, Start, Found string
	Trail                              []string
	Opens                              map[string][]int
	Sources                            map[string]extent
	Included                           map[string]location
}

func (b *buffer) picture(more ...any) (p picture) {
	b.must(methodGraph, b.about(more...), &p)
	return p
}

func TestLargeModelOpensOnItsOverview(t *testing.T) {
	b := start(t).open("var left[1..20], right[1..20] in 1..9\nfor i in 1..20 { constraint pair: left[i] < right[i] }\nconstraint total: sum(left) > 30\n")
	whole := b.picture()
	expectEqual(t, whole.View, "overview")
	expectEqual(t, len(b.picture("view", "matrix", "open", whole.Opens["g0"]).Trail), 2)

	found := b.picture("find", "RIGHT[2", "skip", 1)
	expectEqual(t, found.Found, "Found right[20], 2 of 2.")
	expectEqual(t, b.slice(found.Sources[found.Start]), "right")
	expectAll(t, b.picture("find", "middle").Found, "No variable")
	expectAll(t, b.picture("view", "primal", "limit", 3, "find", "right[9]").DOT, "right[9]", "left[9]", "!right[1]")
}

func TestPicturesLeadIntoIncludedFiles(t *testing.T) {
	plan, beside := sharing(t)
	p := plan.picture("view", "hyper")
	expectEqual(t, filepath.Base(p.Included["c0"].URI), "rules.csp")
	expectEqual(t, beside("rules.csp", rulesText).slice(p.Included["c0"].Range), "constraint cap: sum(x) <= size")
	expectEqual(t, plan.slice(p.Sources["c1"]), "prefer low: x[size] < 2 penalty 5")
}
