package unroll

import (
	"encoding/binary"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

// rowsOf returns v as a constant list, which should be one of rows.
func (u *unroller) rowsOf(v value, at ast.Expr) value {
	v = u.needConstant(v, at, "a table", "to match variables against variables, compare them with `==`")
	switch {
	case v.kind == kindSet && (v.set().kind == kindAny || v.known && len(v.set().domain) == 0):
		empty := u.listOf(nil, at)
		empty.known = v.known
		return empty
	case v.kind != kindList:
		return u.mismatch(v, at, "a table", "write its rows in parentheses, as in `{(1, 2), (2, _)}`")
	}
	return v
}

// namedTable evaluates the value of a table statement.
func (u *unroller) namedTable(e ast.Expr) value {
	v := u.rowsOf(u.eval(e), e)
	if v.kind != kindList || !v.known {
		return v
	}
	if u.Names.SheetCall(e) != nil && v.len() > 0 && v.stored(0).kind != kindList {
		var rows []value
		u.each(v, func(cell value) { rows = append(rows, u.listOf([]value{cell}, e)) })
		v = u.listOf(rows, e)
	}
	v = u.equalRows(v, e)
	if !v.known {
		return v
	}
	table := u.reindexed(v, axis{first: 1, len: v.len()})
	table.array().braces = true
	return table
}

// reindexed returns a known list with other indices, as many.
func (u *unroller) reindexed(list value, indices axis) value {
	old := list.array()
	a := u.newArray(append([]axis{indices}, old.axes[list.part+1:]...)...)
	a.ints, a.items, a.sample, a.origin, a.wild = old.ints, old.items, old.sample, old.origin, old.wild
	a.weight, a.nesting = list.weight(), old.nesting
	list.ref, list.part = a, 0
	return list
}

// equalRows returns a list if its items are rows of one length.
func (u *unroller) equalRows(list value, at ast.Expr) value {
	if list.rank() > 1 || list.len() == 0 {
		return list
	}
	first := list.stored(0)
	for i := range list.len() {
		u.spend(1)
		switch row := list.stored(i); {
		case row.kind != kindList:
			return u.mismatch(row, rowPlace(at, i), "a row", "write each row in parentheses, as in `{(1, 2), (2, _)}`")
		case list.known && row.len() != first.len():
			problem := u.problem(rowPlace(at, i), codeShape, "", "row %d has %s, but the first has %d", i+1, wording.Count(row.len(), "cell"), first.len())
			return u.raise(u.blamed(problem, row, "it is used as a table here"))
		}
	}
	return list
}

// rowPlace returns where row i of a table is written, as nearly as can be told.
func rowPlace(table ast.Expr, i int64) ast.Expr {
	var rows []ast.Expr
	switch literal := table.(type) {
	case *ast.Set:
		rows = literal.Items
	case *ast.List:
		rows = literal.Items
	}
	if i < int64(len(rows)) && len(rows) > 1 && !slices.ContainsFunc(rows[:i], isRange) {
		return rows[i]
	}
	return table
}

// inTable returns the table constraint on a scope, whose values it converts in place.
func (u *unroller) inTable(scope []value, rows value, e *ast.Chain) value {
	rows = u.rowsOf(rows, e.Operands[1])
	known, variable := rows.known, false
	for i := range scope {
		at := e.Operands[0]
		if tuple, ok := at.(*ast.Tuple); ok {
			at = tuple.Items[i]
		}
		switch v := &scope[i]; {
		case v.kind == kindInteger || v.kind == kindMember:
		case v.symbolic():
			*v = u.columnMember(*v, rows, int64(i), at)
		case v.kind == kindWildcard:
			*v = u.fail(at, codeType, "put a variable here, or leave the column out of the table", "`_` stands only in the rows of a table")
		default:
			*v = u.number(*v, at)
		}
		known, variable = known && scope[i].known, variable || scope[i].variable
	}
	if rows.kind != kindList {
		return value{kind: kindTruth, variable: variable}
	}
	if len(scope) == 0 && known {
		return u.emptyScope(rows, e)
	}
	table := u.tableFor(scope, rows, e)
	if table == nil || !known {
		return value{kind: kindTruth, variable: variable}
	}
	if !variable {
		u.spend(int64(min(table.Len(), 64)))
	}
	guard := u.guardOf(scope)
	return u.verdict(u.b.InTable(table, u.terms(scope)...), variable, guard, e)
}

// emptyScope tests whether a table has the row of no cells.
func (u *unroller) emptyScope(rows value, e *ast.Chain) value {
	if rows.len() > 0 && !u.fits(rows.stored(0), 0, e) {
		return value{kind: kindTruth}
	}
	return u.verdict(ground.Truth(rows.len() > 0), false, nil, e)
}

// columnMember decides the enum of a word by the column that it is matched against.
func (u *unroller) columnMember(word, rows value, column int64, at ast.Expr) value {
	values := []value{word}
	for i := int64(0); rows.known && i < rows.len() && len(u.sharedEnums(values)) != 1; i++ {
		u.spend(int64(len(values)))
		if row := rows.stored(i); row.kind == kindList && column < row.len() {
			if cell := row.stored(column); cell.kind == kindMember {
				return u.member(word, cell.enum(), at)
			} else if cell.kind == kindWord && !slices.ContainsFunc(values[1:], func(v value) bool { return v.origin().names == cell.origin().names }) {
				values = append(values, cell)
			}
		}
	}
	if within := u.enumOfWords(values, at); within != nil {
		return u.member(word, within, at)
	}
	return unknown(kindAny, word)
}

// fits reports whether a row is as long as the scope.
func (u *unroller) fits(row value, arity int, e *ast.Chain) bool {
	if row.kind != kindList {
		u.mismatch(row, e.Operands[1], "a table, whose items are rows", "")
		return false
	}
	if row.len() != int64(arity) {
		problem := u.problem(e, codeShape, "", "this matches %s against a row of %d", wording.Count(arity, "value"), row.len())
		if _, written := e.Operands[0].(*ast.Tuple); written {
			u.report(u.traced(problem, row))
		} else {
			u.raise(u.traced(problem, row))
		}
		return false
	}
	return true
}

// distinctRows returns a known table as the list of its rows, each once.
func (u *unroller) distinctRows(table value, at ast.Expr) value {
	made := table.derived()
	if made.distinct.known {
		return made.distinct
	}
	var rows []value
	seen := map[string]bool{}
	var key []byte
	for i := range table.len() {
		row := table.stored(i)
		key = u.appendKey(key[:0], row)
		if !seen[string(key)] {
			u.spend(2 * stepsPerValue)
			seen[string(key)], rows = true, append(slab.Doubled(rows), row)
		}
	}
	made.distinct = u.listOf(rows, at)
	if int64(len(rows)) == table.len() {
		made.distinct = u.reindexed(table, *table.axis())
	}
	return made.distinct
}

// appendKey appends bytes that are equal for equal constants.
func (u *unroller) appendKey(key []byte, v value) []byte {
	u.spend(stepsPerCell)
	switch {
	case v.kind == kindList:
		key = binary.AppendVarint(append(key, '['), v.len())
		for i := range v.len() {
			key = u.appendKey(key, v.stored(i))
		}
		return key
	case v.numeric():
		return binary.AppendVarint(append(key, '#', v.places), v.n)
	case v.kind == kindSet:
		return append(append(key, v.set().domain.String()...), 0)
	}
	return append(append(key, v.text(u.model)...), 0)
}

// hasWildcard reports whether a row has a "_".
func (v *value) hasWildcard() bool {
	if v.kind != kindList || !v.known {
		return v.kind == kindWildcard
	}
	a := v.array()
	return a.wild && slices.Contains(v.cells(), ground.Any) || slices.ContainsFunc(a.items, func(cell value) bool { return cell.kind == kindWildcard })
}
