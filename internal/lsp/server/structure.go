package server

import (
	"path/filepath"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/lsp/insight"
	"github.com/cspc-lang/cspc/internal/lsp/markdown"
	"github.com/cspc-lang/cspc/internal/output/draw"
)

func (q query) hover(p *protocol.HoverParams) (*protocol.Hover, error) {
	paragraphs, span := q.Glance(q.ctx).Hover(q.ctx, q.Syntax(), q.offset(p.Position))
	if paragraphs == nil {
		return nil, nil
	}
	content := q.server.client.Capabilities.TextDocument.Hover.ContentFormat.fit(markdown.Content(paragraphs...))
	return &protocol.Hover{Contents: content, Range: new(q.mapper.Range(span))}, nil
}

// lenses, hints and graph answer from a first look only if the client can be told to ask again.
func (q query) lenses(*protocol.CodeLensParams) ([]protocol.CodeLens, error) {
	shown := q.server.settings.Load().CodeLens
	var view insight.View
	if shown.Structure {
		var err error
		if view, _, err = q.Await(q.ctx, !q.server.client.Capabilities.Workspace.CodeLens.RefreshSupport); err != nil {
			return nil, err
		}
	}
	var lenses []protocol.CodeLens
	if shown.Commands {
		for _, command := range q.commands(false) {
			lens := protocol.CodeLens{Command: command}
			if command.Command == commandData {
				lens.Range = q.mapper.Range(dataPlace(q.Syntax()))
			}
			lenses = append(lenses, lens)
		}
	}
	for _, lens := range view.Lenses() {
		lenses = append(lenses, protocol.CodeLens{Range: q.mapper.Range(lens.Span), Command: protocol.Command{
			Title: lens.Title, Tooltip: new(lens.Detail), Command: commandGraph, Arguments: []protocol.LSPAny{encode(q.URI)},
		}})
	}
	return lenses, nil
}

func (q query) hints(p *protocol.InlayHintParams) ([]protocol.InlayHint, error) {
	view, _, err := q.Await(q.ctx, !q.server.client.Capabilities.Workspace.InlayHint.RefreshSupport)
	if err != nil {
		return nil, err
	}
	return view.Hints(document.Span(q.File, p.Range), q.server.settings.Load().InlayHints), nil
}

type graphParams struct {
	insight.GraphRequest
	Focus *protocol.Position `json:"focus"`
}

func (q query) graph(p *graphParams) (*insight.Graph, error) {
	if p.View != "" && !slices.Contains(draw.Views, p.View) {
		return nil, invalid("there is no view %q", p.View)
	}
	view, _, err := q.Await(q.ctx, !q.server.client.Companion)
	if err != nil {
		return nil, err
	}
	focus := int32(0)
	if p.Focus != nil {
		focus = q.offset(*p.Focus)
	}
	return view.Graph(q.ctx, p.GraphRequest, focus)
}

// showGraph is for editors without a panel: it opens the primal graph, or the overview of a large model, as SVG or, without Graphviz, as DOT.
func (q query) showGraph() error {
	graph, err := q.graph(&graphParams{})
	if err != nil {
		return err
	}
	message := graph.Note
	if graph.DOT != "" {
		content, extension := graph.Picture(q.ctx)
		where, err := q.server.showFile(filepath.Base(q.File.Name)+extension, content, extension == ".svg")
		if err != nil {
			return err
		}
		message = graph.Summary + where
	}
	q.server.show(protocol.MessageTypeInfo, message)
	return nil
}
