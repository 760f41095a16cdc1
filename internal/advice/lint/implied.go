package lint

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/compile/redundancy"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

var impliedConstraint = Rule{
	Code: "implied-constraint", Severity: diag.Info, check: checkImplied, needs: reasoning,
	Summary: "A constraint follows from the others.",
	Doc: "In every instance, it is a distance that a chain of others already bounds, or each pair of values that it forbids " +
		"is ruled out by way of a third variable. The message says what removing it does to the structure. " +
		"Of constraints that imply each other only the last is named, so all that are named can go together. " +
		"Such a constraint may be there for the reader, so `--fix` leaves it; the editor offers to remove it if it is implied for any data.",
	Example: Example{Model: "var a, b, c in 1..100\nconstraint a < b\nconstraint b < c\nconstraint a < c\n"},
}

func checkImplied(p *pass) {
	const largest = 1_000_000
	if p.impossible || len(p.statements) < 2 || p.size() > largest*int64(p.options.Effort) {
		return
	}
	m, effects := p.searchBudget(60), p.searchBudget(0)
	prover := redundancy.NewProver(p.declared)
	for _, s := range p.statements {
		if s.idle {
			prover.Forget(s.constraints)
		}
	}
	for _, s := range slices.Backward(p.statements) {
		if s.idle || len(s.constraints) == 0 || !m.Spend(1) {
			continue
		}
		if through, implied := prover.Drop(m, s.constraints); implied {
			p.reportImplied(s, through, p.effectOfRemoving(effects, s))
		}
	}
}

func (p *pass) reportImplied(s *statement, through []int32, effect string) {
	var reasons []*statement
	for _, c := range through {
		reasons = append(reasons, p.statementOf(c))
	}
	if slices.Contains(reasons, nil) {
		return // it rests on the objective's being defined, which is nothing to rely on
	}
	reasons = inSourceOrder(reasons)
	source := "the domains"
	if len(reasons) > 0 {
		source = p.linesOf(reasons)
	}
	d := p.report(s.node.Span(), "this constraint follows from %s%s", source, effect)
	d.Related = p.notes(reasons, "it follows from this")
	if p.dependsOnData(s) || slices.ContainsFunc(reasons, p.dependsOnData) {
		d.Message = "with this data, " + d.Message
	} else {
		d.Fix = p.removeConstraint(s, false)
	}
}

// effectOfRemoving compares the structure of a statement's component with and without it, and tells what is proved.
// It says nothing once the budget is spent.
func (p *pass) effectOfRemoving(m *work.Meter, s *statement) string {
	joins := func(c int32) bool { return len(p.model.Constraints[c].Scope) > 1 }
	if !slices.ContainsFunc(s.constraints, joins) || !m.Spend(100*p.size()) || p.analysis() == nil {
		return ""
	}
	rest := p.model.Problem
	rest.Constraints = slices.DeleteFunc(slices.Clone(rest.Constraints), func(c ground.Constraint) bool {
		return p.model.Instances[c.Instance].Statement.Node == s.node
	})
	with := p.analysis()
	without, err := structure.Analyze(m, &rest, structure.Options{Quick: true})
	if err != nil {
		return ""
	}
	before := &with.Components[with.ComponentOf(p.model.Constraints[s.constraints[slices.IndexFunc(s.constraints, joins)]].Scope[0])]
	after := &without.Components[without.ComponentOf(before.Vars[0])]
	switch {
	case len(without.Components) > len(with.Components):
		return fmt.Sprintf("; without it the model splits into %d components", len(without.Components))
	case without.Edges == with.Edges:
		return "; without it the graph is the same"
	case after.Tree && !before.Tree && len(with.Components) == 1:
		return "; without it the graph is a tree"
	case after.Tree && !before.Tree:
		return "; without it its component is a tree"
	case without.Treewidth.Upper < with.Treewidth.Lower:
		return fmt.Sprintf("; without it treewidth falls from %v to %v", with.Treewidth, without.Treewidth)
	case without.Cutset.Upper < with.Cutset.Lower:
		return fmt.Sprintf("; without it the cycle cutset falls from %v to %v", with.Cutset, without.Cutset)
	}
	return fmt.Sprintf("; without it the graph has %s fewer", wording.Count(with.Edges-without.Edges, "edge"))
}
