package unroll

import (
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/lang/ast"
)

func sameType(a, b value) bool { return a.enum() == b.enum() && a.places == b.places }

// tableFor returns rows as a ground table whose columns have the types of the scope; nil if it cannot.
func (u *unroller) tableFor(scope []value, rows value, e *ast.Chain) *ground.Table {
	if !rows.known {
		return nil
	}
	made := rows.derived()
	if made.table != nil && slices.EqualFunc(made.columns, scope, sameType) {
		return made.table
	}
	table := &ground.Table{Arity: len(scope)}
	plain := !slices.ContainsFunc(scope, func(v value) bool { return v.kind != kindInteger })
	if cells := rows.cells(); plain && rows.rank() == 2 && cells != nil {
		if !u.fits(rows.stored(0), len(scope), e) {
			return nil
		}
		table.Cells = cells
	} else if table.Cells = u.convertRows(scope, rows, e); table.Cells == nil {
		return nil
	}
	u.spend(stepsPerArray)
	made.table, made.columns = table, u.columnTypes(scope)
	return table
}

// columnTypes copies a scope, sharing the copy with the table before if it can.
func (u *unroller) columnTypes(scope []value) []value {
	if !slices.EqualFunc(u.columns, scope, sameType) {
		u.columns = slices.Clone(scope)
	}
	return u.columns
}

// convertRows returns the cells of the rows that could match; nil after a fault.
func (u *unroller) convertRows(scope []value, rows value, e *ast.Chain) []int64 {
	cells, whole := []int64{}, true
	for i := range rows.len() {
		u.spend(int64(len(scope)) * 2 * stepsPerCell)
		row := rows.stored(i)
		if row.kind != kindList && len(scope) == 1 {
			row = u.listOf([]value{row}, e)
		}
		if !u.fits(row, len(scope), e) {
			return nil
		}
		if i == 0 && u.misordered(scope, row, e) {
			return nil
		}
		start, possible := len(cells), true
		for column := range scope {
			written := row.stored(int64(column))
			cell, matchable := u.convertCell(written, scope[column], rowPlace(e.Operands[1], i))
			if !cell.known && !misspelt(written) {
				return nil // the column has the wrong type, and every row would say so
			}
			cells, possible, whole = append(slab.Doubled(cells), cell.n), possible && matchable, whole && cell.known
		}
		if !possible {
			cells = cells[:start]
		}
	}
	if !whole {
		return nil
	}
	return cells
}

// misspelt reports whether a cell is a word that no enum has.
func misspelt(cell value) bool { return cell.kind == kindWord && len(cell.origin().names.members) == 0 }

// suits reports whether a cell has the type of a column.
func suits(cell, column value) bool {
	switch {
	case cell.kind == kindWildcard || cell.origin().maySpell() && cell.kind != kindWord:
		return true
	case cell.kind == kindWord:
		_, has := cell.origin().names.in(column.enum())
		return has
	}
	return cell.enum() == column.enum()
}

// misordered reports a scope that fits a row only in another order.
func (u *unroller) misordered(scope []value, row value, e *ast.Chain) bool {
	order := make([]int, 0, len(scope))
	moved := false
	for column := range scope {
		moved = !suits(row.stored(int64(column)), scope[column])
		if moved {
			break
		}
	}
	for column := 0; moved && column < len(scope); column++ {
		u.spend(int64(len(scope) * len(order)))
		for i := 0; i < len(scope) && len(order) == column; i++ {
			if suits(row.stored(int64(column)), scope[i]) && !slices.Contains(order, i) {
				order = append(order, i)
			}
		}
	}
	if !moved || len(order) < len(scope) {
		return false
	}
	help := ""
	if tuple, ok := e.Operands[0].(*ast.Tuple); ok {
		items := make([]string, len(order))
		for column, i := range order {
			items[column] = u.written(tuple.Items[i].Span())
		}
		help = "did you mean `(" + strings.Join(items, ", ") + ")`?"
	}
	u.fail(e.Operands[0], codeType, help, "these are in another order than the table's columns; its first row is %s", row.text(u.model))
	return true
}

// convertCell gives a cell the type of its column. A decimal that the column can never equal is not matchable.
func (u *unroller) convertCell(cell, column value, at ast.Expr) (converted value, matchable bool) {
	switch {
	case cell.kind == kindWildcard:
		return integer(ground.Any), true
	case column.kind == kindMember:
		return u.member(cell, column.enum(), at), true
	case !column.numeric():
		return value{}, true
	}
	cell = u.number(cell, at)
	if !cell.known || cell.places > column.places {
		return cell, false
	}
	cell = u.rescaled(cell, column.places, at)
	if cell.known && cell.n == ground.Any {
		_, cell.known = u.bound64(cell, at)
	}
	return cell, true
}
