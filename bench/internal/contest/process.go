package contest

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// A Run is what one process printed, and took.
type Run struct {
	Output, Stderr string
	Time, CPU      time.Duration
	Overran        bool  // it was ended at the limit, and has what it had printed
	Failure        error // it could not start, or its exit code was not 0
}

// Execute runs a command on some input until it ends, or until the limit if that is not 0.
func Execute(limit time.Duration, input string, command ...string) Run {
	const grace = 2 * time.Second
	ctx := context.Background()
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	var stdout, stderr bytes.Buffer
	process := exec.CommandContext(ctx, command[0], command[1:]...)
	process.Stdin, process.Stdout, process.Stderr = strings.NewReader(input), &stdout, &stderr
	process.WaitDelay = grace
	if command[0] == "minizinc" {
		// Asking first lets it take its solver down with it. A solver is killed, or it could print more after the limit.
		process.Cancel = func() error { return process.Process.Signal(syscall.SIGTERM) }
	}
	start := time.Now()
	err := process.Run()
	run := Run{Output: stdout.String(), Stderr: stderr.String(), Time: time.Since(start), Overran: ctx.Err() != nil, Failure: err}
	if state := process.ProcessState; state != nil {
		run.CPU = state.UserTime() + state.SystemTime()
	}
	return run
}

// Answer reads the JSON that a process printed, whatever its exit code.
func Answer[T any](run Run) (answer T, err error) {
	if json.Unmarshal([]byte(run.Output), &answer) != nil {
		return answer, errors.Join(fmt.Errorf("there is no answer: %.500s", run.Stderr), run.Failure)
	}
	return answer, nil
}

// BestOf runs a solver with each number of workers, and returns its best result.
func BestOf(workers []string, limit time.Duration, solve func(workers string, limit time.Duration) (Result, error)) (best Result, err error) {
	for i, n := range workers {
		if best.Proved {
			limit = min(limit, best.Time) // a longer run cannot be the better one
		}
		result, err := solve(n, limit)
		if err != nil {
			return best, err
		}
		if i == 0 || better(result, best) {
			best = result
		}
	}
	return best, nil
}
