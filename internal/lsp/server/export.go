package server

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/cspc-lang/cspc/internal/lsp/answer"
	"github.com/cspc-lang/cspc/internal/lsp/worker"
	"github.com/cspc-lang/cspc/internal/lsp/workspace"
)

// commandExport takes a model's URI, the path to write, and perhaps {answer, table}: an answer's id, and the table for a CSV file.
const commandExport = "csp.export"

// An export is an answer with a solution, whose files a worker has saved in a folder.
type export struct {
	model  uri.URI
	beside string // the model's folder
	id     string
	answer.Exports
	folder  string
	saved   func(context.Context) error
	discard func()
}

// exports keeps the latest solutions, whatever becomes of their documents.
type exports struct {
	mutex  sync.Mutex
	kept   []*export
	starts map[uri.URI]stoppedRun
}

type stoppedRun struct {
	best answer.Start // nil if the last run was not stopped
	data []string
}

func (e *exports) keep(snapshot *workspace.Snapshot, question answer.Question, folder string, outcome *worker.Outcome, kill func()) {
	const mostKept = 24
	e.mutex.Lock()
	defer e.mutex.Unlock()
	model := workspace.Key(snapshot.URI)
	if len(outcome.Tables) == 0 {
		return
	}
	if question == answer.Run {
		if e.starts == nil {
			e.starts = map[uri.URI]stoppedRun{}
		}
		e.starts[model] = stoppedRun{outcome.Start, snapshot.Data}
	}
	e.kept = append(e.kept, &export{model, filepath.Dir(snapshot.File.Name), outcome.ID, outcome.Exports, folder, outcome.Saved.Wait, kill})
	if len(e.kept) > mostKept {
		e.kept[0].discard()
		_ = os.RemoveAll(e.kept[0].folder)
		e.kept = e.kept[1:]
	}
}

// startFor returns the best solution of a model's last run if that was stopped and had the same data, so that the next goes on from there.
func (e *exports) startFor(snapshot *workspace.Snapshot) answer.Start {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if last := e.starts[workspace.Key(snapshot.URI)]; slices.Equal(last.data, snapshot.Data) {
		return last.best
	}
	return nil
}

// wait returns once no worker is writing exports.
func (e *exports) wait() {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	for _, kept := range e.kept {
		_ = kept.saved(context.Background())
	}
}

func (e *exports) latest(at uri.URI) *export { return e.find(at, "") }

// find returns a model's export with an id or, given none, its latest. It returns nil if there is none.
func (e *exports) find(at uri.URI, id string) *export {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	for _, kept := range slices.Backward(e.kept) {
		if kept.model == workspace.Key(at) && (id == "" || id == kept.id) {
			return kept
		}
	}
	return nil
}

// exportName returns a name beside a model that no file has yet, since a menu cannot ask before it replaces one.
func exportName(model, ending string) string {
	stem := strings.TrimSuffix(model, filepath.Ext(model)) + "-solution"
	path := stem + ending
	for n := 2; ; n++ {
		if _, err := os.Lstat(path); err != nil {
			return filepath.Base(path)
		}
		path = fmt.Sprintf("%s-%d%s", stem, n, ending)
	}
}

func (s *server) export(arguments []protocol.LSPAny) (answerer, error) {
	var at uri.URI
	var path string
	var options struct{ Answer, Table string }
	if !decodeArguments(arguments, 2, &at, &path, &options) {
		return nil, invalid("%s takes the URI of a model and the path to write", commandExport)
	}
	kept := s.exports.find(at, options.Answer)
	if kept == nil {
		return nil, refusal(errors.New("there is no solution to export: run the model"))
	}
	path = paths{path}.from(kept.beside)[0]
	return func(ctx context.Context) (any, error) {
		if err := kept.saved(ctx); err != nil {
			return nil, refusal(errors.New("the solution could not be prepared for export; the language server's log says why"))
		}
		if err := kept.Copy(kept.folder, options.Table, path); err != nil {
			return nil, refusal(err)
		}
		if !s.client.Companion {
			s.show(protocol.MessageTypeInfo, "Saved "+path)
		}
		return path, nil
	}, nil
}
