// Package lsp is the language server for .csp models. It runs the pipeline of
// "cspc check" on each edit, and shows a model's structure as lenses, hints and hovers.
package lsp

import (
	"context"
	"errors"
	"io"
	"runtime"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/lsp/internal/worker"
)

// farewell is how long Serve waits for its last work to end, in case a write to the client is blocked for good.
const farewell = 2 * time.Second

// heapFloor is in bytes. An edit allocates more than a small model keeps, so without
// a floor under the heap the collector would be at work through most of each analysis.
const heapFloor = 32 << 20

// Serve speaks the Language Server Protocol to one client, until the client exits or dies, in ends, or ctx is done.
//
// It returns nil if the client had asked for a shutdown or in simply ended, and
// otherwise says why it stopped. It closes neither stream: a Read of in that is
// blocked when Serve returns stays so until the caller closes it, and its bytes are dropped.
//
// It solves in the caller's process. ServeWithWorkers is safer where models may be large.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	return ServeWithWorkers(ctx, in, out)
}

// Work does one solve for ServeWithWorkers, which started this process and holds the other ends of the streams.
func Work(ctx context.Context, in io.Reader, out io.Writer) error { return worker.Serve(ctx, in, out) }

// ServeWithWorkers is Serve with each solve in a process of its own, so that one that runs out of memory leaves the server standing.
// The command is a program, with its arguments, that calls Work on its standard input and output.
func ServeWithWorkers(ctx context.Context, in io.Reader, out io.Writer, command ...string) error {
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

	s := &server{ctx: ctx, end: end, workerCommand: command}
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
	case <-time.After(farewell):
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
