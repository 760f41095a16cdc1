package route

import (
	"iter"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// findPredecessors finds the variables that a model keeps beside the successors, to say where each node is reached from.
// It is given by node the constraints that mention just its successor.
func (a *arcReader) findPredecessors(along [][]int) {
	type claim struct {
		v    ground.VarID
		head int
	}
	var claims []claim
	tails := map[claim]int{} // how many arcs into the head give the variable their tail
	for tail, constraints := range along {
		counted := map[claim]bool{}
		for _, i := range constraints {
			for head, v := range a.namesTail(tail, a.problem.Constraints[i]) {
				if c := (claim{v, head}); !counted[c] {
					counted[c] = true
					tails[c]++
					if tails[c] == 1 {
						claims = append(claims, c)
					}
				}
			}
		}
	}
	for _, c := range claims {
		if tails[c] == a.arcsInto(c.head) {
			a.setPredecessor(c.head, c.v)
		}
	}
	for _, c := range a.problem.Constraints {
		if head, v, ok := a.looksUpHead(c.Expr); ok {
			a.setPredecessor(head, v)
		}
	}
}

// namesTail yields the heads for which a constraint such as `previous[next[i]] == i` says that some variable is the tail.
func (a *arcReader) namesTail(tail int, c ground.Constraint) iter.Seq2[int, ground.VarID] {
	return func(yield func(int, ground.VarID) bool) {
		if lookup, _ := equalToConstant(c.Expr); lookup == nil && len(c.Scope) != 2 {
			return
		}
		first, last := 0, len(a.Next)-1
		if value, only := soleComparand(c.Expr, a.Next[tail].Var(), nil); only && value != nil {
			first, last = a.nodesNamed(value.Val)
		}
		for head := first; head <= last; head++ {
			if a.Arcs[tail][head].Impossible {
				continue
			}
			rest := a.given(c.Expr, a.binding(tail, head))
			side, value := equalToConstant(rest)
			switch {
			case rest.Op == ground.OpConst:
			case side == nil || side.Op != ground.OpVar || value != a.First+int64(tail) || !yield(head, side.Var()):
				return
			}
		}
	}
}

// looksUpHead reads `next[previous[j]] == j`.
func (r *Route) looksUpHead(e *ground.Expr) (head int, previous ground.VarID, ok bool) {
	lookup, value := equalToConstant(e)
	if lookup == nil || lookup.Op != ground.OpElement || lookup.Val != r.First || lookup.Args[0].Op != ground.OpVar {
		return 0, 0, false
	}
	previous = lookup.Args[0].Var()
	within := r.problem.Hull(previous)
	same := func(x, y *ground.Expr) bool { return x.Op == y.Op && x.Val == y.Val }
	ok = r.isNode(value) && r.isNode(within.Lo) && r.isNode(within.Hi) && slices.EqualFunc(lookup.Args[1].Args, r.Next, same)
	return int(value - r.First), previous, ok
}

// equalToConstant returns the other side of an equation with a constant, or nil.
func equalToConstant(e *ground.Expr) (side *ground.Expr, value int64) {
	for i := 0; i < 2 && e.Op == ground.OpEq; i++ {
		if e.Args[i].Op == ground.OpConst {
			return e.Args[1-i], e.Args[i].Val
		}
	}
	return nil, 0
}

func (a *arcReader) arcsInto(head int) (count int) {
	for _, row := range a.Arcs {
		if !row[head].Impossible {
			count++
		}
	}
	a.meter.Spend(int64(len(a.Arcs)))
	return count
}

func (r *Route) setPredecessor(head int, v ground.VarID) {
	if r.Previous[head] != NoTarget || r.IsLink(v) {
		return
	}
	r.Previous[head], r.headOf[v] = v, int32(head)
	for tail, row := range r.Arcs {
		row[head].Impossible = row[head].Impossible || !r.problem.Vars[v].Domain.Contains(r.First+int64(tail))
	}
}

// restates reports whether a constraint holds of any route with its predecessors: it is the route backwards, or ties the two ends of an arc.
func (a *arcReader) restates(c ground.Constraint) bool {
	e := c.Expr
	if len(a.headOf) == 0 {
		return false
	}
	if route := a.problem.Constraints[a.Constraint].Expr; e.Op == ground.OpAllDifferent || e.Op == route.Op && e.Val == route.Val {
		for head, arg := range e.Args {
			isFixed := arg.Op == ground.OpConst && a.isNode(arg.Val) && a.Next[arg.Val-a.First].IsConst(a.First+int64(head))
			if len(e.Args) != len(a.Next) || !isFixed && (arg.Op != ground.OpVar || arg.Var() != a.Previous[head]) {
				return false
			}
		}
		return true
	}
	tail, hasTail := sole(a.nodeOf, c.Scope)
	head, hasHead := sole(a.headOf, c.Scope)
	if len(c.Scope) != 2 || !hasTail || !hasHead {
		return false
	}
	arc := a.binding(int(tail), int(head))
	other := arc
	for i, link := range arc {
		if value, only := soleComparand(e, link.v, nil); !only || !value.IsConst(link.value) {
			return false
		}
		other[i].value = ^link.value
	}
	return a.given(e, arc).IsConst(1) && a.given(e, other).IsConst(1)
}
