package minizinc

import (
	"slices"
	"strconv"

	"github.com/cspc-lang/cspc/internal/ground"
)

// enumOf returns the enum of a variable that is declared with one.
func (w *writer) enumOf(e *ground.Expr) *ground.Enum {
	if !w.isDeclared(e) {
		return nil
	}
	if enum := w.model.DeclarationOf(e.Var()).Enum; enum != nil && len(enum.Members) > 0 {
		return enum
	}
	return nil
}

// sharedEnum returns the enum of some variables, if every item is one of them or the position of a member.
func (w *writer) sharedEnum(items []*ground.Expr) *ground.Enum {
	at := slices.IndexFunc(items, func(e *ground.Expr) bool { return e.Op != ground.OpConst })
	if at < 0 {
		return nil
	}
	enum := w.enumOf(items[at])
	stranger := func(e *ground.Expr) bool {
		if e.Op == ground.OpConst {
			return e.Val < 1 || e.Val > int64(len(enum.Members))
		}
		return w.enumOf(e) != enum
	}
	if enum == nil || slices.ContainsFunc(items, stranger) {
		return nil
	}
	return enum
}

// member spells a declared variable with its own type.
func (w *writer) member(e *ground.Expr) phrase {
	return phrase{w.names.variable(w.model.DeclarationOf(e.Var()), e.Var()), atom}
}

// memberOf returns the spelling of the items that share an enum.
func (w *writer) memberOf(enum *ground.Enum) func(*ground.Expr) phrase {
	return func(e *ground.Expr) phrase {
		if e.Op == ground.OpConst {
			return w.constant(enum, e.Val)
		}
		return w.member(e)
	}
}

// position spells a member as a number. It looks it up, since older versions
// of MiniZinc lack enum2int, and newer ones deprecate doing without it.
func (w *writer) position(enum *ground.Enum, member string) phrase {
	if w.positions[enum] == "" {
		name, numbers := w.names.enums[enum], make([]string, len(enum.Members))
		for i := range numbers {
			numbers[i] = strconv.Itoa(i + 1)
		}
		w.positions[enum] = w.declareData(enum.Name+"_position", "array["+name+"] of int", call("array1d", name, "["+wrapped(numbers)+"]").text)
	}
	return phrase{w.positions[enum] + "[" + member + "]", atom}
}

// access spells an item of a one-dimensional array of variables, if the index has the array's own index type.
func (w *writer) access(d *ground.Declaration, index *ground.Expr) (item phrase, ok bool) {
	switch enum := d.Axes[0].Enum; enum {
	case nil:
		item = w.number(index)
	case w.enumOf(index):
		item = w.member(index)
	default:
		return phrase{}, false
	}
	item = phrase{w.names.variables[d] + "[" + item.text + "]", atom}
	if d.Enum != nil && len(d.Enum.Members) > 0 {
		return w.position(d.Enum, item.text), true
	}
	return item, true
}
