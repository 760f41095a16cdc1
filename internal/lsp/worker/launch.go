package worker

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"runtime/debug"
	"strings"
	"time"

	"github.com/cspc-lang/cspc/internal/lsp/answer"
	"github.com/cspc-lang/cspc/internal/solver/engine"
)

// grace is how long a worker that has been told to stop may take to answer.
const grace = 20 * time.Second

// A Launcher starts workers.
type Launcher struct {
	Command []string    // of a process that calls Serve; without one, a worker is a goroutine
	Failed  func(error) // is told all that a failed worker said
}

// An Outcome is an answer whose exports may not be saved yet.
type Outcome struct {
	answer.Answer
	Saved *Exit
}

// An Exit is the end of a worker.
type Exit struct {
	done chan struct{}
	err  error
}

// Wait returns once the worker has ended, and says why if it failed.
func (e *Exit) Wait(ctx context.Context) error {
	select {
	case <-e.done:
		return e.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Ask puts a question to a new worker, which lives no longer than ctx. Once stop is done, the worker answers with what it has.
func (l Launcher) Ask(ctx, stop context.Context, request answer.Request, update func(answer.Update)) *Outcome {
	ctx, kill := context.WithCancel(ctx)
	exit := &Exit{done: make(chan struct{})}
	outcome := &Outcome{Saved: exit}
	w, err := l.start(ctx)
	if err != nil {
		kill()
		outcome.Answer, exit.err = answer.Failure(request, "The solver could not be started: "+err.Error()), err
		close(exit.done)
		return outcome
	}
	answered := make(chan struct{})
	defer close(answered)
	go func() {
		defer func() { _ = w.in.Close() }()
		_ = gob.NewEncoder(w.in).Encode(request) // if the worker is gone, reading tells why
		select {
		case <-answered:
			return
		case <-stop.Done():
		}
		_ = w.in.Close()
		select {
		case <-answered:
		case <-time.After(grace):
			kill()
		}
	}()
	finish := func() {
		exit.err = w.wait()
		if exit.err != nil && ctx.Err() == nil {
			l.Failed(fmt.Errorf("%s of %s: %w", request.Question, request.Name, exit.err))
		}
		kill()
		close(exit.done)
	}

	var best *answer.Answer
	for decoder := gob.NewDecoder(w.out); ; {
		var m message
		if decoder.Decode(&m) != nil {
			break
		}
		if m.Answer != nil {
			outcome.Answer = *m.Answer
			go finish()
			return outcome
		}
		if m.Update.Best != nil && m.Update.Best.Status == engine.Sat {
			best = m.Update.Best
		}
		update(*m.Update)
	}
	killed := ctx.Err() != nil
	finish()
	outcome.Answer = answer.Failure(request, cause(exit.err, killed))
	if best != nil {
		outcome.Answer = best.CutShort(outcome.Summary)
	}
	return outcome
}

// cause says in a sentence why a worker ended without an answer.
func cause(err error, killed bool) string {
	switch said := fmt.Sprint(err); {
	case killed:
		return "The solver was slow to stop, and was ended"
	case strings.Contains(said, "out of memory") || strings.Contains(said, "cannot allocate memory"):
		return "The solver ran out of memory"
	case strings.Contains(said, "signal: killed"):
		return "The solver was killed, perhaps for lack of memory"
	}
	return "The solver failed; the language server's log says how"
}

// A running worker, with the two ends that the server holds.
type running struct {
	in   io.WriteCloser
	out  io.Reader
	wait func() error
}

func (l Launcher) start(ctx context.Context) (*running, error) {
	if len(l.Command) == 0 {
		return startGoroutine(ctx), nil
	}
	process := exec.CommandContext(ctx, l.Command[0], l.Command[1:]...)
	var said excerpt
	process.Stderr = &said
	in, inErr := process.StdinPipe()
	out, outErr := process.StdoutPipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return nil, err
	}
	if err := startInBackground(process); err != nil {
		return nil, err
	}
	return &running{in, out, func() error {
		_, _ = io.Copy(io.Discard, out)
		if err := process.Wait(); err != nil {
			return fmt.Errorf("%w\n%s", err, said)
		}
		return nil
	}}, nil
}

func startGoroutine(ctx context.Context) *running {
	requests, in := io.Pipe()
	out, answers := io.Pipe()
	ended := make(chan error, 1)
	go func() {
		var err error
		defer func() {
			if fault := recover(); fault != nil {
				err = fmt.Errorf("%v\n%s", fault, debug.Stack())
			}
			ended <- errors.Join(err, requests.Close(), answers.Close())
		}()
		err = Serve(ctx, requests, answers)
	}()
	return &running{in, out, func() error {
		_, _ = io.Copy(io.Discard, out)
		return <-ended
	}}
}

// An excerpt keeps the start of what is written to it, which is where a crash gives its reason.
type excerpt []byte

func (e *excerpt) Write(p []byte) (int, error) {
	const longest = 8 << 10
	*e = append(*e, p[:min(len(p), longest-len(*e))]...)
	return len(p), nil
}
