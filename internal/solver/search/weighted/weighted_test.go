package weighted

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver/subsolvertest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// randomNetwork has tables of costs of very different sizes, and constraints of which some tie two variables.
// If chain, each variable meets only the next.
func randomNetwork(seed uint64, chain bool) *ground.Problem {
	random, p := rand.New(rand.NewPCG(seed, 1)), &ground.Problem{}
	n, size := 3+random.IntN(4), 2+random.Int64N(3)
	if seed%8 == 0 {
		n, size = 3, 13 // enough to be split in halves
	}
	var b ground.Builder
	var vars, terms []*ground.Expr
	for v := range n {
		p.Vars, vars = append(p.Vars, ground.Var{Domain: ground.Between(0, size-1)}), append(vars, b.Var(ground.VarID(v), ground.Int))
	}
	table := func(index *ground.Expr) *ground.Expr {
		costs, spread := make([]*ground.Expr, size*size), []int64{3, 20, 100_000}[random.IntN(3)]
		for i := range costs {
			costs[i] = b.Const(random.Int64N(spread) - 1)
		}
		return b.Element(index, 0, b.List(costs...))
	}
	for i, x := range vars {
		terms = append(terms, table(x))
		for j, y := range vars[:i] {
			if chain && j < i-1 {
				continue
			}
			terms = append(terms, table(b.Sum(0, b.Scale(size, x), y)))
			if kind := random.IntN(12); kind < 3 && !chain {
				gap := b.Binary([]ground.Op{ground.OpEq, ground.OpNe, ground.OpLe}[kind], b.Const(1), b.Abs(b.Sub(x, y)))
				p.Constraints = append(p.Constraints, b.Constraint(gap, 0))
			}
		}
	}
	p.Objective = b.Objective(b.Sum(5, terms...), seed%2 == 0)
	return p
}

func partsAlone(c *subsolver.Context) error {
	newProver(c, newNetwork(c)).boundByParts(c.Meter)
	return nil
}

func wholeAlone(c *subsolver.Context) error {
	newProver(c, newNetwork(c)).solveWhole(c.Meter)
	return nil
}

func reaches(result engine.Result, p *ground.Problem, solutions [][]int64) bool {
	return result.Bound != nil && result.Bound.Cmp(big.NewRat(groundtest.Optimum(p, solutions), 1)) == 0
}

func TestNetworksAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(200) {
		p := randomNetwork(seed, false)
		solutions := groundtest.Solutions(p)
		for _, run := range []func(*subsolver.Context) error{Prove, wholeAlone} {
			if result, _ := subsolvertest.Check(t, subsolver.Subsolver{Run: run}, p, solutions, work.Second); result.Status != engine.Optimal && result.Status != engine.Unsat {
				t.Errorf("seed %d: branch and bound ends with %s", seed, result.Status)
			}
		}
		if result, _ := subsolvertest.Check(t, subsolver.Subsolver{Run: partsAlone}, p, solutions, work.Second); len(solutions) > 0 && len(p.Constraints) == 0 && !reaches(result, p, solutions) {
			t.Errorf("seed %d: the last union gives the bound %v", seed, result.Bound)
		}
		if _, best := subsolvertest.Check(t, subsolver.Subsolver{Run: Improve}, p, solutions, 2*work.Millisecond); !best && len(solutions) > 0 {
			t.Errorf("seed %d: the improver misses the optimum", seed)
		}
	}
}

func TestMessagesAreExactOnAChain(t *testing.T) {
	for seed := range uint64(30) {
		p := randomNetwork(seed, true)
		if result, _ := subsolvertest.Check(t, subsolver.Subsolver{Run: Improve}, p, groundtest.Solutions(p), work.Second); result.Status != engine.Optimal {
			t.Errorf("seed %d: %s with the bound %v", seed, result.Status, result.Bound)
		}
	}
}

// A variable that must differ from many others gets a message from each, and those must not add up past 64 bits.
func TestManyDearTablesAreRefused(t *testing.T) {
	for others, fits := range map[int]bool{1 << 10: true, 1 << 14: false} {
		var b ground.Builder
		p, centre := &ground.Problem{Vars: slices.Repeat([]ground.Var{{Domain: ground.Between(0, 2)}}, 1+others)}, b.Var(0, ground.Int)
		for v := range others {
			p.Constraints = append(p.Constraints, b.Constraint(b.Binary(ground.OpLe, b.Var(ground.VarID(1+v), ground.Int), centre), 0))
		}
		p.Objective = b.Objective(b.Scale(largestTop/2, b.Binary(ground.OpEq, centre, b.Var(1, ground.Int))), false)
		subsolvertest.Alone(t, subsolver.Subsolver{Run: func(c *subsolver.Context) error {
			n := newNetwork(c)
			if n != nil != fits {
				t.Errorf("with %d tables, having a network is %t", others, n != nil)
			} else if fits {
				if bound := newMessages(c.Meter, n).pass(true); bound > 0 {
					t.Errorf("the bound %d is above the optimum, 0", bound)
				}
			}
			return nil
		}}, p, nil, work.Second)
	}
}
