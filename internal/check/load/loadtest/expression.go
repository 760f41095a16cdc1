package loadtest

import (
	"fmt"
	"slices"
	"strings"
)

func (g *generator) comparator() string { return pick(g, "==", "!=", "!=", "<", "<=", ">", ">=") }

func (g *generator) truthLiteral() phrase { return pick(g, fixed("false", 0), fixed("true", 1)) }

func (g *generator) constant() phrase {
	switch g.random.IntN(5) {
	case 0, 1:
		return g.literal()
	case 2:
		return binary(pick(g, g.constants...), pick(g, "+", "-", "*"), g.literal())
	}
	return pick(g, g.constants...)
}

// varying returns an integer that is sure to be written with a variable.
func (g *generator) varying(depth int) phrase {
	v := pick(g, g.integers...)
	if g.oneIn(2) {
		return v
	}
	return binary(v, pick(g, "+", "-", "*"), g.integer(depth))
}

func (g *generator) series(depth int, item func(int) phrase) series {
	if g.oneIn(2) {
		_, _, s := g.repeat(func() phrase { return item(depth) })
		if g.oneIn(3) {
			s.text = "[" + s.text + "]"
		}
		return s
	}
	l := listOf(several(g.between(1, 3), func() phrase { return item(depth) }))
	if g.oneIn(2) {
		l.text = texts(l.items)
	}
	return l.series()
}

// row returns the row of a ragged list or a matrix that a variable selects.
func (g *generator) row(depth int, of func(row list) phrase) phrase {
	name, rows := "ragged", g.rows
	if g.oneIn(2) {
		name, rows = "grid", g.matrix
	}
	index := g.varying(depth)
	var options []phrase
	for _, row := range rows {
		row.text = fmt.Sprintf("%s[%s]", name, index.text)
		options = append(options, of(row))
	}
	return phrase{options[0].text, options[0].binds, func(w *world) result {
		if r := index.eval(w); !r.undefined && listOf(options).has(r.n) {
			return options[r.n-1].eval(w)
		}
		return undefined
	}}
}

func (g *generator) integer(depth int) phrase {
	if depth <= 0 {
		if g.oneIn(3) {
			return g.constant()
		}
		return pick(g, slices.Concat(g.integers, g.arguments, g.arguments)...)
	}
	depth -= 1 + g.random.IntN(2)
	switch g.random.IntN(22) {
	case 19, 20, 21:
		return g.numericGlobal(depth)
	case 0:
		return binary(g.integer(depth), pick(g, "/", "%"), g.varying(depth))
	case 1:
		divisor := g.constant()
		return ifThenElse(binary(divisor, "!=", number(0)), binary(g.integer(depth), pick(g, "/", "%"), divisor), g.integer(depth))
	case 2:
		x := g.integer(depth)
		return strict("-"+x.at(prefix), prefix, func(n []int64) result { return result{n: -n[0]} }, x)
	case 3:
		x := g.integer(depth)
		return strict("abs("+x.text+")", atom, func(n []int64) result { return result{n: max(n[0], -n[0])} }, x)
	case 4:
		a, b := g.integer(depth), g.integer(depth)
		return strict("distance("+a.text+", "+b.text+")", atom, func(n []int64) result { return result{n: n[1] - n[0]} }, a, b)
	case 5:
		return ifThenElse(g.truth(depth), g.integer(depth), g.integer(depth))
	case 6:
		return binary(g.truth(depth), "+", g.integer(depth))
	case 7:
		return aggregate("sum", pick(g, g.series(depth, g.integer), g.array.series()))
	case 8:
		return aggregate("count", g.series(depth, g.truth))
	case 9:
		some := listOf([]phrase{g.integer(depth)}).series()
		rest := pick(g, g.array, g.weights, listOf([]phrase{g.integer(depth), g.integer(depth)})).series()
		both := series{some.text + ", " + rest.text, func(w *world) []result { return append(some.items(w), rest.items(w)...) }}
		return aggregate(pick(g, "min", "max"), both)
	case 10, 11:
		return pick(g, g.array, g.weights, listOf([]phrase{g.integer(depth), g.integer(depth)})).lookup(g.varying(depth))
	case 12:
		column := g.varying(depth)
		return g.row(depth, func(row list) phrase { return row.lookup(column) })
	case 13:
		function := pick(g, "sum", "max", "len")
		return g.row(depth, func(row list) phrase {
			if function == "len" {
				return fixed("len("+row.text+")", int64(len(row.items)))
			}
			return aggregate(function, row.series())
		})
	case 14:
		m := g.member(0, depth)
		if g.oneIn(2) {
			return g.costs.lookup(m)
		}
		return phrase{"ord(" + m.text + ")", atom, m.eval}
	case 15:
		if len(g.defs[0]) > 0 {
			return g.call(pick(g, g.defs[0]...), depth)
		}
	}
	return binary(g.integer(depth), pick(g, "+", "-", "*"), g.integer(depth))
}

// member returns a member of an enum, written so that its enum is plain.
func (g *generator) member(enum, depth int) phrase {
	if depth > 0 && g.oneIn(4) {
		return ifThenElse(g.truth(depth-1), g.member(enum, depth-1), g.name(enum))
	}
	if len(g.members[enum]) > 0 && !g.oneIn(4) {
		return pick(g, g.members[enum]...)
	}
	all := list{text: enums[enum].name, first: 1}
	for i := range enums[enum].members {
		all.items = append(all.items, number(int64(i+1)))
	}
	return all.lookup(pick(g, g.varying(depth-1), number(g.between(1, 2))))
}

// name returns a member by its name, which both enums may have.
func (g *generator) name(enum int) phrase {
	i := g.random.IntN(len(enums[enum].members))
	text := enums[enum].members[i]
	if g.oneIn(4) {
		text = `"` + strings.Trim(text, `"`) + `"`
	}
	return fixed(text, int64(i+1))
}

// in makes "x in collection" or "x not in collection".
func (g *generator) in(x, collection string, found func(n []int64) bool, operands ...phrase) phrase {
	op := pick(g, "in", "not in")
	return predicate(x+" "+op+" "+collection, comparison, func(n []int64) bool { return found(n) == (op == "in") }, operands...)
}

func amongTheRest(n []int64) bool { return slices.Contains(n[1:], n[0]) }

func (g *generator) truth(depth int) phrase {
	if depth <= 0 {
		switch {
		case g.oneIn(8):
			return g.truthLiteral()
		case len(g.truths) > 0 && g.oneIn(2):
			return pick(g, g.truths...)
		}
		return binary(g.integer(0), g.comparator(), g.integer(0))
	}
	depth--
	switch g.random.IntN(26) {
	case 20, 21, 22, 23, 24, 25:
		return g.global(depth)
	case 0, 1, 2:
		return binary(g.truth(depth), pick(g, "and", "or", "or", "xor", "implies", "iff"), g.truth(depth))
	case 3:
		x := g.truth(depth)
		return predicate("not "+x.at(negation), negation, func(n []int64) bool { return n[0] == 0 }, x)
	case 4:
		return ifThenElse(g.truth(depth), g.truth(depth), g.truth(depth))
	case 5:
		b, c, op := g.integer(depth), g.integer(depth), g.comparator()
		first := binary(g.integer(depth), g.comparator(), b)
		return phrase{first.text + " " + op + " " + c.at(ranging), comparison, binary(first, "and", binary(b, op, c)).eval}
	case 6:
		return aggregate(pick(g, "all", "any"), g.series(depth, g.truth))
	case 7:
		return aggregate("alldifferent", pick(g, g.series(depth, g.integer), g.array.series()))
	case 8, 9, 10:
		return g.membership(depth)
	case 11:
		return g.tableConstraint(depth)
	case 12:
		return g.aboutMembers(depth)
	case 13:
		return decided(pick(g, g.flags, listOf([]phrase{g.truth(depth), g.truth(depth)})).lookup(g.varying(depth)))
	case 14:
		l, index := pick(g, g.array, g.weights), g.constant()
		inRange := predicate(fmt.Sprintf("%s in %d..%d", index.at(addition), l.first, l.first+int64(len(l.items))-1), comparison,
			func(n []int64) bool { return l.has(n[0]) }, index)
		return binary(inRange, pick(g, "and", "implies"), binary(l.lookup(index), g.comparator(), g.integer(depth)))
	case 15:
		return g.decimalComparison(depth)
	case 16:
		if len(g.defs[1]) > 0 {
			return g.call(pick(g, g.defs[1]...), depth)
		}
	}
	return binary(g.integer(depth+1), g.comparator(), g.integer(depth))
}

func (g *generator) membership(depth int) phrase {
	x := g.integer(depth)
	left := x.at(ranging)
	switch g.random.IntN(4) {
	case 0:
		lo, hi := g.integer(depth), g.integer(depth)
		return g.in(left, lo.at(addition)+".."+hi.at(addition), func(n []int64) bool { return n[1] <= n[0] && n[0] <= n[2] }, x, lo, hi)
	case 1:
		l := pick(g, g.array, g.weights, listOf([]phrase{g.integer(depth), g.integer(depth)}))
		return g.in(left, l.text, amongTheRest, append([]phrase{x}, l.items...)...)
	case 2:
		op := pick(g, "in", "not in")
		return decided(g.row(depth, func(row list) phrase {
			found := func(n []int64) bool { return amongTheRest(n) == (op == "in") }
			return predicate(left+" "+op+" "+row.text, comparison, found, append([]phrase{x}, row.items...)...)
		}))
	}
	text, values := g.set()
	return g.in(left, text, func(n []int64) bool { return slices.Contains(values, n[0]) }, x)
}

func (g *generator) tableConstraint(depth int) phrase {
	arity, rows, text := int64(2), g.table, "pairs"
	if g.oneIn(2) {
		arity = g.between(1, 3)
		rows = g.randomTable(arity, true)
		text = tableText(rows)
	}
	scope := several(arity, func() phrase { return g.integer(depth) })
	return g.in(fmt.Sprintf(pick(g, "(%s,)", "[%s]"), texts(scope)), text, func(n []int64) bool {
		return slices.ContainsFunc(rows, func(row []int64) bool {
			return slices.EqualFunc(row, n, func(cell, value int64) bool { return cell == wildcard || cell == value })
		})
	}, scope...)
}

func (g *generator) aboutMembers(depth int) phrase {
	enum := g.random.IntN(2)
	m := g.member(enum, depth)
	names := listOf([]phrase{g.name(enum), g.name(enum)})
	switch g.random.IntN(6) {
	case 0:
		return g.in(m.at(ranging), "{"+texts(names.items)+"}", amongTheRest, m, names.items[0], names.items[1])
	case 1:
		return binary(names.lookup(g.varying(depth)), g.comparator(), m)
	case 2:
		return binary(m, g.comparator(), ifThenElse(g.truth(depth), names.items[0], names.items[1]))
	case 3:
		other, name := g.member(1-enum, depth), g.name(1-enum)
		rows := fmt.Sprintf("{(%s, _), (%s, %s)}", names.items[0].text, names.items[1].text, name.text)
		return g.in("("+m.text+", "+other.text+")", rows, func(n []int64) bool { return n[0] == n[2] || n[0] == n[3] && n[1] == n[4] },
			m, other, names.items[0], names.items[1], name)
	}
	return binary(m, g.comparator(), pick(g, names.items[0], g.member(enum, depth)))
}

// decimalComparison is worked out in hundredths.
func (g *generator) decimalComparison(depth int) phrase {
	x, y, op := g.integer(depth), g.integer(depth), g.comparator()
	tenths, bound := g.between(1, 25), g.between(0, 12)*25
	text := fmt.Sprintf("%d.%d * %s - %s / 4.0 %s %d.%02d", tenths/10, tenths%10, x.at(prefix), y.at(prefix), op, bound/100, bound%100)
	return predicate(text, comparison, func(n []int64) bool { return apply(10*tenths*n[0]-25*n[1], op, bound).n != 0 }, x, y)
}
