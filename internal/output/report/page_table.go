package report

import (
	"fmt"
	"html/template"
	"strings"
)

// html writes the labels and the columns from one up to another. A template would take a second for a year's rota.
func (t table) html(from, to int) template.HTML {
	var out strings.Builder
	class := ""
	if t.isGrid {
		class = ` class="grid"`
	}
	fmt.Fprintf(&out, "<table%s><thead><tr>", class)
	inBand := func(column int) bool { return column < t.labels || column >= from && column < to }
	for column, heading := range t.headings {
		if inBand(column) {
			numeric := t.rows > 0 && column >= t.labels && !t.isGrid && isQuantity(t.at(0, column))
			fmt.Fprintf(&out, `<th scope="col"%s>%s</th>`, cellClass(noColour, numeric), template.HTMLEscapeString(heading.String()))
		}
	}
	out.WriteString("</tr></thead><tbody>")
	colours := t.colours()
	for row := range t.rows {
		out.WriteString("<tr>")
		for column := range t.headings {
			if !inBand(column) {
				continue
			}
			cell := t.at(row, column)
			text := template.HTMLEscapeString(cell.String())
			if column < t.labels {
				out.WriteString(`<th scope="row">` + text + "</th>")
			} else {
				out.WriteString("<td" + cellClass(colours(column, cell), !t.isGrid && isQuantity(cell)) + ">" + text + "</td>")
			}
		}
		out.WriteString("</tr>\n")
	}
	out.WriteString("</tbody></table>")
	return template.HTML(out.String())
}

func cellClass(c colour, numeric bool) string {
	switch {
	case c != noColour:
		return fmt.Sprintf(` class="c%d"`, c)
	case numeric:
		return ` class="number"`
	}
	return ""
}

// printBands cuts a grid that is wider than paper into bands of columns, and returns nothing for any other table.
func (t table) printBands() []template.HTML {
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
