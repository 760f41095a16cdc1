// Package server speaks the Language Server Protocol. Each edit makes a snapshot, which package workspace analyses in the
// background; requests are answered from their snapshot, and each solve is a job for package worker.
package server

import (
	"context"
	"errors"
	"io"
	"runtime"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// clientTimeout bounds each wait that a client could make endless, as by never reading what is written to it.
const clientTimeout = 2 * time.Second

// heapFloor is in bytes. An edit allocates more than a small model keeps, so without
// a floor under the heap the collector would be at work through most of each analysis.
const heapFloor = 32 << 20

// Serve is the public lsp.Serve. Given the command of a program that calls worker.Serve, it solves each time
// in a process of its own, so that one that runs out of memory leaves the server standing.
func Serve(ctx context.Context, in io.Reader, out io.Writer, workerCommand ...string) error {
	ctx, end := context.WithCancelCause(ctx)
	defer end(nil)
	defer runtime.KeepAlive(make([]byte, heapFloor))

	// A pipe can be closed under a blocked reader, as an arbitrary Reader cannot.
	incoming, pump := io.Pipe()
	go func() {
		_, err := io.Copy(pump, in)
		pump.CloseWithError(err)
	}()
	framed := jsonrpc2.NewStream(struct {
		io.ReadCloser
		io.Writer
	}{incoming, out})

	s := &server{ctx: ctx, end: end, workerCommand: workerCommand}
	s.conn = jsonrpc2.NewConn(&stream{framed, end}, jsonrpc2.WithCodec(codec{}))
	s.conn.Go(context.WithoutCancel(ctx), s.handle)
	<-ctx.Done()

	_ = incoming.Close()
	finished := make(chan struct{})
	go func() {
		<-s.conn.Done()
		s.cleanUp()
		close(finished)
	}()
	select {
	case <-finished:
	case <-time.After(clientTimeout):
	}
	if err := context.Cause(ctx); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

// A stream answers a malformed message rather than hanging up, and ends the server when the transport fails.
type stream struct {
	jsonrpc2.Stream
	end context.CancelCauseFunc
}

func (s *stream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for {
		message, size, err := s.Stream.Read(ctx)
		if malformed, ok := errors.AsType[*jsonrpc2.Error](err); ok {
			if _, err = s.Write(ctx, jsonrpc2.NewResponse(jsonrpc2.ID{}, nil, malformed)); err == nil {
				continue
			}
		}
		if err != nil {
			s.end(err)
		}
		return message, size, err
	}
}

func (s *stream) Write(ctx context.Context, message jsonrpc2.Message) (int64, error) {
	size, err := s.Stream.Write(ctx, message)
	if err != nil && ctx.Err() == nil {
		s.end(err)
	}
	return size, err
}

// codec is the protocol's own JSON, which knows its union types.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }
