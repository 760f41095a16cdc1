package flatzinc

import (
	"fmt"
	"io"
	"strconv"

	"github.com/cspc-lang/cspc/internal/ground"
)

// The lines that end an answer.
const (
	Complete      = "==========" // every solution has been listed, or the last is a best one
	Unsatisfiable = "=====UNSATISFIABLE====="
	Unbounded     = "=====UNBOUNDED====="
	Unknown       = "=====UNKNOWN====="
)

// An output is a variable or an array that the file asks to have printed.
type output struct {
	name   string
	at     int32
	isBool bool
	axes   []ground.Axis // nil for a single variable
	cells  []*ground.Expr
}

// WriteSolution writes the file's outputs as assignments, and the line that ends a solution.
func (p *Program) WriteSolution(w io.Writer, solution ground.Solution) error {
	var text []byte
	for _, o := range p.outputs {
		text = append(append(text, o.name...), " = "...)
		if o.axes == nil {
			text = append(o.appendCells(text, solution), ";\n"...)
			continue
		}
		text = fmt.Appendf(text, "array%dd(", len(o.axes))
		for _, axis := range o.axes {
			text = fmt.Appendf(text, "%d..%d, ", axis.First, axis.First+int64(axis.Len)-1)
		}
		text = append(o.appendCells(append(text, '['), solution), "]);\n"...)
	}
	_, err := w.Write(append(text, "----------\n"...))
	return err
}

func (o output) appendCells(text []byte, solution ground.Solution) []byte {
	for i, cell := range o.cells {
		if i > 0 {
			text = append(text, ", "...)
		}
		if o.isBool {
			text = strconv.AppendBool(text, cell.Holds(solution.Ints))
		} else {
			text = strconv.AppendInt(text, cell.Eval(solution.Ints), 10)
		}
	}
	return text
}

// A Statistic is a name and a value in MiniZinc's spelling.
type Statistic struct{ Name, Value string }

// WriteStatistics writes one block of statistics.
func WriteStatistics(w io.Writer, statistics []Statistic) {
	for _, s := range statistics {
		fmt.Fprintf(w, "%%%%%%mzn-stat: %s=%s\n", s.Name, s.Value)
	}
	fmt.Fprintf(w, "%%%%%%mzn-stat-end\n")
}
