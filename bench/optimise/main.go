// Optimise runs cspc beside CP-SAT on sets of public instances, and prints Markdown tables.
//
//	go run ./bench/optimise [-cspc PROGRAM] [-cp-sat DIR] [-limit 10s] [-model model.csp] [-run REGEXP] SET_FOLDER...
//
// Each folder has the model, a JSON file for each instance, and an answers.tsv whose values are the best published,
// a..b for a pair of bounds, or - for none. DIR is where scripts/install-cp-sat put the peer, which gets the better
// of 2 and 8 workers. The exit code is 1 if cspc fails, or contradicts a published value or the peer.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"path/filepath"
	"regexp"
	"time"

	"github.com/cspc-lang/cspc/bench/internal/contest"
)

type options struct {
	cspc, cpSAT, model string
	limit              time.Duration
	wanted             *regexp.Regexp
}

func main() {
	log.SetFlags(0)
	var o options
	flag.StringVar(&o.cspc, "cspc", "cspc", "the program to run")
	flag.StringVar(&o.cpSAT, "cp-sat", "", "where CP-SAT is installed; without it, cspc runs alone")
	flag.StringVar(&o.model, "model", "model.csp", "the model in each folder")
	flag.DurationVar(&o.limit, "limit", 10*time.Second, "the time for each run")
	pattern := flag.String("run", "", "run only the instances whose names match")
	flag.Parse()
	var err error
	o.wanted, err = regexp.Compile(*pattern)
	if err != nil || flag.NArg() == 0 {
		log.Fatal(errors.Join(err, errors.New("name the folders of the sets")))
	}
	fmt.Println("| Set | Instance | Published | cspc | Its bound | CP-SAT | Points |\n|---|---|--:|--:|--:|--:|--:|")
	var summaries []string
	var faults []error
	for _, folder := range flag.Args() {
		summary, err := o.runSet(folder)
		summaries, faults = append(summaries, summary), append(faults, err)
	}
	fmt.Println("\n| Set | cspc's mean excess | CP-SAT's | cspc proves | CP-SAT proves | cspc's points |\n|---|--:|--:|--:|--:|--:|")
	for _, summary := range summaries {
		fmt.Println(summary)
	}
	if err := errors.Join(faults...); err != nil {
		log.Fatal(err)
	}
}

// runSet prints a row for each instance, and returns one for the set.
func (o options) runSet(folder string) (summary string, faults error) {
	instances, err := readAnswers(folder)
	if err != nil {
		return "", err
	}
	set := filepath.Base(folder)
	var ours, theirs tally
	var points float64
	for _, in := range instances {
		if !o.wanted.MatchString(in.name) {
			continue
		}
		own, bound, err := o.runCspc(folder, in.path)
		peer, peerErr := o.runPeer(set, in.path)
		if err == nil && contest.Contradict(own, peer) {
			err = fmt.Errorf("cspc has %v and CP-SAT %v", own, peer)
		}
		if err := errors.Join(err, peerErr, in.check(own, bound)); err != nil {
			faults = errors.Join(faults, fmt.Errorf("%s: %w", in.path, err))
		}
		reference := in.reference(own, peer)
		ours.add(own, reference)
		theirs.add(peer, reference)
		points += contest.Points(own, peer)
		fmt.Printf("| %s | %s | %s | %v | %s | %v | %g |\n", set, in.name, in.published, own, bound, peer, contest.Points(own, peer))
	}
	return fmt.Sprintf("| %s | %v | %v | %d | %d | %g of %d |", set, ours, theirs, ours.proved, theirs.proved, points, ours.runs), faults
}

// A tally sums up one solver's results on a set.
type tally struct {
	runs, found, proved int
	excess              float64
}

func (t *tally) add(r contest.Result, reference int64) {
	t.runs++
	if r.Proved {
		t.proved++
	}
	if r.Found {
		t.found++
		t.excess += float64(r.Cost-reference) / float64(max(reference, 1))
	}
}

func (t tally) String() string {
	if t.found == 0 {
		return "–"
	}
	text := fmt.Sprintf("%.2f%%", 100*t.excess/float64(t.found))
	if t.found < t.runs {
		text += fmt.Sprintf(", and no solution on %d", t.runs-t.found)
	}
	return text
}
