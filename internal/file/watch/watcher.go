// Package watch tells when files change.
//
// Editors save by renaming a new file over the old, so it is folders that are
// watched. Their events only prompt a look: once they have died down, each file
// is compared with how it was. That also covers lost events, folders that come
// and go, and links that are pointed elsewhere.
package watch

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/cspc-lang/cspc/internal/file/walk"
)

// settling is how long after an event the look is taken. One save gives several events.
const settling = 40 * time.Millisecond

// A Watcher watches a set of paths. It is safe for concurrent use.
type Watcher struct {
	events  *fsnotify.Watcher
	changes chan []string
	wake    chan struct{}

	mutex   sync.Mutex
	paths   []string
	files   map[string]state // by the name that the caller knows
	changed map[string]bool  // not yet reported
}

// A state is how a file was when last looked at.
type state struct {
	resolved string      // as events name it
	info     fs.FileInfo // nil if it does not exist
}

func (s state) same(other state) bool {
	if s.info == nil || other.info == nil {
		return s.info == other.info
	}
	return os.SameFile(s.info, other.info) && s.info.Size() == other.info.Size() && s.info.ModTime().Equal(other.info.ModTime())
}

// New returns a watcher that watches nothing yet. The caller must Close it.
func New() (*Watcher, error) {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, fmt.Errorf("cannot watch files: %w", err)
	}
	w := &Watcher{events: events, changes: make(chan []string), wake: make(chan struct{}, 1), changed: map[string]bool{}}
	go w.listen()
	return w, nil
}

// Changes yields the files that were written, created or removed, sorted and
// named as they were given to Set. It is closed after Close.
func (w *Watcher) Changes() <-chan []string { return w.changes }

// Close stops the watcher.
func (w *Watcher) Close() error { return w.events.Close() }

// Set replaces what is watched. A file need not exist; a folder stands for the
// models in it, now and later. A caller learns what a model depends on only by
// reading it, so a file that is new to the set counts as changed if it was written after readAt.
func (w *Watcher) Set(paths []string, readAt time.Time) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.paths = slices.Clone(paths)
	before := w.files
	err := w.look()
	for name, now := range w.files {
		then, known := before[name]
		if known && !then.same(now) || !known && now.writtenSince(readAt) {
			w.changed[name] = true
		}
	}
	maps.DeleteFunc(w.changed, func(name string, _ bool) bool {
		_, watched := w.files[name]
		return !watched
	})
	select {
	case w.wake <- struct{}{}:
	default:
	}
	return err
}

func (s state) writtenSince(moment time.Time) bool {
	return s.info != nil && s.info.ModTime().After(moment) && !s.info.ModTime().After(time.Now())
}

// look watches the folders that matter now, and then records the state of each file.
func (w *Watcher) look() error {
	files, folders := map[string]state{}, map[string]bool{}
	for _, path := range w.paths {
		names := []string{path}
		if tree, _ := walk.Folder(path); len(tree.Folders) > 0 {
			names = tree.Models
			for _, folder := range tree.Folders {
				folders[walk.Resolve(folder)] = true
			}
		}
		folders[nearestFolder(walk.Resolve(filepath.Dir(path)))] = true
		for _, name := range names {
			files[name] = state{resolved: walk.Resolve(name)}
			folders[nearestFolder(filepath.Dir(files[name].resolved))] = true
		}
	}
	err := w.watchOnly(folders)
	for name, file := range files {
		file.info, _ = os.Stat(name)
		files[name] = file
	}
	w.files = files
	return err
}

// nearestFolder returns folder or, if it does not exist, the one in which it would appear.
func nearestFolder(folder string) string {
	for {
		info, err := os.Stat(folder)
		if err == nil && info.IsDir() || filepath.Dir(folder) == folder {
			return folder
		}
		folder = filepath.Dir(folder)
	}
}

func (w *Watcher) watchOnly(folders map[string]bool) error {
	for _, folder := range w.events.WatchList() {
		if !folders[folder] {
			_ = w.events.Remove(folder) // it fails if the folder is gone, and the watch with it
		}
	}
	var failure error
	for _, folder := range slices.Sorted(maps.Keys(folders)) {
		if err := w.events.Add(folder); err != nil && !errors.Is(err, fs.ErrNotExist) && failure == nil {
			failure = fmt.Errorf("cannot watch %s: %w", folder, err)
		}
	}
	return failure
}

// compare takes a look and returns all changes not yet reported. A file that
// was written has changed even if it seems not to have, since clocks are coarse.
func (w *Watcher) compare(written map[string]bool) []string {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	before := w.files
	_ = w.look() // a folder that cannot be watched is tried again at the next look
	for _, files := range []map[string]state{before, w.files} {
		for name, file := range files {
			if written[file.resolved] || !before[name].same(w.files[name]) {
				w.changed[name] = true
			}
		}
	}
	changed := slices.Sorted(maps.Keys(w.changed))
	clear(w.changed)
	return changed
}

func (w *Watcher) listen() {
	defer close(w.changes)
	var settled <-chan time.Time
	var report []string
	written := map[string]bool{}
	for {
		var out chan<- []string
		if len(report) > 0 {
			out = w.changes
		}
		select {
		case event, open := <-w.events.Events:
			if !open {
				return
			}
			if event.Has(fsnotify.Write) {
				written[event.Name] = true
			}
		case _, open := <-w.events.Errors: // events were lost, which a look makes up for
			if !open {
				return
			}
		case <-w.wake:
		case <-settled:
			report = append(report, w.compare(written)...)
			slices.Sort(report)
			report, settled = slices.Compact(report), nil
			clear(written)
			continue
		case out <- report:
			report = nil
			continue
		}
		if settled == nil {
			settled = time.After(settling)
		}
	}
}
