// Package draw makes pictures of a model's structure, and writes them as DOT, Mermaid and SVG, or in the PACE formats.
//
// The graphs are lists of nodes and links for Graphviz to lay out, cut down by a breadth-first search if there is a limit.
// The charts (overview, matrix and timeline) lay themselves out at a fixed size. They stay complete at any size of
// model by showing groups of variables, each of which can be opened as a chart of its own.
package draw

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A View says what a picture's nodes and links stand for.
type View string

// The views.
const (
	Primal   View = "primal"   // variables, linked where they share a constraint
	Hyper    View = "hyper"    // variables and constraints, each constraint linked to its variables
	Dual     View = "dual"     // constraints, linked where they share variables
	JoinTree View = "jointree" // the clusters of the tree decomposition
	Temporal View = "temporal" // time points, with the bounds on their distances

	Overview View = "overview" // groups of variables, with the statements between them
	Matrix   View = "matrix"   // constraints by variables
	Timeline View = "timeline" // the windows of the time points, with the critical chain
)

// Views lists the views.
var Views = []View{Primal, Hyper, Dual, JoinTree, Temporal, Overview, Matrix, Timeline}

// IsChart reports whether a view lays itself out, and shows the whole model whatever the limit.
func (v View) IsChart() bool { return v == Overview || v == Matrix || v == Timeline }

// Options say what to draw.
type Options struct {
	View View
	// Limit, if positive, is the most nodes to draw, and limits the links in proportion. Those nearest to Focus are kept.
	Limit int
	Focus ground.VarID
	// Open leads to the group that a chart is to show, as in Picture.Opens. It is followed as far as it makes sense.
	Open []int
	// Reach makes a chart show the smallest group that holds Focus instead.
	Reach bool
	// Compact is for a narrow window: no frames or caption, short labels, and one size of text.
	Compact bool
}

// A Role says what a node stands for. It is also the node's class in SVG, for style sheets.
type Role string

// The roles.
const (
	Variable   Role = "variable"
	Constraint Role = "constraint" // or a term of the objective
	Cluster    Role = "cluster-node"
	Origin     Role = "origin" // the time 0
	Group      Role = "group"  // several variables
	Rest       Role = "rest"   // what is not drawn
)

// A Mark singles out a node or a link. It is also a class in SVG.
type Mark string

// The marks.
const (
	InCutset Mark = "cutset"
	InCycle  Mark = "conflict"
)

// A Node is a part of a picture. Its ID is made of letters and digits, and is its id in SVG.
type Node struct {
	ID      string
	Role    Role
	Mark    Mark
	Lines   []string
	Tooltip string
	Span    diag.Span // what to show of the source when it is clicked; may be empty

	component int
	cutOff    bool  // it has neighbours that are not drawn
	tints     []int // the clusters that it is in, where those are few enough to colour
}

// A Link joins two of a picture's nodes.
type Link struct {
	From, To int
	Mark     Mark
	Label    string
	Span     diag.Span

	count int // of the constraints that it stands for, in an overview
}

// A Picture is a drawing before layout.
type Picture struct {
	View         View
	Nodes        []Node
	Links        []Link
	Caption      []string
	OmittedNodes int    // left out because of the Limit
	OmittedLinks bool   // some links between the Nodes are too
	FocusID      string // of the part that shows the Focus; empty if there is none

	Opened []int            // leads to the group that a chart shows
	Trail  []string         // the titles of the whole model and of each group on that way
	Opens  map[string][]int // by id: the Options.Open that shows what the part stands for

	compact  bool
	chart    *canvas // nil for a graph
	maxLinks int
	pieces   graph.Sets // the nodes that links join
}

const restID = "rest"

// Empty reports whether there is nothing to show.
func (p *Picture) Empty() bool {
	return len(p.Nodes) == 0 && (p.chart == nil || len(p.chart.spans)+len(p.Opens)+len(p.Opened) == 0)
}

// Chart returns the SVG of a chart, without its caption or a background. It is empty for a graph.
func (p *Picture) Chart() string {
	if p.chart == nil {
		return ""
	}
	return p.chart.svg()
}

func (p *Picture) newCanvas(height float64) *canvas {
	p.chart = &canvas{width: chartWidth, height: height, spans: map[string]diag.Span{}}
	return p.chart
}

// linkID returns the id in SVG of link i.
func linkID(i int) string { return "e" + strconv.Itoa(i) }

// Spans returns the place in the source of each id that has one.
func (p *Picture) Spans() map[string]diag.Span {
	if p.chart != nil {
		return p.chart.spans
	}
	spans := make(map[string]diag.Span, len(p.Nodes)+len(p.Links))
	for _, node := range p.Nodes {
		if node.Span != (diag.Span{}) {
			spans[node.ID] = node.Span
		}
	}
	for i, link := range p.Links {
		if link.Span != (diag.Span{}) {
			spans[linkID(i)] = link.Span
		}
	}
	return spans
}

// New draws a view of a model. The temporal view and the charts need no report.
// Where there can be no timeline, as when the bounds contradict each other, the picture is the temporal view.
func New(m *work.Meter, model *ground.Model, report *structure.Report, options Options) (*Picture, error) {
	a := newArtist(m, model, report, options)
	views := map[View]func() error{
		Primal: a.primal, Hyper: a.hyper, Dual: a.dual, JoinTree: a.joinTree, Temporal: a.temporal,
		Overview: a.overview, Matrix: a.matrix, Timeline: a.timeline,
	}
	view, ok := views[options.View]
	if !ok {
		return nil, fmt.Errorf("there is no view %q", options.View)
	}
	if err := view(); err != nil {
		return nil, err
	}
	if omission := a.Omission(); omission != "" {
		a.Caption = append(a.Caption, omission)
		a.showWhatIsCut()
	}
	if id := variableID(options.Focus); a.shows(id) {
		a.FocusID = id
	}
	return a.Picture, m.Err()
}

func (p *Picture) shows(id string) bool {
	if p.chart != nil {
		_, drawn := p.chart.spans[id]
		return drawn
	}
	return slices.ContainsFunc(p.Nodes, func(n Node) bool { return n.ID == id })
}

// Omission says what the picture leaves out, if anything.
func (p *Picture) Omission() string {
	switch {
	case p.OmittedNodes > 0 && p.OmittedLinks:
		return wording.Count(p.OmittedNodes, "more node") + " and some links left out"
	case p.OmittedNodes > 0:
		return wording.Count(p.OmittedNodes, "more node") + " left out"
	case p.OmittedLinks:
		return "some links left out"
	}
	return ""
}

// link adds a link if there is room, or if the picture would fall apart without it. It reports whether there was room.
func (p *Picture) link(l Link) bool {
	room := len(p.Links) < p.maxLinks || l.Mark != ""
	if room || p.apart(l.From, l.To) {
		p.Links = append(p.Links, l)
		p.pieces.Join(int32(l.From), int32(l.To))
	} else {
		p.OmittedLinks = true
	}
	return room
}

// apart reports whether the links so far leave any two of some nodes unconnected.
func (p *Picture) apart(nodes ...int) bool {
	return slices.ContainsFunc(nodes, func(node int) bool { return p.pieces.Find(int32(node)) != p.pieces.Find(int32(nodes[0])) })
}

// frames returns the nodes of each component that is to have a frame, and the nodes that are in none.
func (p *Picture) frames() (framed [][]int, loose []int) {
	var components [][]int
	at := map[int]int{}
	for i, node := range p.Nodes {
		if _, ok := at[node.component]; !ok {
			at[node.component], components = len(components), append(components, nil)
		}
		components[at[node.component]] = append(components[at[node.component]], i)
	}
	for _, nodes := range components {
		if len(nodes) > 1 && len(components) > 1 && !p.compact {
			framed = append(framed, nodes)
		} else {
			loose = append(loose, nodes...)
		}
	}
	return framed, loose
}

func (p *Picture) frameTitle(nodes []int) string {
	return "component " + strconv.Itoa(p.Nodes[nodes[0]].component+1)
}

// The colours of every format.
const (
	inkColour   = "#24292f"
	lineColour  = "#6e7781"
	frameColour = "#afb8c1"
	paperColour = "#f6f8fa"
	boxColour   = "#fff1c2"
	ruleColour  = "#d8dee4"
	dataColour  = "#2f7fd6"
	tieColour   = "#c9820a"
	markColour  = "#cf222e"
)

var tints = [...]string{"#b6dcfe", "#c3ecc0", "#ffe29a", "#e3ccfa", "#ffcdb8", "#aeeae6", "#f9c9e2", "#dcdcc0"}
