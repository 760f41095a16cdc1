package estimate

import (
	"fmt"
	"math"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/structural/andor"
	"github.com/cspc-lang/cspc/internal/solver/structural/cutset"
	"github.com/cspc-lang/cspc/internal/solver/structural/eliminate"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
)

type estimator struct {
	m         *work.Meter
	shape     *network.Shape
	question  engine.Question
	options   engine.Options
	setup     network.Tabulation
	estimates []Estimate
}

func (e *estimator) add(estimate Estimate) {
	estimate.Setup = e.setup.Reading
	if e.m.Err() == nil {
		e.estimates = append(e.estimates, estimate)
	}
}

// exhaustive reports whether the question needs every labelling weighed, rather than one that works.
func (e *estimator) exhaustive() bool {
	return e.question == engine.Counting || e.shape.Problem.Objective != nil
}

func (e *estimator) estimate() {
	if forest, _ := e.shape.IsForest(e.m); forest {
		e.setup = e.shape.Tabulation(e.m)
		e.add(Estimate{
			Method: engine.Tree, Work: e.setup.Work + e.treeWork(), Memory: e.setup.Bytes, Separable: 1,
			Reason: "its graph is a tree, so one pass up and one down solve it without backtracking",
		})
		return
	}
	o, err := e.shape.Ordering(e.m)
	if err != nil {
		return
	}
	e.setup = o.Forecast.Tabulation
	e.eliminations(o)
	e.pseudotree(o)
	// The rest are worth finding only where the tables are dear for their number, since they seldom win otherwise.
	if o.Forecast.Work > float64(work.Second+work.Millisecond*int64(len(o.Order))) {
		e.cutset()
		e.stable()
	}
}

// treeWork is the cost of one solve of a forest on all the variables.
func (e *estimator) treeWork() (total float64) {
	labelsPerUnit := 256.0
	if e.exhaustive() {
		labelsPerUnit = 2
	}
	edge := func(scope []ground.VarID) float64 {
		if len(scope) < 2 {
			return 0
		}
		a, b := e.shape.Size(scope[0]), e.shape.Size(scope[1])
		return 20 + a + b + a*b/labelsPerUnit
	}
	for _, c := range e.shape.Problem.Constraints {
		if c.Expr.Op == ground.OpInTable {
			total += min(edge(c.Scope), 20+8*float64(c.Expr.Table.Len()))
		} else {
			total += edge(c.Scope)
		}
	}
	for _, term := range e.shape.Problem.Terms() {
		total += edge(term.Scope)
	}
	e.m.Spend(int64(len(e.shape.Problem.Constraints)))
	return total
}

func (e *estimator) separable(widest int) float64 {
	return 1 - float64(widest)/float64(len(e.shape.Sizes))
}

// weighing returns the work of counting or pricing one labelling.
func (e *estimator) weighing() float64 {
	// The length of a count is a guess: about so many bits of the domains go to each of its words.
	const bitsPerWord, mostWords = 512, 64
	switch {
	case e.question == engine.Counting:
		return 2 + min(1+graph.Weight(graph.Identity(e.shape.Declared), e.shape.Bits)/bitsPerWord, mostWords)/2
	case e.exhaustive():
		return 1
	}
	return 0
}

func (e *estimator) elimination(method engine.Method, o *network.Ordering, f network.Forecast, reason string) Estimate {
	return Estimate{
		Method: method, Work: f.Work + e.weighing()*f.Joined, Memory: f.Bytes(e.question == engine.Counting, e.exhaustive()),
		Reason: e.withHelpers(reason), Separable: e.separable(o.Width + 1),
	}
}

func (e *estimator) withHelpers(reason string) string {
	if len(e.shape.Sizes) > e.shape.Declared {
		return "with its long constraints taken a step at a time, " + reason
	}
	return reason
}

func (e *estimator) grouped(method engine.Method, o *network.Ordering, grouping eliminate.Grouping, reason string) (estimate Estimate) {
	if _, f, err := grouping.Apply(e.m, e.shape, o); err == nil {
		estimate = e.elimination(method, o, f, reason)
		e.add(estimate)
	}
	return estimate
}

func (e *estimator) eliminations(o *network.Ordering) {
	reason := fmt.Sprintf("its graph fits a tree of %s with at most %s each, which are solved and then joined without backtracking",
		wording.Count(len(o.Cliques), "cluster"), wording.Count(o.Width+1, "variable"))
	if len(o.Cliques) == 1 {
		reason = "its variables form one cluster, whose solutions are listed directly"
	} else if o.Perfect && e.acyclic() {
		reason = "its constraints form an acyclic hypergraph, so joining them along a tree costs no more than their rows"
	}
	clusters := e.elimination(engine.Cluster, o, o.Forecast, reason)
	// Where nearly every cluster adds one variable, adaptive consistency does the same joins and keeps less.
	if singly := len(o.Cliques)+o.Width >= len(o.Order) && len(o.Cliques) > 1 && !hasWideTable(e.shape); singly {
		kind := fmt.Sprintf("part of a %d-tree", o.Width)
		if o.KTree {
			kind = fmt.Sprintf("a %d-tree", o.Width)
		}
		reason = fmt.Sprintf("its graph is %s, so tables on at most %s make the search backtrack-free", kind, wording.Count(o.Width, "variable"))
		if single := e.grouped(engine.KTree, o, eliminate.KTreeGrouping, reason); single.Work < 1.5*clusters.Work {
			clusters.Work = max(clusters.Work, single.Work)
		}
	}
	if e.question == engine.Listing {
		clusters.Memory += o.Forecast.Joined * network.RowBytes
	}
	e.add(clusters)
	if clusters.Memory > float64(e.options.Memory) && e.question == engine.Listing {
		reason = fmt.Sprintf("tables between groups of %d variables fit in memory, and search need only go back within a group", e.options.GroupSize)
		e.grouped(engine.Bounded, o, eliminate.BoundedGrouping(e.options.GroupSize), reason)
	}
}

func (e *estimator) acyclic() bool {
	h, err := e.shape.Hypergraph(e.m)
	if err != nil {
		return false
	}
	tree, _ := h.JoinTree(e.m)
	return tree != nil
}

// nodeWork is what a step with propagation costs, in steps of a join.
const nodeWork = 12

func (e *estimator) pseudotree(o *network.Ordering) {
	if len(o.Cliques) == 1 {
		return
	}
	e.add(Estimate{
		Method: engine.PseudoTree, Work: nodeWork * o.Forecast.Work, Memory: e.setup.Bytes, MayEndEarly: true, Separable: e.separable(o.Width + 1),
		Reason: e.withHelpers(fmt.Sprintf("it falls apart as at most %s at a time are labelled, so the pieces are searched alone and remembered",
			wording.Count(o.Width+1, "variable"))),
	})
}

func (e *estimator) cutset() {
	cut, err := cutset.Find(e.m, e.shape, 0)
	if err != nil {
		return
	}
	e.add(Estimate{
		Method: engine.Cutset, Work: e.setup.Work + network.Exp2(e.shape.BitsOf(cut))*2*e.treeWork(), Memory: e.setup.Bytes, MayEndEarly: true, Separable: e.separable(len(cut) + 2),
		Reason: e.withHelpers(fmt.Sprintf("without %s its graph is a forest, which is solved once for each way to label them", wording.Count(len(cut), "variable"))),
	})
}

func (e *estimator) stable() {
	split, err := andor.StableSplit(e.m, e.shape)
	if err != nil || split.Groups.Len() < 2 {
		return
	}
	groups, largest := 0.0, 0
	for i := range int32(split.Groups.Len()) {
		groups += network.Exp2(graph.Weight(split.Groups.At(i), e.shape.Bits))
		largest = max(largest, len(split.Groups.At(i)))
	}
	e.add(Estimate{
		Method: engine.Stable, Work: e.setup.Work + 2*nodeWork*network.Exp2(graph.Weight(split.Separator, e.shape.Bits)+math.Log2(groups)), Memory: e.setup.Bytes,
		MayEndEarly: true, Separable: e.separable(len(split.Separator) + largest),
		Reason: e.withHelpers(fmt.Sprintf("without %s it falls into %s of at most %s, which are searched alone",
			wording.Count(len(split.Separator), "variable"), wording.Count(split.Groups.Len(), "group"), wording.Count(largest, "variable"))),
	})
}
