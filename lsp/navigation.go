package lsp

import (
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lsp/internal/assist"
	"github.com/cspc-lang/cspc/lsp/internal/document"
)

func (q query) offset(at protocol.Position) int32 { return document.Offset(q.File, at) }

func (q query) location(span diag.Span) protocol.Location {
	return protocol.Location{URI: q.URI, Range: q.mapper.Range(span)}
}

func (q query) symbolAt(at protocol.Position) *resolve.Symbol {
	symbol, _ := q.Syntax().Names.At(q.offset(at))
	return symbol
}

func (q query) definition(p *protocol.DefinitionParams) ([]protocol.Location, error) {
	symbol, mention := q.Syntax().Names.At(q.offset(p.Position))
	if symbol == nil {
		return nil, nil
	}
	var locations []protocol.Location
	for _, meant := range assist.Meanings(q.Syntax(), symbol, mention) {
		locations = append(locations, q.location(meant.Span))
	}
	return locations, nil
}

func (q query) references(p *protocol.ReferenceParams) ([]protocol.Location, error) {
	var locations []protocol.Location
	if symbol := q.symbolAt(p.Position); symbol != nil {
		for _, span := range assist.Mentions(symbol) {
			if span != symbol.Span || p.Context.IncludeDeclaration {
				locations = append(locations, q.location(span))
			}
		}
	}
	return locations, nil
}

func (q query) highlights(p *protocol.DocumentHighlightParams) ([]protocol.DocumentHighlight, error) {
	var highlights []protocol.DocumentHighlight
	if symbol := q.symbolAt(p.Position); symbol != nil {
		for _, span := range assist.Mentions(symbol) {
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
	for _, file := range q.Syntax().DataFiles() {
		links = append(links, protocol.DocumentLink{Range: q.mapper.Range(file.Span), Target: new(uri.File(file.Path))})
	}
	return links, nil
}

func (q query) folds(*protocol.FoldingRangeParams) ([]protocol.FoldingRange, error) {
	return assist.Folds(q.Syntax()), nil
}

func (q query) tokens(*protocol.SemanticTokensParams) (*protocol.SemanticTokens, error) {
	return &protocol.SemanticTokens{Data: assist.Tokens(q.Syntax(), !q.server.client.Companion)}, nil
}
