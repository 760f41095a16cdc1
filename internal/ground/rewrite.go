package ground

// Substitute returns e with each variable reference replaced, and constants folded again.
// Parts that do not change are shared with e.
func (b *Builder) Substitute(e *Expr, replace func(variable *Expr) *Expr) *Expr {
	if e.Op == OpVar {
		return replace(e)
	}
	if e.Op == OpConst || e.ConstantList() {
		return e
	}
	args, changed := make([]*Expr, 0, 8), false
	for _, arg := range e.Args {
		next := b.Substitute(arg, replace)
		args, changed = append(args, next), changed || next != arg
	}
	if !changed {
		return e
	}
	return b.WithArgs(e, args)
}

// WithArgs returns e's operation applied to other arguments.
func (b *Builder) WithArgs(e *Expr, args []*Expr) *Expr {
	b.Span = e.Span
	switch e.Op {
	case OpConst, OpVar:
		return e
	case OpSum:
		return b.Sum(e.Val, args...)
	case OpScale:
		return b.Scale(e.Val, args[0])
	case OpAbs:
		return b.Abs(args[0])
	case OpMin, OpMax:
		return b.Extreme(e.Op, args...)
	case OpIf:
		return b.If(args[0], args[1], args[2])
	case OpElement:
		return b.Element(args[0], e.Val, args[1])
	case OpList:
		return b.List(args...)
	case OpNot:
		return b.Not(args[0])
	case OpAnd, OpOr:
		return b.connective(e.Op, e.Val, args)
	case OpInSet:
		return b.InSet(args[0], *e.Set)
	case OpInTable:
		return b.InTable(e.Table, args...)
	case OpMul, OpDiv, OpMod, OpEq, OpNe, OpLt, OpLe:
		return b.Binary(e.Op, args[0], args[1])
	default:
		return b.global(*e, args)
	}
}
