package server

import (
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/cspc-lang/cspc/internal/lsp/document"
)

// syncParams stand in for the protocol's types, which respell a URI and read `"range": null` as an empty range.
type syncParams struct {
	TextDocument struct {
		URI     string `json:"uri"`
		Version int32  `json:"version"`
		Text    string `json:"text"`
	} `json:"textDocument"`
	ContentChanges []document.Change `json:"contentChanges"`
}

func (s *server) open(p *syncParams) {
	s.workspace.Open(uri.URI(p.TextDocument.URI), p.TextDocument.Version, p.TextDocument.Text)
}

func (s *server) change(p *syncParams) {
	s.workspace.Change(uri.URI(p.TextDocument.URI), p.TextDocument.Version, p.ContentChanges)
}

func (s *server) close(p *protocol.DidCloseTextDocumentParams) {
	s.workspace.Close(p.TextDocument.URI)
}
