package server

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/cspc-lang/cspc/internal/lsp/answer"
	"github.com/cspc-lang/cspc/internal/lsp/workspace"
)

// longJob is how long a job runs before its lens becomes Stop. A quicker one would only make the lenses flicker.
const longJob = 300 * time.Millisecond

// A job is a question that is being answered.
type job struct {
	snapshot *workspace.Snapshot
	question answer.Question
	token    protocol.ProgressToken

	ctx       context.Context // once it is done, the job answers with what it has
	stop      context.CancelFunc
	ended     chan struct{}
	long      atomic.Bool
	annotated bool // its answer has left notes beside the source
}

func (j *job) asks(at uri.URI, question answer.Question) bool {
	return j.question == question && workspace.Key(j.snapshot.URI) == workspace.Key(at)
}

// jobs are those that are running. A model has at most one for each question, so a count does not stop a run.
type jobs struct {
	mutex   sync.Mutex
	running []*job
}

// start adds a job, and stops the one that it replaces, which may be nil.
func (all *jobs) start(snapshot *workspace.Snapshot, question answer.Question, token protocol.ProgressToken) (started, replaced *job) {
	started = &job{snapshot: snapshot, question: question, token: token, ended: make(chan struct{})}
	started.ctx, started.stop = context.WithCancel(snapshot.WhileOpen)
	all.mutex.Lock()
	defer all.mutex.Unlock()
	for _, j := range all.running {
		if j.asks(snapshot.URI, question) {
			replaced = j
			j.stop()
		}
	}
	all.running = append(all.running, started)
	return started, replaced
}

func (all *jobs) end(ended *job) {
	all.mutex.Lock()
	defer all.mutex.Unlock()
	all.running = slices.DeleteFunc(all.running, func(j *job) bool { return j == ended })
	ended.stop()
	close(ended.ended)
}

func (all *jobs) stop(which func(*job) bool) {
	all.mutex.Lock()
	defer all.mutex.Unlock()
	for _, j := range all.running {
		if which(j) {
			j.stop()
		}
	}
}

func (all *jobs) isLong(at uri.URI, question answer.Question) bool {
	all.mutex.Lock()
	defer all.mutex.Unlock()
	return slices.ContainsFunc(all.running, func(j *job) bool { return j.asks(at, question) && j.long.Load() })
}
