package encode

import (
	"cmp"
	"math"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
	"github.com/cspc-lang/cspc/internal/solver/search/route"
)

// postCircuit posts a circuit or a subcircuit.
func (x *encoder) postCircuit(e *ground.Expr, guard core.Literal) bool {
	first, successors := e.Successors()
	if len(successors) < 2 || len(successors) > mostLabels {
		return false
	}
	b, optional := &x.build, e.Op == ground.OpSubcircuit
	nodes, next := ground.Between(first, first+int64(len(successors)-1)), make([]*ground.Expr, len(successors))
	for i, successor := range successors {
		next[i] = x.ref(x.number(successor))
		if x.size(Var(next[i].Var())) > max(2*nodes.Size(), core.SmallSize) {
			// Only the nodes need to be told apart.
			inside, valid := x.confined(Var(next[i].Var()), nodes)
			x.Forbid(guard, valid.Not())
			next[i] = x.ref(inside)
		}
		x.enum(Var(next[i].Var()))
		x.post(b.InSet(next[i], nodes), true, guard)
		if !optional {
			x.post(b.Binary(ground.OpNe, next[i], b.Const(first+int64(i))), true, guard)
		}
	}
	x.post(b.AllDifferent(next...), true, guard)
	x.addCircuit(&prop.Circuit{First: first, Optional: optional, Guard: guard}, next)
	return true
}

func (x *encoder) addCircuit(c *prop.Circuit, next []*ground.Expr) {
	for _, successor := range next {
		c.Next = append(c.Next, x.enum(x.number(successor)))
	}
	prop.AddCircuit(x.Solver, c)
	if x.notes != nil && c.Guard == core.True {
		x.notes.circuits = append(x.notes.circuits, c)
	}
}

// addImpliedCircuits adds the circuits that the problem spells piecemeal. They rest on many constraints, so none may have
// a switch, and they are not for counting, which looks at parts of the problem alone.
func (x *encoder) addImpliedCircuits(options Options) {
	if !options.BreakSymmetry || len(x.Switches) > 0 || len(x.distinct) == 0 {
		return
	}
	for _, r := range route.FindImplied(x.Meter, x.Problem, cmp.Or(x.memory, math.MaxInt64)) {
		if x.going() {
			x.addCircuit(&prop.Circuit{First: r.First, Guard: core.True}, r.Next)
		}
	}
}
