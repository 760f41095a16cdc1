package piecemeal

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

const tasks, horizon = 3, 3

// nearlyResources spells a machine or a cumulative piecemeal, with a slip now and then. The starts come first, then the machines.
func nearlyResources(seed uint64) *ground.Problem {
	var b ground.Builder
	random, p := rand.New(rand.NewPCG(seed, 1)), &ground.Problem{}
	slip := func() int64 { return []int64{-1, 1, 0}[min(random.IntN(30), 2)] }
	var starts, on []*ground.Expr
	var lengths, needs []int64
	for i := range ground.VarID(tasks) {
		starts, on = append(starts, b.Var(i, ground.Int)), append(on, b.Var(tasks+i, ground.Int))
		lengths, needs = append(lengths, 1+random.Int64N(2)+slip()), append(needs, 1+random.Int64N(2))
		p.Vars = slices.Insert(p.Vars, int(i), ground.Var{Domain: ground.Between(slip(), horizon)})
		p.Vars = append(p.Vars, ground.Var{Domain: ground.Between(0, 1)})
	}
	require := func(e *ground.Expr) {
		if slip() == 0 {
			p.Constraints = append(p.Constraints, b.Constraint(e, 0))
		}
	}
	before := func(i, j int) *ground.Expr {
		return b.Binary(ground.OpLe, b.Sum(lengths[i]+slip(), starts[i]), starts[j])
	}
	differs := func(i int, value int64) *ground.Expr { return b.Binary(ground.OpNe, on[i], b.Const(value+slip())) }
	load := func(moment *ground.Expr, but int) (terms []*ground.Expr) {
		for i, start := range starts {
			if i != but {
				covers := b.And(b.Binary(ground.OpLe, start, moment), b.Binary(ground.OpLt, moment, b.Sum(lengths[i]+slip()*slip(), start)))
				terms = append(terms, b.Scale(needs[i]+slip()*slip(), covers))
			}
		}
		return terms
	}
	for range 1 + random.IntN(2) {
		spelling, capacity := random.IntN(5), 2+random.Int64N(2)
		for i := range tasks {
			for j := range i {
				switch pair := [2]int{i, j}; spelling {
				case 0:
					first := random.IntN(2)
					require(b.Or(before(pair[first], pair[1-first]), before(pair[1-first], pair[first])))
				case 1:
					require(b.Or(b.Binary(ground.OpNe, on[i], on[j]), before(i, j), before(j, i)))
				case 2:
					require(b.Or(differs(i, 1), differs(j, 1), before(j, i), before(i, j)))
				}
			}
			if spelling == 3 {
				require(b.Binary(ground.OpLe, b.Sum(needs[i], load(starts[i], i)...), b.Const(capacity+slip())))
			}
		}
		for moment := int64(0); spelling == 4 && moment <= horizon; moment++ {
			require(b.Binary(ground.OpLe, b.Sum(0, load(b.Const(moment), -1)...), b.Const(capacity+slip())))
		}
	}
	return p
}

func TestFindingsHoldOfEveryAssignment(t *testing.T) {
	const problems = 300
	replacing := 0
	for seed := range uint64(problems) {
		p := nearlyResources(seed)
		found := Find(work.New(t.Context(), work.Unlimited), p, nil)
		replacing += min(len(found.Replaced), 1)
		for _, values := range groundtest.Solutions(&ground.Problem{Vars: p.Vars}) {
			broken := func(constraint int32) bool { return !p.Constraints[constraint].Expr.Holds(values) }
			all := !slices.ContainsFunc(found.Resources, func(r Resource) bool { return !r.Expr.Holds(values) })
			replacements := !slices.ContainsFunc(found.Resources, func(r Resource) bool { return r.Replaces && !r.Expr.Holds(values) })
			switch {
			case !all && p.Verify(ground.Solution{Ints: values}) == nil:
				t.Fatalf("seed %d: a resource rules out the solution %v\n%s", seed, values, groundtest.Describe(p))
			case all && slices.ContainsFunc(found.Implied, broken), replacements && slices.ContainsFunc(found.Replaced, broken):
				t.Fatalf("seed %d: %v breaks a constraint that is said to follow\n%s", seed, values, groundtest.Describe(p))
			}
		}
	}
	if replacing < problems/4 {
		t.Errorf("only %d problems had constraints to replace", replacing)
	}
}
