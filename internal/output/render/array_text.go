package render

import (
	"fmt"
	"io"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// lineWidth is where long lists wrap, unless the terminal is narrower.
const lineWidth = 100

// Solution writes each declared variable's value.
func Solution(w io.Writer, style Style, model *ground.Model, solution ground.Solution) {
	Arrays(w, style, Variables(model, solution))
}

// Arrays writes lists on a line, matrices as grids, and tables under their headings.
func Arrays(w io.Writer, style Style, arrays []Array) {
	for _, array := range arrays {
		a := arrayWriter{array, w, style}
		switch {
		case a.Single():
			fmt.Fprintln(w, strings.TrimRight(a.Name+" = "+a.value(0), " "))
		case a.Len == 0:
			fmt.Fprintf(w, "%s = []\n", a.Name)
		case a.Headings != nil:
			a.table()
		case len(a.Axes) > 1:
			a.grids()
		case a.Axes[0].Enum != nil || a.Axes[0].Days || a.hasCommas():
			a.column()
		default:
			a.list()
		}
	}
}

type arrayWriter struct {
	Array
	w     io.Writer
	style Style
}

// spell writes a variable's members as the language does, and an output's as people do.
func (a arrayWriter) spell(cell ground.Cell) string {
	switch {
	case cell.Text == "":
		return cell.String()
	case a.Variable:
		return wording.Member(cell.Text)
	}
	return Printable(cell.Text)
}

func (a arrayWriter) value(i int) string { return a.spell(a.Cell(i)) }

func (a arrayWriter) labels(axis ground.Axis) []string {
	labels := make([]string, axis.Len)
	for i := range labels {
		labels[i] = a.spell(axis.Heading(i))
	}
	return labels
}

// hasCommas reports whether an output has a cell that would read as several in a list.
func (a arrayWriter) hasCommas() bool {
	for i := 0; i < a.Len && !a.Variable; i++ {
		if strings.Contains(a.Cell(i).Text, ",") {
			return true
		}
	}
	return false
}

func (a arrayWriter) list() {
	limit := lineWidth
	if a.style.Columns > 0 {
		limit = min(limit, a.style.Columns)
	}
	line := []byte(a.Name)
	if axis := a.Axes[0]; axis.First != 1 {
		line = fmt.Appendf(line, "[%s..%s]", axis.Label(0), axis.Label(axis.Len-1))
	}
	line = append(line, " = ["...)
	for i := range a.Len {
		value := a.value(i)
		switch {
		case i == 0:
		case len(line)+len(value)+3 > limit:
			fmt.Fprintf(a.w, "%s,\n", line)
			line = append(line[:0], "  "...)
		default:
			line = append(line, ", "...)
		}
		line = append(line, value...)
	}
	fmt.Fprintf(a.w, "%s]\n", line)
}

func (a arrayWriter) column() {
	labels := a.labels(a.Axes[0])
	margin := widest(labels)
	for i, label := range labels {
		fmt.Fprintln(a.w, strings.TrimRight(a.Name+"["+PadRight(label+"]", margin+1)+" = "+a.value(i), " "))
	}
}

// grids writes a grid of the last two axes for each choice of the others.
func (a arrayWriter) grids() {
	outer, rows, columns := a.Axes[:len(a.Axes)-2], a.Axes[len(a.Axes)-2], a.Axes[len(a.Axes)-1]
	size := rows.Len * columns.Len
	for first := 0; first < a.Len; first += size {
		title := a.Name
		if len(outer) > 0 {
			title += "["
			for i, index := range Indices(outer, first/size) {
				title += a.spell(outer[i].Cell(index)) + ","
			}
			title += "_,_]"
		}
		fmt.Fprintf(a.w, "%s =\n", title)
		g := grid{labels: a.labels(rows)}
		for i, heading := range a.labels(columns) {
			g.columns = append(g.columns, a.gridColumn(heading, first+i, columns.Len, rows.Len))
		}
		g.write(a.w, a.style)
	}
}

// table takes the first column for the rows' labels, so that each band repeats it.
func (a arrayWriter) table() {
	fmt.Fprintf(a.w, "%s =\n", a.Name)
	var g grid
	for i, heading := range a.Headings {
		g.columns = append(g.columns, a.gridColumn(heading, i, len(a.Headings), a.Len/len(a.Headings)))
	}
	if len(g.columns) > 1 {
		g.corner, g.labels, g.columns = g.columns[0].heading, g.columns[0].cells, g.columns[1:]
	}
	g.write(a.w, a.style)
}

func (a arrayWriter) gridColumn(heading string, first, stride, rows int) gridColumn {
	column := gridColumn{heading: heading, cells: make([]string, rows)}
	for row := range rows {
		cell := a.Cell(first + row*stride)
		column.cells[row] = a.spell(cell)
		column.numeric = column.numeric || cell.Kind == ground.NumberCell
	}
	column.width = max(Width(heading), widest(column.cells))
	return column
}
