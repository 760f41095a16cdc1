package pipeline

import (
	"context"
	"sync"

	"github.com/cspc-lang/cspc/internal/advice/lint"
	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/file/text"
)

// Check lints a model, which may be faulty or lack its data. The error is the context's, and comes with what had been found by then.
func Check(ctx context.Context, loaded *load.Result, options lint.Options) (*lint.Report, error) {
	return lint.Run(ctx, loaded, options)
}

// fixing is held while a file is fixed, since two links to one model may be checked at once.
var fixing sync.Mutex

// Fix applies the safe fixes to the model at path, and says how many there were.
func Fix(ctx context.Context, path string, options load.Options) (applied int, err error) {
	fixing.Lock()
	defer fixing.Unlock()
	saved, err := text.Open(path, options.Scale)
	if err != nil {
		return 0, err
	}
	fixed, applied, err := lint.Fix(ctx, saved.File, options)
	if err != nil || applied == 0 {
		return 0, err
	}
	return applied, saved.Replace(fixed)
}
