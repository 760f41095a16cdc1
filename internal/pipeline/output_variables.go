package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
)

// MarksWithOutputs is Marks for names that may also be any output, or a cell of one. It returns a model that has a variable for each such cell.
func (m *Model) MarksWithOutputs(ctx context.Context, names []string) (*Model, []bool, error) {
	var variables, cells, outputs []string
	for _, name := range names {
		if output := arrayOf(name); m.isComputed(output) {
			cells, outputs = append(cells, name), append(outputs, output)
		} else {
			variables = append(variables, name)
		}
	}
	marks, err := m.Marks(variables)
	if err != nil || outputs == nil {
		return m, marks, err
	}
	extended, faults := m.Loaded.OutputVariables(ctx, m.Model, outputs)
	if extended == nil {
		for i := range faults {
			faults[i].Help = "the values of an output are found only if a constraint could use it; `cspc run --all` shows it for each solution"
		}
		return nil, nil, cmp.Or[error](ctx.Err(), &InvalidError{faults})
	}
	marks = append(marks, make([]bool, len(extended.Vars)-len(marks))...)
	for i, name := range cells {
		found := name == outputs[i]
		for _, d := range extended.Declarations[len(m.Declarations):] {
			if arrayOf(d.Name) == name || bare(d.Name) == bare(name) {
				marks[d.First], found = true, true
			}
		}
		if !found {
			return nil, nil, fmt.Errorf("the output `%s` has no cell `%s`", outputs[i], name)
		}
	}
	other := *m
	other.Model, other.spaces = extended, &spaces{}
	return &other, marks, nil
}

func arrayOf(name string) string {
	array, _, _ := strings.Cut(name, "[")
	return array
}

// isComputed reports whether a name is that of an output, and of no variable or copy of one.
func (m *Model) isComputed(name string) bool {
	return slices.ContainsFunc(m.Outputs, func(o ground.OutputStatement) bool { return o.Name == name && o.Copies == "" }) &&
		!slices.ContainsFunc(m.Declarations, func(d *ground.Declaration) bool { return d.Name == name })
}
