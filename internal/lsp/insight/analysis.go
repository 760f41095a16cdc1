// Package insight turns the analysis of a model into what an editor shows of it: lenses, hints, hovers and graphs.
package insight

import (
	"context"
	"slices"
	"sync"

	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/advice/lint"
	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/solver/search"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

// The work that an analysis may spend on what only hints and hovers show.
const (
	windowsWork     = 100 * work.Millisecond
	propagationWork = 200 * work.Millisecond
)

// A View is what is known of one version of a document.
type View struct {
	File     *diag.File
	Loaded   *load.Result   // nil until it is loaded
	Analysis *Analysis      // nil if there is none, or none yet; of an earlier version while a statement is half typed
	Drift    document.Drift // from the analysed text to File
	Solved   *Solved        // by the last answer about this version; may be nil
	TooLarge bool           // to be analysed
	Pending  bool           // more is being worked out
}

// An Analysis is the structure of one version of a model. It never changes.
type Analysis struct {
	loaded  *load.Result
	model   *ground.Model
	errors  int // that the version has
	leftOut int // statements, because of those errors

	*index
	report     *structure.Report
	methods    []string // by component; may be nil
	reasons    []string
	conflict   bool
	propagated []ground.Domain // nil if unknown
	clusters   func() *clusters
}

// Analyse takes a first look at a model's structure. If the model has errors, it looks at
// the statements that have none. It returns nil if there is nothing to look at.
func Analyse(ctx context.Context, loaded *load.Result, options load.Options) (a *Analysis, err error) {
	a = &Analysis{loaded: loaded, errors: countErrors(loaded)}
	if a.errors > 0 {
		if a.loaded, a.leftOut, err = salvage(ctx, loaded, options); err != nil {
			return nil, err
		}
	}
	a.model = a.loaded.Model
	if a.model == nil || a.errors > 0 && len(a.model.Vars) == 0 {
		return nil, nil
	}
	report, err := structure.AnalyzeModel(work.New(ctx, work.Unlimited), a.model, structure.Options{Quick: true})
	if err != nil {
		return nil, err
	}
	a.adopt(report)
	a.index = newIndex(work.New(ctx, windowsWork), a.loaded)
	return a, ctx.Err()
}

// Refined returns the analysis with the findings of a full report, and with what propagation leaves of the domains.
func (a Analysis) Refined(ctx context.Context, report *lint.Report) *Analysis {
	if report.Structure != nil {
		a.adopt(report.Structure)
	}
	for _, step := range report.Steps {
		a.methods, a.reasons = append(a.methods, string(step.Method)), append(a.reasons, step.Reason)
	}
	a.conflict = slices.ContainsFunc(report.Diagnostics, func(d diag.Diagnostic) bool {
		return d.Code == explain.CodeContradiction || d.Code == "always-false" || d.Code == "empty-domain"
	})
	a.propagated = propagate(work.New(ctx, propagationWork), a.model)
	return &a
}

func (a *Analysis) adopt(report *structure.Report) {
	a.report, a.clusters = report, sync.OnceValue(func() *clusters { return newClusters(report) })
}

// propagate returns the domains that are left in the finite components, or nil.
func propagate(m *work.Meter, model *ground.Model) []ground.Domain {
	var finite ground.Component
	for _, c := range model.Unranked().Components() {
		if !slices.ContainsFunc(c.Vars, func(v ground.VarID) bool { return !model.Vars[v].Domain.Finite() }) {
			finite.Vars, finite.Constraints = append(finite.Vars, c.Vars...), append(finite.Constraints, c.Constraints...)
		}
	}
	slices.Sort(finite.Vars)
	slices.Sort(finite.Constraints)
	left, err := search.Propagate(m, ground.NewExtractor(&model.Problem).Extract(finite))
	if err != nil {
		return nil
	}
	domains := make([]ground.Domain, len(model.Vars))
	for v := range domains {
		domains[v] = model.Vars[v].Domain
	}
	for i, v := range finite.Vars {
		if left == nil {
			domains[v] = nil
		} else {
			domains[v] = left[i]
		}
	}
	return domains
}

// Members returns the members of each enum that a variable takes or is indexed by. The analysis may be nil.
func (a *Analysis) Members() map[string][]string {
	if a == nil {
		return nil
	}
	return a.members
}

func countErrors(loaded *load.Result) (count int) {
	for _, d := range loaded.Diagnostics {
		if d.Severity == diag.Error {
			count++
		}
	}
	return count
}
