package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/cspc-lang/cspc/internal/ground"
)

// addTab writes a table on a tab of its own. If its values are members, each cell offers them all.
func (b *workbook) addTab(t table, members *ground.Enum) {
	if t.rows >= excelize.TotalRows || len(t.headings) > excelize.MaxColumns {
		b.check(fmt.Errorf("`%s` has %d rows and %d columns, which is more than a tab can hold", t.name, t.rows, len(t.headings)))
	}
	if b.err != nil {
		return
	}
	tab, widths := b.newTab(t.name), t.widths()
	b.layOutForPrint(tab, widths)
	b.repeatOnEachPage(tab, t.labels)
	if members != nil && t.rows > 0 && len(t.headings) > t.labels {
		b.offerMembers(tab, cellName(t.labels, 1)+":"+cellName(len(t.headings)-1, t.rows), members)
	}
	stream, err := b.NewStreamWriter(tab)
	if err != nil {
		b.check(err)
		return
	}
	if t.isGrid && len(widths) > t.labels {
		even := slices.Max(widths[t.labels:])
		for column := t.labels; column < len(widths); column++ {
			widths[column] = even
		}
	}
	const widest, boldFactor = 80, 1.1
	padding := 4.0
	if t.isGrid {
		padding = 2
	}
	for column, width := range widths {
		b.check(stream.SetColWidth(column+1, column+1, min(float64(width)*boldFactor+padding, widest)))
	}
	b.check(stream.SetPanes(frozenPanes(t.labels)))
	b.writeRows(stream, t)
	b.check(stream.Flush())
}

func (b *workbook) writeRows(stream *excelize.StreamWriter, t table) {
	colours, record := t.colours(), make([]any, len(t.headings))
	for row := headingRow; row < t.rows; row++ {
		for column, cell := range t.headings {
			style := cellStyle{heading: row == headingRow, label: column < t.labels}
			if !style.heading {
				cell = t.at(row, column)
				style.colour = colours(column, cell)
			}
			switch {
			case t.isGrid && !style.label:
				style.align = "center"
			case t.name != SummaryTab && !style.label && t.rows > 0 && isQuantity(t.at(max(row, 0), column)):
				style.align = "right"
			default:
				style.align = "left"
			}
			record[column] = b.cell(cell, style)
		}
		b.check(stream.SetRow(cellName(0, row+1), record))
	}
}

func isQuantity(cell ground.Cell) bool {
	return cell.Kind == ground.NumberCell || cell.Kind == ground.DateCell || cell.Kind == ground.ClockCell
}

// cellName names the cell at a column and a row, both from 0. addTab has made sure that there is one.
func cellName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column+1, row+1)
	return name
}

func frozenPanes(labels int) *excelize.Panes {
	panes := &excelize.Panes{Freeze: true, XSplit: labels, YSplit: 1, TopLeftCell: cellName(labels, 1), ActivePane: "bottomLeft"}
	if labels > 0 {
		panes.ActivePane = "bottomRight"
	}
	return panes
}

// layOutForPrint turns a wide tab sideways, and shrinks it to one page across if it stays legible.
func (b *workbook) layOutForPrint(tab string, widths []int) {
	const portraitCharacters, legibleCharacters, padding = 80, 300, 3
	total := 0
	for _, width := range widths {
		total += width + padding
	}
	layout := &excelize.PageLayoutOptions{FitToWidth: new(1), FitToHeight: new(0)}
	if total > portraitCharacters {
		layout.Orientation = new("landscape")
	}
	b.check(b.SetSheetProps(tab, &excelize.SheetPropsOptions{FitToPage: new(total <= legibleCharacters)}))
	b.check(b.SetPageLayout(tab, layout))
}

// repeatOnEachPage has the headings and the labels printed on every page of a tab. No tab's name has a quote.
func (b *workbook) repeatOnEachPage(tab string, labels int) {
	titles := fmt.Sprintf("'%s'!$1:$1", tab)
	if labels > 0 {
		last, _ := excelize.ColumnNumberToName(labels)
		titles = fmt.Sprintf("'%s'!$A:$%s,%s", tab, last, titles)
	}
	b.check(b.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: titles, Scope: tab}))
}

// offerMembers gives the cells a drop-down list, and colours that follow an edit.
func (b *workbook) offerMembers(tab, cells string, enum *ground.Enum) {
	// Excel's lists are one string, cut at commas, and a formula if it starts like one.
	awkward := func(member string) bool { return strings.ContainsAny(member, `,"=`) }
	if len(enum.Members) > len(palette) || slices.ContainsFunc(enum.Members, awkward) {
		return
	}
	choice := excelize.NewDataValidation(true)
	choice.Sqref = cells
	if choice.SetDropList(enum.Members) != nil {
		return // too long for Excel
	}
	b.check(b.AddDataValidation(tab, choice))
	var rules []excelize.ConditionalFormatOptions
	for i, member := range enum.Members {
		format, err := b.NewConditionalStyle(&excelize.Style{Fill: tint(colourOf(int64(i + 1)))})
		b.check(err)
		rules = append(rules, excelize.ConditionalFormatOptions{Type: "cell", Criteria: "==", Value: `"` + member + `"`, Format: &format})
	}
	b.check(b.SetConditionalFormat(tab, cells, rules))
}
