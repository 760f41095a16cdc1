package route

import (
	"slices"
	"sync"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// mostConditions bounds those of one route, and the arcs that are read for any.
const mostConditions = 1 << 19

// An arcReader works constraints out for single arcs.
type arcReader struct {
	*Route
	meter    *work.Meter
	build    ground.Builder
	room     int                           // for conditions
	standFor map[ground.VarID]*ground.Expr // the shorthands
}

// readArcs reports false if there is nothing to show that an alldifferent is a route.
func (a *arcReader) readArcs() bool {
	n, along, count := len(a.Next), make([][]int, len(a.Next)), 0
	ofOtherRoute := a.otherSuccessors(a.meter)
	for i, c := range a.problem.Constraints {
		if node, ok := sole(a.nodeOf, c.Scope); ok && i != a.Constraint && !slices.ContainsFunc(c.Scope, ofOtherRoute) {
			along[node] = append(along[node], i)
			if len(c.Scope) > 2 { // a successor, and an attribute of each end
				count++
			}
		}
		a.meter.Spend(int64(min(len(c.Scope), n)))
	}
	if a.Implied && (2*count < n || n*n > mostConditions) {
		return false
	}
	a.Arcs = make([][]Arc, n)
	for tail := range a.Arcs {
		a.Arcs[tail] = make([]Arc, n)
		for head := range n {
			a.Arcs[tail][head].Impossible = !a.allows(tail, head)
		}
		a.meter.Spend(int64(2 * n))
	}
	if n*n <= mostConditions {
		a.findPredecessors(along)
		a.findShorthands(ofOtherRoute)
		if !a.readSuccessors(along) {
			return false
		}
		a.readPredecessors(ofOtherRoute)
	}
	a.findAttributes(a.meter)
	return true
}

func (a *arcReader) readSuccessors(along [][]int) bool {
	roots := 0
	for tail, constraints := range along {
		for _, i := range constraints {
			if !a.restates(a.problem.Constraints[i]) {
				a.read(i, a.Next[tail].Var(), func(head int) (int, int) { return tail, head })
			}
		}
		if a.Implied && mustBeRoot(a.Arcs[tail]) {
			roots++
		}
		if roots > 1 {
			return false
		}
	}
	return true
}

// readPredecessors reads the constraints that mention just one predecessor, and were not read for a successor.
func (a *arcReader) readPredecessors(ofOtherRoute func(ground.VarID) bool) {
	if len(a.headOf) == 0 {
		return
	}
	for i, c := range a.problem.Constraints {
		_, wasRead := sole(a.nodeOf, c.Scope)
		head, ok := sole(a.headOf, c.Scope)
		a.meter.Spend(int64(2 * len(c.Scope)))
		if a.restates(c) {
			a.Covered = append(a.Covered, i)
		} else if ok && !wasRead && !slices.ContainsFunc(c.Scope, ofOtherRoute) {
			a.read(i, a.Previous[head], func(tail int) (int, int) { return tail, int(head) })
		}
	}
}

// findShorthands notes equations such as `leave == arrive + 5`, so that conditions speak of just one of the two variables.
func (a *arcReader) findShorthands(ofOtherRoute func(ground.VarID) bool) {
	a.standFor = map[ground.VarID]*ground.Expr{}
	used, looked := map[ground.VarID]bool{}, sync.OnceValue(a.lookedUp)
	unsuited := func(v ground.VarID) bool { return a.IsLink(v) || ofOtherRoute(v) || a.standFor[v] != nil }
	for i, c := range a.problem.Constraints {
		if c.Expr.Op != ground.OpEq || len(c.Scope) != 2 || slices.ContainsFunc(c.Scope, unsuited) {
			continue
		}
		a.meter.Spend(int64(10 + c.Expr.Size))
		if looked()[c.Scope[0]] && looked()[c.Scope[1]] {
			continue // they may well be attributes of two nodes
		}
		for side, short := range c.Expr.Args {
			long := c.Expr.Args[1-side]
			if scope := long.AppendScope(nil); short.Op == ground.OpVar && !short.Bool && !used[short.Var()] && len(scope) == 1 {
				a.standFor[short.Var()], used[scope[0]] = long, true
				a.shorthands = append(a.shorthands, ground.Definition{Var: short.Var(), Expr: long, Constraint: i})
				break
			}
		}
	}
}

// lookedUp marks the variables that constraints mention beside different links.
func (a *arcReader) lookedUp() []bool {
	marked, beside := make([]bool, len(a.problem.Vars)), slices.Repeat([]ground.VarID{NoTarget}, len(a.problem.Vars))
	for _, c := range a.problem.Constraints {
		a.meter.Spend(int64(2 * len(c.Scope)))
		if at := slices.IndexFunc(c.Scope, a.IsLink); at >= 0 {
			for _, v := range c.Scope {
				marked[v] = marked[v] || beside[v] != NoTarget && beside[v] != c.Scope[at]
				beside[v] = c.Scope[at]
			}
		}
	}
	return marked
}

// mustBeRoot reports whether nothing can rise along two of a node's arcs, which rules out any other node as the one that all cycles pass.
func mustBeRoot(arcs []Arc) bool {
	level := 0
	for _, arc := range arcs {
		if !arc.Impossible && !slices.ContainsFunc(arc.Conditions, isDifference) {
			level++
		}
	}
	return level > 1
}

// otherSuccessors tests for the variables of other subcircuits, if this is one. Those are no attributes, though a rule
// such as "just one van calls here" mentions them beside one successor of this route.
func (r *Route) otherSuccessors(m *work.Meter) func(ground.VarID) bool {
	others := map[ground.VarID]bool{}
	for i, c := range r.problem.Constraints {
		if !r.Optional || c.Expr.Op != ground.OpSubcircuit || i == r.Constraint {
			continue
		}
		m.Spend(int64(4 * len(c.Scope)))
		for _, v := range c.Scope {
			_, own := r.nodeOf[v]
			others[v] = !own
		}
	}
	return func(v ground.VarID) bool { return others[v] }
}

// sole returns the node of the one variable in a scope that has any.
func sole(nodes map[ground.VarID]int32, scope []ground.VarID) (node int32, ok bool) {
	for _, v := range scope {
		if at, has := nodes[v]; has && ok {
			return 0, false
		} else if has {
			node, ok = at, true
		}
	}
	return node, ok
}
