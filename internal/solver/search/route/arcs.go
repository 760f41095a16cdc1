package route

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// An Arc is what holds if its head is the successor of its tail.
type Arc struct {
	Impossible bool
	Conditions []Condition
}

// A Condition says that a sum is at most 0, or exactly 0.
type Condition struct {
	ground.Linear
	Equal  bool
	Target ground.VarID // the attribute that is set to meet it, whose coefficient is -1; or NoTarget
	Family int          // the same for conditions on one kind of attribute, whose violations have one unit

	constraint int
}

// MostFamilies is the number of families beyond which kinds of attribute share one.
const MostFamilies = 8

// NoTarget is the target of a condition that sets nothing.
const NoTarget ground.VarID = -1

func (c *Condition) sum(values []int64) int64 {
	sum := c.Offset
	for _, t := range c.Terms {
		if t.Atom.Op == ground.OpVar {
			sum += t.Coef * values[t.Atom.Val]
		} else {
			sum += t.Coef * t.Atom.Eval(values)
		}
	}
	return sum
}

// isDifference reports whether a condition's sum is a multiple of one variable less another, and a constant.
func isDifference(c Condition) bool {
	return len(c.Terms) == 2 && c.OnlyVariables() && c.Terms[0].Coef == -c.Terms[1].Coef
}

// Violation returns by how much the condition is broken.
func (c *Condition) Violation(values []int64) int64 {
	sum := c.sum(values)
	if c.Equal {
		return max(sum, -sum)
	}
	return max(sum, 0)
}

// An arcReader works constraints out for single arcs.
type arcReader struct {
	*Route
	meter *work.Meter
	build ground.Builder
	room  int // for conditions
}

// readArcs reports false if there is nothing to show that an alldifferent is a route.
func (r *Route) readArcs(m *work.Meter) bool {
	const room = 1 << 19
	n, along, count := len(r.Next), make([][]int, len(r.Next)), 0
	ofOtherRoute := r.otherSuccessors(m)
	for i, c := range r.problem.Constraints {
		if node, ok := r.soleSuccessor(c.Scope); ok && i != r.Constraint && !slices.ContainsFunc(c.Scope, ofOtherRoute) {
			along[node] = append(along[node], i)
			if len(c.Scope) > 2 { // a successor, and an attribute of each end
				count++
			}
		}
		m.Spend(int64(min(len(c.Scope), n)))
	}
	if r.Implied && (2*count < n || n*n > room) {
		return false
	}
	r.Arcs = make([][]Arc, n)
	for tail := range r.Arcs {
		r.Arcs[tail] = make([]Arc, n)
		for head := range n {
			r.Arcs[tail][head].Impossible = !r.allows(tail, head)
		}
		m.Spend(int64(2 * n))
	}
	reader := arcReader{Route: r, meter: m, room: room}
	roots := 0
	for tail, constraints := range along {
		for _, i := range constraints {
			if reader.room > n && n*n <= room && m.Err() == nil {
				reader.read(tail, i)
				r.Covered = append(r.Covered, i)
			}
		}
		if r.Implied && mustBeRoot(r.Arcs[tail]) {
			roots++
		}
		if roots > 1 {
			return false
		}
	}
	r.findAttributes(m)
	return true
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

func (r *Route) soleSuccessor(scope []ground.VarID) (node int32, ok bool) {
	for _, v := range scope {
		if at, isSuccessor := r.nodeOf[v]; isSuccessor && ok {
			return 0, false
		} else if isSuccessor {
			node, ok = at, true
		}
	}
	return node, ok
}

func (a *arcReader) read(tail, constraint int) {
	e, next := a.problem.Constraints[constraint].Expr, a.Next[tail].Var()
	first, last := 0, len(a.Next)-1
	if value, only := soleComparand(e, next, nil); only && value != nil && a.entailed(a.given(e, next, ^value.Val)) {
		// Most of these say "next[i] == j implies ...", and reading each for every head would take cubic time.
		head := uint64(value.Val - a.First)
		if head > uint64(last) {
			return
		}
		first, last = int(head), int(head)
	}
	for head := first; head <= last; head++ {
		if arc := &a.Arcs[tail][head]; !arc.Impossible {
			a.add(arc, a.given(e, next, a.First+int64(head)), constraint)
		}
	}
}

// soleComparand returns the constant that v is tested against, if e does nothing else with v. It is given the one found so far.
func soleComparand(e *ground.Expr, v ground.VarID, found *ground.Expr) (value *ground.Expr, only bool) {
	isV := func(e *ground.Expr) bool { return e.Op == ground.OpVar && e.Var() == v }
	for side := 0; side < 2 && (e.Op == ground.OpEq || e.Op == ground.OpNe); side++ {
		if other := e.Args[1-side]; isV(e.Args[side]) && other.Op == ground.OpConst {
			return other, found == nil || found.Val == other.Val
		}
	}
	only = !isV(e)
	for i := 0; i < len(e.Args) && only && !e.ConstantList(); i++ {
		found, only = soleComparand(e.Args[i], v, found)
	}
	return found, only
}

// given is Substitute for one variable, but looks only at the item that an index comes to select.
func (a *arcReader) given(e *ground.Expr, v ground.VarID, value int64) *ground.Expr {
	a.meter.Spend(6)
	switch {
	case e.Op == ground.OpVar && e.Var() == v && e.Bool:
		return ground.Truth(value != 0)
	case e.Op == ground.OpVar && e.Var() == v:
		return a.build.Const(value)
	case len(e.Args) == 0 || e.ConstantList():
		return e
	}
	args := append(make([]*ground.Expr, 0, 4), a.given(e.Args[0], v, value))
	if e.Op == ground.OpElement && args[0].Op == ground.OpConst {
		return a.given(a.build.Element(args[0], e.Val, e.Args[1]), v, value)
	}
	for _, arg := range e.Args[1:] {
		args = append(args, a.given(arg, v, value))
	}
	if slices.Equal(args, e.Args) {
		return e
	}
	return a.build.WithArgs(e, args)
}

// entailed reports whether the domains' bounds are enough for e to hold.
func (a *arcReader) entailed(e *ground.Expr) bool {
	if e.Op != ground.OpLe && e.Op != ground.OpLt {
		return e.IsConst(1)
	}
	low, _ := e.Args[0].Range(a.problem.Hull)
	high, _ := e.Args[1].Range(a.problem.Hull)
	return low.Hi < high.Lo || low.Hi == high.Lo && e.Op == ground.OpLe
}

func (a *arcReader) add(arc *Arc, e *ground.Expr, constraint int) {
	switch {
	case e.Op == ground.OpAnd:
		for _, part := range e.Args {
			a.add(arc, part, constraint)
		}
		return
	case a.entailed(e):
		return
	}
	c := Condition{Equal: e.Op == ground.OpEq, Target: NoTarget, constraint: constraint}
	if linear := (c.Equal || e.Op == ground.OpLe || e.Op == ground.OpLt) && c.SetDifference(e.Args[0], e.Args[1]) && c.Offset < ground.PosInf; !linear {
		c.Equal, c.Linear = false, ground.Linear{}
		c.Add(1, a.build.Not(e))
	} else if e.Op == ground.OpLt {
		c.Offset++
	} else if c.Equal {
		c.Target = aloneOnOneSide(e)
	}
	a.meter.Spend(40)
	if len(c.Terms) == 0 {
		arc.Impossible = arc.Impossible || c.Violation(nil) != 0
		return
	}
	arc.Conditions, a.room = append(arc.Conditions, c), a.room-1
}

// aloneOnOneSide returns the variable that an equation is written to define, if that is plain.
func aloneOnOneSide(e *ground.Expr) ground.VarID {
	for side, arg := range e.Args {
		if arg.Op == ground.OpVar && e.Args[1-side].Op != ground.OpVar {
			return arg.Var()
		}
	}
	return NoTarget
}
