package local

import (
	"math/rand/v2"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A function gives the value of a computed node, from all its children each time.
type function interface {
	value(g *graph, children []edge) int64
	// aim picks a child, and a value for it that may bring the function from one value nearer to another.
	aim(g *graph, children []edge, random *rand.Rand, now, want int64) target
}

// A target is a value that a node should have.
type target struct {
	node  int32
	value int64
}

// anyValue is the target value that asks only for a change.
const anyValue = ground.NegInf

// blind is the aim of a function that knows no better than to change any child.
type blind struct{}

func (blind) aim(_ *graph, children []edge, random *rand.Rand, _, _ int64) target {
	return target{pick(random, children).node, anyValue}
}

func pick[T any](random *rand.Rand, items []T) T { return items[random.IntN(len(items))] }

// An operation is any expression over nodes and constants, as the evaluator computes it.
type operation struct{ *ground.Expr }

func (o operation) value(g *graph, children []edge) int64 {
	cost := 3
	if o.IsGlobal() || o.Op == ground.OpInTable {
		cost = 20
	}
	g.steps += int64(cost * (1 + len(children)))
	return o.Eval(g.values)
}

func (o operation) aim(g *graph, children []edge, random *rand.Rand, now, want int64) target {
	child := pick(random, children).node
	switch value := g.values[child]; {
	case want == anyValue:
	case o.Op == ground.OpMax && want < now || o.Op == ground.OpMin && want > now:
		return target{pickWhere(g, children, random, func(child edge) bool { return g.values[child.node] == now }).node, want}
	case o.Op == ground.OpMax || o.Op == ground.OpMin:
		return target{child, want}
	case o.Op == ground.OpMul && value != 0 && now/value != 0:
		return target{child, want / (now / value)}
	case o.Op == ground.OpMod && o.Args[0].Op == ground.OpVar:
		return target{children[0].node, g.values[children[0].node] + want - now}
	case o.Op == ground.OpDiv && o.Args[0].Op == ground.OpVar:
		return target{children[0].node, want * o.Args[1].Eval(g.values)}
	}
	return target{child, anyValue}
}

// pickWhere returns a random child that passes a test, or any if none does.
func pickWhere(g *graph, children []edge, random *rand.Rand, test func(edge) bool) edge {
	at := random.IntN(len(children))
	for range children {
		g.steps++
		if test(children[at]) {
			break
		}
		at++
		if at == len(children) {
			at = 0
		}
	}
	return children[at]
}

// nearestOption is the violation of a disjunction: the least of those of its options.
type nearestOption struct{}

func (nearestOption) value(g *graph, options []edge) int64 {
	least := ground.PosInf
	for _, option := range options {
		least = min(least, g.values[option.node])
	}
	g.steps += int64(len(options))
	return least
}

func (nearestOption) aim(_ *graph, options []edge, random *rand.Rand, _, _ int64) target {
	return target{pick(random, options).node, 0}
}
