package workspace

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/formats/xcsp3"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/lsp/insight"
	"github.com/cspc-lang/cspc/internal/syntax/include"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Snapshot is one version of a document, with one reading of its data. Its text never changes.
type Snapshot struct {
	URI          uri.URI
	DataRevision int64 // 0 until the data changes, and then greater with each change
	Version      int32
	File         *diag.File
	Data         []string                // what the user chose in place of the model's own
	WhileOpen    context.Context         // ends when the document is closed
	Syntax       func() *document.Syntax // parses, unless the model has been loaded without errors by then

	ctx     context.Context // ends when the snapshot is outdated
	read    include.Reader
	outdate context.CancelFunc
	reload  atomic.Pointer[Snapshot] // the successor, if it has the same text
	reread  bool                     // it is the data that changed, and not the text
	wanted  chan struct{}            // a request is waiting, so the analysis need not pause

	earlier *insight.Analysis // the latest that was finished, of an earlier version; may be nil
	drift   document.Drift    // since that version

	loaded atomic.Pointer[load.Result]
	found  atomic.Pointer[findings] // the latest
	solved atomic.Pointer[insight.Solved]
	slow   atomic.Bool // the analysis is not expected at once

	measured, reasoned chan struct{} // closed once the listener has been told of that stage
}

type findings struct {
	view        insight.View
	diagnostics []diag.Diagnostic
}

func newSnapshot(ctx context.Context, at uri.URI, version int32, file *diag.File, data []string, read include.Reader) *Snapshot {
	s := &Snapshot{
		read: read, URI: at, Version: version, File: file, Data: data, WhileOpen: ctx, wanted: make(chan struct{}, 1),
		measured: make(chan struct{}), reasoned: make(chan struct{}),
	}
	s.Syntax = sync.OnceValue(func() *document.Syntax {
		if result := s.loaded.Load(); result != nil && !diag.HasErrors(result.Diagnostics) && !xcsp3.Is(file) {
			return &document.Syntax{File: file, Tree: result.Tree, Program: result.Program, Read: read, Names: result.Names, ChosenData: data}
		}
		// Not under s.ctx: a request that came for this version is answered for it, even once it is outdated.
		syntax := document.Parse(ctx, file, read)
		syntax.ChosenData = data
		return syntax
	})
	s.ctx, s.outdate = context.WithCancel(ctx)
	return s
}

func (s *Snapshot) edited(version int32, changes []document.Change) *Snapshot {
	file, earlier, drift := s.File, s.earlier, s.drift
	if found := s.found.Load(); found != nil {
		earlier, drift = found.view.Analysis, found.view.Drift
	}
	for _, change := range changes {
		var edit diag.Edit
		file, edit = change.Apply(file)
		drift = drift.After(edit)
	}
	next := newSnapshot(s.WhileOpen, s.URI, version, file, s.Data, s.read)
	next.earlier, next.drift, next.DataRevision = earlier, drift, s.DataRevision
	return next
}

func (s *Snapshot) reloaded(data []string) *Snapshot {
	next := newSnapshot(s.WhileOpen, s.URI, s.Version, s.File, data, s.read)
	next.reread, next.DataRevision = true, revisionAfter(s.DataRevision)
	s.reload.Store(next)
	return next
}

// revisionAfter uses the clock to keep revisions in order across a restart of the server, which a client's answers outlive.
func revisionAfter(last int64) int64 { return max(time.Now().UnixMilli(), last+1) }

// LoadOptions are those of the analysis, which runs in the server's own process and so keeps to a smaller size.
func (s *Snapshot) LoadOptions() load.Options {
	return load.Options{Data: s.Data, Scale: limits.Tenth, Read: s.read}
}

// Await returns the analysis and the diagnostics: the final ones, or else those of a first look if they are much sooner.
// It fails with the protocol's error if the document is edited first.
func (s *Snapshot) Await(ctx context.Context, final bool) (insight.View, []diag.Diagnostic, error) {
	select {
	case s.wanted <- struct{}{}:
	default:
	}
	ready := s.measured
	if final {
		ready = s.reasoned
	}
	select {
	case <-ready:
	case <-s.ctx.Done():
	case <-ctx.Done():
		return insight.View{}, nil, ctx.Err()
	}
	if next := s.reload.Load(); next != nil {
		return next.Await(ctx, final)
	}
	select {
	case <-ready:
		found := s.found.Load()
		return s.withSolved(found.view), found.diagnostics, nil
	default:
		return insight.View{}, nil, protocol.ErrContentModified
	}
}

// SetSolved keeps an answer's notes. The next snapshot starts without them, so an edit takes them away.
func (s *Snapshot) SetSolved(solved *insight.Solved) { s.solved.Store(solved) }

func (s *Snapshot) withSolved(view insight.View) insight.View {
	view.Solved = s.solved.Load()
	return view
}

// glanceTime is too short to notice, and long enough to analyse a small model.
const glanceTime = 4 * time.Millisecond

// Glance returns what is known by now. Its Analysis is nil if not even a first look has been had.
func (s *Snapshot) Glance(ctx context.Context) insight.View {
	if !s.slow.Load() {
		ctx, cancel := context.WithTimeout(ctx, glanceTime)
		defer cancel()
		_, _, _ = s.Await(ctx, true)
	}
	if found := s.found.Load(); found != nil {
		return s.withSolved(found.view)
	}
	return insight.View{File: s.File, Loaded: s.loaded.Load(), Pending: true}
}

// Members returns the members of each enum, as the latest analysis had them.
func (s *Snapshot) Members(ctx context.Context) map[string][]string {
	analysis := s.Glance(ctx).Analysis
	if analysis == nil {
		analysis = s.earlier
	}
	return analysis.Members()
}
