package server

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/advice/lint"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/lsp/assist"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

const (
	kindFixAll  protocol.CodeActionKind = "source.fixAll.csp"
	kindCommand protocol.CodeActionKind = "source.csp"
)

// commandApply takes a workspace edit. It carries a fix to a client that takes no code action literals.
const commandApply = "csp.applyEdit"

// codeActions answers with literals or, to a client that knows none, with commands.
func (q query) codeActions(p *protocol.CodeActionParams) ([]protocol.CommandOrCodeAction, error) {
	actions, err := q.actions(p)
	can := q.server.client.Capabilities
	var offered []protocol.CommandOrCodeAction
	for _, action := range actions {
		switch {
		case can.TextDocument.CodeAction.CodeActionLiteralSupport != nil:
			offered = append(offered, &action)
		case action.Edit == nil:
			offered = append(offered, &action.Command)
		case can.Workspace.ApplyEdit:
			offered = append(offered, &protocol.Command{Title: action.Title, Command: commandApply, Arguments: []protocol.LSPAny{encode(action.Edit)}})
		}
	}
	return offered, err
}

func (s *server) applyEdit(arguments []protocol.LSPAny) (answerer, error) {
	if len(arguments) != 1 {
		return nil, invalid("%s takes one edit", commandApply)
	}
	params := map[string]protocol.LSPAny{"edit": arguments[0]}
	return func(ctx context.Context) (any, error) {
		_, err := s.conn.Call(ctx, protocol.MethodWorkspaceApplyEdit, params, nil)
		return nil, err
	}, nil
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
	fixable := len(p.Context.Only) > 0 || slices.ContainsFunc(diagnostics, func(d diag.Diagnostic) bool {
		return d.Severity == diag.Error && d.Fix != nil && d.Fix.Safe
	})
	if deliberate && fixable && wanted(kindFixAll) {
		// Editors run this on saving, when what is unused or idle may only be unfinished.
		fixed, applied, err := lint.FixErrors(q.ctx, q.File, q.LoadOptions())
		if err != nil {
			return nil, err
		}
		if applied > 0 {
			actions = append(actions, protocol.CodeAction{Title: "Apply all safe fixes", Kind: new(kindFixAll), Edit: q.edit(assist.Difference(q.File, fixed))})
		}
	}
	// These are how an editor without lenses reaches the commands.
	if p.Context.TriggerKind != protocol.CodeActionTriggerKindAutomatic && wanted(kindCommand) && !q.server.client.Companion {
		for _, command := range append(q.commands(true), q.relaxOnly(q.offset(p.Range.Start))...) {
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
			fix := action(wording.Capitalised(d.Fix.Title), d.Fix.Edits...)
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
