package cli

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"

	"golang.org/x/term"

	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A console is the standard streams. Results go to out; progress and complaints go to errOut.
type console struct {
	in     io.Reader
	out    *bufio.Writer
	errOut io.Writer

	style, errStyle       render.Style
	terminal, errTerminal bool
}

func newConsole() *console {
	con := &console{in: os.Stdin, out: bufio.NewWriterSize(os.Stdout, 1<<16), errOut: os.Stderr}
	con.terminal, con.errTerminal = isTerminal(os.Stdout), isTerminal(os.Stderr)
	colour := os.Getenv("NO_COLOR") == ""
	con.style.Colour, con.errStyle.Colour = colour && con.terminal, colour && con.errTerminal
	if width, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil && width > 0 {
		con.style.Columns = width
	} else if con.terminal {
		con.style.Columns = columns(os.Stdout)
	}
	return con
}

func isTerminal(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" && understandsEscapes(file)
}

const defaultColumns = 80

// columns returns the width of the terminal on a stream, or the default.
func columns(file *os.File) int {
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		return width
	}
	return defaultColumns
}

// printJSON writes a document on one line of the output.
func (c *console) printJSON(document any) error { return writeJSON(c.out, document) }

func writeJSON(w io.Writer, document any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(document)
}

// complain writes diagnostics to standard error.
func (c *console) complain(diagnostics []diag.Diagnostic) {
	buffered := bufio.NewWriter(c.errOut)
	render.Diagnostics(buffered, c.errStyle, diagnostics)
	buffered.Flush()
}

// conclude reports a command's error, unless that has been done, and returns the exit code for it.
func (c *console) conclude(err error) int {
	var code exitCode
	switch {
	case err == nil:
		return 0
	case errors.As(err, &code):
		return int(code)
	}
	c.out.Flush()
	if work.Stopped(err) {
		fmt.Fprintf(c.errOut, "cspc: %s\n", stopReason(err))
		return int(exitStopped)
	}
	fmt.Fprintf(c.errOut, "%s %v\n", c.errStyle.Bad("cspc: error:"), err)
	return int(exitFailure)
}

// stopReason says why work was cut short.
func stopReason(err error) string {
	if errors.Is(err, context.DeadlineExceeded) {
		return "stopped by the time limit"
	}
	return "interrupted"
}

// discardOutput drops what has not been written yet.
func (c *console) discardOutput() { c.out.Reset(os.Stdout) }
