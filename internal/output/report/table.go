package report

import (
	"cmp"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
)

// A table is an array as a spreadsheet holds it: one row of headings, and rows that start with their labels.
// The array's name heads its values if they are one column, and otherwise stands in the corner.
type table struct {
	name     string
	headings []ground.Cell
	labels   int // how many columns are labels
	rows     int
	at       func(row, column int) ground.Cell
	isGrid   bool // its headings are indices
}

// headingRow stands for the headings where a row's number is expected.
const headingRow = -1

func textCell(text string) ground.Cell { return ground.Cell{Kind: ground.TextCell, Text: text} }

func textCells(texts ...string) []ground.Cell {
	cells := make([]ground.Cell, len(texts))
	for i, text := range texts {
		cells[i] = textCell(text)
	}
	return cells
}

func tableOf(a render.Array) table {
	t, rowAxes := table{name: a.Name, isGrid: len(a.Axes) > 1}, a.Axes
	if t.isGrid {
		rowAxes = a.Axes[:len(a.Axes)-1]
	}
	t.labels, t.rows = len(rowAxes), 1
	for _, axis := range rowAxes {
		t.headings, t.rows = append(t.headings, textCell(axisName(axis))), t.rows*axis.Len
	}
	switch {
	case a.Headings != nil:
		t.headings, t.rows = textCells(a.Headings...), a.Len/len(a.Headings)
	case t.isGrid:
		t.headings[0] = textCell(a.Name)
		last := a.Axes[len(a.Axes)-1]
		for i := range last.Len {
			t.headings = append(t.headings, last.Heading(i))
		}
	default:
		t.headings = append(t.headings, textCell(a.Name))
	}
	labels, width := t.labels, len(t.headings)-t.labels
	t.at = func(row, column int) ground.Cell {
		if column < labels {
			return rowAxes[column].Heading(render.Indices(rowAxes, row)[column])
		}
		return a.Cell(row*width + column - labels)
	}
	return t
}

func axisName(axis ground.Axis) string {
	if axis.Enum != nil && axis.Enum.Name != "" {
		return axis.Enum.Name
	}
	return cmp.Or(axis.Name, "index")
}

func tableOfRows(name string, headings []ground.Cell, labels int, rows [][]ground.Cell) table {
	at := func(row, column int) ground.Cell {
		if column >= len(rows[row]) {
			return ground.Cell{}
		}
		return rows[row][column]
	}
	return table{name: name, headings: headings, labels: labels, rows: len(rows), at: at}
}

// The headings of the table in which single values stand together.
const (
	NameHeading  = "Name"
	ValueHeading = "Value"
)

func tableOfSingles(name string, singles []render.Array) table {
	rows := make([][]ground.Cell, len(singles))
	for i, a := range singles {
		rows[i] = []ground.Cell{textCell(a.Name), a.Cell(0)}
	}
	return tableOfRows(name, textCells(NameHeading, ValueHeading), 1, rows)
}

// splitSingles sets the single values apart from the arrays and tables.
func splitSingles(arrays []render.Array) (singles, others []render.Array) {
	for _, a := range arrays {
		if a.Single() {
			singles = append(singles, a)
		} else {
			others = append(others, a)
		}
	}
	return singles, others
}

// widths returns how many characters each column takes.
func (t table) widths() []int {
	widths := make([]int, len(t.headings))
	for column, heading := range t.headings {
		widths[column] = render.Width(heading.String())
		for row := range t.rows {
			widths[column] = max(widths[column], render.Width(t.at(row, column).String()))
		}
	}
	return widths
}

// AddTable shows one more table after the others, such as what a new plan changes. CSV and JSON leave it out.
func (d *Document) AddTable(title string, headings []string, cells []ground.Cell) {
	d.tables = append(d.tables, render.Outputs([]ground.Output{{Name: title, Headings: headings, Cells: cells}})...)
}
