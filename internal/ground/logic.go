package ground

// Truth returns the truth constant for b.
func Truth(b bool) *Expr {
	if b {
		return True
	}
	return False
}

// Not returns the negation of x. A negated comparison is the opposite comparison.
func (b *Builder) Not(x *Expr) *Expr {
	switch x.Op {
	case OpConst:
		return Truth(x.Val == 0)
	case OpNot:
		return x.Args[0]
	case OpEq:
		return b.node(OpNe, 0, x.Args...)
	case OpNe:
		return b.node(OpEq, 0, x.Args...)
	case OpLt:
		return b.node(OpLe, 0, x.Args[1], x.Args[0])
	case OpLe:
		return b.node(OpLt, 0, x.Args[1], x.Args[0])
	default:
		return b.node(OpNot, 0, x)
	}
}

// And returns the conjunction of args.
func (b *Builder) And(args ...*Expr) *Expr { return b.connective(OpAnd, 0, args) }

// Jointly returns a conjunction that counts as one constraint; see Expr.Splittable.
func (b *Builder) Jointly(args ...*Expr) *Expr { return b.connective(OpAnd, 1, args) }

// Or returns the disjunction of args.
func (b *Builder) Or(args ...*Expr) *Expr { return b.connective(OpOr, 0, args) }

func (b *Builder) connective(op Op, joint int64, args []*Expr) *Expr {
	decisive := op == OpOr
	kept := make([]*Expr, 0, 8)
	for _, arg := range args {
		switch {
		case arg.Op == OpConst && (arg.Val != 0) == decisive:
			return Truth(decisive)
		case arg.Op == OpConst:
		case arg.Op == op && arg.Val <= joint:
			kept = append(kept, arg.Args...)
		default:
			kept = append(kept, arg)
		}
	}
	switch len(kept) {
	case 0:
		return Truth(!decisive)
	case 1:
		return kept[0]
	}
	return b.node(op, joint, kept...)
}

// InSet returns the test that x is in set.
func (b *Builder) InSet(x *Expr, set Domain) *Expr {
	e := b.node(OpInSet, 0, x)
	e.Set = b.sets.New()
	*e.Set = set
	return b.fold(e)
}

// InTable returns the test that args match a row of table.
func (b *Builder) InTable(table *Table, args ...*Expr) *Expr {
	e := b.node(OpInTable, 0, args...)
	e.Table = table
	return b.fold(e)
}
