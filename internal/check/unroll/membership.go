package unroll

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
)

// membership evaluates "a in b" or "a not in b".
func (u *unroller) membership(e *ast.Chain) value {
	tuple, ok := e.Operands[0].(*ast.Tuple)
	if !ok {
		x := u.eval(e.Operands[0])
		if x.kind == kindInteger && x.known && x.variable {
			if domain, ok := u.quickRange(e.Operands[1]); ok {
				return u.verdict(u.noteNumbers(u.b.InSet(x.expr, domain), x), true, x.guard, e)
			}
		}
		return u.among(x, u.eval(e.Operands[1]), e)
	}
	// The commonest table constraint needs no list to be made of its scope.
	base := len(u.stack)
	for _, item := range tuple.Items {
		u.push(u.eval(item))
	}
	rows := u.eval(e.Operands[1])
	if rows.kind == kindChoice {
		return u.among(u.listOf(slices.Clone(u.pop(base)), tuple), rows, e)
	}
	v := u.inTable(u.stack[base:], rows, e)
	u.pop(base)
	return v
}

func (u *unroller) among(x, collection value, e *ast.Chain) value {
	if collection.kind == kindChoice && !collection.symbolic() {
		return u.distribute(collection, e, func(option value) (value, bool) { return u.among(x, option, e), true })
	}
	if x.kind == kindChoice && !x.symbolic() {
		x = u.itemwise(x, e.Operands[0])
	}
	switch {
	case x.kind == kindAny && collection.kind == kindList:
		return unknown(kindTruth, x, collection)
	case x.kind == kindList && x.known:
		var scope []value
		u.each(x, func(item value) { scope = append(scope, item) })
		return u.inTable(scope, collection, e)
	case x.kind == kindList:
		u.rowsOf(collection, e.Operands[1])
		return unknown(kindTruth, x)
	case collection.kind == kindInterval:
		bounds := collection.ref.(*ends)
		return u.between(x, bounds.lo, bounds.hi, e)
	case collection.kind == kindSet:
		return u.inSet(x, collection, e)
	case collection.kind != kindList:
		help := "to compare with one value, write `==`"
		return unknown(kindTruth, x, u.mismatch(collection, e.Operands[1], "a range, a set, a list or a table", help))
	case !collection.known:
		return u.compare(ast.Eq, x.blurred(), collection.sample().scalarType(), e.Operands)
	case collection.sample().kind == kindList:
		return u.inTable([]value{x}, collection, e)
	}
	return u.inList(x, collection, e)
}

// scalarType returns the type v, unless it is that of a collection.
func (v value) scalarType() value {
	if v.collection() {
		return unknown(kindAny, v)
	}
	return v
}

// verdict finishes a membership test: it applies the "not" of "not in", and then the guard.
func (u *unroller) verdict(test *ground.Expr, variable bool, guard *ground.Expr, e *ast.Chain) value {
	if e.Ops[0] == ast.NotIn {
		test = u.b.Not(test)
	}
	if !variable {
		return truth(test.Val != 0)
	}
	return u.test(test, guard)
}

func (u *unroller) inSet(x, collection value, e *ast.Chain) value {
	s := collection.set()
	switch {
	case x.collection() && !x.symbolic():
		x = u.mismatch(x, e.Operands[0], "a number or a member", "")
	case s.enum != nil:
		x = u.member(x, s.enum, e.Operands[0])
	case s.kind == kindAny && x.symbolic():
		x = u.ordinal(x, e.Operands[0])
	case s.kind != kindWord:
		x = u.number(x, e.Operands[0]).whole()
	}
	switch {
	case !x.known || !collection.known:
		return unknown(kindTruth, x)
	case x.kind == kindDecimal && len(s.domain) > 0 && s.ranged:
		return u.between(x, endValue(s.domain.Min()), endValue(s.domain.Max()), e)
	case x.kind == kindDecimal && x.variable && len(s.domain) > 0:
		return u.equalsAny(x, u.ordered(collection, e.Operands[1]), e)
	case !x.variable:
		return truth((x.kind != kindDecimal && s.domain.Contains(x.n)) == (e.Ops[0] == ast.In))
	}
	return u.verdict(u.noteNumbers(u.b.InSet(x.expr, s.domain), x), true, u.both(x.guard, collection.guard), e)
}

func endValue(n int64) value {
	switch n {
	case ground.NegInf:
		return value{kind: kindInfinity, known: true, n: -1}
	case ground.PosInf:
		return value{kind: kindInfinity, known: true, n: 1}
	}
	return integer(n)
}

// between tests lo <= x <= hi as one comparison.
func (u *unroller) between(x, lo, hi value, e *ast.Chain) value {
	guard := u.guardOf([]value{x, lo, hi})
	x.guard, lo.guard, hi.guard = nil, nil, nil
	if x.numeric() && x.known && x.variable && x.expr.Op == ground.OpAbs && lo.constant() && lo.numeric() && lo.n <= 0 {
		lo = endValue(ground.NegInf) // what is left is a distance constraint
	}
	above, below := u.compare(ast.Ge, x, lo, e.Operands), u.compare(ast.Le, x, hi, e.Operands)
	if !above.known || !below.known {
		return unknown(kindTruth, above, below)
	}
	return u.verdict(u.b.Jointly(u.term(above), u.term(below)), above.variable || below.variable, guard, e)
}

func (u *unroller) inList(x, list value, e *ast.Chain) value {
	items := list.array().items
	outsideSets := func(v value) bool { return v.kind == kindDecimal || v.kind == kindWildcard }
	if list.variable || list.derived().set == nil && slices.ContainsFunc(items, outsideSets) || x.kind == kindWord && len(u.sharedEnums(items)) != 1 {
		return u.equalsAny(x, list, e)
	}
	var within *enum
	if x.kind == kindMember {
		within = x.enum()
	}
	collection := u.asSet(list, e.Operands[1], within)
	if collection.kind != kindSet {
		return unknown(kindTruth, x)
	}
	return u.inSet(x, collection, e)
}

// equalsAny tests membership item by item.
func (u *unroller) equalsAny(x, collection value, e *ast.Chain) value {
	guard := u.both(x.guard, collection.guard)
	x.guard = nil
	j := u.junction(true)
	j.variable, j.unknown = x.variable || collection.variable, !x.known
	u.each(collection, func(item value) {
		item.guard = nil
		switch item.kind {
		case kindWildcard:
			u.include(&j, truth(true))
		case kindSet, kindInterval:
			u.include(&j, u.among(x, item, &ast.Chain{At: e.At, Operands: e.Operands, Ops: []ast.Op{ast.In}}))
		default:
			u.include(&j, u.compare(ast.Eq, x, item, e.Operands))
		}
	})
	found := u.conclude(&j)
	if !found.known {
		return found
	}
	return u.verdict(u.term(found), found.variable, guard, e)
}
