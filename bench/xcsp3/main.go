// Xcsp3 runs cspc on a folder of XCSP3 instances and checks its answers against the published ones.
//
//	go run ./bench/xcsp3 [-cspc PROGRAM] [-timeout 10s] [-run REGEXP] FOLDER
//
// The folder's answers.tsv has a heading and then, for each file, its name and one of count=N, optimum=N and status=sat or unsat.
// The exit code is 1 if an answer is wrong or cspc fails.
package main

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/cspc-lang/cspc/bench/internal/contest"
)

// The verdicts on an answer.
const (
	right   = "right"
	wrong   = "WRONG"
	failed  = "FAILED"
	stopped = "stopped"
)

// An answer is what cspc prints with --json.
type answer struct {
	Status    string
	Count     string
	Objective json.Number
	Methods   []string
}

func main() {
	log.SetFlags(0)
	program := flag.String("cspc", "cspc", "the program to run")
	timeout := flag.Duration("timeout", 10*time.Second, "the time for each instance")
	pattern := flag.String("run", "", "run only the files whose names match")
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("name one folder, which holds the instances and answers.tsv")
	}
	wanted, err := regexp.Compile(*pattern)
	if err != nil {
		log.Fatal(err)
	}
	published, err := os.ReadFile(filepath.Join(flag.Arg(0), "answers.tsv"))
	if err != nil {
		log.Fatal(err)
	}
	tally, total := map[string]int{}, 0
	for _, line := range strings.Split(strings.TrimSpace(string(published)), "\n")[1:] {
		name, want, _ := strings.Cut(strings.TrimSpace(line), "\t")
		if wanted.MatchString(name) {
			tally[try(*program, filepath.Join(flag.Arg(0), name), want, *timeout)]++
			total++
		}
	}
	fmt.Printf("\n%d of %d right within %v; %d stopped, %d wrong, %d failed\n", tally[right], total, *timeout, tally[stopped], tally[wrong], tally[failed])
	if tally[wrong]+tally[failed] > 0 {
		os.Exit(1)
	}
}

// try runs one instance, prints a line about it, and returns the verdict.
func try(program, path, want string, timeout time.Duration) string {
	command := []string{program, "run", "--no-explain"}
	if strings.HasPrefix(want, "count=") {
		command = []string{program, "count"}
	}
	run := contest.Execute(0, "", append(command, "--json", "--timeout", timeout.String(), path)...)
	got, err := contest.Answer[answer](run)
	verdict := judge(got, want)
	if err != nil {
		verdict = failed
		log.Print(err)
	}
	fmt.Printf("%-8s %6.2fs %6.2fs CPU  %-60s %-16s got %s %s %v\n",
		verdict, run.Time.Seconds(), run.CPU.Seconds(), filepath.Base(path), want, got.Status, cmp.Or(got.Count, got.Objective.String()), got.Methods)
	return verdict
}

func judge(got answer, want string) string {
	question, value, _ := strings.Cut(want, "=")
	var agrees bool
	switch {
	case got.Status == "error":
		return failed
	case got.Status == "unknown", got.Status == "sat" && question == "optimum":
		return stopped
	case question == "count":
		agrees = got.Count == value
	case question == "optimum":
		agrees = got.Status == "optimal" && got.Objective.String() == value
	default:
		agrees = (got.Status == "unsat") == (value == "unsat")
	}
	if agrees {
		return right
	}
	return wrong
}
