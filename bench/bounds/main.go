// Command bounds scores the structural analysis against published answers.
//
//	go run ./bench/bounds [-effort N] [-v] FOLDER...
//
// A folder holds model.csp, a JSON file of data for each instance, and answers.tsv, whose second heading
// says what is published: "treewidth", "minimum cutset", or "answer" for acyclic and cyclic.
// Every decomposition and cutset is checked. The exit code is 1 if one is wrong, or a bound contradicts its answer.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/graph/graphtest"
	"github.com/cspc-lang/cspc/internal/ground"
)

var (
	effort  = flag.Int("effort", 1, "multiply the work on the bounds")
	verbose = flag.Bool("v", false, "print a line for each instance")
)

func main() {
	flag.Parse()
	if flag.NArg() == 0 {
		fmt.Fprintln(os.Stderr, "usage: bounds [-effort N] [-v] FOLDER...")
		os.Exit(2)
	}
	fmt.Println("| Folder | Measure | Instances | Published value reached | Also proved | Mean excess | Mean excess, % | Mean time | Longest |")
	fmt.Println("|---|---|--:|--:|--:|--:|--:|--:|--:|")
	for _, folder := range flag.Args() {
		if err := sweep(folder); err != nil {
			fmt.Fprintln(os.Stderr, "bounds:", err)
			os.Exit(1)
		}
	}
}

func sweep(folder string) error {
	text, err := os.ReadFile(filepath.Join(folder, "answers.tsv"))
	if err != nil {
		return err
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	_, measure, _ := strings.Cut(lines[0], "\t")
	var reached, proved int
	var excess, percent float64
	var total, longest time.Duration
	for _, line := range lines[1:] {
		name, answer, _ := strings.Cut(line, "\t")
		report, elapsed, err := analyze(folder, name)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		bounds, published, err := compare(report, measure, answer)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if *verbose {
			fmt.Fprintf(os.Stderr, "%s: published %s; %s in %v\n", name, answer, report.Figures(), elapsed.Round(time.Millisecond))
		}
		if bounds.Upper == published {
			reached++
		}
		if bounds.Exact() {
			proved++
		}
		excess += float64(bounds.Upper - published)
		percent += 100 * float64(bounds.Upper-published) / float64(max(published, 1))
		total, longest = total+elapsed, max(longest, elapsed)
	}
	n := float64(max(len(lines)-1, 1))
	fmt.Printf("| %s | %s | %.0f | %d (%.0f%%) | %d | %.2f | %.2f | %.2f s | %.2f s |\n", filepath.Base(folder), measure, n,
		reached, 100*float64(reached)/n, proved, excess/n, percent/n, total.Seconds()/n, longest.Seconds())
	return nil
}

// compare returns the bounds on what is published. A right answer on acyclicity counts as an exact 0.
func compare(report *structure.Report, measure, answer string) (bounds structure.Bounds, published int, err error) {
	switch measure {
	case "treewidth":
		bounds = report.Treewidth
	case "minimum cutset":
		bounds = report.Cutset
	case "answer":
		if report.Acyclic != (answer == "acyclic") {
			err = fmt.Errorf("it is %s, but the analysis disagrees", answer)
		}
		return bounds, 0, err
	default:
		return bounds, 0, fmt.Errorf("there is no measure %q", measure)
	}
	if published, err = strconv.Atoi(answer); err == nil && (published < bounds.Lower || published > bounds.Upper) {
		err = fmt.Errorf("the %s is %d, but the bounds are %v", measure, published, bounds)
	}
	return bounds, published, err
}

// analyze times the loading and the whole analysis of an instance, and then checks its proofs.
func analyze(folder, name string) (*structure.Report, time.Duration, error) {
	start := time.Now()
	model, err := read(filepath.Join(folder, "model.csp"), filepath.Join(folder, name))
	if err != nil {
		return nil, 0, err
	}
	report, err := structure.Analyze(graphtest.Meter(), &model.Problem, structure.Options{Effort: *effort, Details: true})
	if err != nil {
		return nil, 0, err
	}
	elapsed, h := time.Since(start), structure.Hypergraph(&model.Problem)
	bags, links := report.Decomposition()
	width, err := graphtest.CheckBags(h, bags, links)
	cut := report.CutsetVars()
	if err == nil && (width != report.Treewidth.Upper || len(cut) != report.Cutset.Upper) {
		err = fmt.Errorf("a decomposition of width %d and a cutset of %d do not prove %s", width, len(cut), report.Figures())
	}
	return report, elapsed, errors.Join(err, graphtest.CheckCutset(h, cut))
}

func read(path, data string) (*ground.Model, error) {
	file, err := load.Open(context.Background(), path, 1)
	if err != nil {
		return nil, err
	}
	loaded, err := load.Source(context.Background(), file, load.Options{Data: []string{data}})
	if err != nil {
		return nil, err
	}
	if loaded.Model == nil {
		return nil, loaded.Faults()[0]
	}
	return loaded.Model, nil
}
