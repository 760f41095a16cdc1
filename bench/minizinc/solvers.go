package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cspc-lang/cspc/bench/internal/contest"
)

const (
	separator     = "----------\n"
	complete      = "==========\n"
	unsatisfiable = "=====UNSATISFIABLE====="
)

var (
	objectiveLine = regexp.MustCompile(`(?m)^_objective = (-?\d+);\n`)
	assignment    = regexp.MustCompile(`(?m)^[\w']\S* = `)
)

// solve times a solver on its FlatZinc, and returns its last solution as data for the original model.
// One that overruns the limit by half is killed, and has what it had printed.
func (o options) solve(in instance, solver string, limit time.Duration, command ...string) (result contest.Result, solution string, err error) {
	run := contest.Execute(limit+max(limit/2, time.Second), "", append(command, "-t", fmt.Sprint(limit.Milliseconds()), in.file(solver, ".fzn"))...)
	result.Time = run.Time
	if run.Failure != nil && !run.Overran {
		return result, "", fmt.Errorf("%s failed (%w): %.500s", solver, run.Failure, run.Stderr)
	}
	output := run.Output
	solutions := strings.Split(output, separator)
	result.Found = len(solutions) > 1
	result.Proved = strings.Contains(output, complete) || strings.Contains(output, unsatisfiable) || result.Found && in.Goal == "satisfy"
	if !result.Found || in.Goal == "satisfy" && solver != "cspc" {
		return result, "", nil
	}
	solution, err = o.minizinc(solutions[len(solutions)-2]+separator, "--ozn-file", in.file(solver, ".ozn"))
	if err == nil && in.Goal != "satisfy" {
		result.Cost, err = in.costIn(solution)
	}
	return result, strings.TrimSuffix(solution, separator), err
}

func (in instance) costIn(solution string) (int64, error) {
	match := objectiveLine.FindStringSubmatch(solution)
	if match == nil {
		return 0, errors.New("a solution has no objective")
	}
	objective, err := strconv.ParseInt(match[1], 10, 64)
	if in.Goal == "maximize" {
		return -objective, err
	}
	return objective, err
}

func (o options) runPeer(in instance) (contest.Result, error) {
	if o.cpSAT == "" {
		return contest.Result{}, nil
	}
	return remembered(in.file(fmt.Sprintf("cp-sat-%v-%s", o.limit, o.workers), ".json"), func() (contest.Result, error) {
		return contest.BestOf(strings.Split(o.workers, ","), o.limit, func(workers string, limit time.Duration) (contest.Result, error) {
			result, _, err := o.solve(in, "cp-sat", limit, filepath.Join(o.cpSAT, "fzn-cp-sat"), "-f", "-p", workers)
			return result, err
		})
	})
}

// check gives a solution to the original model as data, which is quick. A model that reflects on the bounds of its variables
// may change when they are data, so a refusal counts only if it stands with the solution given as constraints.
func (o options) check(in instance, solution string) (verdict string, err error) {
	return remembered(in.file(fmt.Sprintf("check-%.8x", sha256.Sum256([]byte(solution))), ".json"), func() (string, error) {
		assignments, objective := objectiveLine.ReplaceAllString(solution, ""), objectiveLine.FindString(solution)
		if verdict, err := o.judge(in, ".dzn", assignments, objective); err == nil {
			return verdict, nil
		}
		return o.judge(in, ".mzn", assignment.ReplaceAllString(assignments, "constraint $0"), objective)
	})
}

// judge solves the original model with one more file. MiniZinc uses the standard library's
// definitions of the globals, and Gecode finds values for any local variables.
func (o options) judge(in instance, ending, text, objective string) (verdict string, err error) {
	file := in.file("solution", ending)
	if err := os.WriteFile(file, []byte(text), 0o644); err != nil {
		return "", err
	}
	output, err := o.minizinc("", slices.Concat([]string{
		"--solver", "gecode", "-G", "std", "--output-mode", "dzn", "--output-objective", "--allow-multiple-assignments",
	}, in.Files, []string{file})...)
	switch {
	case strings.Contains(output, unsatisfiable):
		return "WRONG", fmt.Errorf("the model refuses the solution in %s", file)
	case err != nil || !strings.Contains(output, separator):
		return fmt.Sprintf("not checked: %v", err), nil
	case objectiveLine.FindString(output) != objective:
		return "WRONG", fmt.Errorf("cspc says %q, but the model says %q", objective, objectiveLine.FindString(output))
	}
	return "holds", nil
}
