package main

import (
	"bytes"
	_ "embed" // for the peer's models
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/cspc-lang/cspc/bench/internal/contest"
)

//go:embed cpsat.py
var peerModels string

// timed runs a whole process and reads the JSON that it prints, whatever its exit code.
func timed[T any](command *exec.Cmd) (answer T, took time.Duration, err error) {
	var complaint bytes.Buffer
	command.Stderr = &complaint
	start := time.Now()
	output, exit := command.Output()
	took = time.Since(start)
	if json.Unmarshal(output, &answer) != nil {
		return answer, took, fmt.Errorf("%s gave no answer (%w): %s", command.Path, exit, &complaint)
	}
	return answer, took, nil
}

func (o options) runCspc(folder, data string) (result contest.Result, bound json.Number, err error) {
	answer, took, err := timed[struct {
		Status    string
		Objective *int64
		Bound     json.Number
	}](exec.Command(o.cspc, "run", filepath.Join(folder, o.model), "--data", data, "--json", "--timeout", o.limit.String()))
	if answer.Status == "error" {
		err = fmt.Errorf("cspc refuses %s", o.model)
	}
	return resultOf(answer.Objective, answer.Status == "optimal" || answer.Status == "unsat", took), answer.Bound, err
}

func (o options) runPeer(set, data string) (best contest.Result, err error) {
	if o.cpSAT == "" {
		return best, nil
	}
	for i, workers := range []string{"8", "2"} {
		limit := o.limit
		if best.Proved {
			limit = best.Time // a longer run cannot be the better one
		}
		answer, took, err := timed[struct {
			Objective *int64
			Optimal   bool
		}](exec.Command(filepath.Join(o.cpSAT, "env", "bin", "python"), "-c", peerModels, set, data, fmt.Sprint(limit.Seconds()), workers))
		if err != nil {
			return best, err
		}
		if result := resultOf(answer.Objective, answer.Optimal, took); i == 0 || contest.Better(result, best) {
			best = result
		}
	}
	return best, nil
}

func resultOf(objective *int64, proved bool, took time.Duration) contest.Result {
	if objective == nil {
		return contest.Result{Proved: proved, Time: took}
	}
	return contest.Result{Found: true, Cost: *objective, Proved: proved, Time: took}
}
