package solver

import (
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/pipeline/handle"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Solution gives each variable of a model a value. It never changes. It has been verified against the model,
// but for the constraints that a relaxation or a verdict says it breaks.
//
// A single variable is named as in x[2,red]. To read whole arrays, unmarshal the solution's JSON.
type Solution handle.Solution

func (s *Solution) open() (*ground.Model, ground.Solution) {
	model, values := (*handle.Solution)(s).Open()
	return model.Ground(), values
}

// value returns the value of a variable that must be of a kind, which the noun describes.
func value[T any](s *Solution, name string, kind ground.Kind, noun string, read func(*ground.Declaration, *big.Rat) T) (nothing T, err error) {
	model, values := (*handle.Solution)(s).Open()
	v, found := model.Lookup(name)
	switch {
	case !found:
		return nothing, fmt.Errorf("the model has no variable %s", name)
	case model.Ground().Vars[v].Kind != kind:
		return nothing, fmt.Errorf("the variable %s is not %s", name, noun)
	}
	return read(model.Ground().DeclarationOf(v), values.Rat(v)), nil
}

// Int returns the value of an integer variable.
func (s *Solution) Int(name string) (int64, error) {
	return value(s, name, ground.Int, "an integer", func(_ *ground.Declaration, r *big.Rat) int64 { return r.Num().Int64() })
}

// Bool returns the value of a truth-valued variable.
func (s *Solution) Bool(name string) (bool, error) {
	return value(s, name, ground.Bool, "a truth value", func(_ *ground.Declaration, r *big.Rat) bool { return r.Sign() != 0 })
}

// Member returns the name of the member that an enum variable takes.
func (s *Solution) Member(name string) (string, error) {
	return value(s, name, ground.Member, "an enum member", func(d *ground.Declaration, r *big.Rat) string { return d.Enum.Members[r.Num().Int64()-1] })
}

// Real returns the exact value of a real variable.
func (s *Solution) Real(name string) (*big.Rat, error) {
	return value(s, name, ground.Real, "a real", func(_ *ground.Declaration, r *big.Rat) *big.Rat { return new(big.Rat).Set(r) })
}

// Objective returns the first objective's exact value, or nil if the model has none.
// It is nil too in a verdict or a relaxation that leaves an objective undefined, as by a zero divisor.
func (s *Solution) Objective() *big.Rat {
	model, values := s.open()
	if model.Objective == nil || !model.ObjectivesDefined(values) {
		return nil
	}
	return model.ObjectiveAsWritten(values)
}

// Objectives returns the exact value of each objective, in order of rank, or nil if one is undefined.
func (s *Solution) Objectives() []*big.Rat {
	model, values := s.open()
	if !model.ObjectivesDefined(values) {
		return nil
	}
	return model.ObjectiveValues(values)
}

// A Preference is a prefer statement at one binding of the loops around it.
type Preference struct {
	Label    string // may be empty
	Location diag.Location
	Bindings map[string]string // the value of each loop's name, as the language spells it
	Penalty  *big.Rat
}

// Broken returns the preferences that the solution does not meet.
func (s *Solution) Broken() (broken []Preference) {
	model, values := s.open()
	for _, p := range model.Broken(values) {
		broken = append(broken, Preference{p.Statement.Label, model.At(p.Statement.Node.Span()), handle.Bindings(p.Instance), p.Penalty})
	}
	return broken
}

// Outputs works out the model's outputs, each as the JSON that "cspc run" prints: an indexed one
// is an object keyed by its labels, and a table a list of records. If the error is
// a [diag.Diagnostic], such as an overflow, the outputs come with it, and that value is null.
func (s *Solution) Outputs(ctx context.Context) (outputs map[string]json.RawMessage, err error) {
	model, values := s.open()
	found, fault := model.OutputsAt(ctx, values)
	if err := json.Unmarshal(render.ArraysJSON(nil, render.Outputs(found)), &outputs); err != nil {
		return nil, err
	}
	return outputs, fault
}

// String returns the variables for people, as "cspc run" prints them.
func (s *Solution) String() string {
	var text strings.Builder
	model, values := s.open()
	render.Solution(&text, render.Style{}, model, values)
	return text.String()
}

// MarshalJSON returns an object with a key for each declared name.
// Arrays are nested lists in index order, members are strings, and reals are exact: decimals, or strings such as "1/3".
func (s *Solution) MarshalJSON() ([]byte, error) {
	model, values := s.open()
	return render.SolutionJSON(nil, model, values), nil
}
