package cli

import (
	"fmt"
	"io"

	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

type statsDocument struct {
	Variables    int                 `json:"variables"`
	Constraints  int                 `json:"constraints"`
	Parts        int                 `json:"parts"`
	Settled      int                 `json:"settled_variables"`
	Dropped      int                 `json:"dropped_constraints"`
	Nodes        int64               `json:"nodes"`
	Backtracks   int64               `json:"backtracks"`
	Restarts     int64               `json:"restarts"`
	Learnt       int64               `json:"learnt_clauses"`
	TreeSolves   int64               `json:"tree_solves"`
	Reconsidered int64               `json:"labels_reconsidered"`
	CacheHits    int64               `json:"cache_hits"`
	TableRows    int64               `json:"table_rows"`
	LargestTable int64               `json:"largest_table"`
	Attempts     []attemptDocument   `json:"attempts"`
	Subsolvers   []subsolverDocument `json:"subsolvers,omitempty"`
	Seconds      map[string]float64  `json:"seconds"`
}

type attemptDocument struct {
	Method  engine.Method `json:"method"`
	Tried   int           `json:"tried"`
	Solved  int           `json:"solved"`
	Work    int64         `json:"work"`
	Refused string        `json:"refused,omitempty"`
}

type subsolverDocument struct {
	Name      string `json:"name"`
	Work      int64  `json:"work"`
	Solutions int64  `json:"solutions"`
	Bounds    int64  `json:"bounds"`
}

// stats returns nil unless they were asked for.
func (f *solveFlags) stats(j *job, effort pipeline.Effort) *statsDocument {
	if !f.Stats {
		return nil
	}
	s := effort.Stats
	document := &statsDocument{
		Variables: len(j.model.Vars), Constraints: len(j.model.Constraints), Parts: s.Parts, Settled: s.Settled, Dropped: s.Dropped,
		Nodes: s.Nodes, Backtracks: s.Backtracks, Restarts: s.Restarts, Learnt: s.Learnt, TreeSolves: s.TreeSolves,
		Reconsidered: s.Reconsidered, CacheHits: s.CacheHits, TableRows: s.TableRows, LargestTable: s.LargestTable,
		Attempts: []attemptDocument{},
		Seconds:  map[string]float64{"load": j.loading.Seconds(), "simplify": s.Simplifying.Seconds(), "solve": (effort.Took - s.Simplifying).Seconds()},
	}
	for _, tally := range s.Tallies {
		attempt := attemptDocument{Method: tally.Method, Tried: tally.Tried, Solved: tally.Won, Work: tally.Work}
		if tally.Refused != nil {
			attempt.Refused = tally.Refused.Error()
		}
		document.Attempts = append(document.Attempts, attempt)
	}
	for _, subsolver := range s.Subsolvers {
		document.Subsolvers = append(document.Subsolvers, subsolverDocument(subsolver))
	}
	return document
}

// print writes the statistics, if there are any, for people. Counters that the methods did not use are left out.
func (s *statsDocument) print(w io.Writer, style render.Style) {
	if s == nil {
		return
	}
	fmt.Fprintf(w, "\n%s\n", style.Bold("statistics"))
	row := func(name, value string) { fmt.Fprintf(w, "  %-21s%s\n", name, value) }
	row("model", wording.Count(s.Variables, "variable")+", "+wording.Count(s.Constraints, "constraint"))
	row("simplified", fmt.Sprintf("%s to solve, %s settled, %s dropped",
		wording.Count(s.Parts, "part"), wording.Count(s.Settled, "variable"), wording.Count(s.Dropped, "implied constraint")))
	for _, a := range s.Attempts {
		outcome := fmt.Sprintf("solved %d of %s in %s of work", a.Solved, wording.Count(a.Tried, "part"), wording.Count(a.Work, "step"))
		if a.Refused != "" {
			outcome += "; gave up, as " + a.Refused
		}
		row("method "+string(a.Method), outcome)
	}
	for _, sub := range s.Subsolvers {
		row("  "+sub.Name, fmt.Sprintf("%s and %s in %s of work",
			wording.Count(sub.Solutions, "better solution"), wording.Count(sub.Bounds, "better bound"), wording.Count(sub.Work, "step")))
	}
	row("nodes", wording.Thousands(s.Nodes))
	row("backtracks", wording.Thousands(s.Backtracks))
	for _, counter := range []struct {
		name  string
		value int64
	}{
		{"restarts", s.Restarts}, {"learnt clauses", s.Learnt}, {"tree solves", s.TreeSolves}, {"labels reconsidered", s.Reconsidered},
		{"cache hits", s.CacheHits}, {"table rows", s.TableRows}, {"largest table", s.LargestTable},
	} {
		if counter.value > 0 {
			row(counter.name, wording.Thousands(counter.value))
		}
	}
	row("time", fmt.Sprintf("load %.3f s, simplify %.3f s, solve %.3f s", s.Seconds["load"], s.Seconds["simplify"], s.Seconds["solve"]))
}
