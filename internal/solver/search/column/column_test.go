package column_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/column"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver/subsolvertest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

var (
	first  = subsolver.Subsolver{Name: "blocks", Run: column.Run, Share: 1}
	second = subsolver.Subsolver{Name: "second", Run: column.RunSecond, Share: 1}
)

// smallRota spells a random model of two or three rows of cells, with rules on each row and links between them.
func smallRota(random *rand.Rand) (source string, cells int) {
	rows, top := 2+random.IntN(2), 1+random.IntN(2)
	cells = []int{4, 3}[rows-2] + 2 - top
	var text strings.Builder
	fmt.Fprintf(&text, "domain R = 1..%d\ndomain C = 1..%d\nvar x[R, C] in 0..%d\n", rows, cells, top)
	say := func(count int, templates ...string) {
		for range count {
			number := func(n int) string { return fmt.Sprint(random.IntN(n)) }
			text.WriteString(strings.NewReplacer(
				"$r", fmt.Sprint(1+random.IntN(rows)), "$c", fmt.Sprint(1+random.IntN(cells-1)),
				"$v", number(top+1), "$k", number(3), "$w", number(9), "$u", number(5),
			).Replace(templates[random.IntN(len(templates))]) + "\n")
		}
	}
	say(1+random.IntN(4),
		"for r in R, c in 2..len(C) { constraint x[r, c - 1] != $v or x[r, c] != $k }",
		"for r in R { constraint sum((c + $k) * x[r, c] for c in C) in $u..$u + $w }",
		"for r in R { constraint count(x[r, c] == $v for c in C) <= $k + 1 }",
		"constraint count(x[$r, c - 1] < x[$r, c] for c in 2..len(C)) >= 1",
		"constraint regular([x[$r, c] for c in C], [(1, _, 1), (1, $v, 2), (2, $k, 3), (3, _, 3)], 1, {2, 3})")
	say(random.IntN(4),
		"for c in C { constraint count(x[r, c] == $v for r in R) <= 1 + $k }",
		"constraint sum(r * x[r, $c] for r in R) >= $u",
		"constraint any(x[r, $c] == $v and x[r, $c + 1] != 0 for r in R)",
		"constraint sum(x[r, $c] for r in R) != $k",
		"constraint alldifferent(x[1, $c], x[2, $c])",
		"constraint x[1, $c] * x[2, $c] <= x[1, 1] + $k")
	say(random.IntN(7),
		"for r in R, c in C { prefer x[r, c] == (r * $u + c * $w) % 2 penalty 1 + (r + c + $k) % 4 }",
		"for c in C { prefer count(x[r, c] == $v for r in R) >= 2 penalty $w * (2 - count(x[r, c] == $v for r in R)) }",
		"for c in C { prefer sum(x[r, c] for r in R) == $u penalty $w }",
		"for r in R { prefer x[r, $c] != x[r, $c + 1] penalty $w - 2 }",
		"for r in R { prefer false penalty abs(sum(x[r, c] for c in C) - $u) }",
		"prefer false penalty pow(sum(x[r, $c] for r in R) - $k, 2)")
	return text.String(), cells
}

// secondStage holds the objective at some solution's value, and turns to another.
func secondStage(t *testing.T, p *ground.Problem) *ground.Problem {
	solutions := groundtest.Solutions(p)
	if len(solutions) == 0 {
		return p
	}
	var b ground.Builder
	other := b.Objective(b.Sub(b.Var(0, ground.Int), b.Scale(2, b.Var(5, ground.Int))), false)
	next, err := plan.NextStage(p.WithObjectives(p.Objective, other), ground.Solution{Ints: solutions[len(solutions)/2]})
	if err != nil {
		t.Fatal(err)
	}
	return next
}

func TestAgainstBruteForce(t *testing.T) {
	const problems = 150
	proved := 0
	for seed := range uint64(problems) {
		source, cells := smallRota(rand.New(rand.NewPCG(seed, 1)))
		p := &loadtest.Model(t, source).Problem
		for v := range p.Vars {
			p.Vars[v].Block = int32(1 + v/cells)
		}
		if p.Objective != nil && seed%4 == 0 {
			p.Objective.Maximize = true
		}
		if p.Objective != nil && seed%3 == 0 {
			p = secondStage(t, p)
		}
		solutions := groundtest.Solutions(p)
		result, best := subsolvertest.Check(t, first, p, solutions, work.Second)
		if best && (result.Status != engine.Sat || p.Objective == nil) {
			proved++
		} else if result.Status != engine.Unknown {
			t.Errorf("seed %d ends as %s:\n%s", seed, result.Status, source)
		}
		subsolvertest.Check(t, second, p, solutions, work.Millisecond)
	}
	// It declines those whose links it mostly cannot read.
	if proved < problems*8/10 {
		t.Errorf("only %d of %d were solved", proved, problems)
	}
}

// Any division into blocks must give right answers, whatever the constraints are.
func TestArbitraryBlocks(t *testing.T) {
	solved := 0
	for seed := range uint64(2000) {
		p := groundtest.Random(seed, groundtest.Shape{Vars: 5, Constraints: 4, Arity: 3})
		for v := range p.Vars {
			p.Vars[v].Block = 1
		}
		if len(p.Vars) > 0 {
			p.Vars[int(seed)%len(p.Vars)].Block = 2
			p.Vars[0].Block *= int32(seed % 3)
		}
		if _, best := subsolvertest.Check(t, first, p, groundtest.Solutions(p), 100*work.Millisecond); best {
			solved++
		}
	}
	if solved < 200 {
		t.Errorf("only %d were solved", solved)
	}
}

// These are beyond brute force, and have answers that follow from a count.
func TestLargerModels(t *testing.T) {
	const rota = `var on[1..30, 1..14] in 0..2
for n in 1..30, w in 0..1 { constraint count(on[n, 7 * w + d] != 0 for d in 1..7) <= 5 }
for n in 1..30, d in 2..14 { constraint on[n, d - 1] != 2 or on[n, d] != 1 }
def staffed(d, s) = count(on[n, d] == s for n in 1..30)
for d in 1..14, s in 1..2 { `
	for name, c := range map[string]struct {
		source string
		status engine.Status
		cost   int64
	}{
		"just enough":  {rota + "constraint staffed(d, s) >= 9 + s }", engine.Sat, 0},                                         // 147 of 150 shifts a week
		"too few":      {rota + "constraint staffed(d, s) >= 11 }", engine.Unsat, 0},                                          // 154
		"short by 2x4": {rota + "prefer staffed(d, s) >= 11 penalty 10 * (11 - staffed(d, s)) }", engine.Optimal, 2 * 4 * 10}, // so 4 short in each
		// No bin holds three items, although the sizes add up to less than six bins.
		"packing": {`var put[1..14, 1..9], used[1..9] in bool
for i in 1..14 { constraint count(put[i, b] for b in 1..9) == 1 }
for b in 1..9 { constraint sum((33 + i) * put[i, b] for i in 1..14) <= 100 * used[b] }
minimize count(used)`, engine.Optimal, 7},
	} {
		t.Run(name, func(t *testing.T) {
			p := &loadtest.Model(t, c.source).Problem
			result := subsolvertest.Alone(t, first, p, nil, work.Second)
			if result.Status != c.status || c.status == engine.Optimal && p.Objective.Eval(result.Solution.Ints) != c.cost {
				t.Errorf("got %s with the bound %v; want %s at %d", result.Status, result.Bound, c.status, c.cost)
			}
		})
	}
}
