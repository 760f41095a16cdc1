package encode

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// post adds that where the guard holds, e has the wanted truth value.
func (x *encoder) post(e *ground.Expr, want bool, guard core.Literal) {
	x.Work += 10
	if x.Fails(guard) || x.Work > 1000 && !x.going() {
		return
	}
	if x.Holds(guard) {
		guard = core.True
	}
	for e.Op == ground.OpNot {
		e, want = e.Args[0], !want
	}
	if f, ok := x.direct(e, false); ok {
		x.Forbid(guard, signed(f, !want))
		return
	}
	connective := e.Op == ground.OpAnd || e.Op == ground.OpOr
	conjunction := connective && (e.Op == ground.OpAnd) == want
	if (!connective || !isFlat(e)) && !isChannel(e) && x.postPair(e, want, guard) {
		return
	}
	switch {
	case conjunction:
		for _, arg := range e.Args {
			x.post(arg, want, guard)
		}
	case connective && x.postOnOneSum(e, want, guard):
	case connective:
		x.postAny(e, want, guard)
	case e.Op == ground.OpIf:
		x.postAny(x.build.Or(x.build.Not(e.Args[0]), x.signed(e.Args[1], want)), true, guard)
		x.postAny(x.build.Or(e.Args[0], x.signed(e.Args[2], want)), true, guard)
	case e.Op == ground.OpInSet:
		x.postInSet(e, want, guard)
	case e.Op == ground.OpInTable:
		x.postTable(e, want, guard)
	case e.IsGlobal():
		x.postGlobal(e, want, guard)
	case isComparison(e) && x.postLimit(x.signed(e, want), guard):
	case isComparison(e):
		x.postComparison(x.signed(e, want), guard)
	default:
		x.Forbid(guard, x.literal(e, !want))
	}
}

func isComparison(e *ground.Expr) bool { return e.Op >= ground.OpEq && e.Op <= ground.OpLe }

// isChannel reports whether e ties together two tests of a variable against a constant, for which two clauses do all that a relation would.
func isChannel(e *ground.Expr) bool {
	isTest := func(t *ground.Expr) bool {
		return t.Bool && (t.Op == ground.OpVar || t.Depth == 1 && isComparison(t) && t.Args[0].Op != t.Args[1].Op)
	}
	return (e.Op == ground.OpEq || e.Op == ground.OpNe) && e.Depth > 1 && isTest(e.Args[0]) && isTest(e.Args[1])
}

// isFlat reports whether each argument has at most one variable.
func isFlat(e *ground.Expr) bool {
	return !slices.ContainsFunc(e.Args, func(arg *ground.Expr) bool {
		var room [2]ground.VarID
		_, ok := few(arg, room[:0], 1)
		return !ok
	})
}

func signed(f core.Literal, want bool) core.Literal {
	if want {
		return f
	}
	return f.Not()
}

func (x *encoder) signed(e *ground.Expr, want bool) *ground.Expr {
	if want {
		return e
	}
	return x.build.Not(e)
}

// postAny posts a disjunction: an OpOr that is wanted, an OpAnd that is not, or a single disjunct.
func (x *encoder) postAny(e *ground.Expr, want bool, guard core.Literal) {
	var nogood []core.Literal
	if guard != core.True {
		nogood = append(nogood, guard)
	}
	var compound []*ground.Expr
	for _, option := range x.appendOptions(nil, e, want) {
		switch f, ok := x.direct(option, true); {
		case !ok:
			compound = append(compound, option)
		case x.Fails(f):
		case x.Holds(f):
			return
		default:
			nogood = append(nogood, f.Not())
		}
	}
	switch {
	case len(compound) == 1 && len(nogood) <= 1:
		x.post(compound[0], true, append(nogood, core.True)[0])
	case len(compound) == 2 && len(nogood) == 0 && x.postExclusion(compound[0], compound[1]):
	default:
		for _, option := range compound {
			nogood = append(nogood, x.literal(option, true).Not())
		}
		x.noteClause(nogood)
		x.Forbid(nogood...)
	}
}

func (x *encoder) appendOptions(options []*ground.Expr, e *ground.Expr, want bool) []*ground.Expr {
	switch {
	case e.Op == ground.OpNot:
		return x.appendOptions(options, e.Args[0], !want)
	case want && e.Op == ground.OpOr || !want && e.Op == ground.OpAnd:
		for _, arg := range e.Args {
			options = x.appendOptions(options, arg, want)
		}
		return options
	}
	return append(options, x.signed(e, want))
}

// literal returns a literal that can hold exactly when e has the wanted truth value.
// It need not hold then, unless the opposite has been asked for too.
func (x *encoder) literal(e *ground.Expr, want bool) core.Literal {
	if f, ok := x.direct(e, true); ok {
		return signed(f, want)
	}
	switch e.Op {
	case ground.OpNot, ground.OpNe, ground.OpLt:
		return x.literal(x.build.Not(e), !want)
	case ground.OpElement:
		return signed(x.AtLeast(x.named(e, 0).Plus(), 1), want)
	default:
		return x.reified(e, want)
	}
}

// reified is literal for an expression that needs a Boolean of its own.
func (x *encoder) reified(e *ground.Expr, want bool) core.Literal {
	m := x.meaningOf(e)
	if m.literal == core.True {
		m.literal = x.newBool()
	}
	// Both directions let clauses speak of the comparison itself, but an inequation rarely gains from its opposite.
	cheap := e.Op == ground.OpLe || e.Op == ground.OpEq && want
	for i, side := range [2]bool{false, true} {
		if !m.posted[i] && (side == want || cheap) {
			m.posted[i] = true
			x.post(e, side, signed(m.literal, side))
		}
	}
	return signed(m.literal, want)
}

// truth returns a literal that holds exactly when e does.
func (x *encoder) truth(e *ground.Expr) core.Literal {
	x.literal(e, false)
	return x.literal(e, true)
}

// direct returns e as a literal, if no new Boolean is needed for that. Only if paging may it tell a wide variable's values apart.
func (x *encoder) direct(e *ground.Expr, paging bool) (f core.Literal, ok bool) {
	var room [2]ground.VarID
	scope, ok := few(e, room[:0], 1)
	switch {
	case !ok:
		return f, false
	case len(scope) == 0:
		return signed(core.True, e.Holds(nil)), true
	}
	v := Var(scope[0])
	if e.Depth == 1 && isComparison(e) && e.Args[0].Op != e.Args[1].Op {
		return x.againstConstant(e, v, paging)
	}
	var set uint64
	for i, value := range x.Values(v) {
		x.values[scope[0]] = value
		set |= uint64(e.Eval(x.values)) << uint(i)
	}
	x.Work += int64(len(x.Values(v))) * int64(e.Size) / 2
	return v.In(set), x.Small(v)
}

// againstConstant is direct for a comparison of v with a constant.
func (x *encoder) againstConstant(e *ground.Expr, v core.Var, paging bool) (f core.Literal, ok bool) {
	side, c := v.Plus(), e.Args[1].Val
	if e.Args[0].Op == ground.OpConst {
		side, c = v.Minus(), e.Args[0].Val
	}
	switch {
	case e.Op == ground.OpEq || e.Op == ground.OpNe:
		f, ok = x.equals(v, c, paging || e.Op == ground.OpNe)
		return signed(f, e.Op == ground.OpEq), ok
	case side == v.Plus() == (e.Op == ground.OpLe):
		return signed(x.AtMost(v.Plus(), c), side == v.Plus()), true
	case c == ground.NegInf:
		return signed(core.False, side == v.Plus()), true
	}
	return signed(x.AtMost(v.Plus(), c-1), side == v.Plus()), true
}

// equals returns the literal v = c, if there is one.
func (x *encoder) equals(v core.Var, c int64, paging bool) (f core.Literal, ok bool) {
	switch d := x.domains[v]; {
	case !d.Contains(c):
		return core.False, true
	case x.Small(v):
		return v.In(1 << uint(x.labelsOf(v).Label(c))), true
	case c == d.Min():
		return x.AtMost(v.Plus(), c), true
	case c == d.Max():
		return x.AtLeast(v.Plus(), c), true
	case x.Enums[v] != nil || paging && d.Size() <= enumerable:
		return x.enum(v).Is(int(x.labelsOf(v).Label(c))), true
	}
	return f, false
}

func (x *encoder) postInSet(e *ground.Expr, want bool, guard core.Literal) {
	allowed, arg := *e.Set, e.Args[0]
	if !want {
		allowed = allowed.Complement()
	}
	within := x.hull(arg)
	allowed = allowed.Intersect(ground.Domain{within})
	if len(allowed) == 1 {
		if allowed.Min() > within.Lo {
			x.compare(ground.OpLe, x.build.Const(allowed.Min()), arg, guard)
		}
		if allowed.Max() < within.Hi {
			x.compare(ground.OpLe, arg, x.build.Const(allowed.Max()), guard)
		}
		return
	}
	v := x.number(arg).Plus()
	for _, gap := range allowed.Complement().Intersect(ground.Domain{within}) {
		x.Forbid(guard, x.AtLeast(v, gap.Lo), x.AtMost(v, gap.Hi))
	}
}
