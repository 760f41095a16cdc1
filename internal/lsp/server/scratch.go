package server

import (
	"os"
	"path/filepath"
	"sync"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// A scratchFolder holds the answers and pictures that an editor is asked to open. It lasts as long as the server.
type scratchFolder struct {
	mutex sync.Mutex
	path  string
}

func (f *scratchFolder) root() (path string, err error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.path == "" {
		f.path, err = os.MkdirTemp("", "csp-lsp-")
	}
	return f.path, err
}

// reserve returns a path for a folder that may never be made, or "" if there is nowhere to write.
func (f *scratchFolder) reserve(name string) string {
	root, err := f.root()
	if err != nil {
		return ""
	}
	return filepath.Join(root, name)
}

// write gives each file a folder of its own, so that an editor never shows an older one of the same name.
func (f *scratchFolder) write(name string, content []byte) (path string, err error) {
	if path, err = f.root(); err == nil {
		path, err = os.MkdirTemp(path, "")
	}
	if err != nil {
		return "", err
	}
	path = filepath.Join(path, name)
	return path, os.WriteFile(path, content, 0o600)
}

func (f *scratchFolder) remove() {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.path != "" {
		_ = os.RemoveAll(f.path)
	}
}

// showFile saves content and asks the client to open it. If the client cannot,
// it returns the words with which to end a message, to say where the file is.
func (s *server) showFile(name string, content []byte, external bool) (where string, err error) {
	path, err := s.scratch.write(name, content)
	if err != nil {
		return "", err
	}
	if !s.client.Capabilities.Window.ShowDocument.Support {
		return "; see " + path, nil
	}
	go func() {
		var shown protocol.ShowDocumentResult
		params := &protocol.ShowDocumentParams{URI: uri.File(path), External: &external, TakeFocus: new(true)}
		if _, err := s.conn.Call(s.ctx, protocol.MethodWindowShowDocument, params, &shown); err != nil || !shown.Success {
			s.show(protocol.MessageTypeInfo, "See "+path)
		}
	}()
	return "", nil
}
