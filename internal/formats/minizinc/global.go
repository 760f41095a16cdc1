package minizinc

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A global that must hold becomes MiniZinc's own, where it has one. Few of those
// can stand under another operator, so there, as for the rest, the decomposition serves.

func (w *writer) library(predicate string, args ...string) phrase {
	w.includes[predicate+".mzn"] = true
	return call(predicate, args...)
}

// testedGlobal spells a truth-valued global anywhere in an expression.
func (w *writer) testedGlobal(e *ground.Expr) phrase {
	if e.Op != ground.OpAllDifferent {
		return w.truth(w.decomposed(e))
	}
	enum := w.sharedEnum(e.Args)
	if enum == nil {
		return w.library("alldifferent", w.array(e.Args, false))
	}
	if d := w.wholeArray(e.Args); d != nil && len(d.Axes) == 1 && d.Axes[0].Enum == nil {
		return w.library("alldifferent", w.names.variables[d])
	}
	return w.library("alldifferent", w.listed(e.Args, w.memberOf(enum)))
}

func (w *writer) numericGlobal(e *ground.Expr) phrase {
	if values, plain := plainItems(e); plain {
		return w.nvalue(values)
	}
	value := w.number(w.decomposed(e))
	if e.Op != ground.OpCumulative {
		return value
	}
	// The decomposition makes the peak exact, and the global propagates it.
	_, declared := w.shared[value.text]
	peak := w.declareData("peak", "var int", value.text)
	if !declared {
		limit := w.cumulative(e, peak)
		fmt.Fprintf(&w.data, "constraint %s;\n", limit.text)
	}
	return phrase{peak, atom}
}

// nvalue declares a count and ties it to the items, since the function of that name does not compile with Gecode's library.
func (w *writer) nvalue(items []*ground.Expr) phrase {
	list := w.numbers(items)
	key := "nvalue of " + list
	if w.shared[key] == "" {
		count := w.names.fresh("distinct")
		w.shared[key] = count
		fmt.Fprintf(&w.data, "var 1..%d: %s;\nconstraint %s;\n", len(items), count, w.library("nvalue", count, list).text)
	}
	return phrase{w.shared[key], atom}
}

// plainItems returns what an OpCountDistinct counts, if they are single values that are always present.
func plainItems(e *ground.Expr) (values []*ground.Expr, plain bool) {
	if e.Op != ground.OpCountDistinct {
		return nil, false
	}
	for _, item := range e.Items() {
		if len(item.Values) > 1 || !item.Present.IsConst(1) {
			return nil, false
		}
		values = append(values, item.Values[0])
	}
	return values, true
}

func (w *writer) numbers(items []*ground.Expr) string { return fromOne(w.array(items, false)) }

// requireGlobal writes a constraint that is a global, or a limit on one, and reports whether it was.
func (w *writer) requireGlobal(text *strings.Builder, e *ground.Expr) bool {
	var b ground.Builder
	var own phrase
	if peak, limit, ok := b.AsLimit(e); ok && peak.Op == ground.OpCumulative {
		if w.rangeOf(limit).Lo < 0 { // which MiniZinc allows where no task has a length
			w.require(text, b.Binary(ground.OpLe, b.Const(0), limit))
		}
		own = w.cumulative(peak, w.number(limit).text)
	} else if e.IsGlobal() {
		own = w.ownGlobal(e)
	} else {
		return false
	}
	if own.text == "" {
		w.require(text, w.decomposed(e))
	} else {
		fmt.Fprintf(text, "constraint %s;\n", own.text)
	}
	return true
}

// ownGlobal spells a global that must hold as one of MiniZinc's. It has no text if there is none.
func (w *writer) ownGlobal(e *ground.Expr) phrase {
	switch e.Op {
	case ground.OpAllDifferent:
		return w.testedGlobal(e)
	case ground.OpUnique:
		return w.exceptZero(e)
	case ground.OpLex:
		xs, ys, strict := e.LexSides()
		if strict {
			return w.library("lex_less", w.numbers(xs), w.numbers(ys))
		}
		return w.library("lex_lesseq", w.numbers(xs), w.numbers(ys))
	case ground.OpNoOverlap:
		starts, lengths, _ := w.tasks(e)
		return w.library("disjunctive", starts, lengths)
	case ground.OpCircuit, ground.OpSubcircuit:
		return w.circuit(e)
	case ground.OpRegular:
		return w.regular(e)
	default:
		return phrase{}
	}
}

// exceptZero recognises items that are present where they are not 0.
func (w *writer) exceptZero(e *ground.Expr) phrase {
	var values []*ground.Expr
	for _, item := range e.Items() {
		value, test := item.Values[0], item.Present
		if len(item.Values) > 1 || value.Op != ground.OpVar || test.Op != ground.OpNe || test.Args[0] != value || !test.Args[1].IsConst(0) {
			return phrase{}
		}
		values = append(values, value)
	}
	return w.library("alldifferent_except_0", w.numbers(values))
}

// tasks spells the columns of a list of tasks. One that is absent gets no length or no need, and nothing is negative, as MiniZinc asks.
func (w *writer) tasks(e *ground.Expr) (starts, lengths, needs string) {
	var b ground.Builder
	natural := func(x *ground.Expr) *ground.Expr {
		if (x.Op == ground.OpConst || w.isDeclared(x)) && w.rangeOf(x).Lo >= 0 {
			return x
		}
		return b.Extreme(ground.OpMax, b.Const(0), x)
	}
	var columns [3][]*ground.Expr
	for _, task := range e.Tasks() {
		length, need := natural(task.Length), natural(task.Need)
		switch {
		case e.Op == ground.OpNoOverlap:
			length = b.Binary(ground.OpMul, length, task.Present)
		case w.rangeOf(length).Lo > 0:
			need = b.Binary(ground.OpMul, need, task.Present)
		default: // Gecode holds even a task of no length to the capacity
			need = b.Binary(ground.OpMul, need, b.And(task.Present, b.Binary(ground.OpLt, b.Const(0), task.Length)))
		}
		for i, cell := range []*ground.Expr{task.Start, length, need} {
			columns[i] = append(columns[i], cell)
		}
	}
	return w.numbers(columns[0]), w.numbers(columns[1]), w.numbers(columns[2])
}

func (w *writer) cumulative(e *ground.Expr, capacity string) phrase {
	starts, lengths, needs := w.tasks(e)
	return w.library("cumulative", starts, lengths, needs, capacity)
}

// circuit numbers the nodes from 1. MiniZinc has no tour of one node.
func (w *writer) circuit(e *ground.Expr) phrase {
	var b ground.Builder
	first, next := e.Successors()
	if len(next) == 1 {
		return phrase{}
	}
	shifted := make([]*ground.Expr, len(next))
	for i, successor := range next {
		shifted[i] = b.Sum(1-first, successor)
	}
	return w.library(e.Op.Global().Traits().Name, w.numbers(shifted))
}

// regular spells the deterministic automaton over the values that the items span, numbered from 1.
func (w *writer) regular(e *ground.Expr) phrase {
	const mostCells = 1 << 20
	automaton, span := e.Automaton(), w.rangeOf(e.Args[0])
	for _, item := range e.Args {
		span = ground.Interval{Lo: min(span.Lo, w.rangeOf(item).Lo), Hi: max(span.Hi, w.rangeOf(item).Hi)}
	}
	dfa, values := automaton.Deterministic(), ground.Domain{span}
	if dfa == nil || values.Size() > mostCells/int64(len(dfa.Subsets)) {
		return phrase{}
	}
	var cells []int64
	for state := ground.DFAStart; state < len(dfa.Subsets); state++ { // MiniZinc's dead state is 0 too, and has no row
		for value := range values.Values() {
			cells = append(cells, int64(dfa.Next(state, dfa.Column(value))))
		}
	}
	var b ground.Builder
	symbols := make([]*ground.Expr, len(e.Args))
	for i, item := range e.Args {
		symbols[i] = b.Sum(1-span.Lo, item)
	}
	width := int(values.Size())
	return w.library("regular", w.numbers(symbols), strconv.Itoa(len(dfa.Subsets)-1), strconv.Itoa(width),
		w.declareTable("int", cells, width), strconv.Itoa(ground.DFAStart), w.set(nil, dfa.Accepting(automaton.Last)))
}
