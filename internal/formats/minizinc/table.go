package minizinc

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A tableUse is a table together with the values that its wildcards are spelt out into, if they are.
type tableUse struct {
	table   *ground.Table
	domains string
}

// matchesRow serves where MiniZinc's table does not: with wildcards, and under other operators, where few solvers have it.
const matchesRow = `% x matches a row of t, in which <> stands for any value.
predicate matches_row(array[int] of var int: x, array[int, int] of opt int: t) =
  exists(row in index_set_1of2(t))(forall(column in index_set(x) where occurs(t[row, column]))(x[column] = deopt(t[row, column])));
`

// requiredTable spells a table constraint that must hold, as the global constraint unless its wildcards stand for too many rows.
func (w *writer) requiredTable(e *ground.Expr) string {
	use := tableUse{table: e.Table}
	var domains []ground.Domain
	if e.Table.HasAny() {
		for _, arg := range e.Args {
			if in := w.rangeOf(arg); w.isDeclared(arg) {
				domains = append(domains, w.model.Vars[arg.Var()].Domain)
			} else {
				domains = append(domains, ground.Between(in.Lo, in.Hi))
			}
		}
		use.domains = fmt.Sprint(domains)
	}
	name, known := w.tables[use]
	if !known {
		if cells := spelledOut(e.Table, domains); len(cells) > 0 {
			name = w.declareTable("int", cells, e.Table.Arity)
		}
		w.tables[use] = name
	}
	if name == "" {
		return w.testedTable(e).text
	}
	w.includes["table.mzn"] = true
	return call("table", fromOne(w.array(e.Args, false)), name).text
}

func (w *writer) testedTable(e *ground.Expr) phrase {
	if e.Table.Len() == 0 {
		return w.truth(ground.False)
	}
	use := tableUse{e.Table, "as written"}
	if w.tables[use] == "" {
		kind := "int"
		if e.Table.HasAny() {
			kind = "opt int"
		}
		w.tables[use] = w.declareTable(kind, e.Table.Cells, e.Table.Arity)
	}
	w.helpers[matchesRow] = true
	return call("matches_row", fromOne(w.array(e.Args, false)), w.tables[use])
}

// spelledOut returns the table's cells with each wildcard replaced by every value of its column, or nil if that is too many.
func spelledOut(table *ground.Table, domains []ground.Domain) []int64 {
	if domains == nil {
		return table.Cells
	}
	const growth, allowance = 10, 20_000
	var cells []int64
	budget := growth*len(table.Cells) + allowance
	var expand func(row []int64) bool
	expand = func(row []int64) bool {
		column := slices.Index(row, ground.Any)
		budget -= len(row)
		if column < 0 || budget < 0 {
			cells = append(cells, row...)
			return budget >= 0
		}
		if !domains[column].Finite() {
			return false
		}
		for value := range domains[column].Values() {
			row[column] = value
			if !expand(row) {
				return false
			}
		}
		row[column] = ground.Any
		return true
	}
	for i := range table.Len() {
		if !expand(slices.Clone(table.Row(i))) {
			return nil
		}
	}
	return cells
}

func (w *writer) declareTable(kind string, cells []int64, width int) string {
	const lineLength = 100
	var text strings.Builder
	text.WriteString("[|")
	lineStart := 0
	for row := range slices.Chunk(cells, width) {
		if text.Len()-lineStart > lineLength {
			if w.ctx.Err() != nil {
				break
			}
			text.WriteString("\n ")
			lineStart = text.Len()
		}
		separator := " "
		for _, cell := range row {
			text.WriteString(separator)
			if cell == ground.Any {
				text.WriteString("<>")
			} else {
				w.noteSize(ground.Interval{Lo: cell, Hi: cell})
				text.WriteString(strconv.FormatInt(cell, 10))
			}
			separator = ", "
		}
		text.WriteString(" |")
	}
	return w.declareData("rows", "array[int, int] of "+kind, text.String()+"]")
}
