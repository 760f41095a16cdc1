package render

import "github.com/cspc-lang/cspc/internal/ground"

// An Array is a variable or an output with its values: a single value, an array, or a table.
type Array struct {
	Name     string
	Variable bool          // rather than an output
	Axes     []ground.Axis // none for a single value or a table
	Headings []string      // of a table
	Len      int
	Cell     func(i int) ground.Cell // in row-major order
}

// Single reports whether a is one value without an index.
func (a Array) Single() bool { return len(a.Axes) == 0 && a.Headings == nil }

// Variables returns each declared variable with its values in a solution.
func Variables(model *ground.Model, solution ground.Solution) []Array {
	arrays := make([]Array, len(model.Declarations))
	for i, d := range model.Declarations {
		cell := func(i int) ground.Cell { return d.Cell(solution, d.First+ground.VarID(i)) }
		arrays[i] = Array{Name: d.Name, Variable: true, Axes: d.Axes, Len: d.Len, Cell: cell}
	}
	return arrays
}

// Indices converts a position in row-major order to a position on each axis.
func Indices(axes []ground.Axis, position int) []int {
	indices := make([]int, len(axes))
	for i := len(axes) - 1; i >= 0; i-- {
		indices[i], position = position%axes[i].Len, position/axes[i].Len
	}
	return indices
}

// Outputs returns the outputs of a solution as arrays.
func Outputs(outputs []ground.Output) []Array {
	arrays := make([]Array, len(outputs))
	for i, o := range outputs {
		arrays[i] = Array{Name: o.Name, Axes: o.Axes, Headings: o.Headings, Len: len(o.Cells), Cell: func(i int) ground.Cell { return o.Cells[i] }}
	}
	return arrays
}
