package insight

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/output/draw"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

const (
	// usualNodes keeps a graph quick to lay out, and mostNodes possible.
	usualNodes, mostNodes = 150, 600
	// A model with more variables than this opens on its overview.
	fewVariables = 30
)

// A GraphRequest says what to draw.
type GraphRequest struct {
	View  draw.View `json:"view"`  // if empty, the primal graph of a small model and the overview of a large one
	Limit int       `json:"limit"` // on the nodes of a graph
	Open  []int     `json:"open"`  // the group that a chart is to show
	Find  string    `json:"find"`  // a part of the name of a variable to show
	Skip  int       `json:"skip"`  // the matches of Find to pass over
}

// A Graph is a picture for an editor to show.
type Graph struct {
	View    draw.View `json:"view"`
	DOT     string    `json:"dot"` // to be laid out, unless there is SVG. With neither, Note says why
	SVG     string    `json:"svg"`
	Nodes   int       `json:"nodes"`
	Summary string    `json:"summary"`
	Note    string    `json:"note"`
	Partial bool      `json:"partial"` // only the part around the focus is drawn
	Start   string    `json:"start"`   // the id of the part that shows the focus, or what was found
	Found   string    `json:"found"`   // what came of Find

	Open  []int            `json:"open"`  // the group that is shown
	Trail []string         `json:"trail"` // the titles of the whole model and of each group in Open
	Opens map[string][]int `json:"opens"` // by id: the group that it stands for

	Sources  map[string]protocol.Range    `json:"sources"`  // by the id of a node or edge
	Included map[string]protocol.Location `json:"included"` // the same for what other files hold

	picture *draw.Picture
}

// Graph draws a view of the model. Of a large graph it draws the part that is written nearest before focus.
func (v View) Graph(ctx context.Context, request GraphRequest, focus int32) (*Graph, error) {
	a, status := v.Analysis, v.Status()
	graph := &Graph{
		View: request.View, Open: []int{}, Trail: []string{}, Opens: map[string][]int{},
		Sources: map[string]protocol.Range{}, Included: map[string]protocol.Location{},
	}
	if a == nil {
		graph.Note = "There is nothing to draw: the model has errors."
		if v.TooLarge {
			graph.Note = "There is nothing to draw: the model is " + status.Summary + "."
		} else if v.needsData() {
			graph.Note = "There is nothing to draw: the model " + status.Summary + "."
		}
		return graph, nil
	}
	options := draw.Options{View: request.View, Limit: usualNodes, Focus: v.variableNear(focus), Open: request.Open, Compact: true}
	if request.Limit > 0 {
		options.Limit = min(request.Limit, mostNodes)
	}
	if options.View == "" {
		options.View = draw.Primal
		if len(a.model.Vars) > fewVariables {
			options.View = draw.Overview
		}
	}
	if request.Find != "" {
		var match ground.VarID
		match, graph.Found, options.Reach = findVariable(a.model, request.Find, request.Skip)
		if options.Reach {
			options.Focus = match
		}
	}
	picture, err := draw.New(work.New(ctx, work.Unlimited), a.model, a.report, options)
	if err != nil {
		return nil, err
	}
	graph.Summary = wording.Count(a.report.Variables, "variable") + separator + wording.Count(a.report.Constraints, "constraint")
	if options.Reach || request.Find == "" {
		graph.Start = picture.FocusID
	}
	if options.Reach && graph.Start == "" {
		graph.Found += " This view does not show it."
	}
	graph.View = picture.View
	if picture.Empty() {
		graph.Note = "There is nothing to draw in this view."
		if picture.View == draw.Temporal {
			graph.Note = "There is nothing to draw in this view: no constraint bounds the distance between two points."
		}
		return graph, nil
	}
	v.fill(graph, picture, options.Focus)
	return graph, nil
}

func (v View) fill(graph *Graph, picture *draw.Picture, focus ground.VarID) {
	model, notes := v.Analysis.model, slices.Clone(picture.Caption)
	graph.Partial = picture.Omission() != ""
	if graph.Partial && picture.FocusID != "" {
		notes = slices.Insert(notes, 0, "around "+model.VarName(focus))
	}
	if caveat := v.caveat(); caveat != "" {
		notes = append(notes, caveat)
	}
	graph.Note, graph.picture = strings.Join(notes, separator), picture
	graph.Open, graph.Trail, graph.Opens = append(graph.Open, picture.Opened...), append(graph.Trail, picture.Trail...), picture.Opens
	graph.SVG, graph.Nodes = picture.Chart(), len(picture.Nodes)
	if graph.Nodes > 0 {
		graph.DOT = picture.DOT()
	}
	for id, span := range picture.Spans() {
		if at := model.At(span); at.File != model.Source {
			graph.Included[id] = protocol.Location{URI: uri.File(at.File.Name), Range: document.Range(at.File, at.Span)}
		} else if span, kept := v.Drift.Forward(span); kept {
			graph.Sources[id] = document.Range(v.File, span)
		}
	}
}

// variableNear returns a variable of the last declaration, constraint, preference or objective that starts on the line of offset or before.
func (v View) variableNear(offset int32) (near ground.VarID) {
	a := v.Analysis
	lineEnd, best := v.File.Line(v.File.Position(offset).Line).End, int32(-1)
	consider := func(span diag.Span, variable ground.VarID) {
		if span, kept := v.Drift.Forward(span); kept && best < span.Start && span.Start <= lineEnd {
			best, near = span.Start, variable
		}
	}
	for _, d := range a.model.Declarations {
		if d.Len > 0 {
			consider(d.Span, d.First)
		}
	}
	for _, u := range a.statements {
		if len(u.constraints) > 0 {
			consider(u.Node.Span(), a.scopes[u.constraints[0]][0])
		}
	}
	for _, p := range a.model.Preferences {
		if span := p.Statement.Node.Span(); span.Start > best && span.Start <= lineEnd {
			if scope := p.Holds.AppendScope(nil); len(scope) > 0 {
				consider(span, scope[0])
			}
		}
	}
	for _, goal := range a.model.Goals {
		if !goal.Implicit && len(goal.Terms) > 0 && len(goal.Terms[0].Scope) > 0 {
			consider(goal.Span, goal.Terms[0].Scope[0])
		}
	}
	return near
}

// Picture returns the graph as SVG or, without Graphviz, as DOT, with the extension for its file.
func (g *Graph) Picture(ctx context.Context) (content []byte, extension string) {
	if svg, err := g.picture.SVG(ctx); err == nil {
		return svg, ".svg"
	}
	return []byte(g.DOT), ".dot"
}
