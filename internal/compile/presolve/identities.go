package presolve

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// byIdentities returns an expression that equals e everywhere, and is easier to reason about.
func (d *draft) byIdentities(e *ground.Expr) *ground.Expr {
	if e.Depth == 0 || e.ConstantList() {
		return e
	}
	var args []*ground.Expr
	for i, arg := range e.Args {
		if next := d.byIdentities(arg); next != arg {
			if args == nil {
				args = slices.Clone(e.Args)
			}
			args[i] = next
		}
	}
	if args != nil {
		e = d.builder.WithArgs(e, args)
	}
	switch {
	case e.Op == ground.OpMod && isMultiple(e.Args[0], e.Args[1]):
		return d.builder.Const(0)
	case e.Op >= ground.OpEq && e.Op <= ground.OpLe:
		return d.asDefinition(d.asAllEqual(e))
	}
	return e
}

// asDefinition rewrites "x == 1 iff test", where x is 0 or 1, as an equation for x, which the methods can then let follow the test.
func (d *draft) asDefinition(e *ground.Expr) *ground.Expr {
	if e.Op != ground.OpEq || !e.Args[0].Bool || !e.Args[1].Bool || e.Args[0].Op == ground.OpVar || e.Args[1].Op == ground.OpVar {
		return e
	}
	for side, test := range e.Args {
		if test.Op == ground.OpEq && test.Args[0].Op == ground.OpVar && test.Args[1].IsConst(1) && d.Hull(test.Args[0].Var()) == (ground.Interval{Lo: 0, Hi: 1}) {
			return d.builder.Binary(ground.OpEq, test.Args[0], e.Args[1-side])
		}
	}
	return e
}

// isMultiple reports whether the form of e shows that it is a multiple of factor.
func isMultiple(e, factor *ground.Expr) bool {
	isOne := func(arg *ground.Expr) bool { return isMultiple(arg, factor) }
	switch {
	case factor.Op == ground.OpConst:
		return factor.Val == 0 || e.Divisor()%factor.Val == 0
	case sameForm(e, factor):
		return true
	case e.Op == ground.OpMul || e.Op == ground.OpScale || e.Op == ground.OpAbs:
		return slices.ContainsFunc(e.Args, isOne)
	case e.Op == ground.OpSum && e.Val == 0:
		return !slices.ContainsFunc(e.Args, func(arg *ground.Expr) bool { return !isOne(arg) })
	}
	return false
}

func sameForm(a, b *ground.Expr) bool {
	return a == b || a.Op == b.Op && a.Val == b.Val && a.Size == b.Size && a.Set == b.Set && a.Table == b.Table && slices.EqualFunc(a.Args, b.Args, sameForm)
}

// asAllEqual rewrites a comparison that only asks whether a count_distinct is 1, which needs no counting.
func (d *draft) asAllEqual(e *ground.Expr) *ground.Expr {
	side := slices.IndexFunc(e.Args, func(arg *ground.Expr) bool { return arg.Op == ground.OpCountDistinct })
	if side < 0 || e.Args[1-side].Op != ground.OpConst {
		return e
	}
	b, items := &d.builder, e.Args[side].Items()
	holdsAt := func(count int) bool {
		args := slices.Clone(e.Args)
		args[side] = b.Const(int64(count))
		return b.WithArgs(e, args).Holds(nil)
	}
	var differences []*ground.Expr
	for i, item := range items {
		if !item.Present.IsConst(1) || len(item.Values) > 1 || i > 0 && holdsAt(i+1) == holdsAt(1) {
			return e
		}
		if i > 0 {
			differences = append(differences, b.Binary(ground.OpNe, items[0].Values[0], item.Values[0]))
		}
	}
	if holdsAt(1) {
		return b.Not(b.Or(differences...))
	}
	return b.Or(differences...)
}
