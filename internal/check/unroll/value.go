package unroll

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/lang/ast"
)

// A kind is the outermost part of a value's type.
type kind uint8

const (
	kindAny      kind = iota // of unknown type
	kindInteger              // n; ref may be its *origin in data
	kindDecimal              // n / 10^places; also an expression over real variables
	kindTruth                // n is 0 or 1
	kindMember               // position n of the *enum
	kindWord                 // a member's name, whose enum its use will decide; ref is its *origin
	kindInfinity             // n is its sign
	kindWildcard
	kindList     // the part of the *array that starts at cell n and axis part
	kindSet      // a *set
	kindInterval // a range whose *ends are not both constant integers or members
	kindChoice   // a *choice among lists, sets or words, made by a variable
)

// A value is the result of an expression. The zero value is the unknown of unknown type.
type value struct {
	kind     kind
	known    bool // otherwise only the type means anything
	variable bool // written with variables; a known scalar then has expr in place of n
	places   uint8
	part     int32 // of an integer with a packed origin, which cell it is; see also kindList
	n        int64
	expr     *ground.Expr
	guard    *ground.Expr // where it is defined; nil is everywhere, as for every truth value
	ref      referent
}

// A referent is what a value of each kind points to.
type referent interface{ referent() }

func (*origin) referent()   {}
func (*enum) referent()     {}
func (*array) referent()    {}
func (*set) referent()      {}
func (*ends) referent()     {}
func (*choice) referent()   {}
func (*deferral) referent() {}

func integer(n int64) value { return value{kind: kindInteger, known: true, n: n} }

func truth(holds bool) value {
	v := value{kind: kindTruth, known: true}
	if holds {
		v.n = 1
	}
	return v
}

// unknown returns the unknown result of an operation on the operands.
func unknown(k kind, operands ...value) value {
	result := value{kind: k}
	for i := range operands {
		result.variable = result.variable || operands[i].variable
	}
	return result
}

// blurred returns v's type.
func (v value) blurred() value {
	switch v.kind {
	case kindList, kindSet, kindMember:
		v.known, v.expr, v.guard = false, nil, nil
		return v
	case kindChoice, kindInterval, kindInfinity, kindWildcard:
		return unknown(kindAny, v)
	default:
		if v.origin().maySpell() && v.kind != kindWord {
			return value{} // it may yet be read as a member
		}
		return unknown(v.kind, v)
	}
}

func (v *value) constant() bool { return v.known && !v.variable }

// plainTerm reports whether v is an integer expression over variables that is always defined.
func (v *value) plainTerm() bool {
	return v.kind == kindInteger && v.known && v.variable && v.guard == nil
}

func (v *value) numeric() bool {
	return v.kind == kindInteger || v.kind == kindDecimal || v.kind == kindTruth
}

func (v *value) collection() bool { return v.kind >= kindList }

func (v *value) enum() *enum {
	e, _ := v.ref.(*enum)
	return e
}

func (v *value) origin() *origin {
	from, _ := v.ref.(*origin)
	return from
}

// join returns a type that covers both values.
func join(a, b value) value {
	a, b = a.blurred(), b.blurred()
	a.variable = a.variable || b.variable
	if a.kind != b.kind || a.enum() != b.enum() {
		return unknown(kindAny, a)
	}
	return a
}

// smallConstants is how many of the least natural numbers share one node each.
const smallConstants = 256

// term returns a known scalar as a ground expression.
func (u *unroller) term(v value) *ground.Expr {
	switch {
	case v.variable:
		return v.expr
	case v.kind == kindTruth:
		return ground.Truth(v.n != 0)
	case uint64(v.n) >= smallConstants:
		return u.made(u.b.Const(v.n))
	case u.small[v.n] == nil:
		u.small[v.n] = u.b.Const(v.n)
	}
	return u.small[v.n]
}

// terms returns known scalars as ground expressions, in memory that the next call reuses.
func (u *unroller) terms(values []value) []*ground.Expr {
	u.exprs = u.exprs[:0]
	for i := range values {
		u.exprs = append(u.exprs, u.term(values[i]))
	}
	return u.exprs
}

// build returns the builder, set to place its nodes at a node of the tree.
func (u *unroller) build(at ast.Node) *ground.Builder {
	u.b.Span = at.Span()
	return &u.b
}

// computed returns the value of a new expression, which has the type and guard of like.
func (u *unroller) computed(like value, e *ground.Expr) value {
	if like.kind == kindTruth {
		return u.test(e, like.guard)
	}
	v := value{kind: like.kind, known: true, variable: true, places: like.places, expr: u.made(e), guard: like.guard}
	if like.kind == kindMember {
		v.ref = like.ref
	}
	return v
}

// test returns the truth value of a new expression, which is false where the guard fails.
func (u *unroller) test(e, guard *ground.Expr) value {
	if guard != nil && u.symbolicOutput != nil {
		u.symbolicOutput.testsUndefined = true
	}
	return value{kind: kindTruth, known: true, variable: true, expr: u.both(guard, u.made(e))}
}

// both returns the conjunction of two guards.
func (u *unroller) both(a, b *ground.Expr) *ground.Expr {
	switch {
	case a == nil || a == b:
		return b
	case b == nil:
		return a
	}
	return u.made(u.b.Jointly(a, b))
}

// guardOf returns where all of the values are defined.
func (u *unroller) guardOf(values []value) *ground.Expr {
	var guards []*ground.Expr
	for i := range values {
		if guard := values[i].guard; guard != nil && (guards == nil || guard != guards[len(guards)-1]) {
			guards = append(guards, guard)
		}
	}
	if guards == nil {
		return nil
	}
	return u.made(u.b.Jointly(guards...))
}

// guarded returns v, but undefined where the guard fails.
func (u *unroller) guarded(v value, guard *ground.Expr, at ast.Expr) value {
	if guard == nil {
		return v
	}
	if v.kind == kindWord {
		v = u.someMember(v, at)
	}
	switch {
	case !v.known || v.kind == kindInfinity || v.kind == kindWildcard:
		return v
	case v.collection():
		v.variable, v.guard = true, u.both(guard, v.guard)
		return v
	}
	v.guard = u.both(guard, v.guard)
	return u.computed(v, u.term(v))
}

// push puts an operand on the stack.
func (u *unroller) push(v value) {
	if len(u.stack) == cap(u.stack) {
		u.spend(int64(len(u.stack)) * stepsPerValue)
		u.stack = slab.Doubled(u.stack)
	}
	u.stack = append(u.stack, v)
}

// pop takes the operands above base off the stack. They stay valid until the next push.
func (u *unroller) pop(base int) []value {
	operands := u.stack[base:]
	u.stack = u.stack[:base]
	return operands
}
