package report

import (
	"fmt"
	"html/template"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A tableWriter writes a table for a page. A template would take a second for a year's rota.
type tableWriter struct {
	table
	colourOf func(column int, cell ground.Cell) colour
	days     []time.Time // of the columns of values, if the table is a calendar
}

func newTableWriter(t table) tableWriter { return tableWriter{t, t.colours(), t.days()} }

// days returns the dates that head a grid, or nil if any heading is something else.
func (t table) days() (days []time.Time) {
	for _, heading := range t.headings[t.labels:] {
		day, err := time.Parse(time.DateOnly, heading.String())
		if err != nil || !t.isGrid {
			return nil
		}
		days = append(days, day)
	}
	return days
}

// cell returns a cell's text and its class in the style sheet.
func (t tableWriter) cell(row, column int) (text, class string) {
	isNumber := !t.isGrid && column >= t.labels && t.rows > 0 && isQuantity(t.at(max(row, 0), column))
	if isNumber {
		class = "number"
	}
	switch {
	case row == headingRow && t.days != nil:
		return t.calendarHeading(column)
	case row == headingRow:
		return t.headings[column].String(), class
	}
	cell := t.at(row, column)
	if colour := t.colourOf(column, cell); colour != noColour {
		class = "c" + strconv.Itoa(int(colour))
	}
	return cell.String(), class
}

// calendarHeading spells a date on two short lines, so that a month fits on a page. The year stands in the corner.
func (t tableWriter) calendarHeading(column int) (text, class string) {
	if column >= t.labels {
		day := t.days[column-t.labels]
		if day.Weekday() == time.Saturday || day.Weekday() == time.Sunday {
			class = "weekend"
		}
		return day.Format("Mon\n2 Jan"), class
	}
	text = t.headings[column].String()
	if column > 0 {
		return text, ""
	}
	first, last := t.days[0].Year(), t.days[len(t.days)-1].Year()
	if first != last {
		return fmt.Sprintf("%s\n%d–%d", text, first, last), ""
	}
	return fmt.Sprintf("%s\n%d", text, first), ""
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
	text, class := t.cell(row, column)
	tag, attributes := "td", ""
	if row == headingRow {
		tag, attributes = "th", ` scope="col"`
	} else if column < t.labels {
		tag, attributes = "th", ` scope="row"`
	}
	if class != "" {
		attributes += ` class="` + class + `"`
	}
	out.WriteString("<" + tag + attributes + ">" + template.HTMLEscapeString(text) + "</" + tag + ">")
}

// printBands cuts a grid that is wider than paper into bands of columns, and returns nothing for any other table.
func (t tableWriter) printBands() []template.HTML {
	const paperCharacters, padding, week = 175, 1, 7
	if !t.isGrid {
		return nil
	}
	narrow := t.table
	if t.days != nil {
		narrow.headings = slices.Concat(t.headings[:t.labels], slices.Repeat(textCells("28 Jan"), len(t.days)))
	}
	room, widest := paperCharacters, 1
	for column, width := range narrow.widths() {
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
