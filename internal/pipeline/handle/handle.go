// Package handle lets the public packages pass ground values to each other without promising them to users.
//
// A public type is declared with one of these structs as its underlying type. That gives
// it none of their methods and no exported field, yet this module can convert it back.
package handle

import (
	"sync"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/pipeline"
)

// A Model underlies check.Model.
type Model struct {
	model  *pipeline.Model
	byName func() map[string]ground.VarID
}

// NewModel wraps a model.
func NewModel(model *pipeline.Model) *Model {
	return &Model{model, sync.OnceValue(func() map[string]ground.VarID {
		byName := make(map[string]ground.VarID, len(model.Vars))
		for v := range ground.VarID(len(model.Vars)) {
			byName[model.VarName(v)] = v
		}
		return byName
	})}
}

// Pipeline returns the wrapped model.
func (m *Model) Pipeline() *pipeline.Model { return m.model }

// Ground returns its ground form.
func (m *Model) Ground() *ground.Model { return m.model.Model }

// Lookup finds a variable by its name, as in x[2,red].
func (m *Model) Lookup(name string) (ground.VarID, bool) {
	v, found := m.byName()[name]
	return v, found
}

// A Solution underlies solver.Solution.
type Solution struct {
	model  *Model
	values ground.Solution
}

// NewSolution wraps a copy of a solution of the model.
func NewSolution(model *Model, values ground.Solution) *Solution {
	return &Solution{model, values.Clone()}
}

// Open returns what is wrapped.
func (s *Solution) Open() (*Model, ground.Solution) { return s.model, s.values }

// Bindings returns the value of each loop's name at an instance, as the language spells it.
func Bindings(instance ground.Instance) map[string]string {
	bindings := make(map[string]string, len(instance.Bindings))
	for i, binding := range instance.Bindings {
		bindings[instance.Statement.LoopNames[i]] = binding.String()
	}
	return bindings
}
