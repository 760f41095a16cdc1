package server

import (
	"encoding/json"
	"os"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/cspc-lang/cspc/internal/lsp/markdown"
)

// A client is the little that the server needs of the initialize request. It is decoded
// leniently, as the protocol's own type is not: older clients write an empty object as [].
type client struct {
	ProcessID        int
	ClientInfo       struct{ Name string }
	RootURI          string
	WorkspaceFolders []struct{ URI string }
	Capabilities     struct {
		Window struct {
			WorkDoneProgress bool
			ShowDocument     struct{ Support bool }
		}
		Workspace struct {
			ApplyEdit           bool
			CodeLens, InlayHint struct{ RefreshSupport bool }
			WorkspaceEdit       struct{ DocumentChanges bool }
		}
		TextDocument documentCapabilities
	}
	InitializationOptions json.RawMessage

	// Companion is an option of the VS Code extension, which has a grammar, shows answers itself and wants csp/status.
	Companion bool `json:"-"`
}

type documentCapabilities struct {
	Completion struct {
		CompletionItem struct {
			SnippetSupport      bool
			DocumentationFormat formats
		}
	}
	SignatureHelp struct {
		SignatureInformation struct {
			DocumentationFormat  formats
			ParameterInformation struct{ LabelOffsetSupport bool }
		}
	}
	Hover          struct{ ContentFormat formats }
	DocumentSymbol struct{ HierarchicalDocumentSymbolSupport bool }
	CodeAction     struct{ CodeActionLiteralSupport *struct{} }
	Rename         struct{ PrepareSupport bool }
}

// formats are the kinds of markup that a client takes in some place.
type formats []protocol.MarkupKind

// fit returns Markdown as it is, or as plain text if the client takes none.
func (f formats) fit(content *protocol.MarkupContent) *protocol.MarkupContent {
	if slices.Contains(f, protocol.MarkupKindMarkdown) {
		return content
	}
	return &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: markdown.Plain(content.Value)}
}

// documentation is fit for the places that also take a bare string, which every client knows.
func (f formats) documentation(given protocol.InlayHintTooltip) protocol.InlayHintTooltip {
	if content, marked := given.(*protocol.MarkupContent); marked && !slices.Contains(f, protocol.MarkupKindMarkdown) {
		return protocol.String(markdown.Plain(content.Value))
	}
	return given
}

// isHelix stands in for two capabilities: Helix opens documents without saying so, and cannot put a server's question to the user.
func (c *client) isHelix() bool { return c.ClientInfo.Name == "helix" }

func (c *client) root() string {
	root := c.RootURI
	if len(c.WorkspaceFolders) > 0 {
		root = c.WorkspaceFolders[0].URI
	}
	if at, err := uri.Parse(root); err == nil && root != "" && at.IsFile() {
		return at.FsPath()
	}
	folder, _ := os.Getwd() // without one, paths stay relative
	return folder
}
