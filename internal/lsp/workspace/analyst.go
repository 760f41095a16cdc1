package workspace

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cspc-lang/cspc/internal/advice/lint"
	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/unroll"
	"github.com/cspc-lang/cspc/internal/formats/xcsp3"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/lsp/insight"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lang/grammar"
)

// These say when findings are shown, and never what they are.
const (
	// flickerDelay is how long a stage's diagnostics wait for the next stage's, since some would otherwise vanish and come back.
	flickerDelay = 10 * time.Millisecond
	// interimDelay is how long what is shown waits to be replaced by the best that there will be, rather than the best so far.
	interimDelay = 100 * time.Millisecond
	// typingPause comes before reasoning that was slow last time, since the next key would cancel it.
	typingPause = 40 * time.Millisecond
)

// A stage is a step of the analysis. What each finds replaces what the one before found.
type stage int

const (
	parsed stage = iota + 1
	loaded
	measured // the structure at a first look, and the lints that need no search
	reasoned // all that "cspc check" finds, with the methods
)

// An analyst takes the snapshots of one document through the stages.
type analyst struct {
	*Workspace
	document  *open
	reasoning sync.Mutex   // held through the last two stages, which loading never waits for
	cost      atomic.Int64 // how long they took last time

	// What the listener was last told, under Workspace.telling.
	told struct {
		snapshot    *Snapshot
		stage       stage
		diagnostics []diag.Diagnostic
	}
}

func (a *analyst) analyse(s *Snapshot) {
	defer a.recoverFrom(s)
	cost := time.Duration(a.cost.Load())
	s.slow.Store(cost > flickerDelay)
	// If unrolling is slow, the parser's errors go first.
	defer a.after(s, interimDelay, func() {
		if _, errs := grammar.Parse(s.ctx, s.File); !xcsp3.Is(s.File) {
			a.tell(s, parsed, errs)
		}
	}).Stop()

	options := s.LoadOptions()
	options.Read = a.read
	result, err := load.Source(s.ctx, s.File, options)
	if err != nil {
		a.refuseData(s, err)
		return
	}
	s.loaded.Store(result)
	if found := overBudget(s, result); found != nil {
		a.finish(s, *found)
		return
	}
	if errs := errorsOf(s.ctx, result); len(errs) > 0 || cost > flickerDelay {
		a.tell(s, loaded, errs)
	} else {
		a.after(s, flickerDelay, func() { a.tell(s, loaded, nil) })
	}
	a.watchData(a.document, result.Files)
	a.workers.Go(func() {
		defer a.recoverFrom(s)
		if cost > flickerDelay {
			select {
			case <-time.After(typingPause):
			case <-s.wanted:
			case <-s.ctx.Done():
			}
		}
		a.reasoning.Lock()
		defer a.reasoning.Unlock()
		start := time.Now()
		if err := a.reason(s, result, cost); err != nil {
			a.fail(s, err)
			a.cost.Store(max(a.cost.Load(), int64(time.Since(start))))
		} else if result.Model != nil {
			a.cost.Store(int64(time.Since(start)))
		}
	})
}

// read watches a data file before it reads it, so that no change can fall between the two.
func (a *analyst) read(path string) (*diag.File, error) {
	if files := a.document.dataFiles; !slices.Contains(files, path) {
		a.watchData(a.document, append(slices.Clip(files), path))
	}
	return a.readFile(path)
}

func (a *analyst) reason(s *Snapshot, result *load.Result, lastCost time.Duration) (err error) {
	start := time.Now()
	view := insight.View{File: s.File, Loaded: result, Drift: document.Still(s.File)}
	if s.ctx.Err() != nil {
		return s.ctx.Err()
	}
	if s.earlier.Outlasts(result, s.drift) {
		view.Analysis, view.Drift = s.earlier, s.drift
	} else if view.Analysis, err = insight.Analyse(s.ctx, result, s.LoadOptions()); err != nil {
		return err
	}
	if result.Model != nil {
		first := findings{view: view}
		first.view.Pending = true
		s.found.Store(&first)
		wait := interimDelay - time.Since(start)
		if lastCost > interimDelay {
			wait = 0
		}
		defer a.after(s, wait, func() {
			if report, err := lint.Run(s.ctx, result, lint.Options{Quick: true, Quiet: true}); err == nil {
				s.found.CompareAndSwap(&first, &findings{first.view, report.Diagnostics})
				a.tell(s, measured, report.Diagnostics)
			}
		}).Stop()
	}
	report, err := lint.Run(s.ctx, result, lint.Options{})
	if err != nil {
		return err
	}
	if result.Model != nil {
		view.Analysis = view.Analysis.Refined(s.ctx, report)
	}
	a.finish(s, findings{view, report.Diagnostics})
	return s.ctx.Err()
}

func (a *analyst) finish(s *Snapshot, found findings) {
	if s.ctx.Err() == nil {
		s.found.Store(&found)
		a.tell(s, reasoned, found.diagnostics)
	}
}

// tell passes on what a stage has found, unless it is outdated or overtaken.
func (a *analyst) tell(s *Snapshot, at stage, diagnostics []diag.Diagnostic) {
	a.telling.Lock()
	defer a.telling.Unlock()
	before := stage(0)
	if a.told.snapshot == s {
		before = a.told.stage
	}
	if s.ctx.Err() != nil || at <= before {
		return
	}
	same := func(x, y diag.Diagnostic) bool { return x.Location == y.Location && x.Message == y.Message }
	if before == 0 || !slices.EqualFunc(diagnostics, a.told.diagnostics, same) {
		a.listener.Diagnosed(s, diagnostics)
	}
	a.told.snapshot, a.told.stage, a.told.diagnostics = s, at, diagnostics
	if at < measured {
		return
	}
	if before < measured {
		close(s.measured)
	}
	if at == reasoned {
		close(s.reasoned)
	}
	a.listener.Analysed(s, s.found.Load().view, s.reread || before == measured)
}

func (a *analyst) after(s *Snapshot, delay time.Duration, f func()) *time.Timer {
	return time.AfterFunc(delay, func() {
		defer a.recoverFrom(s)
		f()
	})
}

// recoverFrom is deferred, so that a fault in the analysis of one version does not end the server.
func (a *analyst) recoverFrom(s *Snapshot) {
	if fault := recover(); fault != nil {
		a.listener.Failed(fmt.Errorf("analysing %s: %v\n%s", s.File.Name, fault, debug.Stack()))
		a.fail(s, fmt.Errorf("%v", fault))
	}
}

// refuseData ends the analysis of a model whose chosen data cannot be read, unless it is outdated anyway.
func (a *analyst) refuseData(s *Snapshot, err error) {
	a.finish(s, findings{insight.View{File: s.File}, []diag.Diagnostic{{
		Location: diag.Location{File: s.File, Span: s.File.Line(1)}, Severity: diag.Error, Code: unroll.CodeDataFile,
		Message: err.Error(), Help: "it was chosen as this model's data; Choose data picks another",
	}}})
}

// fail ends a snapshot's analysis with a warning, unless it is outdated anyway.
func (a *analyst) fail(s *Snapshot, err error) {
	found := findings{view: insight.View{File: s.File, Loaded: s.loaded.Load()}}
	if found.view.Loaded != nil {
		found.diagnostics = slices.Clip(found.view.Loaded.Diagnostics)
	}
	found.diagnostics = append(found.diagnostics, diag.Diagnostic{
		Location: diag.Location{File: s.File, Span: s.File.Line(1)}, Severity: diag.Warning,
		Message: "the analysis failed, which is a fault of csp-lsp: " + err.Error(),
	})
	a.finish(s, found)
}

// errorsOf leaves out what a csp:ignore comment might yet silence.
func errorsOf(ctx context.Context, result *load.Result) []diag.Diagnostic {
	return slices.DeleteFunc(slices.Clone(result.OwnDiagnostics(ctx)), func(d diag.Diagnostic) bool { return d.Severity != diag.Error })
}
