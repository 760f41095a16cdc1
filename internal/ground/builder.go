package ground

import (
	"math"

	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Builder makes expressions, folding constants as it goes. It never consults
// domains, and never keeps a slice that it is given. The zero value is ready to use.
type Builder struct {
	Span diag.Span // given to each node made

	nodes   slab.Of[Expr]
	args    slab.Of[*Expr]
	sets    slab.Of[Domain]
	scopes  slab.Of[VarID]
	scratch []VarID
}

// The truth constants.
var (
	False = &Expr{Op: OpConst, Bool: true, Size: 1}
	True  = &Expr{Op: OpConst, Bool: true, Size: 1, Val: 1}
)

func (b *Builder) node(op Op, val int64, args ...*Expr) *Expr {
	e := b.nodes.New()
	e.Op, e.Bool, e.Val, e.Span = op, op >= OpEq, val, b.Span
	e.Args = b.args.Clone(args)
	size, depth := uint64(1), 0
	for _, arg := range args {
		size += uint64(arg.Size)
		depth = max(depth, int(arg.Depth)+1)
	}
	e.Size, e.Depth = uint32(min(size, math.MaxUint32)), uint16(min(depth, math.MaxUint16))
	return e
}

// Const returns the integer v.
func (b *Builder) Const(v int64) *Expr { return b.node(OpConst, v) }

// Var returns a reference to a variable of the given kind.
func (b *Builder) Var(v VarID, kind Kind) *Expr {
	e := b.node(OpVar, int64(v))
	e.Bool = kind == Bool
	return e
}

// Scope returns e's variables, ascending and each once.
func (b *Builder) Scope(e *Expr) []VarID {
	b.scratch = e.AppendScope(b.scratch[:0])
	return b.scopes.Clone(b.scratch)
}

// Constraint returns the constraint that e holds.
func (b *Builder) Constraint(e *Expr, instance int32) Constraint {
	return Constraint{Expr: e, Scope: b.Scope(e), Instance: instance}
}

// Sum returns offset plus the terms. Nested sums are flattened.
func (b *Builder) Sum(offset int64, terms ...*Expr) *Expr {
	kept := make([]*Expr, 0, 8)
	for _, term := range terms {
		total, fits := checked.Add(offset, term.Val)
		if fits && (term.Op == OpConst || term.Op == OpSum) {
			offset, kept = total, append(kept, term.Args...)
		} else {
			kept = append(kept, term)
		}
	}
	switch {
	case len(kept) == 0:
		return b.Const(offset)
	case len(kept) == 1 && offset == 0:
		return kept[0]
	}
	return b.node(OpSum, offset, kept...)
}

// Sub returns x - y.
func (b *Builder) Sub(x, y *Expr) *Expr { return b.Sum(0, x, b.Scale(-1, y)) }

// Scale returns factor * x.
func (b *Builder) Scale(factor int64, x *Expr) *Expr {
	product, fits := checked.Mul(factor, x.Val)
	switch {
	case factor == 1:
		return x
	case factor == 0:
		return b.Const(0)
	case fits && x.Op == OpConst:
		return b.Const(product)
	case fits && x.Op == OpScale:
		return b.Scale(product, x.Args[0])
	}
	return b.node(OpScale, factor, x)
}

// Binary returns x op y, for OpMul, OpDiv, OpMod and the four comparisons.
func (b *Builder) Binary(op Op, x, y *Expr) *Expr {
	switch {
	case op == OpMul && x.Op == OpConst:
		return b.Scale(x.Val, y)
	case op == OpMul && y.Op == OpConst:
		return b.Scale(y.Val, x)
	case op == OpDiv && y.IsConst(-1):
		return b.Scale(-1, x)
	case x.Op != OpConst || y.Op != OpConst:
		return b.node(op, 0, x, y)
	case op >= OpEq:
		return Truth(applyBinary(op, x.Val, y.Val) != 0)
	}
	return b.Const(applyBinary(op, x.Val, y.Val))
}

// Abs returns |x|.
func (b *Builder) Abs(x *Expr) *Expr {
	if x.Op == OpConst && x.Val != math.MinInt64 {
		return b.Const(max(x.Val, -x.Val))
	}
	return b.node(OpAbs, 0, x)
}

// Extreme returns the OpMin or OpMax of one or more arguments.
func (b *Builder) Extreme(op Op, args ...*Expr) *Expr {
	if len(args) == 1 {
		return args[0]
	}
	return b.fold(b.node(op, 0, args...))
}

// If returns then where cond holds, and otherwise where it does not.
func (b *Builder) If(cond, then, otherwise *Expr) *Expr {
	switch {
	case cond.IsConst(0):
		return otherwise
	case cond.Op == OpConst:
		return then
	}
	e := b.node(OpIf, 0, cond, then, otherwise)
	e.Bool = then.Bool && otherwise.Bool
	return e
}

// List returns the items, of which there must be one, as a list for Element.
func (b *Builder) List(items ...*Expr) *Expr {
	list := b.node(OpList, 0, items...)
	list.Bool = true
	for _, item := range items {
		list.Bool = list.Bool && item.Bool
	}
	if allConst(items) {
		values := DomainOf(list.evalArgs(nil, nil)...)
		list.Set, list.Size = &values, 1
	}
	return list
}

// Element returns the item of list that index selects, where first selects the first.
func (b *Builder) Element(index *Expr, first int64, list *Expr) *Expr {
	if index.Op == OpConst {
		return list.item(index.Val, first)
	}
	e := b.node(OpElement, first, index, list)
	e.Bool = list.Bool
	return e
}

// fold evaluates e if all its arguments are constants.
func (b *Builder) fold(e *Expr) *Expr {
	switch {
	case !allConst(e.Args):
		return e
	case e.Bool:
		return Truth(e.Holds(nil))
	}
	return b.Const(e.Eval(nil))
}

func allConst(args []*Expr) bool {
	for _, arg := range args {
		if arg.Op != OpConst {
			return false
		}
	}
	return true
}
