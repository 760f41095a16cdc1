package report

import (
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/cspc-lang/cspc/internal/ground"
)

type cellStyle struct {
	heading, label bool
	colour         colour
	align          string
	format         string
}

// What a spreadsheet holds exactly.
const (
	exactDigits   = 15
	serialOf1970  = 25569
	firstSerial   = 61        // 1900-03-01, after the leap day that never was
	lastSerial    = 2_958_465 // 9999-12-31
	minutesPerDay = 24 * 60
)

// cell stores numbers, dates and times as such, unless a spreadsheet would change them. The rest is text, never a formula.
func (b *workbook) cell(cell ground.Cell, style cellStyle) excelize.Cell {
	var value any // the stream writer's own type
	text := cell.String()
	switch {
	case cell.Kind == ground.EmptyCell:
	case cell.Kind == ground.TruthCell:
		value = cell.Int != 0
	case cell.Kind == ground.NumberCell && isExact(text) && cell.Fraction != nil:
		value, _ = cell.Fraction.Float64()
	case cell.Kind == ground.NumberCell && isExact(text):
		value, style.format = cell.Int, "0"
	case cell.Kind == ground.DateCell && cell.Int >= firstSerial-serialOf1970 && cell.Int <= lastSerial-serialOf1970:
		value, style.format = cell.Int+serialOf1970, "yyyy-mm-dd"
	case cell.Kind == ground.ClockCell && cell.Int >= 0 && cell.Int < lastSerial:
		value, style.format = float64(cell.Int)/minutesPerDay, "hh:mm"
		if cell.Int >= minutesPerDay {
			style.format = "[h]:mm"
		}
	default:
		value, style.format = text, "@"
	}
	return excelize.Cell{Value: value, StyleID: b.style(style)}
}

func isExact(number string) bool {
	digits := strings.TrimLeft(strings.Replace(number, ".", "", 1), "-0")
	return len(digits) <= exactDigits && !strings.Contains(number, "/")
}

func (b *workbook) style(s cellStyle) int {
	if id, made := b.styles[s]; made {
		return id
	}
	const ink, paper, rule, margin = "1F2937", "FFFFFF", "D1D5DB", "F3F4F6"
	style := &excelize.Style{
		Font:      &excelize.Font{Family: "Calibri", Size: 11, Bold: s.heading || s.label, Color: ink},
		Alignment: &excelize.Alignment{Horizontal: s.align, Vertical: "center"},
	}
	if s.align != "center" {
		style.Alignment.Indent = 1
	}
	if s.format != "" {
		style.CustomNumFmt = &s.format
	}
	for _, side := range []string{"left", "right", "top", "bottom"} {
		style.Border = append(style.Border, excelize.Border{Type: side, Color: rule, Style: 1})
	}
	switch {
	case s.heading:
		style.Fill, style.Font.Color = solid(ink), paper
	case s.label:
		style.Fill = solid(margin)
	case s.colour != noColour:
		style.Fill = tint(s.colour)
	}
	id, err := b.NewStyle(style)
	b.check(err)
	b.styles[s] = id
	return id
}

func solid(rgb string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{rgb}}
}

// tint thins a colour with white, so that dark text stays easy to read on it.
func tint(c colour) excelize.Fill {
	const percent = 30
	var rgb string
	for _, channel := range palette[c-1] {
		rgb += fmt.Sprintf("%02X", (int(channel)*percent+0xff*(100-percent))/100)
	}
	return solid(rgb)
}
