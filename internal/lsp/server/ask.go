package server

import (
	"context"
	"crypto/rand"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/lsp/answer"
	"github.com/cspc-lang/cspc/internal/lsp/datasets"
	"github.com/cspc-lang/cspc/internal/lsp/markdown"
	"github.com/cspc-lang/cspc/internal/lsp/worker"
	"github.com/cspc-lang/cspc/internal/lsp/workspace"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/lang/diag"
)

// ask starts a job. It is registered at once, since the message that stops it may be the very next.
func (s *server) ask(snapshot *workspace.Snapshot, question questionWords, params *protocol.ExecuteCommandParams) (answerer, error) {
	options, err := decodeOptions(params)
	if err != nil {
		return nil, err
	}
	token := params.WorkDoneToken
	if token == nil {
		token = protocol.String(rand.Text())
	}
	if s.client.Companion {
		s.workspace.FollowWhenClosed(snapshot.URI)
	}
	j, replaced := s.jobs.start(snapshot, question.Question, token)
	return func(ctx context.Context) (any, error) {
		defer s.endJob(j)
		defer time.AfterFunc(longJob, func() {
			j.long.Store(true)
			s.refresh()
		}).Stop()
		name := filepath.Base(snapshot.File.Name)
		progress := s.startProgress(j.ctx, token, params.WorkDoneToken != nil, question.doing+" "+name)
		endProgress := sync.OnceFunc(progress.end)
		defer endProgress()

		if replaced != nil {
			<-replaced.ended // so that this one can start from its best solution
		}
		result, err := s.solve(ctx, j, options, progress)
		if err != nil {
			return nil, err
		}
		if now := s.workspace.Snapshot(snapshot.URI); now != nil && now.File.Text != snapshot.File.Text {
			result.Summary += "; the model has been edited since"
		}
		if !s.client.Companion {
			endProgress() // first, since Helix then clears the line that shows messages
			s.present(name, result)
		}
		return result, nil
	}, nil
}

func decodeOptions(params *protocol.ExecuteCommandParams) (options answer.Options, err error) {
	switch {
	case !decodeArguments(params.Arguments[1:], 0, &options):
		err = invalid("the second argument of %s is like {\"assume\": [\"x == 1\"]}", params.Command)
	case !slices.Contains([]string{"", answer.ByCount, answer.ByAmount}, options.By):
		err = invalid("\"by\" is %q or %q", answer.ByCount, answer.ByAmount)
	case slices.ContainsFunc(options.Only, func(label string) bool { return slices.Contains(options.Keep, label) }):
		err = invalid("a label cannot be in both \"only\" and \"keep\"")
	}
	return options, err
}

// pathOfNear returns the path of the solution that a run is to stay near, or "".
func (s *server) pathOfNear(j *job, options answer.Options) (string, error) {
	if options.NearAnswer != "" {
		kept := s.exports.find(j.snapshot.URI, options.NearAnswer)
		if kept == nil || kept.saved(s.ctx) != nil {
			return "", refusal(errors.New("the solution to repair is no longer kept: run the model, or repair one that was exported"))
		}
		return answer.SavedSolution(kept.folder), nil
	}
	if options.Near == "" {
		return "", nil
	}
	return paths{options.Near}.from(filepath.Dir(j.snapshot.File.Name))[0], nil
}

func (s *server) endJob(j *job) {
	s.jobs.end(j)
	if j.long.Load() || j.annotated {
		s.refresh()
	}
}

// solve has a worker answer a job, and keeps what outlasts the answer: its notes, its exports and its best solution.
func (s *server) solve(ctx context.Context, j *job, options answer.Options, progress *progress) (result answer.Answer, err error) {
	options.Near, err = s.pathOfNear(j, options)
	if err != nil {
		return answer.Answer{}, err
	}
	snapshot, id := j.snapshot, rand.Text()
	request := answer.Request{
		Question: j.question, Name: snapshot.File.Name, Text: snapshot.File.Text, Options: options,
		Data: snapshot.Data, DataName: datasets.InUse(snapshot.Syntax()), Panel: s.client.Companion,
		Folder: s.scratch.reserve(id), Included: map[string]string{},
	}
	if j.question == answer.Run && options.Near == "" {
		request.Start = s.exports.startFor(snapshot)
	}
	for _, file := range snapshot.Syntax().Set.Files() {
		request.Included[file.Name] = file.Text
	}
	stamp := func(a *answer.Answer) {
		a.ID, a.Version, a.DataRevision, a.Model = id, snapshot.Version, snapshot.DataRevision, snapshot.File.Name
	}
	// The worker outlives the request while it saves the exports, unless the request is cancelled.
	life, kill := context.WithCancel(s.ctx)
	detach := context.AfterFunc(ctx, kill)
	outcome := worker.Launcher{Command: s.workerCommand, Failed: s.Failed}.Ask(life, j.ctx, request, func(update answer.Update) {
		progress.report(update.News)
		if update.Best != nil {
			stamp(update.Best)
		}
		if s.client.Companion {
			s.notify(methodUpdate, struct {
				Token protocol.LSPAny `json:"token"`
				answer.Update
			}{encode(j.token), update})
		}
	})
	detach()
	go func() {
		_ = outcome.Saved.Wait(life)
		kill()
	}()
	if ctx.Err() != nil {
		return answer.Answer{}, ctx.Err()
	}
	stamp(&outcome.Answer)
	result = outcome.Answer
	if result.Solved != nil {
		snapshot.SetSolved(result.Solved)
		j.annotated = true
	}
	s.exports.keep(snapshot, j.question, request.Folder, outcome, kill)
	return result, nil
}

// present shows an answer in an editor that knows nothing of answers: as a message, with a document if it is long.
func (s *server) present(name string, result answer.Answer) {
	const longestMessage = 300
	whole := strings.TrimSpace(result.Summary + "\n" + result.Text)
	var kind protocol.MessageType
	switch result.Status {
	case answer.Error, answer.Failed:
		kind = protocol.MessageTypeError
	case engine.Unsat, engine.Unbounded, engine.Unknown:
		kind = protocol.MessageTypeWarning
	default:
		kind = protocol.MessageTypeInfo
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

// stylesheet gives the CSS for the HTML of answers.
func (*server) stylesheet([]byte) (answerer, error) {
	return func(context.Context) (any, error) { return report.Stylesheet(), nil }, nil
}

type expectationsParams struct {
	Text string `json:"text"`
}

// expectations takes a text, so that an editor can list the tests of models that it has not opened.
func (*server) expectations(p *expectationsParams) (answerer, error) {
	return func(ctx context.Context) (any, error) { return answer.Expectations(ctx, &diag.File{Text: p.Text}), nil }, nil
}
