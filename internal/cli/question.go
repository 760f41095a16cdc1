package cli

import (
	"errors"
	"fmt"
	"runtime"
	"strings"

	"github.com/cspc-lang/cspc/internal/output/readback"
	"github.com/cspc-lang/cspc/internal/pipeline"
)

// assumeFlag is that of the commands that can ask about a model with more constraints.
type assumeFlag struct {
	Assume []string `sep:"none" placeholder:"EXPR" help:"Add a constraint for this question only. Repeats."`
}

// assumeName is the name that messages give the assumptions, as if they were the lines of a file.
const assumeName = "--assume"

// workersFlag is that of every command that solves.
type workersFlag struct {
	Workers threads `placeholder:"N" help:"Use N threads; all cores by default. It changes the time and never the answer."`
}

type threads int

// AfterApply holds the whole process to the threads, since that is where every plan takes its default from.
func (n threads) AfterApply() error {
	const most = 1024
	if n < 1 {
		return errors.New("--workers must be at least 1")
	}
	runtime.GOMAXPROCS(min(int(n), most))
	return nil
}

// progressFlag is that of the commands whose answers improve.
type progressFlag struct {
	Progress bool `help:"Print a line on standard error for each better solution or bound."`
}

// marks returns the variables that a flag's names stand for, or nil if it has none.
func (j *job) marks(flag string, pieces []string) ([]bool, error) {
	marks, err := j.model.Marks(wholeNames(pieces))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	return marks, nil
}

// wholeNames mends a list that was cut at every comma, also those in x[1,2].
func wholeNames(pieces []string) []string {
	var names []string
	for _, piece := range pieces {
		if last := len(names) - 1; last >= 0 && strings.Count(names[last], "[") > strings.Count(names[last], "]") {
			names[last] += "," + piece
		} else {
			names = append(names, strings.TrimSpace(piece))
		}
	}
	return names
}

// readSolution reads the values in a file, and reports its warnings.
func (j *job) readSolution(path string, options readback.Options) ([]pipeline.Given, error) {
	given, warnings, err := j.model.ReadSolution(j.meter.Context(), path, options)
	j.complain(warnings)
	return given, err
}
