package unroll

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A cell is what its use wants. One such as 08:30 or yes is held as its number or truth value, and remembers
// its text in case a member is wanted. If its whole column is members it is held as a word, and remembers the rest.

const (
	codeSimilarMembers = "similar-members"
	codeUnorderedDates = "unordered-dates"

	listHelp = "to read each cell of a column as a list, add `blank: []` to the call"
)

// reading returns what a word from data is where no member is wanted, if it is anything.
func (v *value) reading() (value, bool) {
	from := v.origin()
	if v.kind != kindWord || !v.known || from == nil || from.datum == nil {
		return value{}, false
	}
	read := value{kind: kindInteger, known: true, n: from.datum.Int, places: uint8(from.datum.Places), ref: from}
	switch {
	case from.datum.Reading == data.Truth:
		read.kind = kindTruth
	case !from.datum.Reading.Numeric():
		return value{}, false
	case read.places > 0:
		read.kind = kindDecimal
	}
	return read, true
}

// columnsRead reports which columns have a cell with a reading that is no member. The columns of a grid count as one.
func (u *unroller) columnsRead(table *data.Table, grid bool) []bool {
	read := make([]bool, table.Width)
	for _, row := range table.Rows.Items {
		for column := range row.Items {
			for i, cells := 0, valuesIn(row.Items, column); i < len(cells) && !read[column]; i++ {
				read[column] = hasReading(&cells[i]) && !u.named(cells[i].Text).isMember()
			}
		}
	}
	if grid && slices.Contains(read, true) {
		return slices.Repeat([]bool{true}, len(read))
	}
	return read
}

// valuesIn returns the items of a cell that is a list, and otherwise just the cell.
func valuesIn(row []data.Value, column int) []data.Value {
	if row[column].Kind == data.List {
		return row[column].Items
	}
	return row[column : column+1]
}

func hasReading(d *data.Value) bool { return d.Reading == data.Truth || d.Reading.Numeric() }

// readInPlace replaces a stored word with its reading, if it has one.
func readInPlace(cell *value) {
	if read, ok := cell.reading(); ok {
		from := cell.origin()
		*cell, from.spelt, from.names.read = read, true, true
	}
}

// checkLateMembers starts the unrolling again if an enum has members that data above it has spelt,
// and that were then taken for times, dates, amounts, truth values or other members.
func (u *unroller) checkLateMembers(e *enum) {
	for _, member := range e.Members {
		if names := u.names[member]; names.read && !names.foreseen && len(names.members) == 1 {
			u.lateMembers, u.halted = append(u.lateMembers, member), true
		}
	}
}

// spellingOfMember returns the one member that a cell differs from only in case or spacing, and otherwise the cell's own text.
func (u *unroller) spellingOfMember(text string) string {
	names := u.named(text)
	if names.isMember() {
		return text
	}
	if u.foldedMembers == nil {
		u.foldedMembers = map[string][]string{}
		for spelling, other := range u.names {
			u.spend(1)
			if len(other.members) > 0 {
				u.foldedMembers[data.Fold(spelling)] = append(u.foldedMembers[data.Fold(spelling)], spelling)
			}
		}
	}
	if alike := u.foldedMembers[data.Fold(text)]; len(alike) == 1 {
		names.read = true
		return alike[0]
	}
	return text
}

// readTogether reports whether values that are to be alike are numbers, although some are words: one of
// them is a cell that no enum has, and every word has a reading.
func readTogether(values []value) bool {
	stranger := false
	for i := range values {
		v := &values[i]
		if _, read := v.reading(); !read && v.symbolic() {
			return false
		}
		if from := v.origin(); from != nil && from.names != nil && len(from.names.members) == 0 {
			stranger = true
		}
	}
	return stranger
}

// memberLike returns the member that is the same date or time as a cell, but spelt another way.
func (u *unroller) memberLike(cell *origin, e *enum) (value, bool) {
	if cell.datum == nil || cell.datum.Reading != data.Date && cell.datum.Reading != data.Time {
		return value{}, false
	}
	if e.labels == nil {
		e.labels = &data.Axis{Members: append([]string{}, e.Members...), Len: len(e.Members)}
	}
	i, found := e.labels.Find(cell.datum)
	return e.all.item(int64(i) + 1), found
}

// cellAsTruth returns yes, no, 1 or 0 from a sheet as a truth value, also if a variable picks the cell.
func (u *unroller) cellAsTruth(v value) (value, bool) {
	from := v.origin()
	if read, ok := v.reading(); ok && read.kind == kindTruth {
		from.usedAs = kindTruth
		return read, true
	}
	switch {
	case v.kind != kindInteger || from == nil || from.sheet == nil:
		return v, false
	case !v.known:
		return unknown(kindTruth, v), true
	case !v.variable && (v.n == 0 || v.n == 1):
		from.usedAs = kindTruth
		return truth(v.n == 1), true
	case v.variable && picksTruth(v.expr):
		u.spend(int64(v.expr.Size))
		from.sheet.truths = true
		return u.test(u.b.Binary(ground.OpEq, v.expr, u.term(integer(1))), v.guard), true
	}
	return v, false
}

// picksTruth reports whether an expression can only be one of some constants, which are all 0 or 1.
func picksTruth(e *ground.Expr) bool {
	if e.Op == ground.OpConst {
		return e.Val == 0 || e.Val == 1
	}
	if e.Op != ground.OpElement {
		return false
	}
	return !slices.ContainsFunc(e.Args[1].Args, func(option *ground.Expr) bool { return !picksTruth(option) })
}

// pickedFrom notes on an integer that a variable picks it from a list, if that is from a sheet.
func pickedFrom(list, v value) value {
	if list.kind == kindList && v.kind == kindInteger && v.variable && v.ref == nil {
		if from := list.array().origin; from != nil && from.sheet != nil {
			v.ref = &origin{bare: true, sheet: from.sheet, row: noRow}
		}
	}
	return v
}

// cellMismatch rewords a mismatch whose value is a cell of a sheet, and moves it there. It reports false for any other value.
func (u *unroller) cellMismatch(problem *diag.Diagnostic, v value, wanted string) bool {
	from := v.origin()
	if from == nil || from.sheet == nil || from.datum == nil || v.kind == kindWord && len(from.names.members) > 0 && from.datum.Reading == data.NoReading {
		return false
	}
	problem.Message = fmt.Sprintf("expected %s, but this cell holds %s", wanted, from.quoted())
	switch why, help := from.datum.Reading.Obstacle(); {
	case why != "":
		problem.Message, problem.Help = problem.Message+", and "+why, help
	case wanted == aTruthValue:
		problem.Help = "write yes or no, true or false, or 1 or 0"
	case wanted == aCollection:
		problem.Help = listHelp
	case wanted == aNumber:
		problem.Help = "write a number, an amount such as £22.10 or 15%, a time such as 08:30, or a date such as 2027-01-04"
	}
	*problem = u.blamed(*problem, v, "it is used here")
	return true
}

// checkSpelling warns of a new member that differs from an earlier one only in case or spacing.
func (u *unroller) checkSpelling(e *enum, cell *data.Value, firsts map[string]*data.Value, in source) {
	folded := data.Fold(cell.Text)
	first := firsts[folded]
	if first == nil {
		firsts[folded] = cell
		return
	}
	u.warn(diag.Diagnostic{
		Location: diag.Location{File: in.file, Span: cell.Span}, Severity: diag.Warning, Code: codeSimilarMembers,
		Message: fmt.Sprintf("%s and %s are two members of `%s`", wording.Quote(first.Text), wording.Quote(cell.Text), e.Name),
		Help:    "if they are one, spell them alike",
		Related: []diag.Note{{Location: diag.Location{File: in.file, Span: first.Span}, Message: "the other is here"}},
	}, in.at)
}

// asCells returns the members of an enum as a column of a sheet would read them.
func (e *enum) asCells() []data.Value {
	if e.cells == nil {
		e.cells = data.Column(e.Members)
	}
	return e.cells
}

// checkOrder warns, once, where the order of an enum counts and its members are dates in another order.
func (u *unroller) checkOrder(e *enum, at ast.Node) {
	if e == nil || e.orderChecked || e.open || len(e.Members) < 2 {
		return
	}
	e.orderChecked = true
	if first := data.Column(e.Members[:1])[0].Reading; first != data.Date && first != data.DoubtfulDate {
		return
	}
	dates := e.asCells()
	if slices.ContainsFunc(dates, func(d data.Value) bool { return d.Reading != data.Date }) {
		return
	}
	for i := 1; i < len(dates); i++ {
		if dates[i].Int < dates[i-1].Int {
			u.warnings = append(u.warnings, diag.Diagnostic{
				Location: u.at(at), Severity: diag.Warning, Code: codeUnorderedDates,
				Message: fmt.Sprintf("this goes by the order of `%s`, in which %s comes before %s", e.Name, wording.Quote(dates[i-1].Text), wording.Quote(dates[i].Text)),
				Help:    "members are ordered as they are given: sort them, or compare `day(...)` of each",
			})
			return
		}
	}
}

// noteRows records the rows of sheets that the loops have reached, for the instance made last.
func (u *unroller) noteRows() {
	m := u.model
	first := len(m.SheetRows)
	for _, local := range u.bound {
		start, ok := u.values[local.Index].row()
		row := ground.SheetRow{Instance: int32(len(m.Instances) - 1), Start: start}
		if ok && !slices.Contains(m.SheetRows[first:], row) {
			u.spend(2 * stepsPerCell)
			m.SheetRows = append(slab.Doubled(m.SheetRows), row)
		}
	}
}
