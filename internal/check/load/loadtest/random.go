package loadtest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A generator writes only faultless models: a divisor or an index has a variable in it, or a constant test rules out its bad values.
type generator struct {
	*Sample
	random *rand.Rand
	source strings.Builder

	integers  []phrase // variables
	constants []phrase // params and the names of loops
	truths    []phrase
	members   [2][]phrase // variables, by enum
	arguments []phrase    // of the def being written, and loops over variables
	array     list        // of variables
	weights   list
	flags     list
	costs     list   // by member of the first enum
	rows      []list // ragged
	matrix    []list
	table     [][]int64
	defs      [2][]def // of integers, and of truth values
}

type def struct {
	name   string
	params [2]int
	body   phrase
}

// The enums share two names, in another order.
var enums = [2]struct {
	name    string
	members []string
}{{"Colour", []string{"red", "green", `"deep blue"`}}, {"Light", []string{"green", "red"}}}

// wildcard is "_" in a table.
const wildcard = 99

// Random returns a small faultless model over finite domains, the same for the same seed.
func Random(seed uint64) *Sample {
	g := &generator{Sample: &Sample{}, random: rand.New(rand.NewPCG(seed, 0))}
	for _, enum := range enums {
		g.line("enum %s = {%s}", enum.name, strings.Join(enum.members, ", "))
	}
	g.params()
	g.variables()
	for i := range g.random.IntN(3) {
		g.def(fmt.Sprint("f", i))
	}
	for range 1 + g.random.IntN(3) {
		c := g.statement(2)
		g.line("%s", c.text)
		g.constraints = append(g.constraints, c)
	}
	g.goals()
	if g.oneIn(2) {
		output := pick(g, g.integer, g.truth)(3)
		g.line("output shown = %s", output.text)
		g.output = &output
	}
	g.Source = g.source.String()
	return g.Sample
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(&g.source, format+"\n", args...) }
func (g *generator) oneIn(n int) bool                { return g.random.IntN(n) == 0 }
func (g *generator) between(lo, hi int64) int64      { return lo + g.random.Int64N(hi-lo+1) }

func pick[T any](g *generator, items ...T) T { return items[g.random.IntN(len(items))] }

func several[T any](n int64, one func() T) []T {
	items := make([]T, n)
	for i := range items {
		items[i] = one()
	}
	return items
}

func (g *generator) literal() phrase { return number(g.between(-2, 4)) }

func (g *generator) literals(least, most int64) list {
	return listOf(several(g.between(least, most), g.literal))
}

func (g *generator) params() {
	n := g.between(0, 3)
	g.line("param n = %d", n)
	g.constants = []phrase{fixed("n", n)}

	g.weights = g.literals(0, 4)
	if g.oneIn(2) {
		g.line("param w = %s", g.weights.text)
	} else {
		g.weights = list{first: g.between(-1, 1)}
		g.line("param w[i in %d..n] = i * i - n", g.weights.first)
		for i := g.weights.first; i <= n; i++ {
			g.weights.items = append(g.weights.items, number(i*i-n))
		}
	}
	g.costs = g.literals(3, 3)
	g.flags = listOf(several(g.between(1, 3), g.truthLiteral))
	g.line("param cost[Colour] = %s\nparam on = %s", g.costs.text, g.flags.text)
	g.weights.text, g.costs.text, g.flags.text = "w", "cost", "on"

	width := g.between(1, 3)
	g.rows = several(g.between(1, 3), func() list { return g.literals(0, 3) })
	g.matrix = several(g.between(1, 3), func() list { return g.literals(width, width) })
	for i, rows := range [][]list{g.rows, g.matrix} {
		var parts []string
		for _, row := range rows {
			parts = append(parts, row.text)
		}
		g.line("param %s = [%s]", []string{"ragged", "grid"}[i], strings.Join(parts, ", "))
	}
	g.table = g.randomTable(2, false)
	g.line("table pairs = %s", tableText(g.table))
}

func (g *generator) randomTable(arity int64, wild bool) [][]int64 {
	return several(g.between(0, 5), func() []int64 {
		return several(arity, func() int64 {
			if wild && g.oneIn(4) {
				return wildcard
			}
			return g.between(-1, 2)
		})
	})
}

func tableText(rows [][]int64) string {
	var parts []string
	for _, row := range rows {
		cells := strings.ReplaceAll(strings.Trim(fmt.Sprint(row), "[]"), " ", ", ")
		parts = append(parts, "("+strings.ReplaceAll(cells, fmt.Sprint(wildcard), "_")+",)")
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// set returns a constant set in one of its spellings, and its values in ascending order.
func (g *generator) set() (text string, values []int64) {
	lo := g.between(-2, 1)
	hi := lo + g.between(1, 2)
	if g.oneIn(40) {
		hi = lo - 1
	}
	for n := lo; n <= hi; n++ {
		values = append(values, n)
	}
	text = fmt.Sprintf("%d..%d", lo, hi)
	if g.oneIn(2) {
		return text, values
	}
	extra := g.between(-3, 4)
	values = append(values, extra)
	slices.Sort(values)
	return fmt.Sprintf(pick(g, "{%d, %s}", "[%d, %s]"), extra, text), slices.Compact(values)
}

func (g *generator) variable(name string, values ...int64) phrase {
	v := len(g.domains)
	g.domains = append(g.domains, values)
	return phrase{name, atom, func(w *world) result { return result{n: w.vars[v]} }}
}

func (g *generator) variables() {
	text, values := g.set()
	x := g.variable("x", values...)
	if g.oneIn(6) {
		// With only distance constraints, x would keep its infinite domain.
		g.line("var x in int\nconstraint x in %s and x != 9", text)
	} else {
		g.line("var x in %s", text)
	}
	g.integers = []phrase{x}

	g.array = list{text: "a", first: g.between(0, 1)}
	last := g.array.first + g.between(-1, 2)
	each := g.oneIn(2)
	if each {
		g.line("var a[i in %d..%d] in {i, i - 2}", g.array.first, last)
	} else {
		g.line("var a[%d..%d] in 0..2", g.array.first, last)
	}
	for i := g.array.first; i <= last; i++ {
		values = []int64{0, 1, 2}
		if each {
			values = []int64{i - 2, i}
		}
		g.array.items = append(g.array.items, g.variable(fmt.Sprintf("a[%d]", i), values...))
	}
	g.integers = append(g.integers, g.array.items...)

	switch g.random.IntN(4) {
	case 0:
		g.line("var p, q in bool")
		g.truths = []phrase{g.variable("p", 0, 1), g.variable("q", 0, 1)}
	case 1:
		g.line("var c in Colour\nvar l in Light")
		g.members = [2][]phrase{{g.variable("c", 1, 2, 3)}, {g.variable("l", 1, 2)}}
	case 2:
		g.line("var c in {\"deep blue\", red}\nvar p in bool")
		g.members[0], g.truths = []phrase{g.variable("c", 1, 3)}, []phrase{g.variable("p", 0, 1)}
	default:
		text, values = g.set()
		g.line("var y in %s", text)
		g.integers = append(g.integers, g.variable("y", values...))
	}
}

func (g *generator) local() (phrase, int) {
	slot := g.locals
	g.locals++
	return phrase{fmt.Sprint("k", slot), atom, func(w *world) result { return w.locals[slot] }}, slot
}

func (g *generator) def(name string) {
	first, firstSlot := g.local()
	second, secondSlot := g.local()
	g.arguments = []phrase{first, second}
	d, kind := def{name: name, params: [2]int{firstSlot, secondSlot}}, g.random.IntN(2)
	d.body = []func(int) phrase{g.integer, g.truth}[kind](2)
	g.line("def %s(%s) = %s", name, texts(g.arguments), d.body.text)
	g.defs[kind], g.arguments = append(g.defs[kind], d), nil
}

func (g *generator) call(d def, depth int) phrase {
	a, b := g.integer(depth), g.integer(depth)
	return phrase{fmt.Sprintf("%s(%s, %s)", d.name, a.text, b.text), atom, func(w *world) result {
		first, second := a.eval(w), b.eval(w)
		w.locals[d.params[0]], w.locals[d.params[1]] = first, second
		return d.body.eval(w)
	}}
}

// statement returns a constraint or a loop, as the truth value that it requires.
func (g *generator) statement(depth int) phrase {
	if depth == 0 || !g.oneIn(3) {
		c := g.truth(int(g.between(1, 3)))
		c.text = "constraint " + pick(g, "", "rule: ") + c.text
		return c
	}
	head, body, s := g.repeatWhere(pick(g, g.constantCondition, g.varyingCondition), func() phrase { return g.statement(depth - 1) })
	all := aggregate("all", s)
	all.text = fmt.Sprintf("for %s {\n%s\n}", head, body.text)
	return all
}

// repeat makes a generator, and a body in its scope.
func (g *generator) repeat(makeBody func() phrase) (head string, body phrase, s series) {
	return g.repeatWhere(g.constantCondition, makeBody)
}

// constantCondition may be left out, and then has no text.
func (g *generator) constantCondition() phrase {
	if g.oneIn(2) {
		return fixed("", 1)
	}
	return binary(g.constant(), g.comparator(), g.constant())
}

func (g *generator) repeatWhere(makeCondition, makeBody func() phrase) (head string, body phrase, s series) {
	constants, arguments := g.constants, g.arguments
	name, slot := g.local()
	var source list
	var pairs [][]int64
	switch g.random.IntN(5) {
	case 0:
		source, g.arguments = g.array, append(slices.Clip(arguments), name)
	case 1:
		source, g.constants = g.weights, append(slices.Clip(constants), name)
	case 2:
		second, _ := g.local()
		source.text, g.constants = "pairs", append(slices.Clip(constants), name, second)
		name.text = fmt.Sprintf("(%s, %s)", name.text, second.text)
		for _, row := range g.table {
			if !slices.ContainsFunc(pairs, func(earlier []int64) bool { return slices.Equal(earlier, row) }) {
				pairs, source.items = append(pairs, row), append(source.items, number(row[0]))
			}
		}
	default:
		var values []int64
		for source.text, values = g.set(); source.text[0] == '['; {
			source.text, values = g.set()
		}
		for _, n := range values {
			source.items = append(source.items, number(n))
		}
		g.constants = append(slices.Clip(constants), name)
	}
	head, where := name.text+" in "+source.text, makeCondition()
	if where.text != "" {
		head += " where " + where.text
	}
	body = makeBody()
	g.constants, g.arguments = constants, arguments
	return head, body, series{body.text + " for " + head, func(w *world) (results []result) {
		for i, item := range source.items {
			w.locals[slot] = item.eval(w)
			if pairs != nil {
				w.locals[slot+1] = result{n: pairs[i][1]}
			}
			if where.holds(w) {
				results = append(results, body.eval(w))
			}
		}
		return results
	}}
}
