package data

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/formats/xlsx"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Book is a file of sheets: a workbook, a JSON file with lists of records under its keys, or a CSV file.
type Book struct {
	// Tabs are the names of the sheets. A CSV file, or JSON that is just a list of records, has one, called "".
	Tabs []string

	ctx      context.Context
	file     *diag.File
	scale    limits.Scale
	workbook *xlsx.Workbook
	lists    []Value // of JSON, by tab
	sheets   map[int]*Sheet
}

// A Sheet is rows of cells, among which a table is still to be found.
type Sheet struct {
	// File is what the spans of its cells are in.
	File *diag.File

	ctx    context.Context
	splits []*split
}

// OpenBook opens a file from text.ReadData. The error is a diag.Diagnostic if it has a place in the file.
func OpenBook(ctx context.Context, file *diag.File, scale limits.Scale) (*Book, error) {
	b := &Book{ctx: ctx, file: file, scale: scale, sheets: map[int]*Sheet{}}
	switch {
	case text.IsWorkbook(file.Text):
		workbook, err := xlsx.Open(ctx, file.Text, scale)
		if err != nil {
			return nil, cannotRead(file, err)
		}
		b.workbook, b.Tabs = workbook, workbook.Tabs
	case extensionOf(file) == ".json" && strings.IndexAny(strings.TrimSpace(file.Text), "[{") == 0:
		return b, b.openJSON()
	default: // some programs save CSV under any name
		b.Tabs = []string{""}
	}
	return b, nil
}

func extensionOf(file *diag.File) string { return strings.ToLower(filepath.Ext(file.Name)) }

func cannotRead(file *diag.File, cause error) error {
	return fmt.Errorf("cannot read %s: %w", file.Name, cause)
}

// fileError is a fault of a file that has no text to show.
func fileError(file *diag.File, cause error, help string) diag.Diagnostic {
	return errorAt(&diag.File{Name: file.Name}, diag.Span{}, codeSyntax, cannotRead(file, cause).Error(), help)
}

// A TabError says that a book has no sheet of some name.
type TabError struct{ Message, Help string }

func (e *TabError) Error() string { return e.Message + "; " + e.Help }

// Sheet returns the sheet of a name, in which case and spacing count only where they must. Its errors are as those of OpenBook, or a *TabError.
func (b *Book) Sheet(tab string) (*Sheet, error) {
	i := slices.IndexFunc(b.Tabs, func(name string) bool { return text.Canonical(name) == tab })
	if i < 0 {
		i = slices.IndexFunc(b.Tabs, func(name string) bool { return Fold(name) == Fold(tab) })
	}
	if i < 0 {
		return nil, b.noTab(tab)
	}
	if b.sheets[i] != nil {
		return b.sheets[i], nil
	}
	sheet := &Sheet{File: b.file, ctx: b.ctx}
	var err error
	switch {
	case b.workbook != nil:
		err = sheet.readTab(b, i)
	case b.lists != nil:
		err = sheet.readRecords(b.lists[i], b.scale)
	default:
		sheet.splits = csvSplits(b.file.Text)
	}
	if err != nil {
		return nil, err
	}
	b.sheets[i] = sheet
	return sheet, nil
}

func (b *Book) noTab(tab string) error {
	const mostShown = 12
	noun := "tab"
	if b.workbook == nil {
		noun = "list"
	}
	problem := &TabError{
		Message: fmt.Sprintf("%s has no %s called %s", b.file.Name, noun, quote(tab)),
		Help:    "it has " + wording.FewOf(b.Tabs, mostShown, quote),
	}
	switch nearest := wording.Nearest(tab, b.Tabs); {
	case len(b.Tabs) == 0:
		problem.Help = "a sheet in JSON is a list of records under a key, as in `{\"staff\": [{\"name\": \"Ana\"}]}`"
	case b.Tabs[0] == "" && b.lists == nil && slices.Contains([]string{".xlsx", ".xlsm"}, extensionOf(b.file)):
		problem.Message, problem.Help = b.file.Name+" is named like a workbook, but is not one", "if it is CSV, read it with `csv(file, heading, ...)`"
	case b.Tabs[0] == "":
		problem.Message, problem.Help = b.file.Name+" has no tabs", "read it with `csv(file, heading, ...)`"
	case tab == "":
		problem.Message = fmt.Sprintf("%s needs the name of a %s", b.file.Name, noun)
		problem.Help = "read it with `sheet(file, tab, heading, ...)`; " + problem.Help
	case nearest != "":
		problem.Help = fmt.Sprintf("did you mean %s?", quote(nearest))
	}
	return problem
}

// guess returns the header that the sheet seems to have, or nil if it is empty.
func (s *Sheet) guess() *header { return guesser{}.header(s.splits) }

// Headings returns those that the sheet seems to have.
func (s *Sheet) Headings() []string {
	if h := s.guess(); h != nil {
		return h.headings()
	}
	return nil
}

// Rows returns every row that is not blank, titles and headings too. Each cell has its Text, and its Span in File.
// An empty one is a Blank, and a row may stop before those at its end. Doubtful dates are settled by column.
func (s *Sheet) Rows() (rows [][]Value) {
	h := s.guess()
	if h == nil {
		return nil
	}
	var columns [][]*Value
	for row := range h.records {
		cells := make([]Value, len(row))
		for place, f := range row {
			cell, shown, err := parseCell(f)
			switch {
			case f.text == "":
				cell.Kind = Blank
			case err != nil || shown == doubtfulComma:
				cell = Value{Kind: String, Span: cell.Span, Text: cell.Text}
			}
			if place == len(columns) {
				columns = append(columns, nil)
			}
			cells[place], columns[place] = cell, append(columns[place], &cells[place])
		}
		rows = append(rows, cells)
	}
	for _, column := range columns {
		settleDates(len(column), func(i int) *Value { return column[i] })
	}
	return rows
}
