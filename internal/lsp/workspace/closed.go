package workspace

import (
	"slices"

	"go.lsp.dev/uri"
)

// closed is what is kept of a document whose answers may still be on show.
type closed struct {
	at           uri.URI
	dataFiles    []string
	dataRevision int64
}

// FollowWhenClosed keeps the data of an open document watched after it is closed.
func (w *Workspace) FollowWhenClosed(at uri.URI) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if d := w.documents[Key(at)]; d != nil {
		d.followed = true
	}
}

// outdateClosed returns the closed documents that read any of the files, with their new revisions. The caller holds the mutex.
func (w *Workspace) outdateClosed(changed []string) (outdated []closed) {
	for _, c := range w.closed {
		if overlap(changed, c.dataFiles) {
			c.dataRevision = revisionAfter(c.dataRevision)
			outdated = append(outdated, *c)
		}
	}
	return outdated
}

func overlap(some, others []string) bool {
	return slices.ContainsFunc(some, func(file string) bool { return slices.Contains(others, file) })
}
