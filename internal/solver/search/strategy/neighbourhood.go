package strategy

import (
	"math/rand/v2"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
)

// neighbourhoods are parts of the best solution to solve again while the rest stays as it is. Their size
// follows what a short search can settle, and they get more of the work while they find better solutions.
type neighbourhoods struct {
	random *rand.Rand
	vars   []core.Var             // those that may be held
	low    map[core.Var]core.Slot // the signs that the objective would like low, which are held only from rising
	loose  float64                // the share of them that is not
	credit int64                  // conflicts that may be spent
	held   []core.Literal
}

func newNeighbourhoods(e *encode.Encoding) *neighbourhoods {
	const fewest = 12
	n := &neighbourhoods{random: rand.New(rand.NewPCG(1, 2)), loose: 0.2}
	n.low = make(map[core.Var]core.Slot, len(e.ObjectivePolarity))
	for _, x := range e.ObjectivePolarity {
		n.low[x.Var()] = x
	}
	for i := range e.Problem.Vars {
		// Holding a point in time to its value would leave no room to move the others.
		if v := encode.Var(ground.VarID(i)); !e.Fixed(v) && (e.Small(v) || e.Enums[v] != nil) {
			n.vars = append(n.vars, v)
		}
	}
	if len(n.vars) < fewest {
		return nil
	}
	return n
}

// pick returns assumptions that hold all but a scattered set of variables, or all but a run of them, or two.
func (n *neighbourhoods) pick(e *encode.Encoding, best []int64) []core.Literal {
	n.held = n.held[:0]
	runs, size := n.random.IntN(3), len(n.vars)
	starts := [2]int{n.random.IntN(size), n.random.IntN(size)}
	for i, v := range n.vars {
		loose := runs == 0 && n.random.Float64() < n.loose
		for _, start := range starts[:runs] {
			loose = loose || float64((i+start)%size*runs) < n.loose*float64(size)
		}
		if is := n.hold(e, v, best[v-1]); !loose && !e.Fails(is) {
			n.held = append(n.held, is)
		}
	}
	e.Work += int64(4 * size)
	return n.held
}

func (n *neighbourhoods) hold(e *encode.Encoding, v core.Var, value int64) core.Literal {
	switch x, leans := n.low[v]; {
	case !leans:
		return valueLiteral(e, v, value)
	case x == v.Minus():
		return e.AtLeast(v.Plus(), value)
	}
	return e.AtMost(v.Plus(), value)
}

// review adapts to how a search of so many conflicts ended.
func (n *neighbourhoods) review(answer Answer, conflicts int64) {
	const reward, growth = 3000, 1.05
	n.credit -= conflicts + 2
	switch answer {
	case Found:
		n.credit = reward
	case Impossible:
		n.loose = min(n.loose*growth, 0.9)
	default:
		n.loose /= growth * growth
	}
}
