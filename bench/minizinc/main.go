// Minizinc runs cspc beside CP-SAT on one instance of each MiniZinc problem in a folder, and prints a Markdown table.
//
//	go run ./bench/minizinc -keep DIR [-cspc PROGRAM] [-cp-sat DIR] [-limit 10s] [-workers 8,2] [-run REGEXP] PROBLEMS
//
// PROBLEMS has a folder for each problem, as the repository MiniZinc/minizinc-benchmarks does. The instance is the data
// file of median size with the first model that takes it or, where there is no data, the model of median size.
// Each solver is timed on FlatZinc that was made with its own library, and CP-SAT gets the best of its runs.
// MiniZinc and Gecode check each solution of cspc against the original model.
//
// The -keep folder holds the flattened files, the peer's results and the checks, so that each is paid for once.
// Empty it when cspc's solver library changes. The exit code is 1 if cspc fails, gives a wrong solution or contradicts the peer.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/cspc-lang/cspc/bench/internal/contest"
)

type options struct {
	cspc, cpSAT, keep, workers string
	limit, patience            time.Duration
	flattenOnly                bool
}

func main() {
	log.SetFlags(0)
	var o options
	flag.StringVar(&o.cspc, "cspc", "cspc", "the program to run")
	flag.StringVar(&o.cpSAT, "cp-sat", "", "where CP-SAT is installed; without it, cspc runs alone")
	flag.StringVar(&o.keep, "keep", "", "the folder for flattened files and the peer's results")
	flag.StringVar(&o.workers, "workers", "8,2", "the numbers of workers to run CP-SAT with")
	flag.DurationVar(&o.limit, "limit", 10*time.Second, "the time for each run")
	flag.DurationVar(&o.patience, "patience", time.Minute, "the time for MiniZinc to flatten an instance, or to check a solution")
	flag.BoolVar(&o.flattenOnly, "flatten", false, "only flatten")
	pattern := flag.String("run", "", "run only the problems whose names match")
	flag.Parse()
	wanted, err := regexp.Compile(*pattern)
	if err != nil || flag.NArg() != 1 || o.keep == "" {
		log.Fatal(errors.Join(err, errors.New("name the folder of problems, and give -keep")))
	}
	if err := o.run(flag.Arg(0), wanted); err != nil {
		log.Fatal(err)
	}
}

func (o options) run(problems string, wanted *regexp.Regexp) (faults error) {
	entries, err := os.ReadDir(problems)
	if err != nil {
		return err
	}
	if output, err := exec.Command(o.cspc, "minizinc", "install", o.keep).CombinedOutput(); err != nil {
		return fmt.Errorf("installing cspc for MiniZinc: %w: %s", err, output)
	}
	fmt.Println("| Problem | Instance | cspc | Check | CP-SAT | Points |\n|---|---|--:|---|--:|--:|")
	var points float64
	var scored int
	var leftOut []string
	for _, entry := range entries {
		if !entry.IsDir() || !wanted.MatchString(entry.Name()) {
			continue
		}
		in, err := o.prepare(filepath.Join(problems, entry.Name()))
		switch {
		case err != nil:
			return errors.Join(faults, err)
		case in.Refusal != "":
			leftOut = append(leftOut, fmt.Sprintf("- %s: %s", entry.Name(), in.Refusal))
		case !o.flattenOnly:
			earned, err := o.contest(in)
			points, scored = points+earned, scored+1
			if err != nil {
				faults = errors.Join(faults, fmt.Errorf("%s: %w", entry.Name(), err))
			}
		}
	}
	if scored > 0 && o.cpSAT != "" {
		fmt.Printf("\ncspc has %g of %d points (%.0f%%).\n", points, scored, 100*points/float64(scored))
	}
	if leftOut != nil {
		fmt.Printf("\nLeft out, since MiniZinc does not flatten them:\n\n%s\n", strings.Join(leftOut, "\n"))
	}
	return faults
}

// contest prints an instance's row. A fault of cspc earns no points.
func (o options) contest(in instance) (points float64, fault error) {
	own, solution, fault := o.solve(in, "cspc", o.limit, o.cspc, "minizinc", "solve")
	verdict := "–"
	if fault == nil && own.Found {
		verdict, fault = o.check(in, solution)
	}
	peer, peerFault := o.runPeer(in)
	if fault == nil && contest.Contradict(own, peer) {
		fault = fmt.Errorf("cspc has %s and CP-SAT %s", in.describe(own), in.describe(peer))
	}
	if fault == nil {
		points = contest.Points(own, peer)
	}
	comparison := "– | –"
	if o.cpSAT != "" {
		comparison = fmt.Sprintf("%s | %g", in.describe(peer), points)
	}
	fmt.Printf("| %s | %s | %s | %s | %s |\n", filepath.Base(in.folder), filepath.Base(in.Files[len(in.Files)-1]), in.describe(own), verdict, comparison)
	return points, errors.Join(fault, peerFault)
}
