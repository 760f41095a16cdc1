package report

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// The tabs that are no array's.
const (
	SummaryTab = "Summary"
	ChangesTab = "Changes"
	singlesTab = "Values"
)

// IsNoteTab reports whether a tab with this name and first heading is about the answer, rather than a part of it.
func IsNoteTab(name, firstHeading string) bool {
	return name == SummaryTab || strings.EqualFold(name, ChangesTab) || firstHeading == labelHeading
}

// WriteWorkbook writes an .xlsx file: a summary, a tab for each thing shown and for each list, and then the other variables.
func (d *Document) WriteWorkbook(w io.Writer) (err error) {
	b := &workbook{File: excelize.NewFile(), document: d, styles: map[cellStyle]int{}}
	defer func() { err = errors.Join(err, b.Close()) }()
	b.check(b.SetDocProps(&excelize.DocProperties{Title: d.title(), Creator: "cspc"}))
	b.addTab(d.summaryTable(), nil)
	b.addArrays(d.shown)
	for _, a := range d.tables {
		b.addTab(tableOf(a), nil)
	}
	for _, list := range d.Lists {
		b.addTab(list.table(), nil)
	}
	b.addArrays(d.unshown())
	if b.err != nil {
		return b.err
	}
	return b.Write(w)
}

// A workbook keeps the first error, so that its steps need not each return one.
type workbook struct {
	*excelize.File
	document *Document
	tabs     []string
	styles   map[cellStyle]int
	err      error
}

func (b *workbook) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *workbook) addArrays(arrays []render.Array) {
	const mostTabsOfOneValue = 4
	if singles, others := splitSingles(arrays); len(singles) > mostTabsOfOneValue {
		b.addTab(tableOfSingles(singlesTab, singles), nil)
		arrays = others
	}
	for _, a := range arrays {
		var members *ground.Enum
		variable, is := b.document.variableIn(a)
		if is {
			declarations := b.document.model.Declarations
			members = declarations[slices.IndexFunc(declarations, func(d *ground.Declaration) bool { return d.Name == variable.Name })].Enum
		}
		t := tableOf(variable)
		t.name = a.Name
		b.addTab(t, members)
	}
}

// newTab makes a tab with a name that Excel takes: of at most 31 characters, and unlike the others whatever its case.
func (b *workbook) newTab(name string) string {
	taken := func(tab string) bool {
		return strings.EqualFold(tab, "History") || slices.ContainsFunc(b.tabs, func(other string) bool { return strings.EqualFold(tab, other) })
	}
	tab := clipUnits(name, excelize.MaxSheetNameLength)
	for n := 2; taken(tab); n++ {
		suffix := fmt.Sprintf(" (%d)", n)
		tab = clipUnits(name, excelize.MaxSheetNameLength-len(suffix)) + suffix
	}
	if len(b.tabs) == 0 {
		b.check(b.SetSheetName(b.GetSheetName(0), tab))
	} else {
		_, err := b.NewSheet(tab)
		b.check(err)
	}
	b.tabs = append(b.tabs, tab)
	return tab
}

func clipUnits(text string, limit int) string {
	for at, r := range text {
		limit -= utf16.RuneLen(r)
		if limit < 0 {
			return text[:at]
		}
	}
	return text
}

func (d *Document) summaryTable() table {
	rows := [][]ground.Cell{textCells("Model", filepath.Base(d.model.Source.Name))}
	if len(d.Data) > 0 {
		rows = append(rows, textCells("Data", strings.Join(d.dataNames(), ", ")))
	}
	rows = append(rows, textCells("Status", string(d.Status), d.Summary))
	for i, o := range d.objectives {
		name := "Objective"
		if len(d.objectives) > 1 {
			name = fmt.Sprint("Objective ", i+1)
		}
		rows = append(rows, []ground.Cell{textCell(name), ground.NumberOf(o.Value), textCell(o.Text)})
		if bound := d.openBound(i); bound != nil {
			rows = append(rows, []ground.Cell{textCell("Bound"), ground.NumberOf(bound), textCell("no solution is better than this")})
		}
	}
	for _, a := range d.shown {
		if a.Single() && !a.Variable {
			rows = append(rows, []ground.Cell{textCell(a.Name), a.Cell(0)})
		}
	}
	for _, list := range d.Lists {
		for _, g := range list.groups {
			rows = append(rows, textCells(list.topic.title, g.label, g.tally(list.topic)))
		}
	}
	if len(d.outputs) > 0 {
		const few = 6
		editable := slices.DeleteFunc(slices.Concat(d.shown, d.unshown()), func(a render.Array) bool {
			_, is := d.variableIn(a)
			return !is
		})
		names := wording.FewOf(editable, few, func(a render.Array) string { return a.Name })
		rows = append(rows, textCells("Tabs to edit", names, "the other tabs are worked out from these"))
	}
	for _, warning := range d.Warnings {
		rows = append(rows, textCells("Warning", warning.Code, warning.Message))
	}
	return tableOfRows(SummaryTab, textCells(d.title(), d.verdict(), ""), 1, rows)
}

// labelHeading heads the first column of a list's tab.
const labelHeading = "Label"

func (l List) table() table {
	headings := textCells(labelHeading, "For", "Line")
	if l.topic.amount != "" {
		headings = slices.Insert(headings, 2, textCell(wording.Capitalised(l.topic.amount)))
	}
	var rows [][]ground.Cell
	for _, g := range l.groups {
		for _, entry := range g.entries {
			row := textCells(g.label, entry.where())
			if l.topic.amount != "" {
				row = append(row, ground.NumberOf(entry.Amount))
			}
			rows = append(rows, append(row, textCell(PlaceText(entry.at))))
		}
	}
	return tableOfRows(l.topic.title, headings, 0, rows)
}
