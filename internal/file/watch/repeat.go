package watch

import (
	"context"
	"errors"
	"slices"
	"time"
)

// ErrOutdated is the cause with which Repeat cancels a run.
var ErrOutdated = errors.New("an input has changed")

// A Run is one round of Repeat. It calls follow as soon as it knows which other files it has read.
type Run func(ctx context.Context, changed []string, follow func(files []string))

// Repeat calls run, and again whenever one of paths or of the files that the
// last run followed has changed, until ctx is done. A change cancels the run
// that it outdates, and the next starts once that has returned.
func Repeat(ctx context.Context, paths []string, run Run) error {
	w, err := New()
	if err != nil {
		return err
	}
	defer w.Close()
	if err := w.Set(paths, time.Now()); err != nil {
		return err
	}
	var changed []string
	for ctx.Err() == nil {
		round, cancel := context.WithCancelCause(ctx)
		next, failed := make(chan []string, 1), make(chan error, 1)
		go func() {
			select {
			case files := <-w.Changes():
				cancel(ErrOutdated)
				next <- files
			case <-round.Done():
				next <- nil
			}
		}()
		// Files are stamped by a coarse clock, so a save just after the start can seem to precede it.
		const clockTick = 20 * time.Millisecond
		started := time.Now().Add(-clockTick)
		run(round, changed, func(files []string) {
			if err := w.Set(slices.Concat(paths, files), started); err != nil && round.Err() == nil {
				failed <- err
				cancel(err)
			}
		})
		changed = <-next
		cancel(nil)
		if len(failed) > 0 {
			return <-failed
		}
	}
	return nil
}
