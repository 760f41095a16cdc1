// Package walk finds the models in folders.
package walk

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A Tree is what lies in a folder and below it, in lexical order.
type Tree struct {
	Models  []string // the .csp files
	Folders []string // those that were searched, the root first
}

// Folder searches root. It leaves out what is hidden, node_modules, and folders
// behind symbolic links, which could loop. The error joins those of the folders that cannot be read.
func Folder(root string) (Tree, error) {
	var tree Tree
	err := tree.add(root)
	return tree, err
}

func (t *Tree) add(folder string) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	t.Folders = append(t.Folders, folder)
	var errs []error
	for _, entry := range entries {
		switch name := entry.Name(); {
		case Skipped(entry):
		case entry.IsDir():
			errs = append(errs, t.add(filepath.Join(folder, name)))
		case IsModel(entry):
			t.Models = append(t.Models, filepath.Join(folder, name))
		}
	}
	return errors.Join(errs...)
}

// Skipped reports whether an entry of a folder is one that no search looks at.
func Skipped(entry fs.DirEntry) bool {
	return strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules"
}

// IsModel reports whether an entry of a folder is a .csp file, or a link that is named like one.
func IsModel(entry fs.DirEntry) bool {
	return strings.EqualFold(filepath.Ext(entry.Name()), ".csp") && entry.Type()&^fs.ModeSymlink == 0
}

// Models replaces each folder among paths by the models in it. A file that is reached twice in one folder,
// by whatever name, is listed once. A link in another folder is another model, since it reads the data there.
func Models(paths []string) ([]string, error) {
	return list(paths, func(path string) [2]string { return [2]string{Resolve(path), Resolve(filepath.Dir(path))} })
}

// Files is Models for when only the text matters, so that a file is listed once however it is reached.
func Files(paths []string) ([]string, error) { return list(paths, Resolve) }

func list[K comparable](paths []string, identify func(path string) K) ([]string, error) {
	var models []string
	var errs []error
	seen := map[K]bool{}
	for _, path := range paths {
		found := []string{path}
		if info, err := os.Stat(path); path != "-" && err == nil && info.IsDir() {
			tree, err := Folder(path)
			found, errs = tree.Models, append(errs, err)
		}
		for _, model := range found {
			if identity := identify(model); !seen[identity] {
				seen[identity] = true
				models = append(models, model)
			}
		}
	}
	return models, errors.Join(errs...)
}

// Resolve returns the absolute path, free of symbolic links, of a file that need not exist.
func Resolve(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(Resolve(parent), filepath.Base(path))
	}
	return path
}
