package cli

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/file/unpack"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

// The path that means standard input, and the name that messages give it.
const stdinPath, stdinName = load.StdinPath, "<stdin>"

// inputFlags are those of every command that reads models.
type inputFlags struct {
	Data   []string `sep:"none" placeholder:"FILE" help:"Read data from a JSON file (- is standard input) in place of the model's data statements, or look in a folder first for the files that it names. Repeats; later wins."`
	Define []string `short:"D" sep:"none" placeholder:"NAME=VALUE" help:"Set a param or enum to a JSON value or a bare member. Repeats."`
	limitFlags

	stdinData func() (*diag.File, error)
}

// AfterApply readies standard input, which can be read only once however many models want its data.
func (f *inputFlags) AfterApply(con *console) error {
	f.stdinData = sync.OnceValues(func() (*diag.File, error) { return text.Read(stdinName, con.in, limits.Scale(f.SizeLimit)) })
	return nil
}

// limitFlags bound the time that a command takes, and the size of what it reads.
type limitFlags struct {
	Timeout   time.Duration `placeholder:"10s" help:"Stop after this long, with the best so far and exit code 3."`
	SizeLimit int64         `placeholder:"N" default:"1" help:"Multiply the limits on a model's size by N."`
}

func (f *limitFlags) Validate() error {
	switch {
	case f.Timeout < 0:
		return errors.New("--timeout must not be negative")
	case f.SizeLimit < 1:
		return errors.New("--size-limit must be at least 1")
	}
	return nil
}

func (f *inputFlags) loadOptions() load.Options {
	return load.Options{Data: f.Data, Stdin: f.stdinData, Defines: f.Define, Scale: limits.Scale(f.SizeLimit)}
}

// withTimeout starts the clock.
func (f *limitFlags) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if f.Timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, f.Timeout)
}

// open reads the text at path, or on standard input.
func (f *inputFlags) open(ctx context.Context, con *console, path string) (*diag.File, error) {
	if path == stdinPath {
		if slices.Contains(f.Data, stdinPath) {
			return nil, errors.New("the model and its data cannot both come from standard input")
		}
		return unpack.Load(ctx, stdinName, con.in, limits.Scale(f.SizeLimit))
	}
	return load.Open(ctx, path, limits.Scale(f.SizeLimit))
}

// read loads the model at path, or on standard input.
func (f *inputFlags) read(ctx context.Context, con *console, path string) (*load.Result, error) {
	return work.UnlessStopped(ctx, func() (*load.Result, error) {
		file, err := f.open(ctx, con, path)
		if err != nil {
			return nil, err
		}
		return load.Source(ctx, file, f.loadOptions())
	})
}

// effortFlag is that of the commands that bound treewidth and cutset.
type effortFlag struct {
	Effort int `default:"1" placeholder:"N" help:"Do N times the usual work on the bounds of treewidth and cutset."`
}

func (f *effortFlag) Validate() error {
	if f.Effort < 1 {
		return errors.New("--effort must be at least 1")
	}
	return nil
}
