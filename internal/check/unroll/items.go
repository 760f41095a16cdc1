package unroll

import (
	"strconv"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

// A gathering is what the arguments of a global come to together.
type gathering struct {
	unknown  bool
	variable bool
	guards   []*ground.Expr
}

// note takes in an argument, which must be defined wherever it is present.
func (u *unroller) note(g *gathering, v value, when presence) {
	g.unknown = g.unknown || !v.known
	g.variable = g.variable || v.variable || when.variable
	if v.guard != nil {
		g.guards = append(g.guards, u.implied(when, v.guard))
	}
}

// gathered returns the value of a global, of the type of like. It calls build only if all the arguments are known.
func (u *unroller) gathered(g *gathering, like value, at ast.Expr, build func(*ground.Builder) *ground.Expr) value {
	if g.unknown || u.dry > 0 {
		return value{kind: like.kind, variable: g.variable}
	}
	e := u.made(build(u.build(at)))
	switch {
	case g.variable:
		if len(g.guards) > 0 {
			like.guard = u.made(u.b.Jointly(g.guards...))
		}
		return u.computed(like, e)
	case e.Op != ground.OpConst:
		return unknownAs(like.kind, u.overflow(at))
	case like.kind == kindDecimal:
		return decimal(e.Val, like.places)
	}
	return value{kind: like.kind, known: true, n: e.Val}
}

// eachItem visits what a call is given: several values, or those of one list, array or comprehension.
func (u *unroller) eachItem(e *ast.Call, g *gathering, visit func(item value, when presence, at ast.Expr)) {
	several := len(e.Args) != 1
	if !several {
		_, several = e.Args[0].(*ast.Comprehension)
	}
	skipped := u.filteredElements(e.Args, conditional, func(v value, when presence, at ast.Expr) {
		u.spend(stepsPerValue)
		if several || !v.collection() || v.symbolic() {
			visit(v, when, at)
			return
		}
		v = u.ordered(v, at)
		u.note(g, v, when)
		place := int64(0)
		u.eachKnownType(v, func(item value) {
			visit(item, when, rowPlace(at, place))
			place++
		})
	})
	if skipped {
		u.typeOf(e)
	}
}

// eachKnownType is each, but tells the type of every item of a written list that is unknown.
func (u *unroller) eachKnownType(v value, visit func(value)) {
	if v.kind == kindList {
		u.eachTyped(v, visit)
	} else {
		u.each(v, visit)
	}
}

// A flatTuple is a scalar, or the scalars of a list in order, however deep they are.
type flatTuple struct {
	scalars []value
	shape   string // equal for tuples whose lists have equal lengths
}

// flattenInto appends v to a tuple, and notes it.
func (u *unroller) flattenInto(t *flatTuple, g *gathering, v value, when presence, at ast.Expr) {
	if v.kind == kindChoice && !v.symbolic() {
		v = u.itemwise(v, at)
	}
	if v.collection() && !v.symbolic() && (v.kind != kindList || v.braced()) {
		v = u.mismatch(v, at, "a value or a list", "to go through a set, write `[i for i in ...]`")
	}
	u.note(g, v, when)
	if v.kind != kindList {
		t.scalars = append(t.scalars, v)
		return
	}
	t.shape += strconv.Itoa(len(t.scalars)) + "["
	u.eachTyped(v, func(item value) {
		u.spend(stepsPerValue)
		item.guard = nil // the list's covers it
		u.flattenInto(t, g, item, when, at)
	})
	t.shape += strconv.Itoa(len(t.scalars)) + "]"
}

func (t *flatTuple) describe() string {
	if t.shape == "" {
		return "a single value"
	}
	return "a list of " + wording.Count(len(t.scalars), "value")
}

// alignTuples gives each place of known tuples one type. They must have one shape.
func (u *unroller) alignTuples(tuples []flatTuple, g *gathering, at []ast.Expr) {
	if len(tuples) == 0 {
		return
	}
	for i, t := range tuples {
		if t.shape == tuples[0].shape {
			continue
		}
		if !g.unknown {
			other := tuples[0].describe()
			if other == t.describe() {
				other = "one that is nested otherwise"
			}
			u.fault(at[i], codeShape, "", "%s cannot be compared with %s", t.describe(), other)
		}
		g.unknown = true
		return
	}
	column := make([]value, len(tuples))
	for place := range tuples[0].scalars {
		for i, t := range tuples {
			column[i] = t.scalars[place]
		}
		u.note(g, u.alike(column, at...), presence{})
		for i, t := range tuples {
			t.scalars[place] = column[i]
		}
	}
}

// ownTerms is terms, in memory of its own.
func (u *unroller) ownTerms(values []value) []*ground.Expr {
	return append([]*ground.Expr(nil), u.terms(values)...)
}

// distinctItems evaluates unique or count_distinct.
func (u *unroller) distinctItems(e *ast.Call) value {
	var g gathering
	var tuples []flatTuple
	var items []ground.Item
	var places []ast.Expr
	u.eachItem(e, &g, func(v value, when presence, at ast.Expr) {
		var t flatTuple
		u.flattenInto(&t, &g, v, when, at)
		tuples, items, places = append(tuples, t), append(items, ground.Item{Present: when.expr}), append(places, at)
	})
	u.alignTuples(tuples, &g, places)
	like, apply := value{kind: kindTruth}, (*ground.Builder).Unique
	if e.Func.Text == "count_distinct" {
		like, apply = value{kind: kindInteger}, (*ground.Builder).CountDistinct
	}
	return u.gathered(&g, like, e, func(b *ground.Builder) *ground.Expr {
		for i, t := range tuples {
			if len(t.scalars) == 0 {
				t.scalars = []value{integer(0)} // all empty lists are equal
			}
			items[i].Values = u.ownTerms(t.scalars)
		}
		return apply(b, items...)
	})
}

// isList reports whether v is a list, or a variable's choice among lists.
func (v *value) isList() bool {
	return v.kind == kindList || v.kind == kindChoice && v.choice().some().kind == kindList
}

// compareLists compares two lists as a dictionary does words. They are written at the first two places of at, or both at its only one.
func (u *unroller) compareLists(op ast.Op, a, b value, at []ast.Expr) value {
	places := []ast.Expr{at[0], at[min(1, len(at)-1)]}
	var g gathering
	sides := make([]flatTuple, 2)
	u.flattenInto(&sides[0], &g, a, presence{}, places[0])
	u.flattenInto(&sides[1], &g, b, presence{}, places[1])
	u.alignTuples(sides, &g, places)
	return u.gathered(&g, value{kind: kindTruth}, at[0], func(b *ground.Builder) *ground.Expr {
		xs, ys := u.ownTerms(sides[0].scalars), u.ownTerms(sides[1].scalars)
		switch op {
		case ast.Eq:
			for i := range xs {
				xs[i] = u.made(b.Binary(ground.OpEq, xs[i], ys[i]))
			}
			return b.And(xs...)
		case ast.Ne:
			return b.Differ(xs, ys)
		case ast.Lt, ast.Le:
			return b.Lex(xs, ys, op == ast.Lt)
		default:
			return b.Lex(ys, xs, op == ast.Gt)
		}
	})
}
