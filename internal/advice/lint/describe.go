package lint

import (
	"slices"
	"sync"

	"github.com/cspc-lang/cspc/internal/advice/widens"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

var structureRules = []Rule{
	{
		Code: structure.CodeStructure, Severity: diag.Info,
		Summary: "The shape of a component, and the method that will solve it.",
		Doc: "Components that are alike share a line. A range such as `4 to 5` is a pair of proven bounds; " +
			"`--effort` and `cspc analyze` work longer to narrow it.",
		Example: Example{Model: "var x[1..5] in 1..3\nfor i in 1..4 {\n  constraint x[i] != x[i + 1]\n}\n"},
	},
	{
		Code: structure.CodeWidens, Severity: diag.Info,
		Summary: "One statement makes an easy model hard.",
		Doc:     "Without it the treewidth is small, and the forecast cost of solving is at most half. If solving is slow, this is the statement to put another way. For a running sum, the editor offers the rewrite.",
		Example: Example{Model: "var x[1..12] in 1..3\nfor i in 1..11 {\n  constraint x[i] != x[i + 1]\n}\nconstraint sum(x) == 24\n"},
	},
	{
		Code: structure.CodeUnmet, Severity: diag.Error,
		Summary: "An `expect` statement is not met.",
		Doc:     "`cspc check` and the editor judge the structural measures. `cspc test` also judges `solutions` and `objective`.",
		Example: Example{Model: "var a, b, c in 1..3\nconstraint alldifferent(a, b, c)\nexpect treewidth <= 1\n"},
	},
	{
		Code: structure.CodeUndecided, Severity: diag.Warning,
		Summary: "The proven bounds do not decide an `expect` statement.",
		Doc:     "The expected value lies between the lower and the upper bound. Try a higher `--effort`, or expect what the bounds prove.",
		Example: Example{Model: "var x[0..499] in 1..9\nfor i in 0..499, step in [1, 22, 137] {\n  constraint x[i] != x[(i + step) % 500]\n}\nexpect treewidth <= 40\n"},
	},
}

// describe adds the structure, the plan and the verdicts on the structural expectations.
func (p *pass) describe(report *Report, planned func() plan.Description) {
	structural := func(e ground.Expectation) bool { return e.Measure != "solutions" && e.Measure != "objective" }
	if p.options.Quiet && !slices.ContainsFunc(p.model.Expectations, structural) {
		return
	}
	report.Structure = p.analysis()
	if report.Structure == nil {
		return
	}
	verdicts := structure.Judge(p.model, report.Structure)
	undecided := func(v structure.Verdict) bool { return v.Outcome == structure.Undecided }
	// A quick analysis is enough for an info line. A promise is worth the full work.
	if !p.options.Quick && (p.options.Effort > 1 || slices.ContainsFunc(verdicts, undecided)) {
		full, err := structure.AnalyzeModel(p.unlimited(), p.model, structure.Options{Effort: p.options.Effort})
		if err != nil {
			return
		}
		report.Structure, verdicts = full, structure.Judge(p.model, full)
	}
	for _, verdict := range verdicts {
		if d, ok := verdict.Diagnostic(p.model); ok && (!p.options.Quick || !undecided(verdict)) {
			p.found = append(p.found, d)
		}
	}
	if p.options.Quiet {
		return
	}
	var methods []string
	described := planned()
	report.Steps = described.Steps
	for _, step := range report.Steps {
		methods = append(methods, string(step.Method))
	}
	p.found = append(p.found, structure.Diagnostics(p.model, report.Structure, methods)...)
	p.found = append(p.found, widens.Diagnostics(p.unlimited(), p.loaded, report.Structure, described)...)
}

// startPlanning returns a function that gives the plan, which is empty if the run is stopped. For a model of
// some size that costs as much as all the rest, so it is worked out meanwhile on another goroutine.
func (p *pass) startPlanning() func() plan.Description {
	const worthAGoroutine = 1000
	planned := sync.OnceValue(func() plan.Description {
		described, _ := plan.Describe(p.unlimited(), &p.model.Problem)
		return described
	})
	if p.model != nil && !p.options.Quiet && p.size() > worthAGoroutine {
		go func() {
			defer func() { _ = recover() }() // planned panics again for its caller
			planned()
		}()
	}
	return planned
}

// analysis returns the model's quick structure report, or nil if the run has been stopped.
func (p *pass) analysis() *structure.Report {
	if p.structure == nil {
		if report, err := structure.AnalyzeModel(p.unlimited(), p.model, structure.Options{Quick: true}); err == nil {
			p.structure = report
		}
	}
	return p.structure
}

// unlimited is for work that sets its own budget.
func (p *pass) unlimited() *work.Meter { return work.New(p.ctx, work.Unlimited) }
