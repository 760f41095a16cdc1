package lint

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// judgeScenarios judges what is expected of the structure under other data.
func (p *pass) judgeScenarios() {
	if p.options.Quick || diag.HasErrors(p.loaded.Diagnostics) {
		return
	}
	onStructure := func(s *ast.Expect) bool { return s.Measure.Text != "solutions" && s.Measure.Text != "objective" }
	for _, scenario := range p.loaded.Scenarios() {
		if !slices.ContainsFunc(scenario.Statements, onStructure) {
			continue
		}
		under, err := p.loaded.Under(p.ctx, scenario)
		if err != nil {
			return
		}
		if under.Model == nil {
			p.found = append(p.found, under.Faults()...)
			continue
		}
		report, err := structure.Analyze(work.New(p.ctx, work.Unlimited), &under.Model.Problem, structure.Options{Effort: p.options.Effort})
		if err != nil {
			return
		}
		for _, verdict := range structure.Judge(under.Model, report) {
			if d, failed := verdict.Diagnostic(under.Model); failed {
				d.Location = p.at(verdict.Span)
				p.found = append(p.found, d)
			}
		}
	}
}
