package ground

import (
	"cmp"
	"math/big"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/util/wording"
)

// VarName returns a variable's name, as in x[2,red].
func (m *Model) VarName(v VarID) string { return m.DeclarationOf(v).VarName(v) }

// FewNames lists the names of at most limit variables, and says how many more there are.
func (m *Model) FewNames(vars []VarID, limit int) string {
	return wording.FewOf(vars, limit, m.VarName)
}

// VarName returns the name of one of the declaration's variables.
func (d *Declaration) VarName(v VarID) string {
	if len(d.Axes) == 0 {
		return d.Name
	}
	labels := make([]string, len(d.Axes))
	rest := int(v - d.First)
	for i := len(d.Axes) - 1; i >= 0; i-- {
		labels[i] = d.Axes[i].Label(rest % d.Axes[i].Len)
		rest /= d.Axes[i].Len
	}
	return d.Name + "[" + strings.Join(labels, ",") + "]"
}

// Label spells the axis's i-th index, counted from 0.
func (a Axis) Label(i int) string {
	index := a.First + int64(i)
	if a.Enum != nil {
		return wording.Member(a.Enum.Members[index-1])
	}
	return strconv.FormatInt(index, 10)
}

// ValueText spells a value of one of the declaration's variables as the language does.
func (d *Declaration) ValueText(value int64) string {
	if d.Show != nil {
		return cmp.Or(d.Show(value).String(), "(empty)")
	}
	switch d.Kind {
	case Bool:
		return strconv.FormatBool(value != 0)
	case Member:
		return wording.Member(d.Enum.Members[value-1])
	default:
		return strconv.FormatInt(value, 10)
	}
}

// DomainText spells a domain of one of the declaration's variables as the language does.
func (d *Declaration) DomainText(domain Domain) string {
	switch {
	case d.Kind == Int:
		return domain.String()
	case d.Kind == Real:
		return "real"
	case d.Kind == Bool && domain.Size() == 2:
		return "bool"
	}
	var values []string
	for value := range domain.Values() {
		values = append(values, d.ValueText(value))
	}
	return "{" + strings.Join(values, ", ") + "}"
}

// ObjectiveAsWritten returns the value that a solution gives the objective as written.
func (m *Model) ObjectiveAsWritten(s Solution) *big.Rat { return m.AsWritten(m.ObjectiveAt(s)) }

// AsWritten converts a value of the Objective to that of the objective as written.
func (m *Model) AsWritten(objective *big.Rat) *big.Rat {
	return shifted(objective, m.ObjectivePlaces)
}

// shifted returns n / 10^places.
func shifted(n *big.Rat, places int) *big.Rat {
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
	return new(big.Rat).Quo(n, new(big.Rat).SetInt(unit))
}

// StatementName returns a statement's label in backquotes, or else its place, as in "line 3".
func (m *Model) StatementName(s *Statement) string {
	if s.Label != "" {
		return "`" + s.Label + "`"
	}
	return m.Lines(s.Node.Span())
}
