package blocks_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/compile/presolve"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/blocks"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func rota(people, days int) string {
	return fmt.Sprintf(`domain Nurse = 1..%d
domain Day = 1..%d
var on[Nurse, Day] in 0..2
constraint on[1, 1] == 0
for n in Nurse {
  constraint hours: count(on[n, d] != 0 for d in Day) <= len(Day) - 2
  for d in 2..len(Day) { constraint sleep: on[n, d - 1] != 2 or on[n, d] != 1 }
}
for d in Day, s in 1..2 { constraint cover: count(on[n, d] == s for n in Nurse) >= 2 }
`, people, days)
}

const shop = `domain Job = 1..5
var start[Job, 1..4], makespan in 0..99
for j in Job {
  constraint finish: start[j, 4] + 3 <= makespan
  for s in 1..3 { constraint route: start[j, s] + 3 <= start[j, s + 1] }
}
minimize makespan
`

// edges spells a graph model with one statement, in which a share of the edges ignore the planted groups of 20 nodes.
func edges(nodes, count int, stray float64) string {
	random := rand.New(rand.NewPCG(1, 2))
	var pairs []string
	for len(pairs) < count {
		u, v := random.IntN(nodes), random.IntN(nodes)
		if random.Float64() >= stray {
			v = u%(nodes/20) + nodes/20*random.IntN(20)
		}
		if u != v {
			pairs = append(pairs, fmt.Sprintf("(%d, %d)", u+1, v+1))
		}
	}
	return fmt.Sprintf("var x[1..%d] in 1..9\nfor (u, v) in [%s] { constraint differ: x[u] != x[v] }", nodes, strings.Join(pairs, ", "))
}

func describe(t testing.TB, model *ground.Model) *blocks.Description {
	largest := slices.MaxFunc(model.Unranked().Components(), func(a, b ground.Component) int { return len(a.Vars) - len(b.Vars) })
	return blocks.Describe(work.New(t.Context(), work.Unlimited), model, largest)
}

// confirm checks a description against the expressions alone: the blocks do not overlap, whatever reads
// a block and a variable outside it belongs to a linking statement, and no statement is named in vain.
func confirm(t *testing.T, model *ground.Model, d *blocks.Description) {
	t.Helper()
	owner := map[ground.VarID]int{}
	for b, block := range append([][]ground.VarID{d.Shared}, d.Blocks...) {
		for _, v := range block {
			if _, twice := owner[v]; twice {
				t.Errorf("%s is in two blocks", model.VarName(v))
			}
			if owner[v] = b; b == 0 {
				owner[v] = -1 - int(v)
			}
		}
	}
	leaves := func(e *ground.Expr) bool {
		owners := map[int]bool{}
		for _, v := range e.AppendScope(nil) {
			owners[owner[v]] = true
		}
		return len(owners) > 1
	}
	want, got := 0, 0
	for _, c := range model.Constraints {
		statement := model.Instances[c.Instance].Statement
		if leaves(c.Expr) {
			want++
			if !slices.ContainsFunc(d.Linking, func(l blocks.Link) bool { return l.Statement == statement }) {
				t.Errorf("`%s` joins blocks, and is not said to", statement.Label)
			}
		}
	}
	for _, term := range model.Unranked().Terms() {
		if leaves(term.Expr) {
			want++
		}
	}
	for _, link := range d.Linking {
		got += link.Edges
	}
	if got != want {
		t.Errorf("%d constraints and terms are said to link, and %d do", got, want)
	}
}

func TestDescriptions(t *testing.T) {
	for name, c := range map[string]struct{ source, want string }{
		"rota":            {rota(6, 7), "6 blocks, one for each Nurse, tied by `cover`"},
		"beside another":  {"var a, b in 1..2\nconstraint a < b\n" + rota(6, 7), "6 blocks, one for each Nurse, tied by `cover`"},
		"objective links": {rota(6, 7) + "minimize max(on[n, 3] for n in Nurse)", "6 blocks, one for each Nurse, tied by `cover` and the objective"},
		"preferences link": {rota(6, 7) + "minimize on[2, 2]\nfor d in Day { prefer calm: count(on[n, d] == 2 for n in Nurse) <= 2\nprefer on[1, d] == 0 }",
			"6 blocks, one for each Nurse, tied by `cover` and `calm`"},
		"a variable beside": {rota(6, 7) + "var load[1..6] in 0..9\nfor n in Nurse { constraint load[n] == sum(on[n, d] for d in Day) }", "6 blocks, one for each Nurse, tied by `cover`"},
		"by jobs":           {shop + "for m in 1..4 { constraint share: alldifferent(start[j, (j + m) % 4 + 1] for j in Job) }", "5 blocks, one for each Job, tied by `finish` and `share`"},
		"by machines": {shop + "for m in 1..4, j in Job, k in 1..j - 1 { constraint share: start[j, (j + m) % 4 + 1] != start[k, (k + m) % 4 + 1] }",
			"4 blocks, one for each m, tied by `finish` and `route`"},
		"flat array": {"var x[0..23] in 0..3\nfor p in 0..3, d in 0..4 { constraint x[6 * p + d] != x[6 * p + d + 1] }\nfor d in 0..5 { constraint sum(x[6 * p + d] for p in 0..3) >= 2 }",
			"4 blocks, one for each p, tied by line 3"},
		"packing": {"domain Item = 1..8\ndomain Bin = 1..4\nvar put[Item, Bin] in bool\nfor i in Item { constraint once: count(put[i, b] for b in Bin) == 1 }\nfor b in Bin { constraint fits: sum((i + 1) * put[i, b] for i in Item) <= 12 }",
			"4 blocks, one for each Bin, tied by `once`"},
		"planted groups": {edges(120, 700, 0.03), "6 blocks of up to 20 variables, tied by `differ`"},
		"random graph":   {edges(120, 700, 1), ""},
		"sparse random":  {edges(400, 700, 1), ""},
	} {
		t.Run(name, func(t *testing.T) {
			model, got := loadtest.Model(t, c.source), ""
			if d := describe(t, model); d != nil {
				got = d.String()
				confirm(t, model, d)
			}
			if got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestBlocksSurvivePresolveAndSplitting(t *testing.T) {
	model, m := loadtest.Model(t, rota(6, 7)), work.New(t.Context(), work.Unlimited)
	simple, err := presolve.Simplify(m, &model.Problem)
	if err != nil {
		t.Fatal(err)
	}
	rest := simple.Components()[1] // the first is on[1,1], which is fixed
	got := blocks.Marked(ground.NewExtractor(simple).Extract(rest)).Blocks
	for _, block := range got {
		for i, v := range block {
			block[i] = rest.Vars[v]
		}
	}
	want := describe(t, model).Blocks
	want[0] = want[0][1:]
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// BenchmarkBlocks times all that an edit costs until the blocks are known, on about 10,000 constraints.
func BenchmarkBlocks(b *testing.B) {
	for name, source := range map[string]string{"written": rota(180, 56), "partitioned": edges(2000, 10_000, 0.03)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if describe(b, loadtest.Model(b, source)) == nil {
					b.Fatal("no blocks")
				}
			}
		})
	}
}
