package report

import (
	"html/template"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A tableWriter writes a table for a page. A template would take a second for a year's rota.
type tableWriter struct {
	table
	colourOf func(column int, cell ground.Cell) colour
}

func newTableWriter(t table) tableWriter { return tableWriter{t, t.colours()} }

// A cellClass is a colour, or says that a cell is aligned as a number.
type cellClass int

const numberClass cellClass = -1

func (c cellClass) String() string {
	switch c {
	case numberClass:
		return "number"
	case cellClass(noColour):
		return ""
	}
	return "c" + strconv.Itoa(int(c))
}

func (t tableWriter) cell(row, column int) (ground.Cell, cellClass) {
	cell, class := t.headings[column], cellClass(noColour)
	if row != headingRow {
		cell = t.at(row, column)
		class = cellClass(t.colourOf(column, cell))
	}
	if class == cellClass(noColour) && !t.isGrid && column >= t.labels && t.rows > 0 && isQuantity(t.at(max(row, 0), column)) {
		class = numberClass
	}
	return cell, class
}

// html writes the labels, and the columns from one up to another.
func (t tableWriter) html(from, to int) template.HTML {
	var out strings.Builder
	writeRow := func(row int) {
		out.WriteString("<tr>")
		for column := range t.labels {
			t.writeCell(&out, row, column)
		}
		for column := from; column < min(to, len(t.headings)); column++ {
			t.writeCell(&out, row, column)
		}
		out.WriteString("</tr>\n")
	}
	if t.isGrid {
		out.WriteString(`<table class="grid"><thead>`)
	} else {
		out.WriteString("<table><thead>")
	}
	writeRow(headingRow)
	out.WriteString("</thead><tbody>")
	for row := range t.rows {
		writeRow(row)
	}
	out.WriteString("</tbody></table>")
	return template.HTML(out.String())
}

func (t tableWriter) writeCell(out *strings.Builder, row, column int) {
	cell, class := t.cell(row, column)
	tag, attributes := "td", ""
	if row == headingRow {
		tag, attributes = "th", ` scope="col"`
	} else if column < t.labels {
		tag, attributes = "th", ` scope="row"`
	}
	if name := class.String(); name != "" {
		attributes += ` class="` + name + `"`
	}
	out.WriteString("<" + tag + attributes + ">" + template.HTMLEscapeString(cell.String()) + "</" + tag + ">")
}

// printBands cuts a grid that is wider than paper into bands of columns, and returns nothing for any other table.
func (t tableWriter) printBands() []template.HTML {
	const paperCharacters, padding, week = 175, 1, 7
	if !t.isGrid {
		return nil
	}
	room, widest := paperCharacters, 1
	for column, width := range t.widths() {
		if column < t.labels {
			room -= width + padding
		} else {
			widest = max(widest, width+padding)
		}
	}
	each := max(room/widest, 1)
	if len(t.headings)-t.labels <= each {
		return nil
	}
	if each > week {
		each -= each % week // so that a calendar's weekdays line up
	}
	var bands []template.HTML
	for from := t.labels; from < len(t.headings); from += each {
		bands = append(bands, t.html(from, from+each))
	}
	return bands
}
