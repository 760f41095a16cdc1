// Package worker answers each question in a process of its own, so that a solve that
// crashes or runs out of memory leaves the server, and the best solution so far, standing.
//
// The server writes one request to the worker's input, and closes that to ask for the answer so far. So a worker also
// stops when its server dies. The worker writes updates, then the answer, then saves the answer's exports and exits.
package worker

import (
	"context"
	"encoding/gob"
	"io"
	"sync"

	"github.com/cspc-lang/cspc/internal/lsp/answer"
)

// A message has one of its fields.
type message struct {
	Update *answer.Update
	Answer *answer.Answer
}

// Serve is the worker's side.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	var request answer.Request
	if err := gob.NewDecoder(in).Decode(&request); err != nil {
		return err
	}
	solving, stop := context.WithCancel(ctx)
	defer stop()
	go func() {
		_, _ = io.Copy(io.Discard, in)
		stop()
	}()

	var writing sync.Mutex
	encoder := gob.NewEncoder(out)
	send := func(m message) error {
		writing.Lock()
		defer writing.Unlock()
		return encoder.Encode(m)
	}
	result := answer.Ask(solving, request, func(update answer.Update) { _ = send(message{Update: &update}) })
	if err := send(message{Answer: &result}); err != nil {
		return err
	}
	return result.SaveExports(request.Folder)
}
