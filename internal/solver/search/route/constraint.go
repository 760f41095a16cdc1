package route

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A binding is the values that an arc gives to its tail's successor and its head's predecessor, either of which may be NoTarget.
type binding [2]struct {
	v     ground.VarID
	value int64
}

func (r *Route) binding(tail, head int) binding {
	b := binding{{NoTarget, r.First + int64(head)}, {r.Previous[head], r.First + int64(tail)}}
	if next := r.Next[tail]; next.Op == ground.OpVar {
		b[0].v = next.Var()
	}
	return b
}

// nodesNamed returns the range of nodes that a value stands for: one, or none.
func (r *Route) nodesNamed(value int64) (first, last int) {
	if !r.isNode(value) {
		return 0, -1
	}
	return int(value - r.First), int(value - r.First)
}

// read works a constraint out for each node that a link may name. It gives up if other links are left in it.
func (a *arcReader) read(constraint int, link ground.VarID, arcWith func(node int) (tail, head int)) {
	if a.room <= len(a.Next) || a.meter.Err() != nil {
		return
	}
	e := a.problem.Constraints[constraint].Expr
	first, last := 0, len(a.Next)-1
	if value, only := soleComparand(e, link, nil); only && value != nil && a.entailed(a.given(e, binding{{link, ^value.Val}, {NoTarget, 0}})) {
		// Most of these say "next[i] == j implies ...", and reading each for every head would take cubic time.
		first, last = a.nodesNamed(value.Val)
	}
	for node := first; node <= last; node++ {
		tail, head := arcWith(node)
		if a.Arcs[tail][head].Impossible {
			continue
		}
		rest := a.given(e, a.binding(tail, head))
		if len(a.headOf) > 0 && slices.ContainsFunc(rest.AppendScope(nil), a.IsLink) {
			return
		}
		a.add(&a.Arcs[tail][head], rest, constraint)
	}
	a.Covered = append(a.Covered, constraint)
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

// given is Substitute for the links of an arc and for shorthands, but looks only at the item that an index comes to select.
func (a *arcReader) given(e *ground.Expr, links binding) *ground.Expr {
	a.meter.Spend(6)
	if e.Op == ground.OpVar {
		for _, link := range links {
			if link.v == e.Var() && e.Bool {
				return ground.Truth(link.value != 0)
			} else if link.v == e.Var() {
				return a.build.Const(link.value)
			}
		}
		return cmp.Or(a.standFor[e.Var()], e)
	}
	if len(e.Args) == 0 || e.ConstantList() {
		return e
	}
	args := append(make([]*ground.Expr, 0, 4), a.given(e.Args[0], links))
	if e.Op == ground.OpElement && args[0].Op == ground.OpConst {
		return a.given(a.build.Element(args[0], e.Val, e.Args[1]), links)
	}
	for _, arg := range e.Args[1:] {
		args = append(args, a.given(arg, links))
	}
	if slices.Equal(args, e.Args) {
		return e
	}
	e = a.build.WithArgs(e, args)
	if side, value := equalToConstant(e); side != nil && side.Bool && value == 1 {
		return side // all that is left of an iff
	}
	return e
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
