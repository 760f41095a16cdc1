// Package estimate looks a problem over, says what each structural method should cost on it and why, and makes their engines.
//
// The estimates use the real sizes of domains and tables and how tight the constraints are, and not the width alone.
// Whatever is found on the way, graphs, orderings and relations, is kept for the engines.
package estimate

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/structural/andor"
	"github.com/cspc-lang/cspc/internal/solver/structural/cutset"
	"github.com/cspc-lang/cspc/internal/solver/structural/eliminate"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
	"github.com/cspc-lang/cspc/internal/solver/structural/tree"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// An Analysis is what is known of the structure of a finite problem. It is safe for concurrent use.
type Analysis struct{ source network.Source }

// New returns an analysis that has done no work yet.
func New(p *ground.Problem) *Analysis { return &Analysis{network.Source{Problem: p}} }

var engines = map[engine.Method]func(*network.Source, engine.Options) engine.Engine{
	engine.Tree:       tree.New,
	engine.KTree:      eliminate.KTree,
	engine.Cutset:     cutset.New,
	engine.Stable:     andor.Stable,
	engine.PseudoTree: andor.PseudoTree,
	engine.Cluster:    eliminate.Cluster,
	engine.Bounded:    eliminate.Bounded,
}

// Engine returns the engine of a structural method.
func (a *Analysis) Engine(method engine.Method, options engine.Options) engine.Engine {
	return engines[method](&a.source, options)
}

// An Estimate is what a method should take to go through the whole problem.
type Estimate struct {
	Method engine.Method
	Work   float64 // in units of a work.Meter
	Setup  float64 // the part of Work that goes on reading the constraints, which any method must do
	Memory float64 // bytes that it cannot do without
	Reason string  // in plain words
	// MayEndEarly is set for a method that searches, and so may need far less than Work.
	MayEndEarly bool
	// Separable is the share of the variables that are not in its widest step: near 0 where the structure is of no help.
	Separable float64
}

// Estimates returns the methods worth thinking of, cheapest first. If the meter stops it, it returns those that it got to.
func (a *Analysis) Estimates(m *work.Meter, question engine.Question, options engine.Options) []Estimate {
	shape, err := a.source.Shape(m, question, options.Memory)
	if err != nil {
		return nil
	}
	e := estimator{m: m, shape: shape, question: question, options: options}
	e.estimate()
	slices.SortStableFunc(e.estimates, func(a, b Estimate) int { return cmp.Compare(a.Work, b.Work) })
	return e.estimates
}

// Dense reports, from one pass over the graph, that every ordering would need tables far too large to hold.
func (a *Analysis) Dense(m *work.Meter, question engine.Question, options engine.Options) bool {
	const hopelessBits = 40
	shape, err := a.source.Shape(m, question, options.Memory)
	if err != nil {
		return true
	}
	// A table is no larger than its rows, however many variables it joins.
	if forest, err := shape.IsForest(m); forest || err != nil || hasWideTable(shape) {
		return false
	}
	g, err := shape.Graph(m)
	if err != nil {
		return false
	}
	width, _, _ := g.MinWidth(m)
	bits := 0.0
	for _, smallest := range slices.Sorted(slices.Values(shape.Bits))[:width] {
		bits += smallest
	}
	return bits > hopelessBits
}

func hasWideTable(shape *network.Shape) bool {
	return slices.ContainsFunc(shape.Problem.Constraints, func(c ground.Constraint) bool {
		return len(c.Scope) > 2 && c.Expr.Op == ground.OpInTable
	})
}

// Refine spends about so much work on a better ordering, and reports whether there might be a better one still.
func (a *Analysis) Refine(m *work.Meter, question engine.Question, options engine.Options, budget int64) bool {
	shape, err := a.source.Shape(m, question, options.Memory)
	if err != nil {
		return false
	}
	o, err := shape.Refine(m, budget)
	return err == nil && o.Improvable()
}

// JoinTree returns the problem's join tree, along the best ordering that is worth finding.
func (a *Analysis) JoinTree(m *work.Meter, memory int64) (*eliminate.JoinTree, error) {
	return eliminate.NewJoinTree(m, &a.source, memory)
}
