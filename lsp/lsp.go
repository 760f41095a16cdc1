// Package lsp is the language server for .csp models. It runs the pipeline of
// "cspc check" on each edit, and shows a model's structure as lenses, hints and hovers.
package lsp

import (
	"context"
	"io"

	"github.com/cspc-lang/cspc/internal/lsp/server"
)

// Serve speaks the Language Server Protocol to one client, until the client exits or dies, in ends, or ctx is done.
// It solves in the caller's process.
//
// It returns nil if the client had asked for a shutdown or in simply ended, and
// otherwise says why it stopped. It closes neither stream: a Read of in that is
// blocked when Serve returns stays so until the caller closes it, and its bytes are dropped.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	return server.Serve(ctx, in, out)
}
