package encode

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
)

// number returns a variable that equals e.
func (x *encoder) number(e *ground.Expr) core.Var {
	if e.Op == ground.OpVar {
		return Var(e.Var())
	}
	return x.named(e, 0)
}

// named is number for anything but a variable. If it has to make one it may take the given one instead, unless that is 0.
func (x *encoder) named(e *ground.Expr, into core.Var) core.Var {
	m := x.meaningOf(e)
	x.Work += 20
	if m.number == 0 {
		m.number = x.function(e, into)
	}
	return m.number
}

// result returns into, or if that is 0 a new variable that can hold e.
func (x *encoder) result(e *ground.Expr, into core.Var) core.Var {
	if into != 0 {
		return into
	}
	return x.newVar(ground.Domain{x.hull(e)})
}

func (x *encoder) function(e *ground.Expr, into core.Var) core.Var {
	switch {
	case e.Op == ground.OpConst:
		return x.newVar(ground.Between(e.Val, e.Val))
	case e.Bool && e.Op != ground.OpElement:
		return x.indicator(x.truth(e))
	case e.Op == ground.OpMul && x.isZeroOne(e.Args[0]) && x.isZeroOne(e.Args[1]):
		one := x.build.Const(1)
		both := x.build.And(x.build.Binary(ground.OpEq, e.Args[0], one), x.build.Binary(ground.OpEq, e.Args[1], one))
		return x.indicator(x.truth(both))
	}
	if v := x.tabulated(e, into); v != 0 {
		return v
	}
	switch {
	case e.IsGlobal():
		return x.globalNumber(e, into)
	case e.Op == ground.OpElement:
		return x.element(e, into)
	case e.Op == ground.OpIf:
		return x.choice(x.number(e.Args[0]), into, func(holds int64) *ground.Expr { return e.Args[2-holds] })
	case e.Op == ground.OpDiv || e.Op == ground.OpMod:
		return x.division(e)
	}
	return x.arithmetic(e, into)
}

func (x *encoder) arithmetic(e *ground.Expr, into core.Var) core.Var {
	z := x.result(e, into)
	switch e.Op {
	case ground.OpAbs:
		x.Require(x.AtLeast(z.Plus(), 0))
		v := x.number(e.Args[0])
		x.greatest(z.Plus(), []core.Slot{v.Plus(), v.Minus()})
	case ground.OpMax:
		x.greatest(z.Plus(), x.slots(e.Args, core.Var.Plus))
	case ground.OpMin:
		x.greatest(z.Minus(), x.slots(e.Args, core.Var.Minus))
	case ground.OpMul:
		a, b := e.Args[0], e.Args[1]
		if x.number(a) == x.number(b) && x.hull(a).Lo < 0 {
			a = x.build.Abs(a)
			b = a
		}
		x.product(x.number(a), x.number(b), z)
		x.noteSquare(e.Args[0], e.Args[1], z)
	default:
		x.compare(ground.OpEq, x.ref(z), e, core.True)
	}
	return z
}

func (x *encoder) isZeroOne(e *ground.Expr) bool {
	within := x.hull(e)
	return within.Lo >= 0 && within.Hi <= 1
}

func (x *encoder) product(a, b, z core.Var) {
	prop.AddProduct(x.Solver, a, b, z)
	x.noteProduct(a, b, z)
	for _, factors := range [2][2]core.Var{{a, b}, {b, a}} {
		if v, by := factors[0], factors[1]; x.size(v) > prop.LargeDomain && x.Min(v.Plus()) >= 0 {
			// A loop through the product converges slowly only where the other factor is 1, and there it is a loop of differences.
			x.compare(ground.OpLe, x.ref(v), x.ref(z), x.AtLeast(by.Plus(), 1))
		}
	}
}

// isBoolean reports whether v is over 0 and 1, and is not a page.
func (x *encoder) isBoolean(v core.Var) bool {
	return slices.Equal(x.Values(v), []int64{0, 1}) && x.Owner[v] == v
}

// indicator returns a variable that is 1 where f holds, and 0 elsewhere.
func (x *encoder) indicator(f core.Literal) core.Var {
	if x.isBoolean(f.Var()) && f.Mask()&3 == 2 {
		return f.Var()
	}
	one := x.newBool()
	x.Forbid(one, f.Not())
	x.Forbid(one.Not(), f)
	if x.notes != nil && f.IsSet() {
		x.notes.truths[one.Var()] = f
	}
	return one.Var()
}

func (x *encoder) slots(args []*ground.Expr, sign func(core.Var) core.Slot) []core.Slot {
	slots := make([]core.Slot, len(args))
	for i, arg := range args {
		slots[i] = sign(x.number(arg))
	}
	return slots
}

func (x *encoder) slotRef(s core.Slot) *ground.Expr {
	if s == s.Var().Minus() {
		return x.build.Scale(-1, x.ref(s.Var()))
	}
	return x.ref(s.Var())
}

// greatest posts that z is the greatest of the items.
func (x *encoder) greatest(z core.Slot, items []core.Slot) {
	const mostItems = 16
	prop.AddAtMostGreatest(x.Solver, z, items)
	var noneReaches []core.Literal
	for _, item := range items {
		x.compare(ground.OpLe, x.slotRef(item), x.slotRef(z), core.True)
		if x.size(z.Var()) > prop.LargeDomain && len(items) <= mostItems {
			// Saying which item it is turns a loop through z into a loop of differences.
			noneReaches = append(noneReaches, x.strictlyLess(x.slotRef(item), x.slotRef(z)))
		}
	}
	if noneReaches != nil {
		x.Forbid(noneReaches...)
	}
}

func (x *encoder) element(e *ground.Expr, into core.Var) core.Var {
	index, items, first := e.Args[0], e.Args[1].Args, e.Val
	listed := ground.Between(first, first+min(int64(len(items)-1), ground.PosInf-max(first, 0)))
	at := x.number(index)
	if x.size(at) > int64(max(len(items), core.SmallSize)) {
		at, _ = x.confined(at, listed)
	}
	return x.choice(at, into, func(value int64) *ground.Expr {
		if listed.Contains(value) {
			return items[value-first]
		}
		return items[0]
	})
}

// confined returns a variable with just the given values, which equals v where valid holds, and elsewhere has the least of them.
func (x *encoder) confined(v core.Var, values ground.Domain) (inside core.Var, valid core.Literal) {
	inside, valid = x.newVar(values), x.truth(x.build.InSet(x.ref(v), values))
	x.compare(ground.OpEq, x.ref(inside), x.ref(v), valid)
	x.compare(ground.OpEq, x.ref(inside), x.build.Const(values.Min()), valid.Not())
	return inside, valid
}

// choice returns a variable that equals item(index).
func (x *encoder) choice(index, into core.Var, item func(value int64) *ground.Expr) core.Var {
	labels := x.enum(index)
	items, all := make([]core.Var, len(labels.Values)), []ground.Interval(nil)
	for label, value := range labels.Values {
		items[label] = x.number(item(value))
		all = append(all, x.domains[items[label]]...)
	}
	values := ground.Union(all)
	if into == 0 || x.Small(into) && !slices.Equal(x.domains[into].Intersect(values), values) {
		into = x.newVar(values)
	}
	prop.AddElement(x.Solver, labels, items, into)
	x.noteChoice(labels, items, into)
	for label, v := range items {
		if x.size(v) > prop.LargeDomain {
			x.compare(ground.OpEq, x.ref(into), x.ref(v), labels.Is(label))
		}
	}
	return into
}

// division returns the quotient or the remainder of e's arguments, and defines both.
func (x *encoder) division(e *ground.Expr) core.Var {
	b, zero := &x.build, x.build.Const(0)
	dividend, divisor := x.ref(x.number(e.Args[0])), e.Args[1]
	within, by := x.hull(dividend), x.hull(divisor)
	signs := ground.Between(min(within.Lo, 0), max(within.Hi, 0))
	quotient, remainder := b.Binary(ground.OpDiv, dividend, divisor), b.Binary(ground.OpMod, dividend, divisor)
	q, r := x.result(quotient, 0), x.result(remainder, 0)
	for i, v := range [2]core.Var{q, r} {
		if m := x.meaningOf(b.Binary(ground.OpDiv+ground.Op(i), e.Args[0], divisor)); m.number == 0 {
			m.number = v
		}
	}
	multiple, proper := b.Scale(by.Lo, x.ref(q)), x.truth(b.Binary(ground.OpNe, divisor, zero))
	if by.Lo != by.Hi {
		product := x.newVar(signs)
		prop.AddProduct(x.Solver, q, x.number(divisor), product)
		multiple = x.ref(product)
		x.compare(ground.OpLt, x.ref(r), b.Abs(divisor), proper)
		x.compare(ground.OpLt, b.Scale(-1, x.ref(r)), b.Abs(divisor), proper)
	}
	x.compare(ground.OpEq, dividend, b.Sum(0, multiple, x.ref(r)), proper)
	a := Var(dividend.Var()).Plus()
	x.Forbid(x.AtLeast(a, 0), x.AtMost(r.Plus(), -1))
	x.Forbid(x.AtMost(a, 0), x.AtLeast(r.Plus(), 1))
	x.compare(ground.OpEq, x.ref(q), zero, proper.Not())
	x.compare(ground.OpEq, x.ref(r), zero, proper.Not())
	if e.Op == ground.OpDiv {
		return q
	}
	return r
}
