package check

import (
	"context"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/pipeline/handle"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Structure says how hard a model is by its shape alone.
type Structure struct {
	Constraints int // after unrolling and splitting conjunctions
	Components  []Component
}

// A Component is a set of variables that no constraint joins to any other.
type Component struct {
	Variables []string
	Tree      bool // its primal graph has no cycle
	Chordal   bool
	Acyclic   bool // its hypergraph is
	Temporal  bool // it has only distance constraints

	Treewidth Bounds
	Bags      []Bag // a tree decomposition, which proves Treewidth.Upper

	Cutset          Bounds
	CutsetVariables []string // a cycle cutset, which proves Cutset.Upper
}

// Bounds are a proven lower and upper bound on a measure that is too costly to always know exactly.
type Bounds struct {
	Lower, Upper int
}

// A Bag is a node of a tree decomposition.
type Bag struct {
	Variables []string
	Parent    int // an earlier bag; -1 for the first
}

// Analyze measures the model. Effort multiplies the work on the bounds, and 0 means 1.
func (m *Model) Analyze(ctx context.Context, effort int) (*Structure, error) {
	model := (*handle.Model)(m).Ground()
	report, err := structure.Analyze(work.New(ctx, work.Unlimited), &model.Problem, structure.Options{Effort: max(effort, 1)})
	if err != nil {
		return nil, err
	}
	all := m.Variables()
	names := func(vars []ground.VarID) []string {
		some := make([]string, len(vars))
		for i, v := range vars {
			some[i] = all[v]
		}
		return some
	}
	result := &Structure{Constraints: report.Constraints}
	for _, c := range report.Components {
		component := Component{
			Variables: names(c.Vars), Tree: c.Tree, Chordal: c.Chordal, Acyclic: c.Acyclic, Temporal: c.Temporal,
			Treewidth: Bounds(c.Treewidth), Cutset: Bounds(c.Cutset), CutsetVariables: names(c.CutsetVars()),
		}
		bags, parents := c.Bags()
		for i, bag := range bags {
			component.Bags = append(component.Bags, Bag{names(bag), int(parents[i])})
		}
		result.Components = append(result.Components, component)
	}
	return result, nil
}
