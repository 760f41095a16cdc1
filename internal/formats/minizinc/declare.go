package minizinc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
)

func (w *writer) declarations() string {
	var text strings.Builder
	for _, enum := range w.names.enumOrder {
		fmt.Fprintf(&text, "enum %s = {%s};\n", w.names.enums[enum], wrapped(w.names.members[enum]))
	}
	for _, d := range w.model.Declarations {
		w.place = d.Span
		w.declare(&text, d)
	}
	return text.String()
}

// declare gives all of d's variables one type that covers them, and then narrows those that have less.
func (w *writer) declare(text *strings.Builder, d *ground.Declaration) {
	vars := w.model.Vars[d.First:][:d.Len]
	var intervals []ground.Interval
	for i, v := range vars {
		if i == 0 || !slices.Equal(v.Domain, vars[i-1].Domain) {
			intervals = append(intervals, v.Domain...)
		}
	}
	kind, covered := w.typeFor(d, ground.Union(intervals))
	if len(d.Axes) > 0 {
		axes := make([]string, len(d.Axes))
		for k, axis := range d.Axes {
			axes[k] = w.names.enums[axis.Enum]
			if axis.Enum == nil || axis.Len != len(axis.Enum.Members) {
				axes[k] = w.span(axis.Enum, axis.First, axis.First+int64(axis.Len)-1)
			}
		}
		fmt.Fprintf(text, "array[%s] of ", strings.Join(axes, ", "))
	}
	fmt.Fprintf(text, "var %s: %s;\n", kind, w.names.variables[d])
	var b ground.Builder
	for i, v := range vars {
		if !slices.Equal(v.Domain, covered) && w.ctx.Err() == nil {
			w.require(text, b.InSet(b.Var(d.First+ground.VarID(i), d.Kind), v.Domain))
		}
	}
}

// typeFor returns a type that holds the values, and all that it holds.
func (w *writer) typeFor(d *ground.Declaration, values ground.Domain) (kind string, covered ground.Domain) {
	switch {
	case d.Kind == ground.Bool:
		return "bool", ground.Between(0, 1)
	case d.Kind == ground.Member && len(d.Enum.Members) > 0 && (len(values) == 0 || values.Size() == int64(len(d.Enum.Members))):
		return w.names.enums[d.Enum], ground.Between(1, int64(len(d.Enum.Members)))
	case len(values) == 0: // an empty type is an error in an array, where a false constraint is not
		return "0..0", ground.Between(0, 0)
	case !values.Finite():
		return "int", ground.Between(ground.NegInf, ground.PosInf)
	}
	return w.set(d.Enum, values), values
}

func (w *writer) span(enum *ground.Enum, lo, hi int64) string {
	if lo > hi {
		enum = nil
	}
	w.noteSize(ground.Interval{Lo: lo, Hi: hi})
	return w.names.value(enum, lo) + ".." + w.names.value(enum, hi)
}

// set spells a finite set.
func (w *writer) set(enum *ground.Enum, values ground.Domain) string {
	const shortRun = 4
	if len(values) == 1 && (enum == nil || values.Size() > shortRun) {
		return w.span(enum, values.Min(), values.Max())
	}
	var parts, singles []string
	for _, in := range values {
		if run := (ground.Domain{in}); run.Size() > shortRun {
			parts = append(parts, "("+w.span(enum, in.Lo, in.Hi)+")")
		} else {
			w.noteSize(in)
			for value := range run.Values() {
				singles = append(singles, w.names.value(enum, value))
			}
		}
	}
	if len(singles) > 0 || len(parts) == 0 {
		parts = append(parts, "{"+wrapped(singles)+"}")
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return "array_union([" + wrapped(parts) + "])"
}

// declareData names a table or list, which equal ones share.
func (w *writer) declareData(stem, kind, value string) string {
	name, known := w.shared[value]
	if !known {
		name = w.names.fresh(stem)
		w.shared[value] = name
		fmt.Fprintf(&w.data, "%s: %s = %s;\n", kind, name, value)
	}
	return name
}

// wrapped joins items with commas, on lines of a readable length.
func wrapped(items []string) string {
	const lineLength = 100
	var text strings.Builder
	lineStart := 0
	for i, item := range items {
		if i > 0 && text.Len()-lineStart+len(item) > lineLength {
			text.WriteString(",\n  ")
			lineStart = text.Len()
		} else if i > 0 {
			text.WriteString(", ")
		}
		text.WriteString(item)
	}
	return text.String()
}
