package structure

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/graph/order"
	"github.com/cspc-lang/cspc/internal/graph/treewidth"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/ast"
)

// An Effect is what one statement does to the treewidth of the components that it has a part in.
type Effect struct {
	Statement     *ground.Statement
	With, Without Bounds
	Components    []int // that it has a part in, ascending
	Local         bool  // some other component may be wider than Without
}

// String says what the bounds prove, as in "without this, treewidth falls from 14 to 2".
func (e Effect) String() string {
	subject := "treewidth"
	if e.Local {
		subject = "the treewidth of this part of the model"
	}
	switch {
	case e.Without.Upper < e.With.Lower:
		from, to := e.With.String(), e.Without.String()
		if !e.With.Exact() {
			from = "at least " + Bounds{e.With.Lower, e.With.Lower}.String()
		}
		if !e.Without.Exact() {
			to = "at most " + Bounds{e.Without.Upper, e.Without.Upper}.String()
		}
		return fmt.Sprintf("without this, %s falls from %s to %s", subject, from, to)
	case e.With == e.Without && e.With.Exact():
		return fmt.Sprintf("without this, %s is still %v", subject, e.With)
	}
	return fmt.Sprintf("%s is %v with this, and %v without", subject, e.With, e.Without)
}

// Effect finds what a statement does to the treewidth, at about the cost of a quick analysis.
func (r *Report) Effect(m *work.Meter, model *ground.Model, statement *ground.Statement) (Effect, error) {
	for _, f := range r.footprints(model) {
		if f.statement == statement {
			effect, _ := r.effect(m, f, r.without(model, f), f.width.Upper)
			return effect, m.Err()
		}
	}
	return Effect{Statement: statement, With: r.Treewidth, Without: r.Treewidth}, nil
}

// A statement makes an easy model hard if, without it, most variables are still joined to others, and the treewidth
// is proved to be at most easyWidth, and lower by half and by leastFall.
const (
	easyWidth     = 8
	leastFall     = 2
	culpritBudget = 30 * work.Millisecond
)

// Culprits returns the effects of the constraints and preferences that make an easy model hard, in their order in the source.
// In a large model only those that join the most variables are tried.
func (r *Report) Culprits(m *work.Meter, model *ground.Model) []Effect {
	if r.Treewidth.Lower <= leastFall {
		return nil
	}
	footprints := r.footprints(model)
	slices.SortStableFunc(footprints, func(a, b *footprint) int { return cmp.Compare(b.reach, a.reach) })
	var culprits []Effect
	end := m.Used() + culpritBudget + 20*r.size()
	for _, f := range footprints {
		easy := min(easyWidth, f.width.Lower/2, f.width.Lower-leastFall)
		_, objective := f.statement.Node.(*ast.Objective)
		if objective || easy < 1 || f.width.Lower-f.reach > easy || r.easyAsChains(f, easy) {
			continue
		}
		rest := r.without(model, f)
		m.Spend(int64(2*rest.Edges.Size() + rest.Nodes))
		if rest.Rank()-1 <= easy && mostlyJoined(rest) {
			if effect, ok := r.effect(m, f, rest, easy); ok {
				culprits = append(culprits, effect)
			}
		}
		if m.Used() > end || m.Err() != nil {
			break
		}
	}
	slices.SortFunc(culprits, func(a, b Effect) int {
		return cmp.Compare(a.Statement.Node.Span().Start, b.Statement.Node.Span().Start)
	})
	return culprits
}

func mostlyJoined(h *graph.Hypergraph) bool {
	var joined []int32
	seen := graph.NewMarks(h.Nodes)
	for e := range int32(h.Edges.Len()) {
		if edge := h.Edges.At(e); len(edge) > 1 {
			joined = seen.AppendNew(joined, edge)
		}
	}
	return 2*len(joined) > h.Nodes
}

func (r *Report) size() (size int64) {
	for i := range r.Components {
		size += r.Components[i].graph.Size()
	}
	return size
}

// A footprint is where a statement joins variables.
type footprint struct {
	statement  *ground.Statement
	owners     []*ground.Statement // by term
	components []int               // ascending
	width      Bounds
	reach      int // so many nodes cover its edges, so it adds no more than that to the treewidth
}

func (r *Report) footprints(model *ground.Model) []*footprint {
	var all []*footprint
	of, owners := map[*ground.Statement]*footprint{}, TermOwners(model)
	for i := range r.Components {
		c := &r.Components[i]
		var f *footprint
		add := func(statement *ground.Statement, scope []ground.VarID) {
			if len(scope) < 2 || statement == nil {
				return
			}
			if f == nil || f.statement != statement {
				f = of[statement]
				if f == nil {
					f = &footprint{statement: statement, owners: owners}
					of[statement], all = f, append(all, f)
				}
			}
			if len(f.components) == 0 || f.components[len(f.components)-1] != i {
				f.components, f.width = append(f.components, i), f.width.greater(c.Treewidth)
			}
			f.reach += len(scope) - 1
		}
		for _, at := range c.Constraints {
			add(model.Instances[model.Constraints[at].Instance].Statement, model.Constraints[at].Scope)
		}
		for _, at := range c.Terms {
			add(owners[at], r.problem.Objective.Terms[at].Scope)
		}
	}
	return all
}

// effect measures the rest of a footprint's components. It reports whether their treewidth is then
// found to be at most limit, and gives up as soon as it cannot be.
func (r *Report) effect(m *work.Meter, f *footprint, rest *graph.Hypergraph, limit int) (Effect, bool) {
	effect := Effect{Statement: f.statement, Components: f.components, With: f.width, Without: Bounds{0, f.width.Upper}}
	g, err := rest.Primal(m)
	if err != nil {
		return effect, false
	}
	lower, _, err := g.MinWidth(m)
	if err != nil || lower > limit {
		return effect, false
	}
	found := treewidth.Bounds{Lower: lower, Best: order.Find(m, g, order.Options{Limit: limit, Hurried: true})}
	if found.Best.Width <= limit {
		found = treewidth.Improve(m, g, found, quickBudget/4)
	}
	effect.Without = Bounds{max(found.Lower, f.width.Lower-f.reach), min(found.Best.Width, f.width.Upper)}
	effect.With.Lower = max(effect.With.Lower, found.Lower)
	for i := range r.Components {
		if _, own := slices.BinarySearch(f.components, i); !own && r.Components[i].Treewidth.Upper > effect.Without.Upper {
			effect.Local = true
		}
	}
	return effect, effect.Without.Upper <= limit
}

// without returns the hypergraph of a footprint's components, less what its statement makes.
func (r *Report) without(model *ground.Model, f *footprint) *graph.Hypergraph {
	return r.hypergraphOf(f.components,
		func(c *ground.Constraint) bool { return model.Instances[c.Instance].Statement == f.statement },
		func(term int32) bool { return f.owners[term] == f.statement })
}

// hypergraphOf returns the hypergraph of some components, without the constraints and terms that are dropped. Either test may be nil.
func (r *Report) hypergraphOf(components []int, dropConstraint func(*ground.Constraint) bool, dropTerm func(int32) bool) *graph.Hypergraph {
	h := new(graph.Hypergraph)
	var edge []int32
	for _, i := range components {
		c := &r.Components[i]
		add := func(scope []ground.VarID) {
			edge = edge[:0]
			for _, v := range scope {
				edge = append(edge, int32(h.Nodes)+r.places[v].node)
			}
			h.Edges.Add(edge...)
		}
		for _, at := range c.Constraints {
			if constraint := &r.problem.Constraints[at]; dropConstraint == nil || !dropConstraint(constraint) {
				add(constraint.Scope)
			}
		}
		for _, at := range c.Terms {
			if dropTerm == nil || !dropTerm(at) {
				add(r.problem.Objective.Terms[at].Scope)
			}
		}
		h.Nodes += len(c.Vars)
	}
	return h
}
