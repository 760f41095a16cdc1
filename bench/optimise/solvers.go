package main

import (
	_ "embed" // for the peer's models
	"encoding/json"
	"fmt"
	"path/filepath"
	"time"

	"github.com/cspc-lang/cspc/bench/internal/contest"
)

//go:embed cpsat.py
var peerModels string

func (o options) runCspc(folder, data string) (result contest.Result, bound json.Number, err error) {
	run := contest.Execute(0, "", o.cspc, "run", filepath.Join(folder, o.model), "--data", data, "--json", "--timeout", o.limit.String())
	answer, err := contest.Answer[struct {
		Status    string
		Objective *int64
		Bound     json.Number
	}](run)
	if answer.Status == "error" {
		err = fmt.Errorf("cspc refuses %s", o.model)
	}
	return resultOf(answer.Objective, answer.Status == "optimal" || answer.Status == "unsat", run.Time), answer.Bound, err
}

func (o options) runPeer(set, data string) (contest.Result, error) {
	if o.cpSAT == "" {
		return contest.Result{}, nil
	}
	return contest.BestOf([]string{"8", "2"}, o.limit, func(workers string, limit time.Duration) (contest.Result, error) {
		run := contest.Execute(0, "", filepath.Join(o.cpSAT, "env", "bin", "python"), "-c", peerModels, set, data, fmt.Sprint(limit.Seconds()), workers)
		answer, err := contest.Answer[struct {
			Objective *int64
			Optimal   bool
		}](run)
		if err != nil {
			return contest.Result{}, fmt.Errorf("CP-SAT: %w", err)
		}
		return resultOf(answer.Objective, answer.Optimal, run.Time), nil
	})
}

func resultOf(objective *int64, proved bool, took time.Duration) contest.Result {
	if objective == nil {
		return contest.Result{Proved: proved, Time: took}
	}
	return contest.Result{Found: true, Cost: *objective, Proved: proved, Time: took}
}
