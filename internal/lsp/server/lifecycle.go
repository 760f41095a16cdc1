package server

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/lsp/insight"
	"github.com/cspc-lang/cspc/internal/lsp/workspace"
	"github.com/cspc-lang/cspc/internal/util/version"
)

func (s *server) initialize(params []byte) (answerer, error) {
	if s.workspace != nil {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialised")
	}
	var options struct{ Companion bool }
	_ = json.Unmarshal(params, &s.client)
	_ = json.Unmarshal(s.client.InitializationOptions, &options)
	s.client.Companion = options.Companion
	if s.client.isHelix() {
		s.client.Capabilities.Window.ShowDocument.Support = true
	}
	s.settings.Store(defaultSettings.with(s.client.InitializationOptions))
	s.workspace = workspace.New(s.ctx, s.client.root(), s)
	s.configureData(s.client.InitializationOptions)
	s.followProcess(s.client.ProcessID)
	return func(context.Context) (any, error) {
		info := protocol.ServerInfo{Name: "csp-lsp", Version: protocol.NewOptional(version.String())}
		return &protocol.InitializeResult{Capabilities: capabilities(&s.client), ServerInfo: info}, nil
	}, nil
}

// followProcess ends the server when the client's process does, in case another process holds the pipe open.
// A process that cannot be seen from the start, as from a container, is not watched.
func (s *server) followProcess(pid int) {
	if pid <= 0 || !alive(pid) {
		return
	}
	go func() {
		for ticks := time.Tick(time.Second); alive(pid); {
			select {
			case <-ticks:
			case <-s.ctx.Done():
				return
			}
		}
		s.end(fmt.Errorf("the client, process %d, has died", pid))
	}()
}

// shutdown stops the commands, and lets the other requests that came before it be answered first.
func (s *server) shutdown([]byte) (answerer, error) {
	s.shutDown = true
	s.jobs.stop(func(*job) bool { return true })
	defer time.AfterFunc(clientTimeout/2, s.requests.cancelAll).Stop()
	s.answering.Wait()
	return nil, nil
}

func (s *server) exit([]byte) (answerer, error) {
	if s.shutDown {
		s.end(io.EOF)
	} else {
		s.end(errors.New("the client exited without asking for a shutdown"))
	}
	return nil, nil
}

func (s *server) cleanUp() {
	s.exports.wait()
	s.scratch.remove()
	if s.workspace != nil {
		s.workspace.Wait()
	}
}

type settings struct {
	InlayHints insight.HintKinds
	CodeLens   struct{ Structure, Commands bool }
}

var defaultSettings = settings{
	InlayHints: insight.HintKinds{Windows: true, Cutset: true, Loops: true, Solution: true},
	CodeLens:   struct{ Structure, Commands bool }{true, true},
}

// with returns the settings after those that a client gives, bare or under "csp". One of the wrong type is skipped.
func (s settings) with(given []byte) *settings {
	_ = json.Unmarshal(given, &s)
	_ = json.Unmarshal(given, &struct{ CSP *settings }{&s})
	return &s
}

func (s *server) configure(params *protocol.DidChangeConfigurationParams) {
	s.configureData(params.Settings)
	before := s.settings.Load()
	after := before.with(params.Settings)
	s.settings.Store(after)
	if *after != *before {
		s.refresh()
	}
}

// refresh has the client ask again for lenses and hints. It does not wait, since the reply may be behind this message.
func (s *server) refresh() {
	can := s.client.Capabilities.Workspace
	for method, supported := range map[string]bool{
		protocol.MethodWorkspaceCodeLensRefresh:  can.CodeLens.RefreshSupport,
		protocol.MethodWorkspaceInlayHintRefresh: can.InlayHint.RefreshSupport,
	} {
		if supported {
			go func() { _, _ = s.conn.Call(s.ctx, method, nil, nil) }()
		}
	}
}
