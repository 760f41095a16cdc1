package server

import (
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/lsp/assist"
)

// What the server adds to the protocol.
const (
	methodGraph        = "csp/graph"
	methodData         = "csp/dataChoices"
	methodUpdate       = "csp/update"
	methodStylesheet   = "csp/stylesheet"
	methodExpectations = "csp/expectations"
	methodStatus       = "csp/status"
	methodDataChanged  = "csp/dataChanged"
)

var requests = map[string]handler{
	protocol.MethodInitialize:                     (*server).initialize,
	protocol.MethodShutdown:                       (*server).shutdown,
	protocol.MethodWorkspaceExecuteCommand:        decoded((*server).execute),
	protocol.MethodTextDocumentHover:              onDocument(query.hover),
	protocol.MethodTextDocumentCompletion:         onDocument(query.complete),
	protocol.MethodTextDocumentSignatureHelp:      onDocument(query.signature),
	protocol.MethodTextDocumentDefinition:         onDocument(query.definition),
	protocol.MethodTextDocumentReferences:         onDocument(query.references),
	protocol.MethodTextDocumentDocumentHighlight:  onDocument(query.highlights),
	protocol.MethodTextDocumentPrepareRename:      onDocument(query.prepareRename),
	protocol.MethodTextDocumentRename:             onDocument(query.rename),
	protocol.MethodTextDocumentDocumentSymbol:     onDocument(query.symbols),
	protocol.MethodTextDocumentDocumentLink:       onDocument(query.links),
	protocol.MethodTextDocumentSemanticTokensFull: onDocument(query.tokens),
	protocol.MethodTextDocumentFoldingRange:       onDocument(query.folds),
	protocol.MethodTextDocumentFormatting:         onDocument(query.format),
	protocol.MethodTextDocumentCodeAction:         onDocument(query.codeActions),
	protocol.MethodTextDocumentCodeLens:           onDocument(query.lenses),
	protocol.MethodTextDocumentInlayHint:          onDocument(query.hints),
	methodGraph:                                   onDocument(query.graph),
	methodStylesheet:                              (*server).stylesheet,
	methodExpectations:                            decoded((*server).expectations),
	methodData:                                    onDocument(query.dataChoices),
}

var notifications = map[string]handler{
	protocol.MethodExit:                            (*server).exit,
	protocol.MethodWorkspaceDidChangeConfiguration: inOrder((*server).configure),
	protocol.MethodTextDocumentDidOpen:             inOrder((*server).open),
	protocol.MethodTextDocumentDidChange:           inOrder((*server).change),
	protocol.MethodTextDocumentDidClose:            inOrder((*server).close),
	protocol.MethodCancelRequest: inOrder(func(s *server, p *protocol.CancelParams) {
		switch id := p.ID.(type) {
		case protocol.Integer:
			s.requests.cancel(jsonrpc2.NewNumberID(int64(id)))
		case protocol.String:
			s.requests.cancel(jsonrpc2.NewStringID(string(id)))
		}
	}),
	protocol.MethodWindowWorkDoneProgressCancel: inOrder(func(s *server, p *protocol.WorkDoneProgressCancelParams) {
		s.jobs.stop(func(j *job) bool { return j.token == p.Token })
	}),
}

func capabilities(c *client) protocol.ServerCapabilities {
	const yes = protocol.Boolean(true)
	offered := protocol.ServerCapabilities{
		PositionEncoding:           protocol.PositionEncodingKindUTF16,
		TextDocumentSync:           &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental)},
		HoverProvider:              yes,
		CompletionProvider:         &protocol.CompletionOptions{TriggerCharacters: []string{`"`}},
		SignatureHelpProvider:      &protocol.SignatureHelpOptions{TriggerCharacters: []string{"(", "[", ","}, RetriggerCharacters: []string{")", "]"}},
		DefinitionProvider:         yes,
		ReferencesProvider:         yes,
		DocumentHighlightProvider:  yes,
		RenameProvider:             yes,
		DocumentSymbolProvider:     yes,
		DocumentLinkProvider:       &protocol.DocumentLinkOptions{},
		SemanticTokensProvider:     &protocol.SemanticTokensOptions{Legend: assist.Legend, Full: yes},
		FoldingRangeProvider:       yes,
		DocumentFormattingProvider: yes,
		CodeActionProvider:         yes,
		CodeLensProvider:           &protocol.CodeLensOptions{},
		InlayHintProvider:          yes,
		ExecuteCommandProvider: protocol.ExecuteCommandOptions{
			Commands:                commandNames(),
			WorkDoneProgressOptions: protocol.WorkDoneProgressOptions{WorkDoneProgress: new(true)},
		},
	}
	if c.Capabilities.TextDocument.Rename.PrepareSupport {
		offered.RenameProvider = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	if c.Capabilities.TextDocument.CodeAction.CodeActionLiteralSupport != nil {
		offered.CodeActionProvider = &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix, kindFixAll, kindCommand}}
	}
	return offered
}
