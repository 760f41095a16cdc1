package unroll

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
)

// settled returns a known truth value's constant, if it has folded to one.
func (v *value) settled() (holds, ok bool) {
	if !v.variable {
		return v.n != 0, true
	}
	return v.expr.Val != 0, v.expr.Op == ground.OpConst
}

func orTrue(guard *ground.Expr) *ground.Expr {
	if guard == nil {
		return ground.True
	}
	return guard
}

func (u *unroller) not(v value) value {
	switch {
	case !v.known:
		return v
	case v.variable:
		return u.test(u.b.Not(v.expr), nil)
	}
	return truth(v.n == 0)
}

// A junction gathers the operands of a conjunction or a disjunction. Those with variables wait on the stack.
type junction struct {
	or       bool
	base     int
	decided  bool // a constant operand has settled it, and rules out those to its right
	doubtful bool // an unknown operand may have done so
	unknown  bool
	variable bool
}

func (u *unroller) junction(or bool) junction { return junction{or: or, base: len(u.stack)} }

func (u *unroller) include(j *junction, v value) {
	j.variable = j.variable || v.variable
	if !v.known {
		j.unknown, j.doubtful = true, j.doubtful || !v.variable
	} else if holds, ok := v.settled(); !ok {
		u.push(v)
	} else if holds == j.or {
		j.decided = true
	}
}

func (u *unroller) conclude(j *junction) value {
	operands := u.pop(j.base)
	switch {
	case j.unknown:
		return value{kind: kindTruth, variable: j.variable}
	case !j.variable:
		return truth(j.decided == j.or)
	case j.decided:
		return u.test(ground.Truth(j.or), nil)
	case j.or:
		return u.test(u.b.Or(u.terms(operands)...), nil)
	}
	return u.test(u.b.And(u.terms(operands)...), nil)
}

// operand evaluates the next operand of a junction, unless those before it rule it out.
func (u *unroller) operand(j *junction, e ast.Expr, negated bool) {
	var v value
	switch {
	case j.decided:
		if u.unchecked(e) {
			u.truthOf(u.typeOf(e), e)
		}
		return
	case j.doubtful:
		v = u.truthOf(u.typeOf(e), e)
	default:
		v = u.truthOf(u.eval(e), e)
	}
	if negated {
		v = u.not(v)
	}
	u.include(j, v)
}

func (u *unroller) logical(e *ast.Chain) value {
	j := u.junction(e.Ops[0] != ast.And)
	for i, operand := range e.Operands {
		if i == 0 || e.Ops[i-1] != ast.Xor && e.Ops[i-1] != ast.Iff {
			// "a implies b implies c" is "not a or not b or c".
			u.operand(&j, operand, i < len(e.Ops) && e.Ops[i] == ast.Implies)
			continue
		}
		op := ast.Eq
		if e.Ops[i-1] == ast.Xor {
			op = ast.Ne
		}
		left := u.conclude(&j)
		result := u.compare(op, left, u.truthOf(u.eval(operand), operand), e.Operands[i-1:])
		j = u.junction(true)
		u.include(&j, result)
	}
	return u.conclude(&j)
}

// comparisons evaluates a chain such as "a < b <= c".
func (u *unroller) comparisons(e *ast.Chain) value {
	left := u.eval(e.Operands[0])
	if len(e.Ops) == 1 {
		return u.compare(e.Ops[0], left, u.eval(e.Operands[1]), e.Operands)
	}
	j := u.junction(false)
	for i, op := range e.Ops {
		var right value
		switch next := e.Operands[i+1]; {
		case j.decided:
			if u.unchecked(next) {
				right = u.typeOf(next)
				u.compare(op, left.blurred(), right, e.Operands[i:])
			}
			left = right
			continue
		case j.doubtful:
			right = u.typeOf(next)
		default:
			right = u.eval(next)
		}
		u.include(&j, u.compare(op, left, right, e.Operands[i:]))
		left = right
	}
	return u.conclude(&j)
}

// compare returns "a op b". The operands are written at the first two places of at, or both at its only one.
func (u *unroller) compare(op ast.Op, a, b value, at []ast.Expr) value {
	if a.kind != kindInteger || b.kind != kindInteger {
		pair := [2]value{a, b}
		if a.isList() && (b.isList() || b.kind == kindAny) || a.kind == kindAny && b.isList() {
			return u.compareLists(op, a, b, at)
		}
		if a.kind == kindInfinity || b.kind == kindInfinity {
			return u.compareInfinite(op, pair, at)
		}
		if (op == ast.Eq || op == ast.Ne) && u.namesSuffice(pair) {
			return truth((a.origin().names == b.origin().names) == (op == ast.Eq))
		}
		if a.constant() && b.constant() && a.numeric() && b.numeric() && a.places != b.places {
			return truth(ordered(op, int64(a.rat().Cmp(b.rat())), 0))
		}
		if like := u.alike(pair[:], at...); !like.known {
			return unknown(kindTruth, like)
		}
		a, b = pair[0], pair[1]
		if op != ast.Eq && op != ast.Ne {
			u.checkOrder(a.enum(), at[0])
		}
	}
	switch {
	case !a.known || !b.known:
		return unknown(kindTruth, a, b)
	case !a.variable && !b.variable:
		return truth(ordered(op, a.n, b.n))
	}
	x, y := u.term(a), u.term(b)
	var relation ground.Op
	switch op {
	case ast.Eq:
		relation = ground.OpEq
	case ast.Ne:
		relation = ground.OpNe
	case ast.Lt:
		relation = ground.OpLt
	case ast.Gt:
		x, y, relation = y, x, ground.OpLt
	case ast.Ge:
		x, y, relation = y, x, ground.OpLe
	default:
		relation = ground.OpLe
	}
	return u.test(u.noteNumbers(u.b.Binary(relation, x, y), a), u.both(a.guard, b.guard))
}

// namesSuffice reports whether two words, one from data, can be told equal or not without deciding their enum.
func (u *unroller) namesSuffice(pair [2]value) bool {
	if len(u.sharedEnums(pair[:])) == 0 {
		return false
	}
	fromData := func(v value) bool { return !v.origin().bare && v.origin().place.File != u.Tree.Source }
	return fromData(pair[0]) || fromData(pair[1])
}

func (u *unroller) compareInfinite(op ast.Op, pair [2]value, at []ast.Expr) value {
	var signs [2]int64
	for i, v := range pair {
		if v.kind == kindInfinity {
			signs[i] = v.n
		} else if pair[i] = u.number(v, at[min(i, len(at)-1)]); !pair[i].known {
			return unknown(kindTruth, v)
		}
	}
	holds := ordered(op, signs[0], signs[1])
	if pair[0].variable || pair[1].variable {
		return u.test(ground.Truth(holds), u.guardOf(pair[:]))
	}
	return truth(holds)
}

func ordered(op ast.Op, a, b int64) bool {
	switch op {
	case ast.Eq:
		return a == b
	case ast.Ne:
		return a != b
	case ast.Lt:
		return a < b
	case ast.Le:
		return a <= b
	case ast.Gt:
		return a > b
	default:
		return a >= b
	}
}
