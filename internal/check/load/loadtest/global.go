package loadtest

import (
	"fmt"
	"slices"
)

// filtered returns a comprehension whose `where` depends on variables.
func (g *generator) filtered(depth int, item func(int) phrase) series {
	_, _, s := g.repeatWhere(g.varyingCondition, func() phrase { return item(depth) })
	return s
}

func (g *generator) varyingCondition() phrase {
	return binary(g.varying(0), g.comparator(), g.integer(0))
}

// A tupleSeries is the arguments of a function that keeps tuples whole. Its tuples are undefined if one of those present is.
type tupleSeries struct {
	text   string
	tuples func(*world) (tuples [][]int64, defined bool)
}

// tuples writes some tuples out, or as a comprehension that may depend on variables. A single part stands bare.
func (g *generator) tuples(depth int, parts ...func(int) phrase) tupleSeries {
	var current [][]int64
	tuple := func() phrase {
		var items []phrase
		for _, part := range parts {
			items = append(items, part(depth))
		}
		text := texts(items)
		if len(items) > 1 {
			text = "(" + text + ")"
		}
		return strict(text, atom, func(n []int64) result {
			current = append(current, n)
			return result{}
		}, items...)
	}
	var s series
	switch g.random.IntN(3) {
	case 0:
		_, _, s = g.repeat(tuple)
	case 1:
		_, _, s = g.repeatWhere(g.varyingCondition, tuple)
	default:
		l := listOf(several(g.between(2, 4), tuple))
		l.text = pick(g, l.text, texts(l.items))
		s = l.series()
	}
	return tupleSeries{s.text, func(w *world) ([][]int64, bool) {
		current = nil
		defined := !slices.ContainsFunc(s.items(w), func(r result) bool { return r.undefined })
		return current, defined
	}}
}

func applied(function string, s tupleSeries, value func(tuples [][]int64) result) phrase {
	return phrase{function + "(" + s.text + ")", atom, func(w *world) result {
		tuples, defined := s.tuples(w)
		if !defined {
			return undefined
		}
		return value(tuples)
	}}
}

func countDistinct(tuples [][]int64) int {
	seen := map[string]bool{}
	for _, tuple := range tuples {
		seen[fmt.Sprint(tuple)] = true
	}
	return len(seen)
}

// peakLoad adds the tasks up moment by moment. One without a need needs 1.
func peakLoad(tasks [][]int64) (peak int64) {
	load := map[int64]int64{}
	for _, task := range tasks {
		for moment := task[0]; moment < task[0]+task[1]; moment++ {
			load[moment] += append(task, 1)[2]
			peak = max(peak, load[moment])
		}
	}
	return peak
}

func (g *generator) length(int) phrase { return pick(g, g.literal(), g.integer(0)) }

func (g *generator) need(int) phrase {
	x := g.integer(0)
	return strict("abs("+x.text+")", atom, func(n []int64) result { return result{n: max(n[0], -n[0])} }, x)
}

func (g *generator) someTuples(depth int) tupleSeries {
	return g.tuples(depth, slices.Repeat([]func(int) phrase{g.integer}, int(g.between(1, 2)))...)
}

// numericGlobal returns a call of a function that may be conditional, or of pow.
func (g *generator) numericGlobal(depth int) phrase {
	switch g.random.IntN(6) {
	case 0:
		return applied("count_distinct", g.someTuples(depth), func(tuples [][]int64) result { return result{n: int64(countDistinct(tuples))} })
	case 1:
		return applied("cumulative", g.tuples(depth, g.integer, g.length, g.need), func(tasks [][]int64) result { return result{n: peakLoad(tasks)} })
	case 2:
		base, exponent := pick(g, g.literal(), pick(g, g.integers...)), pick(g, number(g.between(0, 3)), pick(g, g.integers...))
		return strict("pow("+base.text+", "+exponent.text+")", atom, func(n []int64) result {
			power := int64(1)
			for range n[1] {
				power *= n[0]
			}
			return result{power, n[1] < 0}
		}, base, exponent)
	case 3:
		return aggregate("count", g.filtered(depth, g.truth))
	}
	return aggregate(pick(g, "sum", "min", "max"), g.filtered(depth, g.integer))
}

// global returns a global constraint, a conditional aggregate or a comparison of lists.
func (g *generator) global(depth int) phrase {
	switch g.random.IntN(8) {
	case 0:
		return decided(applied("unique", g.someTuples(depth), func(tuples [][]int64) result { return truth(countDistinct(tuples) == len(tuples)) }))
	case 1:
		return decided(applied("no_overlap", g.tuples(depth, g.integer, g.length), func(tasks [][]int64) result { return truth(peakLoad(tasks) <= 1) }))
	case 2:
		return g.circuit(depth)
	case 3:
		return g.regular(depth)
	case 4:
		size, op := g.between(0, 3), g.comparator()
		xs, ys := g.integerList(size, depth), g.integerList(size, depth)
		holds := func(n []int64) bool { return apply(int64(slices.Compare(n[:size], n[size:])), op, 0).n != 0 }
		return predicate(xs.text+" "+op+" "+ys.text, comparison, holds, slices.Concat(xs.items, ys.items)...)
	case 5:
		return aggregate("alldifferent", g.filtered(depth, g.integer))
	case 6:
		return aggregate(pick(g, "all", "any"), g.filtered(depth, g.truth))
	}
	return binary(g.numericGlobal(depth), g.comparator(), g.integer(0))
}

func (g *generator) integerList(size int64, depth int) list {
	return listOf(several(size, func() phrase { return g.integer(depth) }))
}

func (g *generator) circuit(depth int) phrase {
	function, next := pick(g, "circuit", "subcircuit"), pick(g, g.array, g.integerList(g.between(0, 4), depth))
	return predicate(function+"("+next.text+")", atom, func(n []int64) bool {
		var nodes []int64 // those that must be on the tour
		for i, successor := range n {
			if node := next.first + int64(i); function == "circuit" || successor != node {
				nodes = append(nodes, node)
			}
		}
		if len(nodes) == 0 {
			return true
		}
		at := nodes[0]
		for left := slices.Clone(nodes); len(left) > 0; at = n[at-next.first] {
			i := slices.Index(left, at)
			if i < 0 {
				return false
			}
			left = slices.Delete(left, i, i+1)
		}
		return at == nodes[0]
	}, next.items...)
}

func (g *generator) regular(depth int) phrase {
	items, first := pick(g, g.array, g.integerList(g.between(0, 4), depth)), g.between(0, 1)
	moves := several(g.between(0, 8), func() []int64 {
		return []int64{g.between(0, 2), pick(g, wildcard, g.between(-1, 2), g.between(0, 1)), g.between(0, 2)}
	})
	lastText, last := g.set()
	var accepts func(state int64, rest []int64) bool
	accepts = func(state int64, rest []int64) bool {
		if len(rest) == 0 {
			return slices.Contains(last, state)
		}
		return slices.ContainsFunc(moves, func(move []int64) bool {
			return move[0] == state && (move[1] == rest[0] || move[1] == wildcard) && accepts(move[2], rest[1:])
		})
	}
	text := fmt.Sprintf("regular(%s, %s, %d, %s)", items.text, tableText(moves), first, lastText)
	return predicate(text, atom, func(n []int64) bool { return accepts(first, n) }, items.items...)
}
