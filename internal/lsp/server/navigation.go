package server

import (
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/lsp/assist"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/syntax/include"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

func (q query) offset(at protocol.Position) int32 { return document.Offset(q.File, at) }

func (q query) location(at diag.Location) protocol.Location {
	if q.isDocument(at.File) {
		return protocol.Location{URI: q.URI, Range: q.mapper.Range(at.Span)}
	}
	return protocol.Location{URI: uri.File(at.File.Name), Range: document.Range(at.File, at.Span)}
}

// isDocument reports whether a file is the one that is asked about, perhaps as another model has read it.
func (q query) isDocument(file *diag.File) bool {
	return file == q.File || file.Text == q.File.Text && include.SameFile(file.Name, q.File.Name)
}

func (q query) symbolAt(at protocol.Position) *resolve.Symbol {
	symbol, _ := q.Syntax().Names.At(q.offset(at))
	return symbol
}

func (q query) definition(p *protocol.DefinitionParams) ([]protocol.Location, error) {
	m, found := q.Syntax().MeaningAt(q.ctx, q.offset(p.Position))
	if !found {
		return nil, nil
	}
	var locations []protocol.Location
	for _, meant := range assist.Meanings(m.Syntax, m.Symbol, m.Mention) {
		locations = append(locations, q.location(m.At(meant.Span)))
	}
	return locations, nil
}

func (q query) references(p *protocol.ReferenceParams) ([]protocol.Location, error) {
	var locations []protocol.Location
	if m, found := q.Syntax().MeaningAt(q.ctx, q.offset(p.Position)); found {
		for _, at := range document.Mentions(m.Everywhere(q.ctx), p.Context.IncludeDeclaration) {
			locations = append(locations, q.location(at))
		}
	}
	return locations, nil
}

func (q query) highlights(p *protocol.DocumentHighlightParams) ([]protocol.DocumentHighlight, error) {
	var highlights []protocol.DocumentHighlight
	if symbol := q.symbolAt(p.Position); symbol != nil {
		for _, span := range symbol.Mentions() {
			if q.Syntax().Set.Included(span) {
				break
			}
			kind := protocol.DocumentHighlightKindRead
			if span == symbol.Span {
				kind = protocol.DocumentHighlightKindWrite
			}
			highlights = append(highlights, protocol.DocumentHighlight{Range: q.mapper.Range(span), Kind: kind})
		}
	}
	return highlights, nil
}

func (q query) symbols(*protocol.DocumentSymbolParams) (protocol.DocumentSymbolResult, error) {
	outline := assist.Outline(q.Syntax())
	if q.server.client.Capabilities.TextDocument.DocumentSymbol.HierarchicalDocumentSymbolSupport {
		return protocol.DocumentSymbolSlice(outline), nil
	}
	return q.flattened(outline, nil), nil
}

func (q query) flattened(symbols []protocol.DocumentSymbol, container *string) (flat protocol.SymbolInformationSlice) {
	for _, symbol := range symbols {
		flat = append(flat, protocol.SymbolInformation{
			BaseSymbolInformation: protocol.BaseSymbolInformation{Name: symbol.Name, Kind: symbol.Kind, ContainerName: container},
			Location:              protocol.Location{URI: q.URI, Range: symbol.Range},
		})
		flat = append(flat, q.flattened(symbol.Children, &symbol.Name)...)
	}
	return flat
}

func (q query) links(*protocol.DocumentLinkParams) ([]protocol.DocumentLink, error) {
	var links []protocol.DocumentLink
	link := func(span diag.Span, path string) {
		links = append(links, protocol.DocumentLink{Range: q.mapper.Range(span), Target: new(uri.File(path))})
	}
	for _, file := range q.Syntax().DataFiles() {
		if !file.Included {
			link(file.Span, file.Path)
		}
	}
	for _, statement := range q.Syntax().Tree.Statements {
		var path ast.Expr
		switch s := statement.(type) {
		case *ast.Include:
			path = s.Path
		case *ast.Expect:
			path = s.With
		}
		if written, ok := path.(*ast.String); ok {
			link(written.Span(), q.Syntax().Beside(written.Value))
		}
	}
	return links, nil
}

func (q query) folds(*protocol.FoldingRangeParams) ([]protocol.FoldingRange, error) {
	return assist.Folds(q.Syntax()), nil
}

func (q query) tokens(*protocol.SemanticTokensParams) (*protocol.SemanticTokens, error) {
	return &protocol.SemanticTokens{Data: assist.Tokens(q.Syntax(), !q.server.client.Companion)}, nil
}
