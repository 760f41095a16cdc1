package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/cspc-lang/cspc/bench/internal/entrant"
	"github.com/cspc-lang/cspc/bench/internal/stopwatch"
	"github.com/cspc-lang/cspc/bench/internal/workload"
)

// An outcome says how a run ended. Of two settings, the one with the lesser outcome stands for the entrant.
type outcome int

const (
	wrong outcome = iota
	solved
	timedOut
	failed
	notRun
)

// A result is an entrant's best run on an instance.
type result struct {
	outcome outcome
	time    time.Duration // the limit, if it timed out
	memory  int64
	setting string
	methods []string
	reason  string // why it is wrong or failed
}

type trial struct{ instance, entrant string }

// A runner times entrants on instances, each pair once however many tables show it.
type runner struct {
	options
	ctx      context.Context
	scratch  string
	progress io.Writer
	cspc     *entrant.Entrant

	written map[string]bool
	results map[trial]result
	faults  []error // wrong answers, and failures of cspc
	err     error   // after which nothing more is run
}

func newRunner(ctx context.Context, o options, scratch string, progress io.Writer) *runner {
	return &runner{
		options: o, ctx: ctx, scratch: scratch, progress: progress,
		cspc: entrant.Cspc(o.Cspc), written: map[string]bool{}, results: map[trial]result{},
	}
}

// installed returns the peers that can be run.
func (r *runner) installed(peers ...*entrant.Entrant) (found []*entrant.Entrant) {
	for _, peer := range peers {
		if _, err := exec.LookPath(peer.Program); err == nil && !r.NoPeers {
			found = append(found, peer)
		}
	}
	return found
}

func (r *runner) wanted(in *workload.Instance) bool { return strings.Contains(in.Title, r.Match) }

// settings writes the files that e reads, and returns the ways to run it on them.
func (r *runner) settings(in *workload.Instance, e *entrant.Entrant) []entrant.Setting {
	stem := filepath.Join(r.Keep, in.Name)
	for _, format := range e.Formats(in.Question) {
		if file := stem + string(format); !r.written[file] && r.err == nil {
			r.written[file], r.err = true, in.Write(stem, format)
		}
	}
	return e.Settings(in.Question, stem)
}

// time returns e's fastest run. A setting is stopped once it has lost to an earlier one.
func (r *runner) time(in *workload.Instance, e *entrant.Entrant, limit time.Duration) result {
	key := trial{in.Name + " " + string(in.Question), e.Name}
	if known, ok := r.results[key]; ok {
		return known
	}
	best, winner := result{outcome: notRun}, entrant.Setting{}
	attempt := func(setting entrant.Setting) {
		this := r.once(in, e, setting, limit)
		if this.outcome < best.outcome || this.outcome == solved && best.outcome == solved && this.time < best.time {
			best, winner = this, setting
		}
	}
	for _, setting := range r.settings(in, e) {
		attempt(setting)
		if best.outcome == solved {
			limit = best.time
		}
	}
	for runs := 1; runs < r.Repeat && best.outcome == solved && time.Duration(runs+1)*best.time < r.Limit; runs++ {
		limit = r.Limit
		attempt(winner)
	}
	r.report(in, e, best)
	r.results[key] = best
	return best
}

// byTurns returns cspc's median run on each instance. They take turns, so that a slow spell of the machine hits them alike.
func (r *runner) byTurns(instances ...*workload.Instance) (medians []result) {
	runs := make([][]result, len(instances))
	for range max(r.Repeat, 1) {
		for i, in := range instances {
			runs[i] = append(runs[i], r.once(in, r.cspc, r.settings(in, r.cspc)[0], r.Limit))
		}
	}
	for i, all := range runs {
		slices.SortFunc(all, func(a, b result) int { return cmp.Compare(a.time, b.time) })
		median := all[len(all)/2]
		if faulty := slices.IndexFunc(all, func(run result) bool { return !run.timed() }); faulty >= 0 {
			median = all[faulty]
		}
		r.report(instances[i], r.cspc, median)
		medians = append(medians, median)
	}
	return medians
}

// report shows a result as progress, and keeps it if it is a fault.
func (r *runner) report(in *workload.Instance, e *entrant.Entrant, got result) {
	if r.err == nil {
		fmt.Fprintln(r.progress, strings.TrimSpace(fmt.Sprintf("%s: %s %s %s", in.Title, e.Name, got, got.reason)))
	}
	if got.outcome == wrong || got.outcome == failed && e == r.cspc {
		r.faults = append(r.faults, fmt.Errorf("%s on %s: %s: %s", e.Name, in.Title, got, got.reason))
	}
}

// once runs one setting and checks its answer.
func (r *runner) once(in *workload.Instance, e *entrant.Entrant, setting entrant.Setting, limit time.Duration) result {
	output := filepath.Join(r.scratch, "output")
	var lap stopwatch.Lap
	var printed []byte
	if r.err == nil {
		lap, r.err = stopwatch.Run(r.ctx, limit, output, append([]string{e.Program}, setting.Args...))
	}
	if r.err == nil {
		printed, r.err = os.ReadFile(output)
	}
	switch {
	case r.err != nil:
		return result{outcome: notRun}
	case lap.TimedOut:
		return result{outcome: timedOut, time: lap.Time}
	case !e.Answered(lap.Exit):
		complaint, _, _ := strings.Cut(lap.Stderr, "\n")
		return result{outcome: failed, reason: fmt.Sprintf("exit %d: %s", lap.Exit, complaint)}
	}
	answer, err := e.Read(in.Question, printed)
	if err != nil {
		return result{outcome: failed, reason: err.Error()}
	}
	if err := in.Check(answer); err != nil {
		return result{outcome: wrong, setting: setting.Name, reason: err.Error()}
	}
	return result{outcome: solved, time: lap.Time, memory: lap.Memory, setting: setting.Name, methods: answer.Methods}
}
