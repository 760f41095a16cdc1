// Package draw makes pictures of a model's structure, and writes them as DOT, Mermaid and SVG, or in the PACE formats.
package draw

import (
	"fmt"
	"strconv"

	"github.com/cspc-lang/cspc/internal/check/structure"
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
)

// Options say what to draw.
type Options struct {
	View View
	// Limit, if positive, is the most nodes to draw, and limits the links in proportion. Those nearest to Focus are kept.
	Limit int
	Focus ground.VarID
}

// A Role says what a node stands for. It is also the node's class in SVG, for style sheets.
type Role string

// The roles.
const (
	Variable   Role = "variable"
	Constraint Role = "constraint" // or a term of the objective
	Cluster    Role = "cluster-node"
	Origin     Role = "origin" // the time 0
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
	tints     []int // the clusters that it is in, where those are few enough to colour
}

// A Link joins two of a picture's nodes.
type Link struct {
	From, To int
	Mark     Mark
	Label    string
	Span     diag.Span
}

// A Picture is a drawing before layout.
type Picture struct {
	View         View
	Nodes        []Node
	Links        []Link
	Caption      []string
	OmittedNodes int  // left out because of the Limit
	OmittedLinks bool // some links between the Nodes are too
	Frameless    bool // set it to have no frames around components, which leaves the layout freer

	maxLinks int
}

// linkID returns the id in SVG of link i.
func linkID(i int) string { return "e" + strconv.Itoa(i) }

// Spans returns the place in the source of each id that has one.
func (p *Picture) Spans() map[string]diag.Span {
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

// New draws a view of a model. The temporal view needs no report.
func New(m *work.Meter, model *ground.Model, report *structure.Report, options Options) (*Picture, error) {
	a := newArtist(m, model, report, options)
	views := map[View]func() error{Primal: a.primal, Hyper: a.hyper, Dual: a.dual, JoinTree: a.joinTree, Temporal: a.temporal}
	view, ok := views[options.View]
	if !ok {
		return nil, fmt.Errorf("there is no view %q", options.View)
	}
	if err := view(); err != nil {
		return nil, err
	}
	if omission := a.Omission(); omission != "" {
		a.Caption = append(a.Caption, omission)
	}
	return a.Picture, m.Err()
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

// link adds a link if there is room, and reports whether there was.
func (p *Picture) link(l Link) bool {
	if len(p.Links) >= p.maxLinks && l.Mark == "" {
		p.OmittedLinks = true
		return false
	}
	p.Links = append(p.Links, l)
	return true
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
		if len(nodes) > 1 && len(components) > 1 && !p.Frameless {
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

// The colours that both DOT and Mermaid use.
const (
	inkColour   = "#24292f"
	lineColour  = "#6e7781"
	frameColour = "#afb8c1"
	paperColour = "#f6f8fa"
	boxColour   = "#fff1c2"
	markColour  = "#cf222e"
)

var tints = [...]string{"#b6dcfe", "#c3ecc0", "#ffe29a", "#e3ccfa", "#ffcdb8", "#aeeae6", "#f9c9e2", "#dcdcc0"}
