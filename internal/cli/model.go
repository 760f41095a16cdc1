package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/formats/xcsp3"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

// modelFlags are those of every command that takes one model.
type modelFlags struct {
	Model string `arg:"" help:"A .csp, XCSP3 or FlatZinc file, or - for standard input."`
	inputFlags
}

// A job is a valid model, ready for a command to work on.
type job struct {
	*console
	model   *pipeline.Model
	meter   *work.Meter // stops at --timeout and Ctrl-C
	loading time.Duration
}

// A modelUse says what a command adds to a model, and how it reports what keeps it from its work.
type modelUse struct {
	json   bool
	xcsp3  bool // the competitions' lines
	watch  bool
	inputs []string // to watch beside the model and its data
	assume []string
	// stopped prints the answer for when there is none yet. If nil, that is a status of unknown in JSON, and else a line on standard error.
	stopped func(reason error) error
}

// withModel loads the model and passes it to do, and with --watch does so at each change.
// It reports an invalid model, and any error from do that is not an exitCode.
func (f *modelFlags) withModel(ctx context.Context, con *console, use modelUse, do func(*job) error) error {
	once := func(ctx context.Context, follow func([]string)) error {
		ctx, cancel := f.withTimeout(ctx)
		defer cancel()
		start := time.Now()
		loaded, err := f.read(ctx, con, f.Model)
		if err != nil {
			return use.report(con, err)
		}
		follow(loaded.Files)
		model, err := pipeline.Accept(loaded)
		if err != nil {
			return use.report(con, err)
		}
		con.complain(model.Warnings)
		model, err = model.Assume(ctx, assumeName, use.assume...)
		if err != nil {
			return use.report(con, err)
		}
		err = do(&job{con, model, work.New(ctx, work.Unlimited), time.Since(start)})
		return use.report(con, model.Locate(err))
	}
	if use.watch {
		return watchFiles(ctx, con, slices.Concat([]string{f.Model}, f.Data, use.inputs), once)
	}
	return once(ctx, func([]string) {})
}

type errorDocument struct {
	Status      string           `json:"status"`
	Message     string           `json:"message,omitempty"`
	Diagnostics []render.Finding `json:"diagnostics"`
}

type statusDocument struct {
	Status engine.Status `json:"status"`
}

func (u modelUse) reject(con *console, diagnostics []diag.Diagnostic) error {
	if u.json {
		return errors.Join(con.printJSON(errorDocument{Status: "error", Diagnostics: render.Findings(diagnostics)}), exitFailure)
	}
	if u.xcsp3 && slices.ContainsFunc(diagnostics, xcsp3.Unsupported) {
		fmt.Fprintln(con.out, "s UNSUPPORTED")
	}
	con.complain(diagnostics)
	return exitFailure
}

// report makes sure that JSON output is a document even when the command fails.
func (u modelUse) report(con *console, err error) error {
	var code exitCode
	var diagnostic diag.Diagnostic
	var invalid *pipeline.InvalidError
	switch {
	case err == nil || errors.As(err, &code):
		return err
	case work.Stopped(err) && u.stopped != nil:
		return u.stopped(err)
	case work.Stopped(err) && u.json:
		return errors.Join(con.printJSON(statusDocument{engine.Unknown}), exitStopped)
	case errors.As(err, &invalid):
		return u.reject(con, invalid.Diagnostics)
	case errors.As(err, &diagnostic):
		return u.reject(con, []diag.Diagnostic{diagnostic})
	case u.json:
		return errors.Join(err, con.printJSON(errorDocument{"error", err.Error(), render.Findings(nil)}))
	}
	return err
}

// printStatus writes the line that every answer has, such as "sat: ...".
func (c *console) printStatus(status engine.Status, format string, args ...any) {
	var paint func(string) string
	switch status {
	case engine.Unsat, engine.Unbounded, pipeline.Violated:
		paint = c.style.Bad
	case engine.Unknown:
		paint = c.style.Caution
	default:
		paint = c.style.Good
	}
	fmt.Fprintf(c.out, "%s: %s\n", paint(string(status)), fmt.Sprintf(format, args...))
}

// outcomeOf returns the exit code of an answer, or nil for 0.
func outcomeOf(status engine.Status, stop error) error {
	switch {
	case stop != nil:
		return exitStopped
	case status == engine.Unsat || status == engine.Unbounded || status == pipeline.Violated:
		return exitNegative
	}
	return nil
}

// printNextSteps follows a status of unsat with the conflict, which may be nil, and with the commands that say more.
func (c *console) printNextSteps(path string, conflict *explain.Conflict) {
	if conflict == nil {
		fmt.Fprintf(c.out, "To see which constraints conflict, run `cspc explain %s` with the same data.\n", path)
	} else {
		fmt.Fprintln(c.out)
		conflict.Write(c.out, c.style)
	}
	c.printRelaxHint(path, conflict)
}

func (c *console) printRelaxHint(path string, conflict *explain.Conflict) {
	if conflict == nil || len(conflict.Entries) > 0 {
		fmt.Fprintf(c.out, "To see the least that must be given up, run `cspc relax %s` with the same data.\n", path)
	}
}
