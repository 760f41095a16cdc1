package insight

import (
	"context"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/draw"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lsp/internal/document"
)

// mostNodes keeps a picture quick to lay out, and possible to read.
const mostNodes = 150

// A Graph is a picture for an editor to lay out.
type Graph struct {
	DOT     string                    `json:"dot"` // empty if there is nothing to draw, and then Note says why
	Summary string                    `json:"summary"`
	Note    string                    `json:"note"`
	Partial bool                      `json:"partial"` // only the part around the focus is drawn
	Sources map[string]protocol.Range `json:"sources"` // by the id of a node or edge

	picture *draw.Picture
}

// Graph draws a view of the model or, if it is large, of the part that is written nearest before focus.
func (v View) Graph(ctx context.Context, view draw.View, focus int32) (*Graph, error) {
	a, status := v.Analysis, v.Status()
	graph := &Graph{Sources: map[string]protocol.Range{}}
	if a == nil {
		graph.Note = "There is nothing to draw: the model has errors."
		if v.TooLarge {
			graph.Note = "There is nothing to draw: the model is " + status.Summary + "."
		} else if v.needsData() {
			graph.Note = "There is nothing to draw: the model " + status.Summary + "."
		}
		return graph, nil
	}
	picture, err := draw.New(work.New(ctx, work.Unlimited), a.model, a.report, draw.Options{View: view, Limit: mostNodes, Focus: v.variableNear(focus)})
	if err != nil {
		return nil, err
	}
	graph.Summary = wording.Count(a.report.Variables, "variable") + separator + wording.Count(a.report.Constraints, "constraint")
	if len(picture.Nodes) == 0 {
		graph.Note = "There is nothing to draw in this view."
		return graph, nil
	}
	notes := picture.Caption
	if graph.Partial = picture.Omission() != ""; graph.Partial {
		notes = append(notes, "the part around the cursor is shown")
	}
	if caveat := v.caveat(); caveat != "" {
		notes = append(notes, caveat)
	}
	graph.Note, graph.picture = strings.Join(notes, separator), picture
	picture.Caption, picture.Frameless = nil, true
	graph.DOT = picture.DOT()
	for id, span := range picture.Spans() {
		if span, kept := v.Drift.Forward(span); kept {
			graph.Sources[id] = document.Range(v.File, span)
		}
	}
	return graph, nil
}

// variableNear returns a variable of the last declaration or constraint that starts on the line of offset or before.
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
	return near
}

// Picture returns the graph as SVG or, without Graphviz, as DOT, with the extension for its file.
func (g *Graph) Picture(ctx context.Context) (content []byte, extension string) {
	if svg, err := g.picture.SVG(ctx); err == nil {
		return svg, ".svg"
	}
	return []byte(g.DOT), ".dot"
}
