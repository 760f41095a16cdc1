package unroll

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
)

// hoisted evaluates a list, set, table or aggregate. One that reads no name of the loops
// around it is evaluated only once, and all its constraints share the result.
func (u *unroller) hoisted(e ast.Expr) value {
	if len(u.bound) == 0 || u.dry > 0 {
		return u.unhoisted(e)
	}
	if v, found := u.invariants[e]; found {
		return v
	}
	v, invariant := u.invariant(func() value { return u.unhoisted(e) })
	if v.known && invariant {
		u.invariants[e] = v
	}
	return v
}

func (u *unroller) unhoisted(e ast.Expr) value {
	switch e := e.(type) {
	case *ast.List:
		return u.listLiteral(e)
	case *ast.Set:
		return u.setLiteral(e)
	case *ast.Rows:
		u.room(int64(len(e.Cells)), e)
		a := u.packed(e.Cells, int64(e.Width))
		a.braces, a.wild = true, true
		return a.list()
	}
	return u.aggregate(e.(*ast.Call))
}

// elements passes on each item, or each element if the only item is a comprehension.
// It reports whether that was a comprehension of nothing, whose types are still unchecked.
func (u *unroller) elements(items []ast.Expr, add func(value, ast.Expr)) (skipped bool) {
	return u.filteredElements(items, presence{}, func(v value, _ presence, at ast.Expr) { add(v, at) })
}

// filteredElements is elements, with where each is present. Only if around allows it may that depend on variables.
func (u *unroller) filteredElements(items []ast.Expr, around presence, add func(value, presence, ast.Expr)) (skipped bool) {
	if len(items) == 1 {
		if c, ok := items[0].(*ast.Comprehension); ok {
			ran := u.generate(c.Generators, 1, around, func(_ int64, when presence) {
				if v := u.eval(c.Element); u.dry > 0 {
					add(v.blurred(), when, c.Element)
				} else {
					add(v, when, c.Element)
				}
			})
			return !ran && u.dry == 0 && u.unchecked(c)
		}
	}
	for _, item := range items {
		add(u.eval(item), around, item)
	}
	return false
}

func (u *unroller) tuple(e *ast.Tuple) value {
	b := listBuilder{at: e}
	for _, item := range e.Items {
		u.append(&b, u.eval(item))
	}
	return u.finishList(&b)
}

func isRange(e ast.Expr) bool {
	chain, ok := e.(*ast.Chain)
	return ok && chain.Ops[0] == ast.Range
}

// spliced reports whether an item of a list is a range, written out or by a def. A named set stays one item.
func spliced(v value, at ast.Expr) bool {
	switch at.(type) {
	case *ast.Paren, *ast.Call, *ast.If:
		return v.kind == kindInterval || v.kind == kindSet && v.set().ranged
	}
	return isRange(at)
}

func (u *unroller) listLiteral(e *ast.List) value {
	b := listBuilder{at: e}
	skipped := u.elements(e.Items, func(v value, at ast.Expr) {
		if !spliced(v, at) {
			u.append(&b, v)
			return
		}
		v = u.ordered(v, at)
		if v.known {
			u.room(v.size(), at)
		}
		u.each(v, func(item value) { u.append(&b, item) })
	})
	list := u.finishList(&b)
	if skipped {
		like := u.typeOf(e)
		list.array().sample = like.sample()
		list.array().sample.variable = false
	}
	return list
}

func (u *unroller) setLiteral(e *ast.Set) value {
	b := listBuilder{at: e}
	var ranges []value
	skipped := u.elements(e.Items, func(v value, at ast.Expr) {
		switch v.kind {
		case kindInterval, kindChoice:
			u.append(&b, u.asSet(v, at, nil))
		case kindSet:
			u.spend(stepsPerValue)
			ranges = append(ranges, v)
		default:
			u.append(&b, v)
		}
	})
	if skipped {
		u.typeOf(e)
	}
	if b.len == 0 && len(ranges) == 1 {
		return ranges[0]
	}
	for _, r := range ranges {
		u.append(&b, r)
	}
	list := u.finishList(&b)
	list.array().braces = true
	items := list.array().items
	switch {
	case b.len == 0:
		return value{kind: kindSet, known: true, ref: &set{}}
	case list.rank() > 1:
		return list
	case slices.ContainsFunc(items, func(v value) bool { return v.kind == kindList }):
		return u.equalRows(list, e)
	case list.variable:
		return list
	case slices.ContainsFunc(items, func(v value) bool { return v.kind == kindDecimal }):
		return u.decimalSet(list, e)
	case len(u.sharedEnums(items)) > 1:
		return list // what it is used with will decide the enum
	}
	return u.asSet(list, e, nil)
}

// decimalSet puts numbers in ascending order, each once. Only integers fit a set's intervals, so they stay a list.
func (u *unroller) decimalSet(list value, at ast.Expr) value {
	items := list.array().items
	if like := u.alike(items, at); !like.known {
		return value{}
	}
	numerators := make([]int64, len(items))
	for i := range items {
		numerators[i] = items[i].n
	}
	places := items[0].places
	items = items[:0]
	for n := range ground.DomainOf(numerators...).Values() {
		items = append(items, decimal(n, places))
	}
	list = u.listOf(items, at)
	list.array().braces = true
	return list
}
