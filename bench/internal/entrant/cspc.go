package entrant

import (
	"encoding/json"
	"math/big"
	"path/filepath"

	"github.com/cspc-lang/cspc/bench/internal/workload"
	"github.com/cspc-lang/cspc/internal/solver/engine"
)

// Cspc is the program at path, left to choose its own method.
func Cspc(path string) *Entrant {
	return &Entrant{
		Name: "cspc", Program: path, Version: []string{"--version"},
		Formats: func(question workload.Question) []workload.Format {
			if question == workload.Lint {
				return []workload.Format{workload.Folder}
			}
			return []workload.Format{workload.CSP, workload.JSON}
		},
		Settings: func(question workload.Question, stem string) []Setting {
			return []Setting{{Args: cspcArgs(question, stem)}}
		},
		Read:     readCspc,
		Answered: func(exit int) bool { return exit == 0 || exit == 1 },
	}
}

// Forced is the program at path, with each method as a setting.
func Forced(path string) *Entrant {
	e := Cspc(path)
	e.Name = "forced"
	e.Settings = func(question workload.Question, stem string) (settings []Setting) {
		for _, method := range engine.Methods {
			if method != engine.Auto {
				settings = append(settings, Setting{string(method), append(cspcArgs(question, stem), "--method", string(method))})
			}
		}
		return settings
	}
	return e
}

func cspcArgs(question workload.Question, stem string) []string {
	switch question {
	case workload.Lint:
		return []string{string(question), stem, "--json"}
	case workload.Solve:
		// No peer is asked why there is no solution.
		return []string{string(question), stem + string(workload.CSP), "--json", "--no-explain"}
	default:
		return []string{string(question), stem + string(workload.CSP), "--json"}
	}
}

func readCspc(_ workload.Question, output []byte) (workload.Answer, error) {
	var printed struct {
		Status      workload.Status
		Solution    solution
		Count       string
		Methods     []string
		KTree       int
		Treewidth   struct{ Lower, Upper int }
		Diagnostics []struct{ File, Severity string }
	}
	if err := json.Unmarshal(output, &printed); err != nil {
		return workload.Answer{}, err
	}
	answer := workload.Answer{
		Status: printed.Status, Values: printed.Solution.numbers(), Methods: printed.Methods,
		KTree: printed.KTree, Treewidth: [2]int{printed.Treewidth.Lower, printed.Treewidth.Upper}, Faults: map[string]int{},
	}
	answer.Count, _ = new(big.Int).SetString(printed.Count, 10)
	for _, d := range printed.Diagnostics {
		faults := 0
		if d.Severity == "error" || d.Severity == "warning" {
			faults = 1
		}
		answer.Faults[filepath.Base(d.File)] += faults
	}
	return answer, nil
}
