package cli

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

// pathsArgument is that of every command that takes many models.
type pathsArgument struct {
	Paths []string `arg:"" name:"path" default:"." help:"Models, folders to search for .csp files, or - for standard input (default: this folder)."`
}

// A worstExit is the gravest exit code that any of many files has called for.
type worstExit struct {
	con  *console
	code exitCode
}

// note reports what went wrong with one file, if anything did. Being stopped is reported only once.
func (w *worstExit) note(err error) {
	if !work.Stopped(err) || w.code != exitStopped {
		w.code = max(w.code, exitCode(w.con.conclude(err)))
	}
}

// noteLimits tells a model that is too large to judge from one that is judged faulty.
func (w *worstExit) noteLimits(diagnostics []diag.Diagnostic) {
	if slices.ContainsFunc(diagnostics, func(d diag.Diagnostic) bool { return d.Code == limits.CodeSize || d.Code == limits.CodeDepth }) {
		w.note(exitFailure)
	}
}

// eachModel examines the models that the paths stand for in parallel, and passes each outcome to collect in the models' order.
func eachModel[T any](ctx context.Context, find func([]string) ([]string, error), paths []string, worst *worstExit, examine func(path string) (T, error), collect func(T)) {
	models, err := find(paths)
	worst.note(err)
	if len(models) == 0 && err == nil {
		fmt.Fprintln(worst.con.errOut, "cspc: found no .csp files")
	}
	type outcome struct {
		value T
		err   error
	}
	outcomes := make([]chan outcome, len(models))
	for i := range outcomes {
		outcomes[i] = make(chan outcome, 1)
	}
	// A few goroutines do them all, since a new one would have to grow its stack again for each model.
	go work.Parallel(runtime.GOMAXPROCS(0), len(models), func(i int) {
		next := outcome{err: ctx.Err()}
		if next.err == nil {
			next.value, next.err = examine(models[i])
		}
		outcomes[i] <- next
	})
	for i, path := range models {
		next := <-outcomes[i]
		collect(next.value)
		worst.note(blame(path, next.err))
	}
}

// blame makes sure that an error's message names the file that it is about.
func blame(path string, err error) error {
	if err == nil || strings.Contains(err.Error(), path) {
		return err
	}
	return fmt.Errorf("%s: %w", path, err)
}
