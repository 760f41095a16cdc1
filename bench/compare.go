package main

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/cspc-lang/cspc/bench/internal/entrant"
	"github.com/cspc-lang/cspc/bench/internal/workload"
	"github.com/cspc-lang/cspc/internal/solver/engine"
)

// A heat is an instance with the peers that run on it. The slow ones run only when asked.
type heat struct {
	instance    *workload.Instance
	peers, slow []*entrant.Entrant
}

func heats(instances []*workload.Instance, peers ...*entrant.Entrant) (all []heat) {
	for _, in := range instances {
		all = append(all, heat{instance: in, peers: peers})
	}
	return all
}

// race times cspc and its peers on each instance in turn, so that a change of load falls on both.
func (r *runner) race(heats []heat, summed bool, peers ...*entrant.Entrant) table {
	peers = r.installed(peers...)
	t := table{header: []string{"Workload", "cspc"}}
	for _, peer := range peers {
		t.header = append(t.header, peer.Name, peer.Name+" ÷ cspc")
	}
	addRow := func(title string, results []result) {
		row := []string{title, results[0].String()}
		for _, peer := range results[1:] {
			row = append(row, peer.String(), ratio(peer, results[0]))
		}
		t.rows = append(t.rows, row)
	}
	columns := make([][]result, 1+len(peers))
	for _, h := range heats {
		if !r.wanted(h.instance) {
			continue
		}
		results := []result{r.time(h.instance, r.cspc, r.Limit)}
		for _, peer := range peers {
			if slices.Contains(h.peers, peer) || r.Slow && slices.Contains(h.slow, peer) {
				results = append(results, r.time(h.instance, peer, r.Limit))
			} else {
				results = append(results, result{outcome: notRun})
			}
		}
		addRow(h.instance.Title, results)
		for i := range columns {
			columns[i] = append(columns[i], results[i])
		}
	}
	if summed && len(t.rows) > 1 {
		totals, means := make([]result, len(columns)), make([]result, len(columns))
		for i, column := range columns {
			totals[i], means[i] = summarise(column)
		}
		addRow("**Total**", totals)
		addRow("**Geometric mean**", means)
	}
	return t
}

// summarise returns the total and the geometric mean. With a time-out among the results, both are lower bounds.
func summarise(results []result) (total, mean result) {
	total.outcome = solved
	logs := 0.0
	for _, each := range results {
		if !each.timed() {
			return result{outcome: notRun}, result{outcome: notRun}
		}
		total.outcome, total.time = max(total.outcome, each.outcome), total.time+each.time
		logs += math.Log(float64(each.time))
	}
	return total, result{outcome: total.outcome, time: time.Duration(math.Round(math.Exp(logs / float64(len(results)))))}
}

// A family is workloads of one kind and any size.
type family struct {
	size int
	make func(size int) *workload.Instance
}

// scale compares each family at its size and at ten times that.
func (r *runner) scale(families []family) table {
	t := table{header: []string{"Workload", "Time", "At 10 times", "Ratio", "Peak memory", "At 10 times", "Ratio"}}
	for _, f := range families {
		in := f.make(f.size)
		if !r.wanted(in) {
			continue
		}
		medians := r.byTurns(in, f.make(10*f.size))
		small, large := medians[0], medians[1]
		memory := []string{blank, blank, blank}
		if small.memory > 0 && large.memory > 0 {
			a, b := float64(small.memory), float64(large.memory)
			memory = []string{engine.Bytes(a), engine.Bytes(b), factor(b / a)}
		}
		t.rows = append(t.rows, append([]string{in.Title, small.String(), large.String(), ratio(large, small)}, memory...))
	}
	return t
}

// againstForced compares auto with the best method. One that is well behind auto is stopped, as it cannot change the verdict.
func (r *runner) againstForced(instances []*workload.Instance) table {
	t := table{header: []string{"Workload", "auto", "Best forced", "auto ÷ best"}}
	forced := entrant.Forced(r.Cspc)
	for _, in := range instances {
		if !r.wanted(in) {
			continue
		}
		auto := r.time(in, r.cspc, r.Limit)
		best := r.time(in, forced, min(auto.time*5/4+50*time.Millisecond, r.Limit))
		auto.setting = strings.Join(auto.methods, ", ")
		t.rows = append(t.rows, []string{in.Title, auto.String(), best.String(), ratio(auto, best)})
	}
	return t
}
