package render

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// lineWidth is where long lists wrap. It is fixed, so that output does not depend on the terminal.
const lineWidth = 100

// Solution writes each declared variable's value: lists on a line, matrices as grids, and members by name.
func Solution(w io.Writer, style Style, model *ground.Model, solution ground.Solution) {
	for _, d := range model.Declarations {
		a := array{w: w, style: style, Declaration: d, solution: solution}
		switch {
		case len(d.Axes) == 0:
			fmt.Fprintf(w, "%s = %s\n", d.Name, a.value(0))
		case d.Len == 0:
			fmt.Fprintf(w, "%s = []\n", d.Name)
		case len(d.Axes) > 1:
			a.grids()
		case d.Axes[0].Enum != nil:
			a.column()
		default:
			a.list()
		}
	}
}

// valueText spells the value of one of a declaration's variables as the language does.
func valueText(d *ground.Declaration, solution ground.Solution, v ground.VarID) string {
	if d.Kind == ground.Real {
		return wording.Number(solution.Rat(v))
	}
	return d.ValueText(solution.Ints[v])
}

type array struct {
	*ground.Declaration
	w        io.Writer
	style    Style
	solution ground.Solution
}

func (a array) value(i int) string {
	return valueText(a.Declaration, a.solution, a.First+ground.VarID(i))
}

func (a array) list() {
	line := []byte(a.Name)
	if axis := a.Axes[0]; axis.First != 1 {
		line = fmt.Appendf(line, "[%s..%s]", axis.Label(0), axis.Label(axis.Len-1))
	}
	line = append(line, " = ["...)
	for i := range a.Len {
		value := a.value(i)
		switch {
		case i == 0:
		case len(line)+len(value)+3 > lineWidth:
			fmt.Fprintf(a.w, "%s,\n", line)
			line = append(line[:0], "  "...)
		default:
			line = append(line, ", "...)
		}
		line = append(line, value...)
	}
	fmt.Fprintf(a.w, "%s]\n", line)
}

func (a array) column() {
	labels, widest := axisLabels(a.Axes[0])
	for i, label := range labels {
		fmt.Fprintf(a.w, "%s[%s = %s\n", a.Name, PadRight(label+"]", widest+1), a.value(i))
	}
}

// grids writes a grid of the last two axes for each choice of the others.
func (a array) grids() {
	outer, rows, columns := a.Axes[:len(a.Axes)-2], a.Axes[len(a.Axes)-2], a.Axes[len(a.Axes)-1]
	for first := 0; first < a.Len; first += rows.Len * columns.Len {
		title := a.Name
		if len(outer) > 0 {
			indices := append(make([]string, len(outer)), "_", "_")
			rest := first / (rows.Len * columns.Len)
			for i, axis := range slices.Backward(outer) {
				indices[i], rest = axis.Label(rest%axis.Len), rest/axis.Len
			}
			title += "[" + strings.Join(indices, ",") + "]"
		}
		fmt.Fprintf(a.w, "%s =\n", title)
		a.grid(first, rows, columns)
	}
}

func (a array) grid(first int, rows, columns ground.Axis) {
	rowLabels, margin := axisLabels(rows)
	headings, _ := axisLabels(columns)
	cells, widths := make([]string, rows.Len*columns.Len), make([]int, columns.Len)
	for i := range cells {
		cells[i] = a.value(first + i)
		column := i % columns.Len
		widths[column] = max(widths[column], Width(cells[i]), Width(headings[column]))
	}
	pad := PadRight
	if a.Kind == ground.Int || a.Kind == ground.Real {
		pad = PadLeft
	}
	join := func(row []string) string {
		padded := make([]string, len(row))
		for i, cell := range row {
			padded[i] = pad(cell, widths[i])
		}
		return strings.TrimRight(strings.Join(padded, "  "), " ")
	}
	fmt.Fprintf(a.w, "  %s\n", a.style.Dim(PadRight("", margin)+" | "+join(headings)))
	rule := len(widths) * 2
	for _, width := range widths {
		rule += width
	}
	fmt.Fprintf(a.w, "  %s\n", a.style.Dim(strings.Repeat("-", margin+1)+"+"+strings.Repeat("-", rule-1)))
	for i, label := range rowLabels {
		fmt.Fprintf(a.w, "  %s %s\n", a.style.Dim(PadRight(label, margin)+" |"), join(cells[i*columns.Len:][:columns.Len]))
	}
}

func axisLabels(axis ground.Axis) (labels []string, widest int) {
	labels = make([]string, axis.Len)
	for i := range labels {
		labels[i] = axis.Label(i)
		widest = max(widest, Width(labels[i]))
	}
	return labels, widest
}
