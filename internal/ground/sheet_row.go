package ground

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/lang/diag"
)

// A SheetRow is a row of a sheet that the loops around an instance had reached.
type SheetRow struct {
	Instance int32
	Start    diag.Location
}

// String names the row, as in "leave.csv:7" or "ward.xlsx:Leave!A7".
func (r SheetRow) String() string {
	if file := r.Start.File; file.Tab == "" {
		return fmt.Sprintf("%s:%d", file.Name, file.Position(r.Start.Span.Start).Line)
	}
	return r.Start.String()
}

// RowsOf returns the rows that an instance comes from, outermost loop first.
func (m *Model) RowsOf(instance int32) []SheetRow {
	byInstance := func(row SheetRow, instance int32) int { return cmp.Compare(row.Instance, instance) }
	first, _ := slices.BinarySearchFunc(m.SheetRows, instance, byInstance)
	end, _ := slices.BinarySearchFunc(m.SheetRows, instance+1, byInstance)
	return m.SheetRows[first:end]
}
