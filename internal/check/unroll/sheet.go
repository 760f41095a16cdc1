package unroll

import (
	"errors"
	"slices"
	"strconv"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// ReadHere is the last note of a finding in a sheet, at the call that reads it.
const ReadHere = "it is read here"

// sheets is what the unroller keeps of the calls of csv and sheet.
type sheets struct {
	books     map[*diag.File]*data.Book
	tabsRead  []TabRead
	warnings  []diag.Diagnostic
	inText    int      // above 0, a string names a file, a tab or a heading, and need be no member
	anySheet  bool     // some loop may be over rows
	readCells []*value // the cells that were read as numbers or truth values, of which an enum may yet make members
}

// A TabRead is a sheet that the model reads.
type TabRead struct {
	File *diag.File
	Tab  string
}

// A sheetCall is a call of csv or sheet, with its arguments worked out.
type sheetCall struct {
	*ast.Call
	path, tab string
	query     data.Query
	blank     value
	key       *ast.Option
}

func sheetForm(call *ast.Call) (fixed int, help string) {
	if call.Func.Text == "sheet" {
		return 2, "call it as `sheet(\"file.xlsx\", \"tab\", \"heading\", ...)`"
	}
	return 1, "call it as `csv(\"file.csv\", \"heading\", ...)`"
}

// sheetArguments reports false if they are at fault, or unknown.
func (u *unroller) sheetArguments(call *ast.Call) (c sheetCall, known bool) {
	fixed, form := sheetForm(call)
	if len(call.Args) < fixed {
		u.fail(call, codeArguments, form, "`%s` needs the name of %s", call.Func.Text, [...]string{1: "a file", 2: "a file and of a tab"}[fixed])
		return c, false
	}
	c.Call, known = call, true
	text := func(e ast.Expr) string {
		content, ok := u.text(e, form)
		known = known && ok
		return content
	}
	c.path = text(call.Args[0])
	if fixed == 2 {
		c.tab = text(call.Args[1])
	}
	for _, heading := range call.Args[fixed:] {
		c.query.Headings = append(c.query.Headings, text(heading))
	}
	for i, option := range call.Options {
		switch {
		case slices.ContainsFunc(call.Options[:i], func(earlier *ast.Option) bool { return earlier.Name == option.Name }):
			known = u.fail(option, codeArguments, "", "`%s` is given twice", option.Name).known
		case option.Name == resolve.KeyOption:
			c.key, c.query.Key = option, text(option.Value)
		case option.Name == resolve.BlankOption:
			c.blank, c.query.Blanks = u.blankValue(option.Value), true
			known = known && c.blank.known
		default:
			known = u.fail(option, codeArguments, "the options are `key: \"heading\"` and `blank: value`", "`%s` has no option `%s`", call.Func.Text, option.Name).known
		}
	}
	return c, known
}

func (u *unroller) blankValue(e ast.Expr) value {
	v := u.needConstant(u.eval(e), e, "the value of an empty cell", "")
	if v.collection() {
		return u.mismatch(v, e, "a number, a truth value, a member or `_`", "")
	}
	return v
}

// text evaluates the name of a file, a tab or a heading.
func (u *unroller) text(e ast.Expr, form string) (content string, known bool) {
	if literal, ok := e.(*ast.String); ok {
		return literal.Value, true
	}
	v := u.needConstant(u.asText(func() value { return u.eval(e) }), e, "the name of a file, a tab or a heading", "")
	switch from := v.origin(); {
	case v.kind == kindAny || !v.known && v.symbolic():
		return "", false
	case v.symbolic():
		return v.memberName(), true
	case from.maySpell() && from.names != nil:
		return from.names.text, true
	}
	u.report(u.traced(u.problem(e, codeType, form, "the file and the headings are written as strings"), v))
	return "", false
}

func (u *unroller) asText(evaluate func() value) value {
	u.inText++
	defer func() { u.inText-- }()
	return evaluate()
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
	} else if err != nil {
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
		if known = known && sure; known {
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
	u.spend(int64(len(sheet.File.Text)) / 8)
	u.tabsRead, u.anySheet = append(u.tabsRead, TabRead{sheet.File, c.tab}), true
	c.query.SameEnum = u.sameEnum
	table, problems := sheet.Read(c.query)
	u.poll()
	for _, problem := range problems {
		u.reportInSheet(&c, problem)
	}
	for _, warning := range table.Warnings {
		u.warn(warning, call)
	}
	in = source{file: sheet.File, at: call, blank: c.blank, sheet: &sheetOrigin{rows: table.Spans, width: int64(table.Width)}}
	return table, in, len(problems) == 0
}

// warn keeps a warning about a sheet, with the call that reads it.
func (u *unroller) warn(warning diag.Diagnostic, at ast.Node) {
	const mostWarnings = 50
	if len(u.warnings) < mostWarnings && !slices.ContainsFunc(u.warnings, func(d diag.Diagnostic) bool { return d.Location == warning.Location }) {
		warning.Severity = diag.Warning
		warning.Related = append(warning.Related, diag.Note{Location: u.at(at), Message: ReadHere})
		u.warnings = append(u.warnings, warning)
	}
}

func (u *unroller) sameEnum(a, b string) bool {
	first, second := u.names[a], u.names[b]
	return first != nil && second != nil && slices.ContainsFunc(first.members, func(member value) bool {
		_, has := second.in(member.enum())
		return has
	})
}

// labelsOf describes a known index set to the reader of labels.
func (u *unroller) labelsOf(a axis, index *ast.Index) *data.Axis {
	labels := &data.Axis{Name: a.text(), First: a.first, Len: int(a.len)}
	if name, ok := index.Set.(*ast.Name); ok {
		labels.Name, labels.Headings = name.Text, []string{name.Text}
	}
	if e := a.enum; e != nil {
		labels.Members = append([]string{}, e.Members[a.first-1:][:a.len]...)
		if labels.Headings = append(labels.Headings, e.Name); e.heading != "" {
			labels.Headings = append([]string{e.heading}, labels.Headings...)
		}
	}
	return labels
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
			if cells[column] = u.fromData(&row.Items[column], in); read[column] {
				u.readInPlace(&cells[column])
			}
		}
		if !plain {
			items[i] = u.listFromData(cells, row, in)
		}
	}
	in.row = noRow
	return u.listFromData(items, rows, in)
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
		switch cell := &row.Items[0]; {
		case cell.Kind == data.Blank && in.blank.symbolic():
			u.addMember(e, in.blank.memberName())
		case cell.Kind != data.Blank && cell.Kind != data.Wildcard && u.addMember(e, cell.Text):
			u.checkSpelling(e, cell, firsts, in)
		}
	}
	return true
}
