package xcsp3_test

import (
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
)

func TestAutomata(t *testing.T) {
	// precedes reports whether each value first occurs after the one before it.
	precedes := func(list []int, values ...int) bool {
		for i := 1; i < len(values); i++ {
			if at := slices.Index(list, values[i]); at >= 0 && !slices.Contains(list[:at], values[i-1]) {
				return false
			}
		}
		return true
	}
	testForms(t, map[string]form{
		"regular, whose states are no variables": {
			`<regular><list> z[] </list><transitions> (a,0,a)(a,1,a)(a,1,b)(b,1,c) </transitions><start> a </start><final> c </final></regular>`,
			func(v values) bool { return len(v.ids) == 4 && v.are("z2 z3", 1, 1) }},
		"regular on symbols": {`<regular><list> s t </list><transitions> (0,red,1)(1,green,2)(0,blue,2) </transitions><start> 0 </start><final> 1 2 </final></regular>`,
			func(v values) bool { return v.symbol("s") == "red" && v.symbol("t") == "green" }},
		"regular in a group": {
			`<group><regular><list> %... </list><transitions> (u,{0,2},u)(u,1,w) </transitions><start> u </start><final> w </final></regular><args> a p </args><args> b q </args></group>`,
			func(v values) bool { return v.are("p q", 1, 1) && len(without(v.list("a b"), 0, 2)) == 0 }},
		"mdd": {`<mdd><list> y[] </list><transitions> (r,0,n1)(r,2,n2)(n1,2,n3)(n2,0,n3)(n3,0,t)(n3,3,t) </transitions></mdd>`,
			func(v values) bool { return (v.are("y0 y1", 0, 2) || v.are("y0 y1", 2, 0)) && v.of("y2")%3 == 0 }},
		"precedence":         {`<precedence> x[] </precedence>`, func(v values) bool { return precedes(v.list(xs), 0, 1, 2, 3) }},
		"precedence of some": {`<precedence><list> x[] </list><values> 3 0 2 </values></precedence>`, func(v values) bool { return precedes(v.list(xs), 3, 0, 2) }},
		"covered": {`<precedence><list> a b y[0] </list><values covered="true"> 1 2 </values></precedence>`,
			func(v values) bool { return precedes(v.list("a b y0"), 1, 2) && slices.Contains(v.list("a b y0"), 2) }},
	})
}

func TestDistinctValuesAndClauses(t *testing.T) {
	different := func(list []int) int { return len(slices.Compact(slices.Sorted(slices.Values(list)))) }
	testForms(t, map[string]form{
		"nValues": {`<nValues><list> x[] </list><condition> (eq,a) </condition></nValues>`, func(v values) bool { return different(v.list(xs)) == v.of("a") }},
		"except": {`<nValues><list> y[] b </list><except> 0 3 </except><condition> (ge,2) </condition></nValues>`,
			func(v values) bool { return different(without(v.list(ys+" b"), 0, 3)) >= 2 }},
		"clause": {`<clause> p not(q) r </clause>`, func(v values) bool { return !v.are("p q r", 0, 1, 0) }},
		"pasted": {`<instantiation id="sol1" type="optimum" cost="-7"><list> a b </list><values> 1 2 </values></instantiation>`, func(v values) bool { return v.are("a b", 1, 2) }},
		"slide that wraps": {`<slide><list> y[] </list><list> a b </list><intension> ne(%0,%1) </intension></slide>`,
			func(v values) bool {
				return v.of("y0") != v.of("a") && v.of("y1") != v.of("b") && v.of("y2") != v.of("a")
			}},
	})
}

func TestPacking(t *testing.T) {
	apart := func(x, width, y, otherWidth int) bool { return x+width <= y || y+otherWidth <= x }
	load := func(v values, bin int) int {
		return 2*bit(v.of("y0") == bin) + 3*bit(v.of("y1") == bin) + bit(v.of("y2") == bin)
	}
	const items = `<list> y[] </list><sizes> 2 3 1 </sizes>`
	testForms(t, map[string]form{
		"noOverlap": {`<noOverlap><origins> a b </origins><lengths> y[0] 3 </lengths></noOverlap>`,
			func(v values) bool { return v.of("y0") == 0 || apart(v.of("a"), v.of("y0"), v.of("b"), 3) }},
		"zero counts": {`<noOverlap zeroIgnored="false"><origins> a b </origins><lengths> y[0] 3 </lengths></noOverlap>`,
			func(v values) bool { return apart(v.of("a"), v.of("y0"), v.of("b"), 3) }},
		"boxes": {`<noOverlap><origins> (x[0],x[1])(x[2],x[3]) </origins><lengths> (2,p)(3,2) </lengths></noOverlap>`,
			func(v values) bool {
				return v.of("p") == 0 || apart(v.of("x0"), 2, v.of("x2"), 3) || apart(v.of("x1"), 1, v.of("x3"), 2)
			}},
		"cumulative": {`<cumulative><origins> y[] </origins><lengths> 2 p 3 </lengths><heights> 1 2 q </heights><condition> (lt,a) </condition></cumulative>`,
			func(v values) bool {
				for at := range 7 {
					covers := func(start string, length int) int { return bit(v.of(start) <= at && at < v.of(start)+length) }
					if covers("y0", 2)+2*covers("y1", v.of("p"))+v.of("q")*covers("y2", 3) >= v.of("a") {
						return false
					}
				}
				return true
			}},
		"ends": {`<cumulative><origins> x[0..1] </origins><lengths> 1 2 </lengths><ends> x[2..3] </ends><heights> 1 1 </heights><condition> (le,1) </condition></cumulative>`,
			func(v values) bool {
				return apart(v.of("x0"), 1, v.of("x1"), 2) && v.are("x2 x3", v.of("x0")+1, v.of("x1")+2)
			}},
		"bins": {`<binPacking>` + items + `<condition> (le,a) </condition></binPacking>`,
			func(v values) bool { return max(load(v, 0), load(v, 1), load(v, 2), load(v, 3)) <= v.of("a") }},
		"used bins": {`<binPacking>` + items + `<condition> (ge,3) </condition></binPacking>`,
			func(v values) bool { return min(load(v, v.of("y0")), load(v, v.of("y2"))) >= 3 }},
		"limits": {`<binPacking>` + items + `<limits> 1 5 3 </limits></binPacking>`,
			func(v values) bool { return load(v, 0) <= 1 && load(v, 1) <= 5 && load(v, 2) <= 3 && load(v, 3) == 0 }},
		"loads": {`<binPacking>` + items + `<loads> x[0..2] </loads></binPacking>`,
			func(v values) bool { return v.are("x0 x1 x2", load(v, 0), load(v, 1), load(v, 2)) && load(v, 3) == 0 }},
		"knapsack": {`<knapsack><list> x[0..1] </list><weights> 2 3 </weights><condition> (le,7) </condition><profits> 1 2 </profits><condition> (gt,a) </condition></knapsack>`,
			func(v values) bool { return 2*v.of("x0")+3*v.of("x1") <= 7 && v.of("x0")+2*v.of("x1") > v.of("a") }},
	})
}

func TestCircuit(t *testing.T) {
	// size is the length of the one circuit among the items that leave themselves, or 0 if they make no such.
	size := func(next []int, first int) int {
		var leaving []int
		for i, to := range next {
			if to != i+first {
				leaving = append(leaving, i+first)
			}
		}
		if len(leaving) == 0 {
			return 0
		}
		for steps, at := 1, leaving[0]; steps <= len(leaving) && slices.Contains(leaving, at); steps++ {
			if at = next[at-first]; at == leaving[0] {
				return steps * bit(steps == len(leaving))
			}
		}
		return 0
	}
	testForms(t, map[string]form{
		"self-loops": {`<circuit> x[] </circuit>`, func(v values) bool { return size(v.list(xs), 0) > 0 }},
		"size":       {`<circuit><list> x[] </list><size> a </size></circuit>`, func(v values) bool { return size(v.list(xs), 0) == v.of("a") && v.of("a") > 0 }},
		"from one":   {`<circuit><list startIndex="1"> y[] </list></circuit>`, func(v values) bool { return size(v.list(ys), 1) > 0 }},
		"of singles": {`<circuit> a b y[0] </circuit>`, func(v values) bool { return size(v.list("a b y0"), 0) > 0 }},
	})
}

func TestRankedObjectives(t *testing.T) {
	for _, xml := range []string{
		`<objectives><maximize type="lex"> b a </maximize></objectives>`,
		`<objectives combination="lexico"><maximize> b </maximize><maximize> a </maximize></objectives>`,
	} {
		model, _ := bothModels(t, instance(variables, "", xml))
		eachAssignment(model, func(v values) {
			got := model.ObjectiveValues(v.solution)
			if len(got) != 2 || !v.are("b a", int(got[0].Num().Int64()), int(got[1].Num().Int64())) || !model.Goals[1].Maximize {
				t.Fatalf("%s at %v: %v", xml, v, got)
			}
		})
	}
}

func TestAsMayNameADomain(t *testing.T) {
	model := loadtest.Model(t, instance(
		`<array id="x" size="[2]"><domain id="d" for="x[0]">0..1</domain><domain for="others">0..4</domain></array><var id="y" as="d"/>`,
		`<allDifferent> x[] y </allDifferent>`, ""))
	solutions := 0
	eachAssignment(model, func(v values) { solutions += bit(model.Verify(v.solution) == nil) })
	if solutions != 6 {
		t.Errorf("%d solutions", solutions)
	}
}
