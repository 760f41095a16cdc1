package watch

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

// patience only bounds a failing test.
const patience = 20 * time.Second

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func save(t *testing.T, path, content string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o700))
	must(t, os.WriteFile(path+"~", []byte(content), 0o600))
	must(t, os.Rename(path+"~", path))
}

func start(t *testing.T, paths ...string) *Watcher {
	w, err := New()
	must(t, err)
	t.Cleanup(func() { must(t, w.Close()) })
	must(t, w.Set(paths, time.Now()))
	return w
}

func wantChange(t *testing.T, w *Watcher, want ...string) {
	t.Helper()
	select {
	case got := <-w.Changes():
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	case <-time.After(patience):
		t.Fatalf("no change to %v was seen", want)
	}
}

func TestSavesByRenameAndRemovals(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "m.csp", "0")
	w := start(t, "m.csp", "later/on/d.json")
	for _, content := range []string{"1", "2"} {
		save(t, "other.csp", content)
		save(t, "m.csp", content)
		wantChange(t, w, "m.csp")
	}
	for range 2 {
		save(t, "later/on/d.json", "{}")
		wantChange(t, w, "later/on/d.json")
		must(t, os.RemoveAll("later"))
		wantChange(t, w, "later/on/d.json")
	}
}

func TestFoldersGainModels(t *testing.T) {
	t.Chdir(t.TempDir())
	w := start(t, ".")
	for _, content := range []string{"1", "2"} {
		save(t, "notes.txt", content)
		save(t, ".hidden/m.csp", content)
		save(t, "new/deep/m.csp", content)
		wantChange(t, w, filepath.FromSlash("new/deep/m.csp"))
	}
}

func TestLinksAreFollowed(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "elsewhere/m.csp", "0")
	if err := os.Symlink("elsewhere/m.csp", "link.csp"); err != nil {
		t.Skip(err)
	}
	w := start(t, "link.csp")
	save(t, "elsewhere/m.csp", "1")
	wantChange(t, w, "link.csp")
}

func TestAWriteBeforeTheWatchBeganIsSeen(t *testing.T) {
	t.Chdir(t.TempDir())
	w := start(t)
	readAt := time.Now().Add(-time.Minute)
	save(t, "d.json", "{}")
	must(t, w.Set([]string{"d.json"}, readAt))
	wantChange(t, w, "d.json")
}

func TestRepeatCancelsAnOutdatedRun(t *testing.T) {
	t.Chdir(t.TempDir())
	ctx, stop := context.WithTimeout(context.Background(), patience)
	defer stop()
	var rounds [][]string
	must(t, Repeat(ctx, []string{"m.csp"}, func(round context.Context, changed []string, follow func([]string)) {
		if rounds = append(rounds, changed); len(rounds) > 1 {
			stop()
			return
		}
		follow([]string{"d.json"})
		save(t, "d.json", "{}")
		if <-round.Done(); !errors.Is(context.Cause(round), ErrOutdated) {
			t.Errorf("the run ended because %v", context.Cause(round))
		}
	}))
	if len(rounds) != 2 || !slices.Equal(rounds[1], []string{"d.json"}) {
		t.Errorf("rounds: %q", rounds)
	}
}
