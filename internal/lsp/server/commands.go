package server

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/cspc-lang/cspc/internal/lsp/answer"
	"github.com/cspc-lang/cspc/internal/lsp/workspace"
	"github.com/cspc-lang/cspc/lang/ast"
)

// Each question is a command too, with this in front. All but commandApply take the URI of a model first.
const (
	commandPrefix = "csp."
	commandGraph  = "csp.graph"
	commandStop   = "csp.stop"
)

type questionWords struct {
	answer.Question
	title, doing, tooltip string
}

var questions = []questionWords{
	{answer.Run, "▶ Run", "Solving", "Find a solution, or the best"},
	{answer.Count, "Count", "Counting", "Count the solutions exactly"},
	{answer.Explain, "Explain", "Explaining", "Find the constraints that conflict"},
	{answer.Relax, "Relax", "Relaxing", "Find the fewest constraints to give up"},
	{answer.Values, "Explore", "Exploring", "List the values that each variable can take"},
	{answer.Test, "Test", "Testing", "Judge each expect statement"},
}

func commandNames() []string {
	var names []string
	for _, question := range questions {
		names = append(names, commandPrefix+string(question.Question))
	}
	return append(names, commandGraph, commandStop, commandData, commandExport, commandApply)
}

// commands returns what can be done with the model. A menu has room for more than a line of lenses has.
func (q query) commands(menu bool) (commands []protocol.Command) {
	add := func(title, name, tooltip string, more ...protocol.LSPAny) {
		commands = append(commands, protocol.Command{Title: title, Command: name, Tooltip: &tooltip, Arguments: append([]protocol.LSPAny{encode(q.URI)}, more...)})
	}
	for _, question := range questions {
		switch {
		case q.server.jobs.isLong(q.URI, question.Question):
			add("■ Stop", commandStop, "Stop "+strings.ToLower(question.doing)+", and show what there is", encode(question.Question))
		case question.Question != answer.Test || menu && strings.Contains(q.File.Text, "expect"):
			add(question.title, commandPrefix+string(question.Question), question.tooltip)
		}
	}
	add("Show graph", commandGraph, "Draw the constraint graph")
	if title := dataTitle(q.Syntax()); title != "" || menu && takesData(q.Syntax()) {
		const tooltip = "Choose the file or folder that gives the model its data"
		var offers []dataOffer
		if menu && q.server.client.isHelix() {
			offers = q.dataOffers()
		}
		for _, offer := range offers {
			add("Use data: "+offer.title, commandData, tooltip, encode(offer.paths))
		}
		if offers == nil {
			add(cmp.Or(title, "Choose data…"), commandData, tooltip)
		}
	}
	if latest := q.server.exports.latest(q.URI); menu && latest != nil {
		add("Repair the last solution", commandPrefix+string(answer.Run), "Run, changing as few of its values as possible", encode(answer.Options{NearAnswer: latest.id}))
		for _, ending := range []string{".xlsx", ".html"} {
			name := exportName(q.File.Name, ending)
			add("Export to "+name, commandExport, "Save the last solution beside the model", encode(name))
		}
	}
	return commands
}

// relaxOnly returns the command that gives up only constraints with the label of the one at an offset, if that has a label.
func (q query) relaxOnly(offset int32) []protocol.Command {
	constraint, is := q.Syntax().StatementAt(offset).(*ast.Constraint)
	if !is || constraint.Label == nil {
		return nil
	}
	label := constraint.Label.Text
	return []protocol.Command{{
		Title: "Relax only " + label, Command: commandPrefix + string(answer.Relax),
		Arguments: []protocol.LSPAny{encode(q.URI), encode(answer.Options{Only: []string{label}})},
	}}
}

// encode is for values that are sure to have a JSON form.
func encode(value any) protocol.LSPAny {
	encoded, _ := protocol.Marshal(value)
	return encoded
}

// decodeArguments fills in as many of the values as there are arguments, of which there must be so many.
func decodeArguments(arguments []protocol.LSPAny, required int, values ...any) bool {
	for i, argument := range arguments[:min(len(arguments), len(values))] {
		if json.Unmarshal(argument, values[i]) != nil {
			return false
		}
	}
	return len(arguments) >= required
}

// snapshotOf returns the document that is a command's first argument.
func (s *server) snapshotOf(command string, arguments []protocol.LSPAny) (*workspace.Snapshot, error) {
	var at uri.URI
	if !decodeArguments(arguments, 1, &at) {
		return nil, invalid("%s takes the URI of a model", command)
	}
	return s.snapshot(at)
}

func (s *server) execute(params *protocol.ExecuteCommandParams) (answerer, error) {
	switch params.Command {
	case commandApply:
		return s.applyEdit(params.Arguments)
	case commandData:
		return s.chooseData(params.Arguments)
	case commandExport:
		return s.export(params.Arguments)
	case commandStop:
		var at uri.URI
		var question answer.Question
		if !decodeArguments(params.Arguments, 1, &at, &question) {
			return nil, invalid("%s takes the URI of a model, and perhaps the question to stop", commandStop)
		}
		s.jobs.stop(func(j *job) bool { return j.asks(at, cmp.Or(question, j.question)) })
		return nil, nil
	}
	asked := slices.IndexFunc(questions, func(q questionWords) bool { return params.Command == commandPrefix+string(q.Question) })
	if asked < 0 && params.Command != commandGraph {
		return nil, invalid("csp-lsp has no command %q", params.Command)
	}
	snapshot, err := s.snapshotOf(params.Command, params.Arguments)
	if err != nil {
		return nil, err
	}
	if asked < 0 {
		return func(ctx context.Context) (any, error) { return nil, s.query(ctx, snapshot).showGraph() }, nil
	}
	return s.ask(snapshot, questions[asked], params)
}
