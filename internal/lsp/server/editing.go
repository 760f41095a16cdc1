package server

import (
	"fmt"
	"path/filepath"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/cspc-lang/cspc/internal/lsp/assist"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/lang/diag"
)

func (q query) complete(p *protocol.CompletionParams) ([]protocol.CompletionItem, error) {
	can := q.server.client.Capabilities.TextDocument.Completion.CompletionItem
	items := assist.Complete(q.ctx, q.Syntax(), q.offset(p.Position), assist.CompletionOptions{Snippets: can.SnippetSupport, Members: q.Members(q.ctx)})
	for i := range items {
		items[i].Documentation = can.DocumentationFormat.documentation(items[i].Documentation)
	}
	return items, nil
}

func (q query) signature(p *protocol.SignatureHelpParams) (*protocol.SignatureHelp, error) {
	can := q.server.client.Capabilities.TextDocument.SignatureHelp.SignatureInformation
	help := assist.Signature(q.Syntax(), q.offset(p.Position), can.ParameterInformation.LabelOffsetSupport)
	if help != nil {
		help.Signatures[0].Documentation = can.DocumentationFormat.documentation(help.Signatures[0].Documentation)
	}
	return help, nil
}

func (q query) format(*protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	edits, fault := assist.Format(q.ctx, q.File)
	if fault != nil {
		// As an error of the request, this would also cancel what else the editor does on saving.
		line := q.File.Position(fault.Location.Span.Start).Line
		q.server.show(protocol.MessageTypeWarning, fmt.Sprintf("%s was not formatted. Line %d: %s.", filepath.Base(q.File.Name), line, fault.Message))
	}
	return document.TextEdits(q.File, edits), q.ctx.Err()
}

func (q query) prepareRename(p *protocol.PrepareRenameParams) (*protocol.PrepareRenamePlaceholder, error) {
	meanings, err := assist.Renamable(q.ctx, q.Syntax(), q.offset(p.Position))
	if err != nil {
		return nil, refusal(err)
	}
	m := meanings[0]
	return &protocol.PrepareRenamePlaceholder{Range: q.mapper.Range(m.At(m.Mention).Span), Placeholder: m.Symbol.Name}, nil
}

func (q query) rename(p *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	edits, err := assist.Rename(q.ctx, q.Syntax(), q.offset(p.Position), p.NewName)
	if err != nil {
		return nil, refusal(err)
	}
	return q.workspaceEdit(edits), nil
}

func refusal(err error) error {
	return jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), err.Error())
}

// edit changes the document alone.
func (q query) edit(edits []diag.Edit) *protocol.WorkspaceEdit {
	return q.workspaceEdit([]assist.FileEdits{{File: q.File, Edits: edits}})
}

// workspaceEdit names the version where the client can take it, so that a late edit is refused rather than misplaced.
func (q query) workspaceEdit(files []assist.FileEdits) *protocol.WorkspaceEdit {
	edit := &protocol.WorkspaceEdit{}
	versioned := q.server.client.Capabilities.Workspace.WorkspaceEdit.DocumentChanges
	if !versioned {
		edit.Changes = map[uri.URI][]protocol.TextEdit{}
	}
	for _, file := range files {
		converted, change := document.TextEdits(file.File, file.Edits), &protocol.TextDocumentEdit{}
		change.TextDocument.URI = uri.File(file.File.Name)
		if q.isDocument(file.File) {
			change.TextDocument.URI, change.TextDocument.Version = q.URI, new(q.Version)
		}
		if !versioned {
			edit.Changes[change.TextDocument.URI] = converted
			continue
		}
		for i := range converted {
			change.Edits = append(change.Edits, &converted[i])
		}
		edit.DocumentChanges = append(edit.DocumentChanges, change)
	}
	return edit
}
