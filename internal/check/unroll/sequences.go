package unroll

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

// circuit evaluates circuit or subcircuit of a list of successors.
func (u *unroller) circuit(e *ast.Call, next value) value {
	const help = "give it each item's successor, as in `var next[Town] in Town`"
	at := e.Args[0]
	if next.kind == kindChoice && !next.symbolic() {
		return u.distribute(next, e, func(option value) (value, bool) { return u.circuit(e, option), true })
	}
	if next.kind != kindList || next.braced() || next.sample().kind == kindList {
		return unknown(kindTruth, next, u.mismatch(next, at, "a list or a one-dimensional array", help))
	}
	var g gathering
	var successors []value
	nodes := *next.axis()
	u.note(&g, next, presence{})
	u.eachTyped(next, func(item value) {
		if item.symbolic() && nodes.enum == nil && !nodes.loose {
			item = u.mismatch(item, at, "integers, like the list's own indices", "index the array by the enum, as in `var next[Town] in Town`, and pass it whole")
		}
		item = u.position(item, nodes, at)
		g.unknown, successors = g.unknown || !item.known, append(successors, item)
	})
	return u.gathered(&g, value{kind: kindTruth}, e, func(b *ground.Builder) *ground.Expr {
		if e.Func.Text == "subcircuit" {
			return b.Subcircuit(nodes.first, u.terms(successors)...)
		}
		return b.Circuit(nodes.first, u.terms(successors)...)
	})
}

// regular evaluates regular(items, moves, first, last).
func (u *unroller) regular(e *ast.Call) value {
	itemsAt, movesAt, firstAt, lastAt := e.Args[0], e.Args[1], e.Args[2], e.Args[3]
	var g gathering
	items, like := u.sequence(&g, u.eval(itemsAt), itemsAt)
	rows := u.rowsOf(u.eval(movesAt), movesAt)
	first := u.needConstant(u.eval(firstAt), firstAt, "the first state", "")
	if !first.symbolic() {
		first = u.integral(first, firstAt)
	} else if first.kind != kindMember && rows.kind == kindList {
		first = u.columnMember(first, rows, 0, firstAt)
	}
	last := u.lastStates(u.eval(lastAt), first, lastAt)
	var moves *ground.Table
	if rows.kind == kindList && first.known && like.kind != kindAny && like.kind != kindWord {
		moves = u.moves(rows, first, like, e)
	} else if rows.known && len(items) == 0 {
		moves = &ground.Table{Arity: moveWidth} // nothing tells the type of the values, and none is read
	}
	g.unknown = g.unknown || moves == nil || !first.known || !last.known
	return u.gathered(&g, value{kind: kindTruth}, e, func(b *ground.Builder) *ground.Expr {
		return b.Regular(ground.Automaton{Moves: moves, First: first.n, Last: last.set().domain}, u.terms(items)...)
	})
}

// sequence returns the items of a list, and the one type that it gives them.
func (u *unroller) sequence(g *gathering, list value, at ast.Expr) (items []value, like value) {
	if list.kind == kindChoice && !list.symbolic() {
		list = u.itemwise(list, at)
	}
	if list.kind != kindList || list.braced() || list.sample().kind == kindList {
		list = unknown(kindAny, list, u.mismatch(list, at, "a list or a one-dimensional array", "to read one row of an array, write `on[n]`"))
	}
	u.note(g, list, presence{})
	u.eachKnownType(list, func(item value) { items = append(items, item) })
	if len(items) == 0 {
		return nil, value{}
	}
	like = u.alike(items, at)
	u.note(g, like, presence{})
	return items, like
}

func (u *unroller) lastStates(v, first value, at ast.Expr) value {
	if !v.collection() && v.kind != kindAny {
		return u.mismatch(v, at, "a set of states", "put a single last state in braces too")
	}
	v = u.asSet(v, at, first.enum())
	if v.kind == kindSet && v.known && first.known && len(v.set().domain) > 0 && v.set().enum != first.enum() {
		return u.mismatch(v.set().item(v.set().domain.Min()), at, "states like the first, which is "+article(first.typeName()), "")
	}
	return v
}

const moveWidth = 3

// moves converts an automaton's table; nil if that is unknown or at fault.
func (u *unroller) moves(rows, state, item value, e *ast.Call) *ground.Table {
	const help = "write each move as `(state, value, next state)`"
	at := e.Args[1]
	rows = u.equalRows(rows, at)
	if !rows.known {
		return nil
	}
	if rows.len() > 0 {
		if row := rows.stored(0); row.len() != moveWidth {
			u.raise(u.traced(u.problem(at, codeShape, help, "a move has %d cells, but this table's rows have %s", moveWidth, wording.Count(row.len(), "cell")), row))
			return nil
		}
	}
	table := u.tableFor([]value{state, item, state}, rows, &ast.Chain{At: e.At, Operands: []ast.Expr{at, at}, Ops: []ast.Op{ast.In}})
	if table == nil || !table.HasAny() {
		return table
	}
	u.spend(int64(table.Len()))
	for move := range slices.Chunk(table.Cells, moveWidth) {
		if move[0] == ground.Any || move[2] == ground.Any {
			u.fault(at, codeType, "write a move for each state", "in a move, only the value may be `_`")
			return nil
		}
	}
	return table
}
