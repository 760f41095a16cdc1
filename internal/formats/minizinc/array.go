package minizinc

import (
	"slices"
	"strconv"

	"github.com/cspc-lang/cspc/internal/ground"
)

func (w *writer) element(e *ground.Expr) phrase {
	index, list := e.Args[0], e.Args[1]
	in, size := w.rangeOf(index), int64(len(list.Args))
	inside := in.Lo >= e.Val && in.Hi <= e.Val+size-1
	if d := w.wholeArray(list.Args); inside && d != nil && len(d.Axes) == 1 && d.Axes[0].First == e.Val {
		if item, ok := w.access(d, index); ok {
			return item
		}
	}
	if enum := w.enumOf(index); enum != nil && e.Val == 1 && len(enum.Members) == len(list.Args) {
		return phrase{call("array1d", w.names.enums[enum], w.list(list)).text + "[" + w.member(index).text + "]", atom}
	}
	position := w.number(new(ground.Builder).Sum(1-e.Val, index))
	if !inside {
		w.helpers[totalIndex] = true
		position = call("index_or_1", position.text, strconv.FormatInt(size, 10))
	}
	return phrase{w.list(list) + "[" + position.text + "]", atom}
}

// list spells an OpList as an array indexed from 1. A long one is declared, since many constraints may share it.
func (w *writer) list(list *ground.Expr) string {
	text, known := w.lists[list]
	if known {
		return text
	}
	text = fromOne(w.array(list.Args, list.Bool))
	if text[0] == '[' && len(list.Args) > longChain {
		kind := "int"
		if list.Bool {
			kind = "bool"
		}
		if !list.ConstantList() {
			kind = "var " + kind
		}
		text = w.declareData("items", "array[int] of "+kind, text)
	}
	w.lists[list] = text
	return text
}

// array spells items as a one-dimensional array of truth values or of numbers.
func (w *writer) array(items []*ground.Expr, truths bool) string {
	if d := w.wholeArray(items); d != nil && truths == (d.Kind == ground.Bool) && d.Kind != ground.Member && len(d.Axes) == 1 && d.Axes[0].Enum == nil {
		return w.names.variables[d]
	}
	spell := w.number
	if truths {
		spell = w.truth
	}
	return w.listed(items, spell)
}

func (w *writer) listed(items []*ground.Expr, spell func(*ground.Expr) phrase) string {
	const pollItems = 1 << 10
	texts := make([]string, len(items))
	for i, item := range items {
		if i%pollItems == 0 && w.ctx.Err() != nil {
			break
		}
		texts[i] = spell(item).text
	}
	return "[" + wrapped(texts) + "]"
}

// wholeArray returns the array whose variables are exactly the items, in order, or nil.
func (w *writer) wholeArray(items []*ground.Expr) *ground.Declaration {
	if len(items) == 0 || slices.ContainsFunc(items, func(e *ground.Expr) bool { return !w.isDeclared(e) }) {
		return nil
	}
	d := w.model.DeclarationOf(items[0].Var())
	for i, item := range items {
		if item.Var() != d.First+ground.VarID(i) {
			return nil
		}
	}
	if d.Len != len(items) || len(d.Axes) == 0 {
		return nil
	}
	return d
}

// fromOne makes sure that the spelling of an array is indexed from 1.
func fromOne(array string) string {
	if array[0] != '[' {
		return "array1d(" + array + ")"
	}
	return array
}
