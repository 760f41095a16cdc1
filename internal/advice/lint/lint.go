// Package lint is the one pipeline behind "cspc check" and the editor: what loading found,
// the lints, the structure and its expectations, all less what the author has silenced.
//
// A warning is very likely a mistake, and everything else is information. A statement in a loop is
// judged over all its instances, and what holds only for the data at hand is never fixed unasked.
package lint

import (
	"cmp"
	"context"
	"slices"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Options say how thorough a run is. The zero value is that of "cspc check".
type Options struct {
	Effort int  // multiplies the budgets; 0 means 1
	Quick  bool // leave out whatever needs search
	Quiet  bool // information is not wanted
}

// A Report is all that is to be said of a model.
type Report struct {
	// Diagnostics are in order of place, with the model's own file first.
	Diagnostics []diag.Diagnostic
	// Structure is nil without a ground model, and when Quiet unless the model expects something of it.
	Structure *structure.Report
	// Steps are the plan, by component. They are nil when Quiet.
	Steps []plan.Step
}

// Run checks a loaded model. The error is the context's, and comes with what had been found by then.
func Run(ctx context.Context, loaded *load.Result, options Options) (*Report, error) {
	p := newPass(ctx, loaded, options)
	planned := p.startPlanning()
	p.lint()
	report := &Report{}
	if loaded.Model != nil && ctx.Err() == nil {
		p.describe(report, planned)
	}
	p.judgeScenarios()
	report.Diagnostics = p.finish()
	return report, ctx.Err()
}

// lint runs the lints in order, since each leaves alone what those before it have spoken of.
func (p *pass) lint() {
	if diag.HasErrors(p.loaded.Diagnostics) {
		return
	}
	for _, rule := range lints {
		if p.ctx.Err() == nil && p.wants(rule) {
			p.rule = rule
			rule.check(p)
		}
	}
}

func (p *pass) wants(rule *Rule) bool {
	return (p.model != nil || rule.needs == tree) &&
		(!p.foreign || rule.anyLanguage) &&
		(!p.options.Quiet || rule.Severity != diag.Info) &&
		(!p.options.Quick || rule.needs != reasoning)
}

// finish returns everything that was found and is wanted, in order.
func (p *pass) finish() []diag.Diagnostic {
	all := slices.Concat(p.loaded.OwnDiagnostics(p.ctx), p.loaded.Warnings, p.found)
	for i, d := range all {
		all[i] = p.loaded.Set.LocateAll(d)
	}
	all = slices.DeleteFunc(all, func(d diag.Diagnostic) bool {
		return d.Severity == diag.Info && p.options.Quiet || p.ignores.silence(p.loaded, d)
	})
	file := func(d diag.Diagnostic) string {
		if d.Location.File == nil || d.Location.File == p.loaded.Tree.Source {
			return ""
		}
		return d.Location.File.Name
	}
	slices.SortStableFunc(all, func(a, b diag.Diagnostic) int {
		return cmp.Or(cmp.Compare(file(a), file(b)), cmp.Compare(a.Location.Span.Start, b.Location.Span.Start))
	})
	return all
}
