package structure

import (
	"fmt"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/graph/hypertree"
	"github.com/cspc-lang/cspc/internal/graph/order"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/blocks"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// AnalyzeModel is Analyze, and then says of each wide component what treewidth does not: its blocks,
// its hypertree width, or the constraint that makes it wide.
func AnalyzeModel(m *work.Meter, model *ground.Model, options Options) (*Report, error) {
	r, err := Analyze(m, &model.Problem, options)
	if err != nil {
		return r, err
	}
	covering := options.budget(coverBudget)
	for i := range r.Components {
		c := &r.Components[i]
		if c.Temporal || c.Tree {
			continue
		}
		if r.ofTables(c) {
			before := m.Used()
			c.Hypertree = r.hypertreeWidth(m, c, covering)
			covering -= m.Used() - before
		}
		if width, _ := c.ChainedTreewidth(); width.Upper > easyWidth && !c.TablesMatter() {
			c.Blocks, c.cause = blocks.Describe(m, model, c.Component), r.wideConstraint(model, c)
		}
	}
	return r, m.Err()
}

const coverBudget = 100 * work.Millisecond

// ofTables reports whether a component has constraints or terms on more than two variables, and all are tables of allowed rows.
func (r *Report) ofTables(c *Component) (found bool) {
	for _, at := range c.Constraints {
		if constraint := &r.problem.Constraints[at]; len(constraint.Scope) > 2 {
			if constraint.Expr.Op != ground.OpInTable {
				return false
			}
			found = true
		}
	}
	for _, at := range c.Terms {
		found = found && len(r.problem.Objective.Terms[at].Scope) <= 2
	}
	return found
}

// hypertreeWidth covers the bags of the best decomposition, and of another that keeps the widest tables' variables together.
func (r *Report) hypertreeWidth(m *work.Meter, c *Component, budget int64) (width Bounds) {
	if c.Acyclic {
		return Bounds{1, 1}
	}
	m.Within(budget, func(m *work.Meter) {
		h := r.hypergraphOf([]int{r.ComponentOf(c.Vars[0])}, nil, nil)
		_, width.Upper = hypertree.Covers(m, h, c.elimination.Decomposition())
		if width.Upper == 0 {
			return
		}
		width.Lower = hypertree.Lower(h, c.Treewidth.Lower)
		if width.Exact() {
			return
		}
		other := order.Find(m, c.graph, order.Options{Weights: coverWeights(h), Hurried: true})
		if _, upper := hypertree.Covers(m, h, other.Decomposition()); upper > 0 {
			width.Upper = min(width.Upper, upper)
		}
	})
	return width
}

// coverWeights says what part of a hyperedge it takes, at best, to cover each node.
func coverWeights(h *graph.Hypergraph) []float64 {
	const bitsPerEdge = 12
	weights := make([]float64, h.Nodes)
	for e := range int32(h.Edges.Len()) {
		for _, v := range h.Edges.At(e) {
			if part := bitsPerEdge / float64(len(h.Edges.At(e))); weights[v] == 0 || part < weights[v] {
				weights[v] = part
			}
		}
	}
	return weights
}

// TablesMatter reports whether joining a few tables at a time says far more of the cost than the treewidth does.
func (c *Component) TablesMatter() bool {
	const fewTables = 4
	return c.Hypertree.Upper > 0 && c.Hypertree.Upper <= fewTables && 2*c.Hypertree.Upper <= c.Treewidth.Lower
}

// wideConstraint names the constraint or term that alone accounts for most of a component's width, if there is one.
func (r *Report) wideConstraint(model *ground.Model, c *Component) string {
	var statement *ground.Statement
	widest := 0
	for _, at := range c.Constraints {
		if constraint := &model.Constraints[at]; len(constraint.Scope) > widest {
			statement, widest = model.Instances[constraint.Instance].Statement, len(constraint.Scope)
		}
	}
	for _, at := range c.Terms {
		if scope := r.problem.Objective.Terms[at].Scope; len(scope) > widest {
			statement, widest = nil, len(scope)
		}
	}
	if widest <= easyWidth+1 || 4*widest < 3*c.Treewidth.Upper {
		return ""
	}
	name, joined := "the objective", wording.Thousands(widest)
	if statement != nil {
		name = model.StatementName(statement)
	}
	if widest == len(c.Vars) {
		joined = "all"
	}
	return fmt.Sprintf("%s joins %s of them", name, joined)
}

// Lead says what makes a component easy or hard, where its treewidth does not. It may be empty.
func (c *Component) Lead() string {
	switch {
	case c.Temporal && c.Treewidth.Upper > easyWidth:
		return "only distances, which are easy at any width"
	case c.TablesMatter() && !c.Acyclic:
		return "tables of hypertree width " + c.Hypertree.String()
	case c.Blocks != nil:
		return c.Blocks.String()
	}
	return c.cause
}

// Blocks returns the blocks of the largest component that has any, or nil.
func (r *Report) Blocks() (found *blocks.Description) {
	most := 0
	for i := range r.Components {
		if c := &r.Components[i]; c.Blocks != nil && len(c.Vars) > most {
			found, most = c.Blocks, len(c.Vars)
		}
	}
	return found
}

// HypertreeWidth returns bounds for the whole problem, if some component is made of wide tables. The others count by their treewidth.
func (r *Report) HypertreeWidth() (width Bounds, known bool) {
	for i := range r.Components {
		switch c := &r.Components[i]; {
		case c.Hypertree.Upper > 0:
			width, known = width.greater(c.Hypertree), true
		case c.Acyclic:
			width = width.greater(Bounds{1, 1})
		default:
			width = width.greater(Bounds{2, c.Treewidth.Upper + 1})
		}
	}
	return width, known
}
