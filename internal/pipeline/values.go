package pipeline

import (
	"fmt"
	"io"

	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/compile/query"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/choices"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// MostListedValues is the largest declared domain whose values are found one by one. A larger one gets its ends.
const MostListedValues = 1000

// Values is the answer of Model.Values.
type Values struct {
	choices.Table
	Effort
	Conflict *explain.Conflict // see Options.Explain
}

// Values finds the values that each marked variable has in some solution, and if asked in how many. Nil marks them all.
func (m *Model) Values(meter *work.Meter, options Options, marks []bool, counting bool) (values Values, err error) {
	details := make([]query.Detail, len(m.Vars))
	for v := range details {
		if marks != nil && !marks[v] {
			details[v] = query.Nothing
		} else if m.Declared[v].Domain.Size() > MostListedValues && m.hasEnds(ground.VarID(v)) {
			details[v] = query.OnlyEnds
		}
	}
	values.Table = choices.Table{Model: m.Model, Details: details, Tabulation: query.Undecided(m.Vars)}
	values.Effort, err = m.unplanned(func() error {
		space, err := m.space(meter, options)
		if err == nil {
			values.Tabulation, err = space.Values(meter, details, counting)
		}
		return err
	})
	if values.Status == engine.Unsat {
		values.Conflict = m.quickConflict(meter, options)
	}
	return values, err
}

// hasEnds reports whether a variable's least and greatest values say much. They do not if an output shows them as empty or as members.
func (m *Model) hasEnds(v ground.VarID) bool {
	show := m.DeclarationOf(v).Show
	if show == nil {
		return true
	}
	least := show(m.Declared[v].Domain.Min())
	return least.Kind != ground.EmptyCell && least.Kind != ground.MemberCell
}

// WriteJSON writes the answer as one document.
func (v *Values) WriteJSON(w io.Writer) error {
	text := fmt.Appendf(nil, `{"status":%q,"complete":%t`, v.Status, v.Stop == nil)
	if v.ByVar != nil {
		text = v.AppendKeys(w, text)
	}
	if v.Conflict != nil {
		conflict, err := v.Conflict.MarshalJSON()
		if err != nil {
			return err
		}
		text = append(append(text, `,"conflict":`...), conflict...)
	}
	_, err := w.Write(append(text, '}'))
	return err
}
