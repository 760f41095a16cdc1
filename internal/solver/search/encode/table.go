package encode

import (
	"encoding/binary"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
)

// mostSupportBits bounds the rows times the values of one Compact-Table.
const mostSupportBits = 1 << 32

// A supportsKey is equal for tables that come to the same rows of labels.
type supportsKey struct {
	source  tabulation
	results *relation.Values
	table   *ground.Table
	columns string // for a table, what each argument is
}

func (x *encoder) postTable(e *ground.Expr, want bool, guard core.Literal) {
	args := slices.Clone(e.Args)
	var scope []ground.VarID
	var columns []byte
	var values, space, widest float64 = 0, 1, 0
	for i, arg := range args {
		if arg.Op == ground.OpConst {
			columns = binary.AppendVarint(append(columns, 'c'), arg.Val)
			continue
		}
		v := x.number(arg)
		args[i] = x.ref(v)
		at := slices.Index(scope, args[i].Var())
		columns = binary.AppendVarint(append(columns, 'v'), int64(at))
		if at < 0 {
			scope = append(scope, args[i].Var())
			size := float64(x.size(v))
			values, space, widest = values+size, space*size, max(widest, size)
			columns = append(append(columns, x.domains[v].String()...), ';')
		}
	}
	e, rows := x.build.InTable(e.Table, args...), float64(e.Table.Len())
	if widest > mostLabels || want && values*rows > mostSupportBits {
		x.post(x.spellOut(e), want, guard)
		return
	}
	domains := make([]*relation.Values, len(scope))
	for i, v := range scope {
		domains[i] = x.labelsOf(Var(v))
	}
	const shortList, denseConflicts = 32, 16
	switch {
	case want:
		columns = append(columns, byte(min(guard.Slot, 1)))
		x.postRows(supportsKey{table: e.Table, columns: string(columns)}, scope, guard, func() (cells []int32) {
			relation.EachRow(x.Meter, e, scope, domains, func(labels []int32) { cells = append(cells, labels...) })
			return cells
		})
	case guard == core.True && rows > shortList && x.affordable(e, scope, min(denseConflicts*rows, 8*mostPairs), nil) != nil:
		x.postTuples(x.build.Not(e), scope, domains)
	default:
		x.forbidRows(e, scope, domains, guard)
	}
}

// spellOut returns a table test as a disjunction of its rows.
func (x *encoder) spellOut(e *ground.Expr) *ground.Expr {
	rows := make([]*ground.Expr, e.Table.Len())
	for i := range rows {
		var cells []*ground.Expr
		for column, cell := range e.Table.Row(i) {
			if cell != ground.Any {
				cells = append(cells, x.build.Binary(ground.OpEq, e.Args[column], x.build.Const(cell)))
			}
		}
		rows[i] = x.build.And(cells...)
	}
	return x.build.Or(rows...)
}

// postRows posts that the scope matches one of the rows. A guard becomes one more column.
func (x *encoder) postRows(key supportsKey, scope []ground.VarID, guard core.Literal, rows func() []int32) {
	columns := make([]*prop.Enum, len(scope))
	for i, v := range scope {
		columns[i] = x.enum(Var(v))
	}
	if guard != core.True {
		applies := x.newBool()
		x.Forbid(guard, applies.Not())
		x.Forbid(guard.Not(), applies)
		x.hide(applies.Var())
		columns = append(columns, x.enum(applies.Var()))
	}
	if x.supports[key] == nil {
		cells, sizes := rows(), make([]int, len(columns))
		if guard != core.True {
			cells = withGuardColumn(cells, len(scope))
		}
		for i, column := range columns {
			sizes[i] = len(column.Values)
		}
		x.Work += int64(len(cells))
		if x.failed(x.Meter.Err()) {
			return
		}
		x.supports[key] = prop.NewSupports(cells, sizes)
	}
	prop.AddTable(x.Solver, x.supports[key], columns)
}

// withGuardColumn gives each row a last cell of 1, and adds a row that allows anything with 0.
func withGuardColumn(cells []int32, arity int) (wider []int32) {
	for row := range slices.Chunk(cells, arity) {
		wider = append(append(wider, row...), 1)
	}
	return append(append(wider, slices.Repeat([]int32{relation.AnyLabel}, arity)...), 0)
}

// forbidRows posts a clause for each run of rows that differ only in their last cell.
func (x *encoder) forbidRows(e *ground.Expr, scope []ground.VarID, domains []*relation.Values, guard core.Literal) {
	var run, next []core.Literal
	last := len(scope) - 1
	relation.EachRow(x.Meter, e, scope, domains, func(labels []int32) {
		next = next[:0]
		for i, label := range labels {
			next = append(next, core.True)
			if label != relation.AnyLabel {
				next[i] = x.enum(Var(scope[i])).Is(int(label))
			}
		}
		if len(run) > 0 && slices.Equal(run[:last], next[:last]) && run[last].Var() == next[last].Var() && next[last].IsSet() {
			run[last] = run[last].Var().In(run[last].Mask() | next[last].Mask())
			return
		}
		if len(run) > 0 {
			x.Forbid(append(run, guard)...)
		}
		run, next = next, run
	})
	if len(run) > 0 {
		x.Forbid(append(run, guard)...)
	}
}
