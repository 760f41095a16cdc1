package lsp

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"path/filepath"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/lsp/internal/answer"
	"github.com/cspc-lang/cspc/lsp/internal/markdown"
	"github.com/cspc-lang/cspc/lsp/internal/workspace"
)

// Each command takes one argument, the URI of an open document.
const (
	commandRun     = "csp.run"
	commandCount   = "csp.count"
	commandExplain = "csp.explain"
	commandGraph   = "csp.graph"
)

var questions = map[string]struct {
	doing string
	ask   answer.Question
}{
	commandRun:     {"Solving", answer.Run},
	commandCount:   {"Counting", answer.Count},
	commandExplain: {"Explaining", answer.Explain},
}

// commands returns what can be done with the model. A menu has room for more than a line of lenses has.
func (q query) commands(menu bool) []protocol.Command {
	arguments := []protocol.LSPAny{encode(q.URI)}
	commands := []protocol.Command{
		{Title: "▶ Run", Command: commandRun, Arguments: arguments, Tooltip: new("Find a solution, or the best")},
		{Title: "Count", Command: commandCount, Arguments: arguments, Tooltip: new("Count the solutions exactly")},
		{Title: "Explain", Command: commandExplain, Arguments: arguments, Tooltip: new("Find the constraints that conflict")},
		{Title: "Show graph", Command: commandGraph, Arguments: arguments, Tooltip: new("Draw the constraint graph")},
	}
	if title := dataTitle(q.Syntax()); title != "" || menu && takesData(q.Syntax()) {
		commands = append(commands, protocol.Command{
			Title: cmp.Or(title, "Choose data…"), Command: commandData, Arguments: arguments, Tooltip: new("Choose the file or folder that gives the model its data"),
		})
	}
	return commands
}

// encode is for values that are sure to have a JSON form.
func encode(value any) protocol.LSPAny {
	encoded, _ := protocol.Marshal(value)
	return encoded
}

// snapshotOf returns the document that is a command's first argument.
func (s *server) snapshotOf(command string, arguments []protocol.LSPAny) (*workspace.Snapshot, error) {
	var at uri.URI
	if len(arguments) == 0 || json.Unmarshal(arguments[0], &at) != nil {
		return nil, invalid("%s takes the URI of a model", command)
	}
	return s.snapshot(at)
}

func (s *server) execute(params *protocol.ExecuteCommandParams) (answerer, error) {
	if params.Command == commandApply {
		return s.applyEdit(params.Arguments)
	}
	if params.Command == commandData {
		return s.chooseData(params.Arguments)
	}
	question, known := questions[params.Command]
	if !known && params.Command != commandGraph {
		return nil, invalid("csp-lsp has no command %q", params.Command)
	}
	snapshot, err := s.snapshotOf(params.Command, params.Arguments)
	if err != nil {
		return nil, err
	}
	if !known {
		return func(ctx context.Context) (any, error) { return nil, s.query(ctx, snapshot).showGraph() }, nil
	}
	token := params.WorkDoneToken
	if token == nil {
		token = protocol.String(rand.Text())
	}
	// It is registered now, since the message that cancels it may be the very next.
	job, release := s.jobs.start(snapshot.WhileOpen, token)
	return func(ctx context.Context) (any, error) {
		defer release()
		defer context.AfterFunc(ctx, func() { s.jobs.cancel(token) })()
		name := filepath.Base(snapshot.File.Name)
		progress := s.startProgress(job, token, params.WorkDoneToken != nil, question.doing+" "+name)
		defer progress.end()

		result := answer.Ask(job, snapshot.File, snapshot.Data, question.ask, progress.report)
		if result.Version = snapshot.Version; ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if now := s.workspace.Snapshot(snapshot.URI); now != nil && now.File.Text != snapshot.File.Text {
			result.Summary += "; the model has been edited since"
		}
		if !s.client.Companion {
			s.present(name, result)
		}
		return result, nil
	}, nil
}

// present shows an answer in an editor that knows nothing of answers: as a message, with a document if it is long.
func (s *server) present(name string, result answer.Answer) {
	const longestMessage = 300
	whole := strings.TrimSpace(result.Summary + "\n" + result.Text)
	kind := protocol.MessageTypeInfo
	switch result.Status {
	case answer.Error:
		kind = protocol.MessageTypeError
	case engine.Unsat, engine.Unbounded, engine.Unknown:
		kind = protocol.MessageTypeWarning
	}
	if len(whole) > longestMessage || result.Text != "" && s.client.Capabilities.Window.ShowDocument.Support {
		where, err := s.showFile(name+".txt", []byte(whole+"\n"), false)
		if err != nil {
			where = "\n" + markdown.Shorten(result.Text, longestMessage)
		}
		whole = result.Summary + where
	}
	s.show(kind, whole)
}
