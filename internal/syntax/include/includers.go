package include

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/cspc-lang/cspc/internal/file/walk"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lang/grammar"
)

// The search for includers is bounded, since a file may lie in a vast folder.
const (
	mostEntries  = 4000
	mostLevelsUp = 3
	largestModel = 1 << 20 // bytes; a larger file is generated, and shares nothing
)

// Includers returns the models near a file that include it, directly or not. It looks in the file's folder, and then ever
// further from it, but not beyond a repository or a few thousand entries.
func Includers(ctx context.Context, path string, read Reader) []*diag.File {
	target := walk.Resolve(path)
	if info, err := os.Stat(target); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	folder := filepath.Dir(target)
	find := sync.OnceValue(func() map[string][]*diag.File { return inclusionsNear(ctx, folder, read) })
	if byFolder, remembering := ctx.Value(memoryKey{}).(*sync.Map); remembering {
		first, _ := byFolder.LoadOrStore(folder, find)
		find = first.(func() map[string][]*diag.File)
	}
	includedBy := find()
	var found []*diag.File
	for queue := []string{target}; len(queue) > 0; queue = queue[1:] {
		for _, file := range includedBy[queue[0]] {
			if identity := walk.Resolve(file.Name); identity != target && !slices.Contains(found, file) {
				found, queue = append(found, file), append(queue, identity)
			}
		}
	}
	return found
}

type memoryKey struct{}

// Remembering returns a context under which Includers searches from each folder only once, for one pass over many models.
func Remembering(ctx context.Context) context.Context {
	return context.WithValue(ctx, memoryKey{}, new(sync.Map))
}

// inclusionsNear returns, for each file that a model near the folder includes, those models.
func inclusionsNear(ctx context.Context, folder string, read Reader) map[string][]*diag.File {
	includedBy := map[string][]*diag.File{}
	for _, model := range nearbyModels(folder) {
		file, err := read(model)
		if ctx.Err() != nil || err != nil || !strings.Contains(file.Text, "include") {
			continue
		}
		tree, _ := grammar.Parse(ctx, file)
		for _, statement := range tree.Statements {
			if s, ok := statement.(*ast.Include); ok {
				if written, ok := s.Path.(*ast.String); ok {
					included := walk.Resolve(Beside(file, written.Value))
					includedBy[included] = append(includedBy[included], file)
				}
			}
		}
	}
	return includedBy
}

// nearbyModels goes through the folders around one breadth first, both down and up.
func nearbyModels(folder string) (models []string) {
	type place struct {
		folder, from string
		levelsLeft   int // that may still be climbed
	}
	entriesLeft := mostEntries
	for queue := []place{{folder, "", mostLevelsUp}}; len(queue) > 0 && entriesLeft > 0; queue = queue[1:] {
		here := queue[0]
		entries, _ := os.ReadDir(here.folder)
		entriesLeft -= len(entries)
		for _, entry := range entries {
			name := filepath.Join(here.folder, entry.Name())
			switch {
			case entry.Name() == ".git":
				here.levelsLeft = 0
			case walk.Skipped(entry) || name == here.from:
			case entry.IsDir():
				queue = append(queue, place{folder: name})
			case walk.IsModel(entry) && len(models) < mostEntries:
				if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() && info.Size() <= largestModel {
					models = append(models, name)
				}
			}
		}
		if parent := filepath.Dir(here.folder); here.levelsLeft > 0 && !isCommonRoot(parent) {
			queue = append(queue, place{parent, here.folder, here.levelsLeft - 1})
		}
	}
	return models
}

// isCommonRoot reports whether a folder holds things that have nothing to do with each other.
func isCommonRoot(folder string) bool {
	home, _ := os.UserHomeDir()
	return folder == filepath.Dir(folder) || folder == walk.Resolve(os.TempDir()) || folder == walk.Resolve(home)
}

// SameFile reports whether two paths lead to one file.
func SameFile(a, b string) bool { return walk.Resolve(a) == walk.Resolve(b) }
