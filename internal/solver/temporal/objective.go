package temporal

import (
	"math/big"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/temporal/distnet"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Where no solution attains the best distance, the one given comes within 1/nearness of it.
const nearness = 1000

// An optimum is how far an objective can go. The objective is best where to - from is longest.
type optimum struct {
	from, to ground.VarID
	path     distnet.Length
	longest  End      // the path as a bound on to - from
	value    *big.Rat // of the objective there; nil if it is unbounded
}

func (n *Network) optimum(m *work.Meter) (best optimum, err error) {
	objective := n.problem.Objective
	var form ground.Linear
	fits := true
	for _, term := range objective.Terms {
		fits = fits && form.Add(1, term.Expr)
	}
	if !fits || !form.Collect() {
		return best, &engine.OverflowError{Instance: -1}
	}
	goal, ok := form.Distance()
	if !ok || goal.From != ground.Origin && goal.To != ground.Origin && n.isReal(goal.From) != n.isReal(goal.To) {
		return best, &engine.ShapeError{Reason: "its objective is not a point or a distance"}
	}
	if !objective.Maximize {
		goal.From, goal.To, goal.Coef = goal.To, goal.From, -goal.Coef
	}
	paths, err := n.edges.Distances(m, n.point(goal.From), distnet.Forward)
	if err != nil {
		return best, err
	}
	path := paths[n.point(goal.To)]
	best = optimum{from: goal.From, to: goal.To, path: path, longest: n.end(path)}
	if best.longest.Value != nil {
		best.value = new(big.Rat).Mul(best.longest.Value, big.NewRat(goal.Coef, 1))
		best.value.Add(best.value, big.NewRat(objective.Offset, 1)).Sub(best.value, big.NewRat(goal.Bound, 1))
	}
	return best, nil
}

// holdAt adds the edge that keeps the objective's distance at its longest.
func (n *Network) holdAt(m *work.Meter, best optimum) {
	n.edges.Add(m, n.edges.Define(n.point(best.to), n.point(best.from), best.path.Neg()))
}

// optimise finds the objective's limit, and holds the network to it.
func (n *Network) optimise(m *work.Meter) (engine.Result, error) {
	best, err := n.optimum(m)
	if best.value == nil {
		return engine.Result{Status: engine.Unbounded}, err
	}
	result := engine.Result{Status: engine.Optimal}
	n.pin = &pin{from: best.to, to: best.from, atMost: best.longest.Neg().Value}
	if best.longest.Open {
		result = engine.Result{Status: engine.Sat, Unattained: best.value}
		n.pin.atMost.Add(n.pin.atMost, big.NewRat(1, nearness))
	}
	if !n.hasReals {
		n.holdAt(m, best)
	}
	return result, m.Err()
}

// HoldAtBest narrows the timetable to the best solutions, and returns their objective.
// The timetable must have no Cycle. Where it cannot tell which those are, the error is a ShapeError.
func (t *Timetable) HoldAtBest(m *work.Meter) (*big.Rat, error) {
	switch {
	case t.problem.Objective == nil:
		return nil, &engine.ShapeError{Reason: "it has no objective"}
	case !t.Exact():
		return nil, &engine.ShapeError{Reason: "it has more than distance constraints"}
	}
	n := t.network
	best, err := n.optimum(m)
	switch {
	case err != nil:
		return nil, err
	case best.value == nil:
		return nil, &engine.ShapeError{Reason: "its objective is unbounded"}
	case best.longest.Open:
		return nil, &engine.ShapeError{Reason: "no solution reaches the limit of its objective"}
	}
	n.holdAt(m, best)
	return best.value, t.measure(m)
}
