package lsp

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/cspc-lang/cspc/internal/advice/lint"
	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lsp/internal/assist"
	"github.com/cspc-lang/cspc/lsp/internal/document"
)

const (
	kindFixAll  protocol.CodeActionKind = "source.fixAll.csp"
	kindCommand protocol.CodeActionKind = "source.csp"
)

func (q query) complete(p *protocol.CompletionParams) ([]protocol.CompletionItem, error) {
	return assist.Complete(q.ctx, q.Syntax(), q.offset(p.Position), assist.CompletionOptions{
		Snippets: q.server.client.Capabilities.TextDocument.Completion.CompletionItem.SnippetSupport,
		Members:  q.Members(q.ctx),
	}), nil
}

func (q query) signature(p *protocol.SignatureHelpParams) (*protocol.SignatureHelp, error) {
	return assist.Signature(q.Syntax(), q.offset(p.Position)), nil
}

func (q query) format(*protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	return document.TextEdits(q.File, assist.Format(q.File)), nil
}

func (q query) prepareRename(p *protocol.PrepareRenameParams) (*protocol.PrepareRenamePlaceholder, error) {
	symbol, mention, err := assist.Renamable(q.ctx, q.Syntax(), q.offset(p.Position))
	if err != nil {
		return nil, refusal(err)
	}
	return &protocol.PrepareRenamePlaceholder{Range: q.mapper.Range(mention), Placeholder: symbol.Name}, nil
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
		if file.File == q.File {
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

func (q query) actions(p *protocol.CodeActionParams) ([]protocol.CodeAction, error) {
	wanted := func(kind protocol.CodeActionKind) bool {
		return len(p.Context.Only) == 0 || slices.ContainsFunc(p.Context.Only, func(only protocol.CodeActionKind) bool {
			return strings.HasPrefix(string(kind)+".", string(only)+".")
		})
	}
	// An editor asks by itself at each move of the cursor: that can wait for every finding, but is too often to fix a whole file.
	deliberate := len(p.Context.Only) > 0 || p.Context.TriggerKind == protocol.CodeActionTriggerKindInvoked
	_, diagnostics, err := q.Await(q.ctx, !deliberate)
	if err != nil {
		return nil, err
	}
	var actions []protocol.CodeAction
	if wanted(protocol.CodeActionKindQuickFix) {
		actions = q.quickFixes(diagnostics, document.Span(q.File, p.Range))
	}
	fixable := len(p.Context.Only) > 0 || slices.ContainsFunc(diagnostics, func(d diag.Diagnostic) bool { return d.Fix != nil && d.Fix.Safe })
	if deliberate && fixable && wanted(kindFixAll) {
		fixed, applied, err := lint.Fix(q.ctx, q.File, load.Options{})
		if err != nil {
			return nil, err
		}
		if applied > 0 {
			actions = append(actions, protocol.CodeAction{Title: "Apply all safe fixes", Kind: new(kindFixAll), Edit: q.edit(assist.Difference(q.File, fixed))})
		}
	}
	// These are how an editor without lenses reaches the commands.
	if p.Context.TriggerKind != protocol.CodeActionTriggerKindAutomatic && wanted(kindCommand) && !q.server.client.Companion {
		for _, command := range q.commands() {
			actions = append(actions, protocol.CodeAction{Title: command.Title, Kind: new(kindCommand), Command: command})
		}
	}
	return actions, nil
}

func (q query) quickFixes(diagnostics []diag.Diagnostic, selected diag.Span) []protocol.CodeAction {
	var fixes, ignores []protocol.CodeAction
	for _, d := range diagnostics {
		if at := d.Location; at.File != q.File || at.Span.End < selected.Start || selected.End < at.Span.Start {
			continue
		}
		action := func(title string, edits ...diag.Edit) protocol.CodeAction {
			return protocol.CodeAction{
				Title: title, Kind: new(protocol.CodeActionKindQuickFix),
				Diagnostics: []protocol.Diagnostic{convert(q.Snapshot, d)}, Edit: q.edit(edits),
			}
		}
		if d.Fix != nil {
			fix := action(capitalised(d.Fix.Title), d.Fix.Edits...)
			fix.IsPreferred = new(d.Fix.Safe)
			fixes = append(fixes, fix)
		}
		if d.Severity == diag.Warning && d.Code != "" {
			ignores = append(ignores, action(fmt.Sprintf("Ignore %s here", d.Code), q.ignoring(d)))
		}
	}
	return append(fixes, ignores...)
}

// ignoring returns the edit that puts a csp:ignore comment above a diagnostic's statement.
func (q query) ignoring(d diag.Diagnostic) diag.Edit {
	start := d.Location.Span.Start
	if statement := q.Syntax().StatementAt(start); statement != nil {
		start = statement.Span().Start
	}
	before := q.File.Text[q.File.Line(q.File.Position(start).Line).Start:start]
	indent := before[:len(before)-len(strings.TrimLeft(before, " \t"))]
	lineEnd := text.LineEnd(q.File.Text) + indent
	comment := "# csp:ignore " + d.Code + lineEnd
	if before != indent {
		comment = lineEnd + comment
	}
	return diag.Edit{Span: diag.Span{Start: start, End: start}, Text: comment}
}

func capitalised(title string) string {
	first, size := utf8.DecodeRuneInString(title)
	return string(unicode.ToUpper(first)) + title[size:]
}
