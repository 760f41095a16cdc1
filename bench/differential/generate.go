package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A generator writes one random model.
type generator struct {
	*rand.Rand
	strings.Builder
}

// The families between them wake every subsolver. Each gets random side constraints, which a specialised one must not overlook.
var families = []func(*generator){
	(*generator).mixed, (*generator).roster, (*generator).schedule, (*generator).tour,
	(*generator).weighted, (*generator).packing, (*generator).mixed, (*generator).visits,
}

func generate(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	families[seed%uint64(len(families))](g)
	return g.String()
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(g, format+"\n", args...) }

// maybe writes a line one time in so many.
func (g *generator) maybe(odds int, format string, args ...any) {
	if g.IntN(odds) == 0 {
		g.line(format, args...)
	}
}

func (g *generator) between(lo, hi int) int { return lo + g.IntN(hi-lo+1) }

func (g *generator) pick(options ...string) string { return options[g.IntN(len(options))] }

func join(n int, separator string, item func() string) string {
	items := make([]string, n)
	for i := range items {
		items[i] = item()
	}
	return strings.Join(items, separator)
}

func (g *generator) numbers(n, lo, hi int) string {
	return "[" + join(n, ", ", func() string { return fmt.Sprint(g.between(lo, hi)) }) + "]"
}

func (g *generator) matrix(rows, columns, lo, hi int) string {
	return "[" + join(rows, ", ", func() string { return g.numbers(columns, lo, hi) }) + "]"
}

// optimise minimises a cost, in one of the ways that people write that.
func (g *generator) optimise(cost string) {
	switch g.IntN(6) {
	case 0:
		g.line("maximize %d - %d * (%s)", g.IntN(100), g.between(1, 3), cost)
	case 1:
		g.line("var total in -100000..100000\nconstraint total %s %s\nminimize total", g.pick("==", ">="), cost)
	default:
		g.line("minimize %s", cost)
	}
}

// condition returns a random truth value on the array x[1..n], whose values lie in lo..hi.
func (g *generator) condition(n, lo, hi int) string {
	order, next := g.Perm(n), 0
	x := func() string { next++; return fmt.Sprintf("x[%d]", order[next%n]+1) }
	value := func() string { return fmt.Sprint(g.between(lo, hi)) }
	switch g.IntN(13) {
	case 0:
		return fmt.Sprintf("%s + %d * %s - %s %s %s", x(), g.between(1, 3), x(), x(), g.pick("<=", ">=", "==", "!="), value())
	case 1:
		row := func() string { return "(" + value() + ", " + g.pick(value(), value(), "_") + ")" }
		return fmt.Sprintf("(%s, %s) %s {%s}", x(), x(), g.pick("in", "not in"), join(g.between(3, 9), ", ", row))
	case 2:
		return "alldifferent(" + join(3, ", ", x) + ")"
	case 3:
		return fmt.Sprintf("abs(%s - %s) %s %d", x(), x(), g.pick(">", "<=", "=="), g.between(1, 2))
	case 4:
		return fmt.Sprintf("count_distinct(%s) %s %d", join(4, ", ", x), g.pick("<=", ">", "=="), g.between(1, 3))
	case 5:
		return fmt.Sprintf("[%s] %s [%s]", join(2, ", ", x), g.pick("<", "<="), join(2, ", ", x))
	case 6:
		return fmt.Sprintf("(%s == %s implies %s > %s)", x(), value(), x(), value())
	case 7:
		return fmt.Sprintf("(%s * %s + %s) %% %d != 1", x(), x(), x(), g.between(2, 5))
	case 8:
		return fmt.Sprintf("%s(%s, %s) <= %s", g.pick("min", "max"), x(), x(), x())
	case 9:
		return fmt.Sprintf("%s == %s + %d", x(), x(), g.between(-1, 1))
	case 10:
		return fmt.Sprintf("(%s) >= 2", join(5, " + ", func() string { return "(" + x() + " >= " + value() + ")" }))
	case 11:
		return fmt.Sprintf("%s != %s", x(), value())
	}
	return fmt.Sprintf("%s %s %s", x(), g.pick("<", "!=", "<="), x())
}

func (g *generator) sideConstraints(hard, soft, n, lo, hi int) {
	for range hard {
		g.line("constraint %s", g.condition(n, lo, hi))
	}
	for range soft {
		g.line("prefer %s penalty %d", g.condition(n, lo, hi), g.between(1, 9)*g.between(1, 9))
	}
}

func (g *generator) mixed() {
	n, lo := g.between(12, 24), g.between(-2, 1)
	hi := lo + g.between(3, 7)
	g.line("var x[1..%d] in %d..%d", n, lo, hi)
	if g.IntN(2) == 0 {
		g.sideConstraints(n/3, 3*n, n, lo, hi)
		return
	}
	g.sideConstraints(n*2/3, 0, n, lo, hi)
	g.line("param c = %s", g.numbers(n, -9, 20))
	g.optimise(g.pick(
		fmt.Sprintf("sum(c[i] * x[i] for i in 1..%d)", n),
		fmt.Sprintf("sum(pow(count(x[i] == v for i in 1..%d), 2) for v in %d..%d)", n, lo, hi),
		fmt.Sprintf("sum(c[i] * abs(x[i] - x[i - 1]) + x[i] * (x[i] - 3) for i in 2..%d)", n),
	))
}

func (g *generator) roster() {
	n, days, shifts := g.between(3, 6), g.between(6, 10), g.between(1, 2)
	g.line("domain Nurse = 1..%d\ndomain Day = 1..%d\nvar on[Nurse, Day] in 0..%d", n, days, shifts)
	g.line("param most = %s\nparam need = %s\nparam wish = %s", g.numbers(n, days/2, days-2), g.matrix(days, shifts, 0, n/shifts), g.matrix(n, days, -3, shifts))
	g.line("def staffed(d, s) = count(on[n, d] == s for n in Nurse)\nfor n in Nurse {")
	g.line("constraint %s(on[n, d] != 0 for d in Day) in most[n] - %d..most[n]", g.pick("count", "sum"), g.between(1, 3))
	g.maybe(2, "for d in 2..%d { constraint on[n, d - 1] != %d or on[n, d] != 1 }", days, 2*shifts-2)
	g.maybe(2, "for d in 4..%d { constraint any(on[n, e] == 0 for e in d - 3..d) }", days)
	g.maybe(3, "constraint regular([on[n, d] for d in Day], {(0, 0, 0), (0, 1, 1), (0, 2, 1), (1, 1, 2), (1, 2, 2), (2, _, 0), (2, 1, 2)}, 0, {0, 2})")
	g.maybe(3, "for d in 2..%d { prefer on[n, d] == on[n, d - 1] penalty 2 }", days)
	g.line("for d in Day where wish[n, d] >= 0 { prefer on[n, d] == wish[n, d] penalty 1 + (n + d) %% 3 }\n}")
	g.line("for d in Day, s in 1..%d {", shifts)
	g.line("prefer staffed(d, s) >= need[d, s] penalty %s", g.pick("100 * (need[d, s] - staffed(d, s))", "17", "pow(need[d, s] - staffed(d, s), 2)"))
	g.line("%s staffed(d, s) <= need[d, s] + %d\n}", g.pick("prefer", "prefer", "constraint"), g.IntN(2))
	g.maybe(3, "for d in Day { %s on[1, d] != on[2, d] }", g.pick("prefer", "constraint"))
	g.maybe(3, "constraint on[1, 2] + on[2, 3] == on[3, 1] + 1")
}

func (g *generator) schedule() {
	n := g.between(7, 11)
	g.line("domain T = 1..%d\nvar x[T] in %d..%d\nvar on[T] in 1..2", n, g.between(-3, 3), g.between(60, 120))
	g.line("param time = %s\nparam need = %s", g.matrix(n, 2, g.IntN(2), 9), g.numbers(n, 0, 4))
	g.line("def d(t) = time[t, %s]", g.pick("1", "1", "on[t]"))
	for range n / 2 {
		a := g.between(1, n-1)
		g.line("constraint x[%d] + d(%d) + %d %s x[%d]", a, a, g.between(-1, 1)*g.IntN(3), g.pick("<=", "<=", "<=", "<=", "<", "=="), g.between(a+1, n))
	}
	g.line("%s", g.pick(
		"for m in 1..2 { constraint no_overlap((x[t], d(t)) for t in T where on[t] == m) }",
		"for m in 0..1 { constraint no_overlap((x[t], d(t)) for t in T where t % 2 == m) }",
		"constraint cumulative((x[t], d(t), need[t]) for t in T) <= 5",
		"for a in T, b in 1..a - 1 { constraint on[a] == on[b] implies x[a] + d(a) <= x[b] or x[b] + d(b) <= x[a] }",
		"for t in T { constraint need[t] + sum(need[u] * (x[u] <= x[t] and x[t] < x[u] + d(u)) for u in T where u != t) <= 6 }",
	))
	g.sideConstraints(g.IntN(3), 0, n, 3, 20)
	g.optimise(g.pick("max(x[t] + d(t) for t in T)", "max(x[t] + d(t) for t in T)", "sum(max(0, x[t] - 2 * t) for t in T)", "max(x) + x[1] - x[2] + on[1]"))
}

func (g *generator) distances(n int) {
	g.line("domain T = 1..%d\nvar x[T] in T\nparam raw = %s", n, g.matrix(n, n, g.between(-1, 1)*10, 60))
	g.line("param d = [[%s for b in T] for a in T]", g.pick("raw[a, b]", "raw[a, b] + raw[b, a]"))
	g.sideConstraints(g.IntN(3), 0, n, 1, n)
}

func (g *generator) tour() {
	g.distances(g.between(7, 14))
	g.line("constraint %s(x)", g.pick("circuit", "circuit", "subcircuit"))
	g.optimise("sum(d[t, x[t]] for t in T)" + g.pick("", "", " + 3 * x[1]", " + 20 * (x[2] < x[3])"))
}

func (g *generator) visits() {
	n := g.between(6, 8)
	g.distances(n)
	g.line("constraint alldifferent(x)")
	g.maybe(2, "constraint x[1] == 1")
	g.maybe(4, "constraint x[2] + 2 * x[3] + x[4] <= %d", g.between(7, 14))
	g.optimise(fmt.Sprintf("sum(d[x[t], x[t %% %d + 1]] for t in 1..%d)", n, n-g.IntN(2)) + g.pick("", "", " + 5 * x[2]"))
}

func (g *generator) weighted() {
	n, hi := 2*g.between(5, 8), 2*g.between(2, 4)-1
	g.line("var x[1..%d] in 0..%d", n, hi)
	for a := 1; a < n; a += 2 {
		g.maybe(2, "constraint abs(x[%d] - x[%d]) %s %d", a, a+1, g.pick("==", "==", ">="), (hi+1)/2-g.IntN(2))
	}
	for range 3 * n {
		g.line("prefer abs(x[%d] - x[%d]) > %d penalty %s", g.between(1, n), g.between(1, n), g.IntN(hi/2+1), g.pick("1", "10", "100", "7"))
	}
	g.sideConstraints(g.IntN(2), g.IntN(2), n, 0, hi)
}

func (g *generator) packing() {
	n, rows := g.between(15, 30), g.between(2, 8)
	g.line("domain T = 1..%d\nvar x[T] in 0..%d\nparam a = %s\nparam c = %s", n, g.between(1, 3), g.matrix(rows, n, -8, 12), g.numbers(n, 1, 30))
	for row := range rows {
		g.line("constraint sum(max(a[%d, t], 0) * x[t] for t in T) %s %d", row+1, g.pick("<=", "<=", ">=", ">=", "=="), g.between(n, 2*n))
	}
	g.sideConstraints(g.IntN(3), 0, n, 0, 1)
	g.optimise(g.pick("", "-") + "sum(c[t] * x[t] for t in T)")
}
