package unroll

import (
	"fmt"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/ast"
)

func (u *unroller) eval(e ast.Expr) value {
	u.spend(1)
	switch e := e.(type) {
	case *ast.Name:
		return u.name(e)
	case *ast.Int:
		return integer(e.Value)
	}
	u.nesting++
	if u.nesting > limits.Depth {
		u.refuseDepth()
	}
	before := u.recorded
	v := u.compound(e)
	u.nesting--
	if !v.known && u.recorded != before {
		// Whatever type it seems to have is a guess, on which no second error should rest.
		return value{}
	}
	if v.kind == kindTruth && u.undefinedInSolution(v) {
		return truth(false)
	}
	return v
}

func (u *unroller) compound(e ast.Expr) value {
	switch e := e.(type) {
	case *ast.Chain:
		return u.chain(e)
	case *ast.Lookup:
		return u.lookup(e)
	case *ast.Call:
		return u.call(e)
	case *ast.Paren:
		return u.eval(e.X)
	case *ast.Unary:
		return u.unary(e)
	case *ast.If:
		return u.conditional(e)
	case *ast.Tuple:
		return u.tuple(e)
	case *ast.List, *ast.Set, *ast.Rows:
		return u.hoisted(e)
	case *ast.Number:
		return u.numeral(e.Digits, e)
	case *ast.String:
		return u.stringLiteral(e)
	case *ast.Keyword:
		return u.keyword(e)
	case *ast.Wildcard:
		return value{kind: kindWildcard, known: true}
	}
	return value{}
}

func (u *unroller) name(e *ast.Name) value {
	m := u.mention(e)
	v, symbol := m.value, m.symbol
	if v.kind != kindAny || symbol == nil {
		return *v
	}
	if faults, ok := v.ref.(*deferral); ok && u.dry == 0 {
		for _, problem := range faults.problems {
			u.release(problem)
		}
	}
	if def, ok := symbol.Stmt.(*ast.Def); ok && symbol.Kind == resolve.Def {
		if len(def.Params) == 0 || u.Tree.Incomplete[def] {
			return u.expand(def, &ast.Call{At: e.At, Func: e})
		}
		return u.fail(e, codeArguments, fmt.Sprintf("call it as `%s`", signature(def)), "`%s` is a def, and needs its arguments", e.Text)
	}
	return unknown(kindAny, *v)
}

func (u *unroller) unary(e *ast.Unary) value {
	if e.Op == ast.Not {
		return u.not(u.truthOf(u.eval(e.X), e.X))
	}
	if literal, ok := e.X.(*ast.Number); ok {
		return u.numeral("-"+literal.Digits, e)
	}
	x := u.eval(e.X)
	if x.kind == kindInfinity {
		x.n = -x.n
		return x
	}
	return u.negated(u.number(x, e.X), e)
}

func (u *unroller) chain(e *ast.Chain) value {
	switch e.Ops[0] {
	case ast.Add, ast.Sub:
		return u.additive(e)
	case ast.Mul, ast.Div, ast.Mod:
		return u.multiplicative(e)
	case ast.And, ast.Or, ast.Xor, ast.Implies, ast.Iff:
		return u.logical(e)
	case ast.In, ast.NotIn:
		return u.membership(e)
	case ast.Range:
		return u.rangeOf(u.eval(e.Operands[0]), u.eval(e.Operands[1]), e)
	default:
		return u.comparisons(e)
	}
}

func (u *unroller) conditional(e *ast.If) value {
	condition := u.truthOf(u.eval(e.Cond), e.Cond)
	if condition.known && u.dry == 0 {
		if holds, settled := condition.settled(); settled {
			return u.branch(e, holds)
		}
	}
	if !condition.known {
		return u.eitherType(e, condition, u.typeOf(e.Then), u.typeOf(e.Else))
	}
	then, otherwise := u.eval(e.Then), u.eval(e.Else)
	if u.dry > 0 || !then.known || !otherwise.known {
		return u.eitherType(e, condition, then, otherwise)
	}
	branches := []value{then, otherwise}
	if then.collection() && otherwise.collection() || len(u.sharedEnums(branches)) > 1 {
		return u.either(condition, then, otherwise, e)
	}
	like := u.alike(branches, e.Then, e.Else)
	if !like.known {
		return like
	}
	if then.guard != nil || otherwise.guard != nil {
		like.guard = u.made(u.b.If(condition.expr, orTrue(then.guard), orTrue(otherwise.guard)))
	}
	x, y := u.term(branches[0]), u.term(branches[1])
	return u.computed(like, u.build(e).If(condition.expr, x, y))
}

// branch evaluates the branch that a constant condition chooses.
func (u *unroller) branch(e *ast.If, holds bool) value {
	chosen, other := e.Then, e.Else
	if !holds {
		chosen, other = other, chosen
	}
	v := u.eval(chosen)
	undecided := v.symbolic() && v.kind != kindMember && (v.kind == kindChoice || !v.known || len(v.origin().names.members) > 1)
	if !u.unchecked(other) && !undecided {
		return v
	}
	like := u.typeOf(other)
	then, otherwise := v, like
	if !holds {
		then, otherwise = otherwise, then
	}
	before := u.recorded
	like = u.eitherType(e, value{}, then, otherwise)
	if u.recorded != before {
		return value{}
	}
	if v.kind == kindTruth && like.kind == kindInteger {
		v.kind = kindInteger
	}
	if undecided && like.kind == kindMember {
		return u.member(v, like.enum(), chosen)
	}
	return v
}

// eitherType checks that the branches of an if agree, and returns their type.
func (u *unroller) eitherType(e *ast.If, condition, then, otherwise value) value {
	branches := []value{then.blurred(), otherwise.blurred()}
	like := join(then, otherwise)
	if !branches[0].collection() && !branches[1].collection() {
		like = u.alike(branches, e.Then, e.Else).blurred()
	} else if branches[0].collection() != branches[1].collection() && branches[0].kind != kindAny {
		u.mismatch(branches[1], e.Else, article(then.typeName())+", as in the other branch", "")
	}
	like.variable = like.variable || condition.variable
	return like
}
