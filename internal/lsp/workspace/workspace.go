// Package workspace keeps the open documents analysed.
//
// Each edit makes a new snapshot and cancels the work on the last. Each document
// has one goroutine that takes the latest snapshot, so a burst of edits costs one analysis.
package workspace

import (
	"context"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"go.lsp.dev/uri"

	"github.com/cspc-lang/cspc/internal/file/watch"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/lsp/insight"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Listener is told what the workspace finds, one thing at a time and only of current snapshots.
type Listener interface {
	Diagnosed(*Snapshot, []diag.Diagnostic)
	// Analysed is told whether the view may differ from one that the client has had for the same text.
	Analysed(s *Snapshot, view insight.View, revised bool)
	Closed(uri.URI)
	// DataChanged is told of a document that has been closed since FollowWhenClosed.
	DataChanged(at uri.URI, revision int64)
	// Failed may be called at any time.
	Failed(error)
}

// A Workspace is the documents that a client has open. It is safe for concurrent use.
type Workspace struct {
	ctx      context.Context
	root     string
	listener Listener
	workers  sync.WaitGroup
	telling  sync.Mutex // orders the calls of the listener, which may block, so is never taken under mutex

	mutex              sync.Mutex
	documents          map[uri.URI]*open
	closed             map[uri.URI]*closed
	chosen, configured map[uri.URI][]string // data, by model

	watching sync.Mutex // taken before mutex
	watcher  *watch.Watcher
}

type open struct {
	current   *Snapshot
	dataFiles []string
	followed  bool // its data is to be watched after it is closed
	wake      chan struct{}
	ctx       context.Context // ends when it is closed
	close     context.CancelFunc
}

// New returns a workspace that works until ctx ends. Documents that are not files find their data from root.
func New(ctx context.Context, root string, listener Listener) *Workspace {
	return &Workspace{ctx: ctx, root: root, listener: listener, documents: map[uri.URI]*open{}, closed: map[uri.URI]*closed{}, chosen: map[uri.URI][]string{}}
}

// Key gives every spelling of a URI one form. A snapshot keeps the client's own, which the client may compare as text.
func Key(at uri.URI) uri.URI {
	if canonical, err := uri.Parse(string(at)); err == nil {
		return canonical
	}
	return at
}

func (w *Workspace) pathOf(at uri.URI) string {
	path := Key(at).FsPath()
	if !Key(at).IsFile() && !filepath.IsAbs(path) {
		return filepath.Join(w.root, path)
	}
	return path
}

// Wait returns once the context has ended and all work with it.
func (w *Workspace) Wait() { w.workers.Wait() }

// Snapshot returns the current version of a document, or nil if it is not open.
func (w *Workspace) Snapshot(at uri.URI) *Snapshot {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if d := w.documents[Key(at)]; d != nil {
		return d.current
	}
	return nil
}

// Open starts to analyse a document. If it is open already, its text is replaced.
func (w *Workspace) Open(at uri.URI, version int32, text string) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	d := w.documents[Key(at)]
	if d == nil {
		d = &open{wake: make(chan struct{}, 1)}
		d.ctx, d.close = context.WithCancel(w.ctx)
		if before := w.closed[Key(at)]; before != nil {
			d.dataFiles, d.followed = before.dataFiles, true
			delete(w.closed, Key(at))
		}
		w.documents[Key(at)] = d
		w.workers.Go(func() { w.keepAnalysed(at, d) })
	}
	d.advance(newSnapshot(d.ctx, at, version, &diag.File{Name: w.pathOf(at), Text: text}, w.chosen[w.modelKey(at)], w.readFile))
	w.reloadReaders(d, d.inEditor)
}

// Change applies a client's changes in order. It ignores a document that is not open.
func (w *Workspace) Change(at uri.URI, version int32, changes []document.Change) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if d := w.documents[Key(at)]; d != nil {
		d.advance(d.current.edited(version, changes))
		w.reloadReaders(d, d.inEditor)
	}
}

// Close forgets a document, and stops all work on it.
func (w *Workspace) Close(at uri.URI) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if d := w.documents[Key(at)]; d != nil {
		delete(w.documents, Key(at))
		if d.followed {
			w.closed[Key(at)] = &closed{d.current.URI, d.dataFiles, d.current.DataRevision}
		}
		d.close()
		w.reloadReaders(d, d.onDisk)
	}
}

func (d *open) advance(next *Snapshot) {
	if d.current != nil {
		d.current.outdate()
	}
	d.current = next
	select {
	case d.wake <- struct{}{}:
	default:
	}
}

// keepAnalysed analyses each latest snapshot of a document until it is closed.
func (w *Workspace) keepAnalysed(at uri.URI, d *open) {
	a := analyst{Workspace: w, document: d}
	for last := (*Snapshot)(nil); ; {
		select {
		case <-d.wake:
			w.mutex.Lock()
			latest := d.current
			w.mutex.Unlock()
			if latest != last {
				last = latest
				a.analyse(latest)
			}
		case <-d.ctx.Done():
			if w.ctx.Err() != nil {
				return
			}
			w.watchData(d, nil)
			w.telling.Lock()
			defer w.telling.Unlock()
			if w.Snapshot(at) == nil {
				w.listener.Closed(at)
			}
			// The closing may have cut short the analysis that would have told of a change.
			if d.followed && d.current.DataRevision > 0 {
				w.listener.DataChanged(at, d.current.DataRevision)
			}
			return
		}
	}
}

// watchData notes the files that a document reads, and watches those of all documents.
func (w *Workspace) watchData(d *open, files []string) {
	if slices.Equal(d.dataFiles, files) {
		return
	}
	w.watching.Lock()
	defer w.watching.Unlock()
	w.mutex.Lock()
	d.dataFiles = files
	var all []string
	for _, other := range w.documents {
		all = append(all, other.dataFiles...)
	}
	for _, other := range w.closed {
		all = append(all, other.dataFiles...)
	}
	w.mutex.Unlock()

	var err error
	if w.watcher == nil {
		w.watcher, err = watch.New()
		if err == nil {
			w.workers.Go(w.followData)
		}
	}
	if err == nil {
		err = w.watcher.Set(all, time.Now())
	}
	if err != nil {
		w.listener.Failed(err)
	}
}

func (w *Workspace) followData() {
	context.AfterFunc(w.ctx, func() { _ = w.watcher.Close() })
	for changed := range w.watcher.Changes() {
		w.mutex.Lock()
		for _, d := range w.documents {
			if overlap(changed, d.dataFiles) {
				d.advance(d.current.reloaded(d.current.Data))
			}
		}
		outdated := w.outdateClosed(changed)
		w.mutex.Unlock()
		w.telling.Lock()
		for _, c := range outdated {
			w.listener.DataChanged(c.at, c.dataRevision)
		}
		w.telling.Unlock()
	}
}
