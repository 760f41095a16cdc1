package pipeline

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// Marks returns a mark on each variable that the names stand for: all of an array, one element, or what an output copies.
// It is nil for no names.
func (m *Model) Marks(names []string) ([]bool, error) {
	if len(names) == 0 {
		return nil, nil
	}
	marks := make([]bool, len(m.Vars))
	for _, name := range names {
		d, err := m.declarationOf(name)
		if err != nil {
			return nil, err
		}
		if d != nil {
			copy(marks[d.First:], slices.Repeat([]bool{true}, d.Len))
			continue
		}
		v, err := m.FindVariable(name)
		if err != nil {
			return nil, err
		}
		marks[v] = true
	}
	return marks, nil
}

// declarationOf returns the declaration with a name, or else the one that an output of that name copies. It is nil if there is neither.
func (m *Model) declarationOf(name string) (*ground.Declaration, error) {
	if at := slices.IndexFunc(m.Declarations, func(d *ground.Declaration) bool { return d.Name == name }); at >= 0 {
		return m.Declarations[at], nil
	}
	at := slices.IndexFunc(m.Outputs, func(o ground.OutputStatement) bool { return o.Name == name })
	switch {
	case at < 0:
		return nil, nil
	case m.Outputs[at].Copies == "":
		return nil, fmt.Errorf("the output `%s` is worked out only after solving; declare a variable that equals it, and name that", name)
	}
	return m.declarationOf(m.Outputs[at].Copies)
}

// requireCountable fails if solutions are to be told apart by a real variable.
func (m *Model) requireCountable(over []bool) error {
	for v, marked := range over {
		if marked && m.Vars[v].Kind == ground.Real {
			return fmt.Errorf("solutions cannot be told apart by `%s`, since it is real", m.VarName(ground.VarID(v)))
		}
	}
	return nil
}

func bare(name string) string {
	return strings.Join(strings.FieldsFunc(name, func(r rune) bool { return r == '"' || unicode.IsSpace(r) }), "")
}

// FindVariable returns the variable with a name. Spaces and quotes, which a shell takes away, matter only to break a tie.
func (m *Model) FindVariable(name string) (ground.VarID, error) {
	wanted := bare(name)
	array := arrayOf(wanted)
	var declared []string
	for _, d := range m.Declarations {
		declared = append(declared, d.Name)
		if d.Name != array {
			continue
		}
		var alike []ground.VarID
		for v := d.First; v < d.First+ground.VarID(d.Len); v++ {
			if spelt := d.VarName(v); spelt == name {
				return v, nil
			} else if bare(spelt) == wanted {
				alike = append(alike, v)
			}
		}
		switch {
		case len(alike) == 1:
			return alike[0], nil
		case len(d.Axes) == 0 || d.Len == 0:
			return 0, fmt.Errorf("`%s` has no elements", array)
		}
		return 0, fmt.Errorf("`%s` is not one of `%s` to `%s`", name, d.VarName(d.First), d.VarName(d.First+ground.VarID(d.Len-1)))
	}
	if near := wording.Nearest(array, declared); near != "" {
		return 0, fmt.Errorf("there is no variable `%s`; did you mean `%s`?", array, near)
	}
	return 0, fmt.Errorf("there is no variable `%s`", array)
}
