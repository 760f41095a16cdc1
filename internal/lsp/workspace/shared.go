package workspace

import (
	"path/filepath"
	"slices"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/syntax/include"
	"github.com/cspc-lang/cspc/lang/diag"
)

// sameModel asks the file system only about paths that end alike.
func sameModel(a, b string) bool {
	return a == b || filepath.Base(a) == filepath.Base(b) && include.SameFile(a, b)
}

// readFile returns a file as the editor has it, saved or not.
func (w *Workspace) readFile(path string) (*diag.File, error) {
	w.mutex.Lock()
	var open []*diag.File
	for _, d := range w.documents {
		open = append(open, d.current.File)
	}
	w.mutex.Unlock()
	for _, file := range open {
		if sameModel(file.Name, path) {
			return &diag.File{Name: path, Text: file.Text}, nil
		}
	}
	return text.ReadData(path, 0)
}

// reloadReaders analyses again the documents that include a file, unless they have this very text of it already.
// Merely opening an included file would otherwise outdate their answers. The caller holds the mutex.
func (w *Workspace) reloadReaders(changed *open, content func() *diag.File) {
	isChanged := func(path string) bool { return sameModel(path, changed.current.File.Name) }
	for _, d := range w.documents {
		if d == changed || !slices.ContainsFunc(d.dataFiles, isChanged) {
			continue
		}
		loaded, now := d.current.loaded.Load(), content()
		if loaded == nil || now == nil || !slices.ContainsFunc(loaded.Set.Files(), func(file *diag.File) bool { return isChanged(file.Name) && file.Text == now.Text }) {
			d.advance(d.current.reloaded(d.current.Data))
		}
	}
}

func (d *open) inEditor() *diag.File { return d.current.File }

// onDisk returns nil if the file cannot be read.
func (d *open) onDisk() *diag.File {
	file, _ := text.ReadData(d.current.File.Name, 0)
	return file
}
