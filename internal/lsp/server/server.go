package server

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/lsp/workspace"
)

// A server handles messages in the order in which they come. Notifications are
// handled there and then; a request takes its snapshot and is then answered beside later messages.
type server struct {
	ctx  context.Context
	end  context.CancelCauseFunc // io.EOF is a proper end
	conn jsonrpc2.Conn

	workerCommand []string // may be empty

	// These are set by initialize and shutdown, while no other message is being read.
	client    client
	workspace *workspace.Workspace
	shutDown  bool

	settings  atomic.Pointer[settings]
	answering sync.WaitGroup
	requests  cancellers[jsonrpc2.ID]
	jobs      jobs
	exports   exports
	scratch   scratchFolder
}

// A handler does what must be done in the order of the messages, and may return the rest of the work.
type handler func(s *server, params []byte) (rest answerer, err error)

type answerer func(ctx context.Context) (any, error)

func (s *server) handle(ctx context.Context, request *jsonrpc2.Request) (result any, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			s.Failed(fmt.Errorf("%s: %v\n%s", request.Method(), fault, debug.Stack()))
			result, err = nil, jsonrpc2.Errorf(jsonrpc2.InternalError, "csp-lsp failed: %v", fault)
		}
		// The connection would take a notification's error as its own.
		if !request.IsCall() && err != nil {
			if !errors.Is(err, jsonrpc2.ErrMethodNotFound) {
				s.Failed(fmt.Errorf("%s: %w", request.Method(), err))
			}
			err = nil
		}
	}()
	rest, err := s.admit(request)
	if rest == nil {
		return nil, err
	}
	work, release := s.requests.start(s.ctx, request.ID())
	defer release()
	s.answering.Add(1)
	defer s.answering.Done()
	if request.Method() != protocol.MethodInitialize {
		jsonrpc2.Async(ctx)
	}
	result, err = rest(work)
	if err != nil && work.Err() != nil {
		return nil, protocol.ErrRequestCancelled
	}
	return result, err
}

func (s *server) admit(request *jsonrpc2.Request) (answerer, error) {
	method, handlers := request.Method(), notifications
	if request.IsCall() {
		handlers = requests
	}
	switch {
	case method == protocol.MethodExit:
	case s.workspace == nil && method != protocol.MethodInitialize:
		return nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the first request must be initialize")
	case s.shutDown:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
	}
	if handle := handlers[method]; handle != nil {
		return handle(s, request.Params())
	}
	return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "csp-lsp has no method %q", method)
}

// decoded adapts a handler that takes its parameters decoded.
func decoded[P any](handle func(*server, *P) (answerer, error)) handler {
	return func(s *server, raw []byte) (answerer, error) {
		var params P
		if err := protocol.Unmarshal(raw, &params); err != nil {
			return nil, invalid("%v", err)
		}
		return handle(s, &params)
	}
}

// inOrder adapts the handler of a notification.
func inOrder[P any](handle func(*server, *P)) handler {
	return decoded(func(s *server, params *P) (answerer, error) {
		handle(s, params)
		return nil, nil
	})
}

// A query is a request about one version of a document.
type query struct {
	server *server
	ctx    context.Context
	mapper *document.Mapper
	*workspace.Snapshot
}

func (s *server) query(ctx context.Context, snapshot *workspace.Snapshot) query {
	return query{s, ctx, &document.Mapper{File: snapshot.File}, snapshot}
}

// onDocument adapts the handler of a request about one document.
func onDocument[P, R any](answer func(query, *P) (R, error)) handler {
	return func(s *server, raw []byte) (answerer, error) {
		var about struct {
			TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
		}
		var params P
		if err := errors.Join(protocol.Unmarshal(raw, &params), protocol.Unmarshal(raw, &about)); err != nil {
			return nil, invalid("%v", err)
		}
		snapshot, err := s.snapshot(about.TextDocument.URI)
		if err != nil {
			return nil, err
		}
		return func(ctx context.Context) (any, error) { return answer(s.query(ctx, snapshot), &params) }, nil
	}
}

func (s *server) snapshot(at uri.URI) (*workspace.Snapshot, error) {
	if snapshot := s.workspace.Snapshot(at); snapshot != nil {
		return snapshot, nil
	}
	return nil, invalid("the document %q is not open", at)
}

func invalid(format string, args ...any) error {
	return jsonrpc2.Errorf(jsonrpc2.InvalidParams, format, args...)
}

// notify drops its error, since a failed write ends the server by itself.
func (s *server) notify(method string, params any) { _ = s.conn.Notify(s.ctx, method, params) }

func (s *server) show(kind protocol.MessageType, message string) {
	s.notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: kind, Message: message})
}

// Failed writes to the client's log.
func (s *server) Failed(err error) {
	s.notify(protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: err.Error()})
}

// cancellers lets running work be cancelled by its key.
type cancellers[K comparable] struct {
	mutex   sync.Mutex
	running map[K]context.CancelFunc
}

func (c *cancellers[K]) start(parent context.Context, key K) (ctx context.Context, release func()) {
	ctx, cancel := context.WithCancel(parent)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.running == nil {
		c.running = map[K]context.CancelFunc{}
	}
	c.running[key] = cancel
	return ctx, func() {
		cancel()
		c.mutex.Lock()
		defer c.mutex.Unlock()
		delete(c.running, key)
	}
}

func (c *cancellers[K]) cancel(key K) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if cancel := c.running[key]; cancel != nil {
		cancel()
	}
}

func (c *cancellers[K]) cancelAll() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for _, cancel := range c.running {
		cancel()
	}
}
