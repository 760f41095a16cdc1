package render

import (
	"strconv"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// SolutionJSON appends an object with a key for each declaration. Arrays are nested lists in index order.
func SolutionJSON(text []byte, model *ground.Model, solution ground.Solution) []byte {
	return ArraysJSON(text, Variables(model, solution))
}

// ArraysJSON appends an object with a key for each array.
// An indexed output is an object keyed by its labels, and a table is a list of records.
func ArraysJSON(text []byte, arrays []Array) []byte {
	return AppendObject(text, len(arrays), func(i int) string { return arrays[i].Name }, func(text []byte, i int) []byte {
		a := arrays[i]
		if a.Headings == nil {
			return a.appendNested(text, a.Axes, 0)
		}
		width := len(a.Headings)
		return AppendList(text, a.Len/width, func(text []byte, row int) []byte {
			return AppendObject(text, width, func(i int) string { return a.Headings[i] }, func(text []byte, i int) []byte {
				return CellJSON(text, a.Cell(row*width+i))
			})
		})
	})
}

func (a Array) appendNested(text []byte, axes []ground.Axis, position int) []byte {
	if len(axes) == 0 {
		return CellJSON(text, a.Cell(position))
	}
	axis := axes[0]
	item := func(text []byte, i int) []byte { return a.appendNested(text, axes[1:], position*axis.Len+i) }
	if a.Variable {
		return AppendList(text, axis.Len, item)
	}
	return AppendObject(text, axis.Len, func(i int) string { return axis.Cell(i).String() }, item)
}

// CellJSON appends a value. An undefined one is null.
func CellJSON(text []byte, cell ground.Cell) []byte {
	switch cell.Kind {
	case ground.EmptyCell:
		return append(text, "null"...)
	case ground.TruthCell:
		return strconv.AppendBool(text, cell.Int != 0)
	case ground.NumberCell:
		if cell.Fraction != nil {
			return append(text, wording.NumberJSON(cell.Fraction)...)
		}
		return strconv.AppendInt(text, cell.Int, 10)
	default:
		return append(text, wording.Quote(cell.String())...)
	}
}
