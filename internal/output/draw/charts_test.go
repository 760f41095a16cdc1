package draw_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/draw"
)

// mixed has blocks, a shared variable, a tangle without blocks, and loose variables.
const mixed = `domain Job = 1..31
var x[Job, 1..4], end, y[1..60], loose[1..35] in 0..99
for j in Job { constraint own: alldifferent(x[j, k] for k in 1..4)
  constraint last: x[j, 4] <= end }
for k in 1..2 { constraint share: alldifferent(x[j, k] for j in Job) }
for i in 1..60, k in 2..4 where i != 1 + i * k * 7 % 60 { constraint y[i] != y[1 + i * k * 7 % 60] }`

// members returns the variables that opening a chart's parts leads to in the end, by the id of each part.
func members(t *testing.T, model *ground.Model, open []int, check func(*draw.Picture, map[string][]int)) map[string][]int {
	p := picture(t, model, draw.Options{View: draw.Overview, Open: open})
	held := map[string][]int{}
	for _, node := range p.Nodes {
		switch node.Role {
		case draw.Variable:
			v, _ := strconv.Atoi(node.ID[1:])
			held[node.ID] = []int{v}
		case draw.Group:
			held[node.ID] = slices.Concat(slices.Collect(maps.Values(members(t, model, p.Opens[node.ID], check)))...)
			if want := fmt.Sprint(len(held[node.ID]), " variables"); node.Lines[1] != want {
				t.Errorf("%v has %s", node.Lines, want)
			}
		default:
		}
	}
	check(p, held)
	return held
}

func TestOverviewIsTrueAndComplete(t *testing.T) {
	model := loadtest.Model(t, mixed)
	held := members(t, model, nil, func(p *draw.Picture, held map[string][]int) {
		nodeOf := map[ground.VarID]string{}
		for id, vars := range held {
			for _, v := range vars {
				nodeOf[ground.VarID(v)] = id
			}
		}
		// Two nodes are linked, directly or through a box, if a constraint is on both; and directly only then.
		linked, boxes, shared := map[[2]string]bool{}, map[string][]string{}, map[[2]string]bool{}
		for _, l := range p.Links {
			from, to := p.Nodes[l.From], p.Nodes[l.To]
			if from.Role == draw.Constraint {
				boxes[from.ID] = append(boxes[from.ID], to.ID)
			} else {
				linked[[2]string{from.ID, to.ID}], linked[[2]string{to.ID, from.ID}] = true, true
			}
		}
		for _, c := range model.Constraints {
			for _, u := range c.Scope {
				for _, v := range c.Scope {
					if nodeOf[u] != "" && nodeOf[u] != nodeOf[v] {
						shared[[2]string{nodeOf[u], cmp.Or(nodeOf[v], "rest")}] = true
					}
				}
			}
		}
		for pair := range shared {
			inBox := func(ids []string) bool { return slices.Contains(ids, pair[0]) && slices.Contains(ids, pair[1]) }
			if !linked[pair] && !slices.ContainsFunc(slices.Collect(maps.Values(boxes)), inBox) {
				t.Errorf("%v: nothing links %v", p.Trail, pair)
			}
		}
		for pair := range linked {
			if !shared[pair] {
				t.Errorf("%v: %v share no constraint", p.Trail, pair)
			}
		}
	})
	all := slices.Sorted(slices.Values(slices.Concat(slices.Collect(maps.Values(held))...)))
	if len(all) != len(model.Vars) || len(slices.Compact(all)) != len(model.Vars) {
		t.Errorf("the groups hold %v", all)
	}
}

func TestChartsReachEveryVariable(t *testing.T) {
	model := loadtest.Model(t, mixed)
	for v := ground.VarID(0); int(v) < len(model.Vars); v += 7 {
		for _, view := range []draw.View{draw.Overview, draw.Matrix} {
			if p := picture(t, model, draw.Options{View: view, Focus: v, Reach: true}); !strings.Contains(p.Chart(), ">"+model.VarName(v)+"</text>") {
				t.Errorf("%s: %v does not show %s", view, p.Trail, model.VarName(v))
			}
		}
	}
}

func TestChartsOfRandomModels(t *testing.T) {
	for seed := range uint64(100) {
		model := loadtest.Model(t, loadtest.RandomSource(seed))
		for _, view := range []draw.View{draw.Overview, draw.Matrix, draw.Timeline} {
			p := picture(t, model, draw.Options{View: view, Open: []int{int(seed % 3), -1}})
			if svg := p.Chart(); p.View.IsChart() == (svg == "") || strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") || strings.Contains(svg, "%!") {
				t.Fatalf("seed %d, %s:\n%s", seed, view, svg)
			}
		}
	}
}

func TestMatrixMarksEachScope(t *testing.T) {
	model := loadtest.Model(t, "var a, b, c, d in 1..9\nconstraint one: a + c < d\nconstraint two: b != c")
	svg := picture(t, model, draw.Options{View: draw.Matrix}).Chart()
	for label, want := range map[string]string{"one": "acd", "two": "bc"} {
		row, got := regexp.MustCompile(`<title>`+label+`.*`).FindString(svg), ""
		for _, column := range regexp.MustCompile(`x="([\d.]+)" y="[\d.]+">([a-d])</text>`).FindAllStringSubmatch(svg, -1) {
			for _, cell := range regexp.MustCompile(`M([\d.]+) [\d.]+H([\d.]+)V`).FindAllStringSubmatch(row, -1) {
				if x := number(column[1]); number(cell[1]) < x && x < number(cell[2]) {
					got += column[2]
				}
			}
		}
		if got != want {
			t.Errorf("%s is on %q, want %q", label, got, want)
		}
	}
}

func number(text string) float64 {
	value, _ := strconv.ParseFloat(text, 64)
	return value
}

// The windows and the chain are checked against the critical path method.
func TestTimelineOfRandomProjects(t *testing.T) {
	const n = 12
	for seed := range uint64(20) {
		random, source := rand.New(rand.NewPCG(seed, 0)), fmt.Sprintf("var s[0..%d] in 0..999\nminimize s[%[1]d]\n", n-1)
		var lag [n][n]int
		var head, tail [n]int
		for j := range n {
			for i := range j {
				if j == n-1 || random.IntN(4) == 0 {
					lag[i][j] = 1 + random.IntN(9)
					head[j] = max(head[j], head[i]+lag[i][j])
					source += fmt.Sprintf("constraint distance(s[%d], s[%d]) >= %d\n", i, j, lag[i][j])
				}
			}
		}
		svg := picture(t, loadtest.Model(t, source), draw.Options{View: draw.Timeline}).Chart()
		for i := n - 1; i >= 0; i-- {
			for j := range n {
				if lag[i][j] > 0 {
					tail[i] = max(tail[i], lag[i][j]+tail[j])
				}
			}
			want := fmt.Sprintf("<title>s[%d] %d..%d<", i, head[i], head[n-1]-tail[i])
			if head[i]+tail[i] == head[n-1] {
				want = fmt.Sprintf("<title>s[%d] = %d<", i, head[i])
			}
			if !strings.Contains(svg, want) {
				t.Fatalf("seed %d: no %s in\n%s", seed, want, svg)
			}
		}
		at, length := -1, 0
		for _, step := range regexp.MustCompile(`s\[(\d+)\] - s\[(\d+)\] ≥`).FindAllStringSubmatch(svg, -1) {
			to, from := int(number(step[1])), int(number(step[2]))
			if at >= 0 && from != at {
				t.Fatalf("seed %d: the chain breaks at s[%d]", seed, at)
			}
			at, length = to, length+lag[from][to]
		}
		if at != n-1 || length != head[n-1] {
			t.Errorf("seed %d: the chain ends at s[%d] after %d, want %d", seed, at, length, head[n-1])
		}
	}
}

func TestPartOfAConnectedModelIsConnected(t *testing.T) {
	model := loadtest.Model(t, `var x[1..12, 1..12] in 0..99
for i in 1..12 {
  for j in 1..12, k in 1..j - 1 { constraint x[i, k] < x[i, j] }
  constraint alldifferent(x[j, i] for j in 1..12)
  for j in 1..i - 1 { constraint x[j, 12] <= x[i, 12] }
}`)
	for _, view := range views {
		for limit := 2; limit < 150; limit += 1 + limit/2 {
			p := picture(t, model, draw.Options{View: view, Limit: limit, Focus: ground.VarID(limit % 144), Compact: limit%2 == 0})
			pieces := graph.NewSets(len(p.Nodes))
			for _, l := range p.Links {
				pieces.Join(int32(l.From), int32(l.To))
			}
			if _, count := pieces.Labels(); count != 1 {
				t.Errorf("%s with %d nodes is in %d pieces", view, limit, count)
			}
		}
	}
}

func TestConflictLeadsToItsConstraint(t *testing.T) {
	model := loadtest.Model(t, `var a, b, c in 0..99
constraint loose: a <= b
constraint tight: a + 5 <= b
constraint next: b + 5 <= c
constraint slack: c <= a + 50
constraint due: c <= a + 8`)
	var blamed []string
	for _, l := range picture(t, model, draw.Options{View: draw.Timeline}).Links {
		if l.Mark == draw.InCycle {
			blamed = append(blamed, strings.Fields(model.Source.Slice(l.Span))[1])
		}
	}
	if slices.Sort(blamed); !slices.Equal(blamed, []string{"due:", "next:", "tight:"}) {
		t.Errorf("the red links lead to %v", blamed)
	}
}

func TestTermsAreNamedByTheirStatements(t *testing.T) {
	model := loadtest.Model(t, `var a, b, c in 0..9
prefer low: a + b <= 4 penalty 2 * (a + b - 4)
prefer high: a + b >= 9
minimize a * b + penalties(high)
maximize c
minimize penalties(low)`)
	var got []string
	for _, node := range picture(t, model, draw.Options{View: draw.Hyper}).Nodes {
		if node.Role == draw.Constraint {
			got = append(got, node.Lines[0]+" at "+model.Lines(node.Span))
		}
	}
	if want := []string{"objective at line 4", "high at line 3", "objective at line 5", "low at line 2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
