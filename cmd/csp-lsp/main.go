// Csp-lsp is the language server for .csp models. It speaks the Language Server Protocol on standard input and output.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/cspc-lang/cspc/internal/lsp/server"
	"github.com/cspc-lang/cspc/internal/lsp/worker"
	"github.com/cspc-lang/cspc/internal/util/version"
)

func main() {
	var flags struct {
		Stdio   bool             `help:"Use standard input and output, as is the default."`
		Version kong.VersionFlag `help:"Print the version."`
		// Some clients pass it unasked. They give it again when they initialise.
		Client int `name:"clientProcessId" hidden:""`
		// The server starts itself with this for each solve.
		Worker bool `hidden:""`
	}
	kong.Parse(&flags, kong.Name("csp-lsp"), kong.Vars{"version": "csp-lsp " + version.String()},
		kong.Description("The language server for .csp models. An editor starts it, and speaks to it on standard input and output."),
		kong.Exit(func(status int) { os.Exit(min(status, 2)) }))

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := serve(ctx, flags.Worker)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "csp-lsp:", err)
		os.Exit(1)
	}
}

func serve(ctx context.Context, asWorker bool) error {
	if asWorker {
		return worker.Serve(ctx, os.Stdin, os.Stdout)
	}
	self, err := os.Executable()
	if err != nil {
		return server.Serve(ctx, os.Stdin, os.Stdout)
	}
	return server.Serve(ctx, os.Stdin, os.Stdout, self, "--worker")
}
