package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/cspc-lang/cspc/bench/internal/contest"
)

// An instance is the one that stands for a problem.
type instance struct {
	Files   []string // the model and any data
	Goal    string   // satisfy, minimize or maximize
	Refusal string   // why MiniZinc gives no FlatZinc, if it does not

	folder string // in the one that is kept
}

// remembered returns what a JSON file holds, or else works that out and writes it there.
func remembered[T any](path string, work func() (T, error)) (result T, err error) {
	if text, err := os.ReadFile(path); err == nil {
		return result, json.Unmarshal(text, &result)
	}
	result, err = work()
	if err != nil {
		return result, err
	}
	text, err := json.Marshal(result)
	return result, errors.Join(err, os.WriteFile(path, text, 0o644))
}

// prepare picks a problem's instance, and flattens it for each solver.
func (o options) prepare(problem string) (instance, error) {
	folder := filepath.Join(o.keep, "problems", filepath.Base(problem))
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return instance{}, err
	}
	in, err := remembered(filepath.Join(folder, "instance.json"), func() (instance, error) {
		choices, err := candidates(problem)
		in := instance{Refusal: "it has no model", folder: folder}
		for _, in.Files = range choices {
			in.Refusal = o.flatten(in, "cspc", o.keep)
			if in.Refusal == "" {
				in.Goal, err = goalOf(in.file("cspc", ".fzn"))
				break
			}
		}
		return in, err
	})
	in.folder = folder
	if err == nil && in.Refusal == "" && o.cpSAT != "" {
		in.Refusal, err = remembered(in.file("cp-sat", ".json"), func() (string, error) { return o.flatten(in, "cp-sat", o.cpSAT), nil })
	}
	return in, err
}

func (in instance) file(solver, ending string) string { return filepath.Join(in.folder, solver+ending) }

// candidates returns the files of the instances to try, in order.
func candidates(problem string) (choices [][]string, err error) {
	problem, err = filepath.Abs(problem)
	if err != nil {
		return nil, err
	}
	byEnding, sizes := map[string][]string{}, map[string]int64{}
	err = filepath.WalkDir(problem, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		info, err := entry.Info()
		if err == nil {
			byEnding[filepath.Ext(path)], sizes[path] = append(byEnding[filepath.Ext(path)], path), info.Size()
		}
		return err
	})
	median := func(paths []string) string {
		return slices.SortedStableFunc(slices.Values(paths), func(a, b string) int { return cmp.Compare(sizes[a], sizes[b]) })[(len(paths)-1)/2]
	}
	models, data := byEnding[".mzn"], byEnding[".dzn"]
	if len(data) == 0 && len(models) > 0 {
		return [][]string{{median(models)}}, err
	}
	for _, model := range models {
		choices = append(choices, []string{model, median(data)})
	}
	return choices, err
}

// flatten returns MiniZinc's complaint, if it has one.
func (o options) flatten(in instance, solver, configurations string) (refusal string) {
	_, err := o.minizinc("", slices.Concat([]string{
		"--compile", "--solver", filepath.Join(configurations, solver+".msc"), "--output-mode", "dzn", "--output-objective",
		"--fzn", in.file(solver, ".fzn"), "--ozn", in.file(solver, ".ozn"),
	}, in.Files)...)
	if err != nil {
		return err.Error()
	}
	return ""
}

var (
	errTooSlow = errors.New("it takes too long")
	complaint  = regexp.MustCompile(`(?m)^.*[eE]rror.*$`)
	solveItem  = regexp.MustCompile(`(satisfy|minimize|maximize)[^;()]*;\s*$`)
)

func (o options) minizinc(input string, args ...string) (string, error) {
	run := contest.Execute(o.patience, input, append([]string{"minizinc"}, args...)...)
	switch {
	case run.Overran:
		return "", errTooSlow
	case run.Failure != nil:
		return "", fmt.Errorf("%s (%w)", complaint.FindString(run.Stderr), run.Failure)
	}
	return run.Output, nil
}

func goalOf(flatZinc string) (string, error) {
	const tail = 500
	text, err := os.ReadFile(flatZinc)
	match := solveItem.FindSubmatch(text[max(0, len(text)-tail):])
	if match == nil {
		return "", errors.Join(err, fmt.Errorf("%s has no solve item", flatZinc))
	}
	return string(match[1]), nil
}

// describe spells a result in the model's own terms.
func (in instance) describe(r contest.Result) string {
	switch {
	case in.Goal == "satisfy" && r.Found:
		return fmt.Sprintf("solved in %.2f s", r.Time.Seconds())
	case in.Goal == "maximize":
		r.Cost = -r.Cost
	}
	return r.String()
}
