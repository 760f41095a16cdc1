package groundtest

import "github.com/cspc-lang/cspc/internal/ground"

// global returns a truth-valued global, or a limit on a numeric one. Its items may repeat, and may be conditional.
func (g *generator) global(depth int) *ground.Expr {
	b := &g.build
	depth--
	switch g.IntN(8) {
	case 0:
		return b.Unique(g.items(depth)...)
	case 1:
		xs := g.several(depth, g.number)
		ys := make([]*ground.Expr, len(xs))
		for i := range ys {
			ys[i] = g.number(depth)
		}
		return b.Lex(xs, ys, g.IntN(2) == 0)
	case 2:
		return b.NoOverlap(g.tasks(depth)...)
	case 3:
		return b.Circuit(g.Int64N(3)-1, g.several(depth, g.number)...)
	case 4:
		return b.Subcircuit(g.Int64N(3)-1, g.several(depth, g.number)...)
	case 5:
		return b.Regular(g.automaton(), g.several(depth, g.number)...)
	}
	return b.Binary(ground.OpLt+ground.Op(g.IntN(2)), g.numericGlobal(depth), g.number(depth))
}

func (g *generator) numericGlobal(depth int) *ground.Expr {
	switch g.IntN(5) {
	case 0:
		return g.build.CountDistinct(g.items(depth)...)
	case 1:
		return g.build.Pow(g.number(0), g.number(0))
	}
	return g.build.Cumulative(g.tasks(depth)...)
}

// condition returns nil, for always, or a truth value.
func (g *generator) condition() *ground.Expr {
	if g.IntN(3) > 0 {
		return nil
	}
	if leaf := g.scope[g.IntN(len(g.scope))]; leaf.Bool {
		return leaf
	}
	return g.build.Binary(ground.OpEq+ground.Op(g.IntN(4)), g.number(0), g.number(0))
}

func (g *generator) items(depth int) []ground.Item {
	items, width := make([]ground.Item, 2+g.IntN(3)), 1+g.IntN(2)
	for i := range items {
		items[i].Present = g.condition()
		for range width {
			items[i].Values = append(items[i].Values, g.number(depth))
		}
	}
	return items
}

func (g *generator) tasks(depth int) []ground.Task {
	b := &g.build
	tasks := make([]ground.Task, 2+g.IntN(3))
	for i := range tasks {
		tasks[i] = ground.Task{Start: g.number(depth), Length: b.Const(g.Int64N(4)), Need: b.Const(g.Int64N(4)), Present: g.condition()}
		if g.IntN(3) == 0 {
			tasks[i].Length = g.number(0)
		}
		if g.IntN(4) == 0 {
			tasks[i].Need = b.Abs(g.number(0))
		}
	}
	return tasks
}

func (g *generator) automaton() ground.Automaton {
	const states = 3
	moves := &ground.Table{Arity: 3}
	for range g.IntN(14) {
		value := g.Int64N(4) - 1
		if g.IntN(5) == 0 {
			value = ground.Any
		}
		moves.Cells = append(moves.Cells, g.Int64N(states), value, g.Int64N(states))
	}
	return ground.Automaton{Moves: moves, First: g.Int64N(states), Last: ground.DomainOf(g.Int64N(states), g.Int64N(states))}
}
