package draw

import (
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// An artist makes one picture. Its items are the variables and then the hyperedges, numbered in one sequence.
type artist struct {
	*Picture
	m      *work.Meter
	model  *ground.Model
	report *structure.Report
	h      *graph.Hypergraph
	limit  int
	focus  int32
	nodeOf []int32 // by item: its node in the picture, or None

	options     Options
	incident    func() *graph.Lists // by variable: its hyperedges
	termOrigins func() []termOrigin
	neighbours  graph.Lists // by variable, in the temporal view: the points at a bounded distance
}

const (
	linksPerNode   = 6
	mostLinks      = 2_000_000 // even without a limit, since the dual of a star is a complete graph
	mostNames      = 24
	namesPerLine   = 4
	compactLetters = 20 // in a line of a compact picture
)

func newArtist(m *work.Meter, model *ground.Model, report *structure.Report, options Options) *artist {
	h := structure.Hypergraph(&model.Problem)
	a := &artist{
		Picture: &Picture{
			View: options.View, Opens: map[string][]int{}, compact: options.Compact,
			maxLinks: max(mostLinks, h.Edges.Size()), pieces: graph.NewSets(h.Nodes + h.Edges.Len() + 1),
		},
		options:     options,
		incident:    sync.OnceValue(func() *graph.Lists { return new(h.Edges.Transpose(h.Nodes)) }),
		termOrigins: sync.OnceValue(func() []termOrigin { return findTermOrigins(model) }),
		m:           m, model: model, report: report, h: h, limit: math.MaxInt32,
		focus:  int32(max(min(int(options.Focus), h.Nodes-1), 0)),
		nodeOf: graph.Filled(h.Nodes+h.Edges.Len(), graph.None),
	}
	if options.Limit > 0 {
		a.limit = min(options.Limit, a.limit)
		a.maxLinks = linksPerNode * a.limit
	}
	return a
}

func (a *artist) isVariable(item int32) bool { return int(item) < a.h.Nodes }

func (a *artist) isHyperedge(item int32) bool { return !a.isVariable(item) && len(a.scope(item)) > 0 }

func (a *artist) scope(item int32) []int32 { return a.h.Edges.At(item - int32(a.h.Nodes)) }

// choose returns the wanted items that the limit leaves, ascending: those nearest to the starts.
func (a *artist) choose(wanted func(item int32) bool, starts ...int32) []int32 {
	return a.nearest(len(a.nodeOf), wanted, starts, a.adjacent)
}

// adjacent returns the variables of a hyperedge, or the hyperedges of a variable.
func (a *artist) adjacent(item int32) []int32 {
	if !a.isVariable(item) {
		return a.scope(item)
	}
	items := slices.Clone(a.incident().At(item))
	for i := range items {
		items[i] += int32(a.h.Nodes)
	}
	return items
}

// nearest searches breadth first among count items, from the starts and then from whatever it has not reached.
func (a *artist) nearest(count int, wanted func(int32) bool, starts []int32, next func(int32) []int32) []int32 {
	all := slices.DeleteFunc(graph.Identity(count), func(item int32) bool { return !wanted(item) })
	if len(all) <= a.limit {
		return all
	}
	a.OmittedNodes = len(all) - a.limit
	var queue, chosen []int32
	seen := graph.NewMarks(count)
	reach := func(items ...int32) {
		for _, item := range items {
			if seen.Add(item) {
				queue = append(queue, item)
			}
		}
	}
	reach(starts...)
	for at := 0; len(chosen) < a.limit; at++ {
		for ; at == len(queue); all = all[1:] {
			reach(all[0])
		}
		if wanted(queue[at]) {
			chosen = append(chosen, queue[at])
		}
		reach(next(queue[at])...)
	}
	slices.Sort(chosen)
	return chosen
}

// place adds a node for each item, until the meter stops.
func (a *artist) place(items []int32) error {
	for _, item := range items {
		a.nodeOf[item] = int32(len(a.Nodes))
		if a.isVariable(item) {
			a.Nodes = append(a.Nodes, a.variableNode(ground.VarID(item)))
		} else {
			a.Nodes = append(a.Nodes, a.constraintNode(item))
		}
		if !a.m.Spend(100) {
			break
		}
	}
	return a.m.Err()
}

func (a *artist) componentOf(v int32) int {
	if a.View == Temporal || a.View.IsChart() {
		return 0
	}
	return a.report.ComponentOf(ground.VarID(v))
}

func variableID(v ground.VarID) string { return "v" + strconv.Itoa(int(v)) }

func (a *artist) variableNode(v ground.VarID) Node {
	d := a.model.DeclarationOf(v)
	return Node{
		ID: variableID(v), Role: Variable, Lines: []string{d.VarName(v)}, Tooltip: d.VarName(v),
		Span: d.Span, component: a.componentOf(int32(v)),
	}
}

func (a *artist) constraintNode(item int32) Node {
	e := int(item) - a.h.Nodes
	node := Node{ID: "c" + strconv.Itoa(e), Role: Constraint, Span: a.spanOf(e), component: a.componentOf(a.scope(item)[0])}
	place := a.model.Lines(node.Span)
	node.Lines, node.Tooltip = []string{a.nameOf(a.statementOf(e))}, place
	instance := a.instanceOf(e)
	if instance == nil || len(instance.Bindings) == 0 {
		return node
	}
	where := instance.Where()
	if a.compact {
		node.Tooltip, where = place+", "+where, wording.Clip(where, compactLetters)
	}
	node.Lines = append(node.Lines, where)
	return node
}

func (a *artist) names(vars []int32, limit int) string {
	return a.model.FewNames(asVars(vars), limit)
}

// nameLines lists variables a few to a line.
func (a *artist) nameLines(vars []ground.VarID) []string {
	var lines []string
	for chunk := range slices.Chunk(vars[:min(len(vars), mostNames)], namesPerLine) {
		lines = append(lines, a.model.FewNames(chunk, namesPerLine))
	}
	if len(vars) > mostNames {
		lines = append(lines, "and "+wording.Thousands(len(vars)-mostNames)+" more")
	}
	return lines
}

func asVars(nodes []int32) []ground.VarID {
	vars := make([]ground.VarID, len(nodes))
	for i, v := range nodes {
		vars[i] = ground.VarID(v)
	}
	return vars
}
