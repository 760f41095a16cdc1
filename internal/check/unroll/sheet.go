package unroll

import (
	"errors"
	"slices"
	"strconv"

	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// ReadHere is the last note of a finding in a sheet, at the call that reads it.
const ReadHere = "it is read here"

// sheets is what the unroller keeps of the calls of csv and sheet.
type sheets struct {
	books         map[*diag.File]*data.Book
	tabsRead      []TabRead
	warnings      []diag.Diagnostic
	inText        int                    // above 0, a string names a file, a tab or a heading, and need be no member
	anySheet      bool                   // some loop may be over rows
	lateMembers   []string               // see checkLateMembers
	foldedMembers map[string][]string    // by [data.Fold]; made on first use
	writtenIn     map[string][]*ast.Enum // by member; likewise
	calendar
}

// A TabRead is a sheet that the model reads.
type TabRead struct {
	File *diag.File
	Tab  string
}

// openSheet returns nil if it cannot.
func (u *unroller) openSheet(c *sheetCall) *data.Sheet {
	file, err := u.Read(c.path, c.Args[0].Span())
	book := u.books[file]
	if err == nil && book == nil {
		book, err = data.OpenBook(u.ctx, file, u.Scale)
	}
	var sheet *data.Sheet
	if err == nil {
		u.books[file] = book
		sheet, err = book.Sheet(c.tab)
	}
	u.poll()
	if problem, placed := errors.AsType[diag.Diagnostic](err); placed {
		u.reportInSheet(c, problem)
	} else if noTab, ok := errors.AsType[*data.TabError](err); ok {
		fixed, _ := sheetForm(c.Call)
		u.fail(c.Args[fixed-1], CodeDataFile, noTab.Help, "%s", noTab.Message)
	} else if err != nil && !slices.ContainsFunc(u.diagnostics, func(d diag.Diagnostic) bool { return d.Message == err.Error() }) {
		u.fail(c.Args[0], CodeDataFile, "", "%v", err)
	}
	return sheet
}

func (u *unroller) reportInSheet(c *sheetCall, problem diag.Diagnostic) {
	// One place may have several faults: a row may lack two headings.
	u.reported[problem.Location] = slices.ContainsFunc(u.diagnostics, func(d diag.Diagnostic) bool {
		return d.Location == problem.Location && d.Message == problem.Message
	})
	problem.Related = append(problem.Related, diag.Note{Location: u.at(c.Call), Message: ReadHere})
	u.report(problem)
}

// readSheet reads the table that a call asks for, over a param's index sets if it has any. It reports false if it cannot.
func (u *unroller) readSheet(call *ast.Call, indices []*ast.Index) (table data.Table, in source, ok bool) {
	c, known := u.sheetArguments(call)
	if c.key != nil && len(indices) == 0 {
		u.fail(c.key, codeArguments, "state the index set, as in `param hours[Nurse] = csv(...)`", "`key` matches rows to the index set of a param, and there is none here")
		return table, in, false
	}
	const labelledAxes = 2
	for _, index := range indices[:min(len(indices), labelledAxes)] {
		a, sure := u.indexSet(index)
		known = known && sure
		if known {
			u.room(a.len, index)
			c.query.Axes = append(c.query.Axes, u.labelsOf(a, index))
		}
	}
	if !known || u.dry > 0 {
		return table, in, false
	}
	if axes := c.query.Axes; len(axes) == labelledAxes && c.query.Blanks {
		u.room(int64(axes[0].Len)*int64(axes[1].Len), call)
		u.foresee(int64(axes[0].Len) * int64(axes[1].Len) * stepsPerValue)
	}
	sheet := u.openSheet(&c)
	if sheet == nil {
		return table, in, false
	}
	const bytesPerStep = 8
	u.spend(int64(len(sheet.File.Text)) / bytesPerStep)
	u.tabsRead, u.anySheet = append(u.tabsRead, TabRead{sheet.File, c.tab}), true
	u.describeUse(&c, indices)
	table, problems := sheet.Read(c.query)
	u.poll()
	for _, problem := range problems {
		u.reportInSheet(&c, problem)
	}
	for _, warning := range table.Warnings {
		u.warn(warning, call)
	}
	in = source{file: sheet.File, at: call, blank: c.blank, sheet: &sheetOrigin{rows: table.Spans, width: int64(table.Width)}}
	u.noteSerials(&table, in)
	return table, in, len(problems) == 0
}

// warn keeps a warning or information about a sheet, with the call that reads it.
func (u *unroller) warn(warning diag.Diagnostic, at ast.Node) {
	const mostWarnings = 50
	if len(u.warnings) < mostWarnings && !slices.ContainsFunc(u.warnings, func(d diag.Diagnostic) bool { return d.Location == warning.Location }) {
		warning.Related = append(warning.Related, diag.Note{Location: u.at(at), Message: ReadHere})
		u.warnings = append(u.warnings, warning)
	}
}

// sheetValue evaluates a call of csv or sheet. The indices are those of the param whose whole value it is.
func (u *unroller) sheetValue(call *ast.Call, indices []*ast.Index) value {
	if v, read := u.invariants[call]; read {
		return v
	}
	v, invariant := u.invariant(func() value {
		table, in, ok := u.readSheet(call, indices)
		if !ok {
			return value{}
		}
		return u.fromTable(&table, in, len(indices) > 1)
	})
	if u.dry == 0 && invariant {
		u.invariants[call] = v
	}
	return v
}

// fromTable returns a list of rows or, of a single column that is no grid's, a plain list.
func (u *unroller) fromTable(table *data.Table, in source, grid bool) value {
	rows := &table.Rows
	plain := table.Width == 1 && !grid
	if rows.Kind == data.Matrix {
		if plain {
			rows.Width = 0
		}
		return u.fromData(rows, in)
	}
	read := u.columnsRead(table, grid)
	items := make([]value, len(rows.Items))
	for i := range items {
		row := &rows.Items[i]
		in.row = row.Span.Start
		cells := items[i : i+1]
		if !plain {
			cells = make([]value, len(row.Items))
		}
		for column := range cells {
			cells[column] = u.fromCell(&row.Items[column], in, read[column])
		}
		if !plain {
			items[i] = u.listFromData(cells, row, in)
		}
	}
	in.row = noRow
	return u.listFromData(items, rows, in)
}

// fromCell returns the value of a cell, or a list of them. If read is set, a date, say, is held as its number.
func (u *unroller) fromCell(cell *data.Value, in source, read bool) value {
	if cell.Kind == data.List {
		items := make([]value, len(cell.Items))
		for i := range items {
			items[i] = u.fromCell(&cell.Items[i], in, read)
		}
		return u.listFromData(items, cell, in)
	}
	v := u.fromData(cell, in)
	if read {
		readInPlace(&v)
	}
	return v
}

// membersFromSheet gives an enum the distinct cells of a column.
func (u *unroller) membersFromSheet(e *enum, call *ast.Call) bool {
	table, in, ok := u.readSheet(call, nil)
	if !ok {
		return false
	}
	if table.Width > 1 {
		u.fail(call, codeArguments, "name one heading, as in `csv(\"staff.csv\", \"name\")`", "an enum takes its members from one column")
		return false
	}
	if len(table.Headings) > 0 {
		e.heading = table.Headings[0]
	}
	for _, cell := range table.Rows.Cells {
		u.addMember(e, strconv.FormatInt(cell, 10))
	}
	firsts := map[string]*data.Value{}
	for _, row := range table.Rows.Items {
		cells := valuesIn(row.Items, 0)
		for i := range cells {
			switch cell := &cells[i]; {
			case cell.Kind == data.Blank && in.blank.symbolic():
				u.addMember(e, in.blank.memberName())
			case cell.Kind != data.Blank && cell.Kind != data.Wildcard && u.addMember(e, cell.Text):
				u.checkSpelling(e, cell, firsts, in)
			}
		}
	}
	return true
}
