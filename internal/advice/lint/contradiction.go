package lint

import (
	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

var contradiction = Rule{
	Code: explain.CodeContradiction, Severity: diag.Warning, check: checkContradiction, needs: reasoning, anyLanguage: true,
	Summary: "Some constraints cannot all hold.",
	Doc: "The model has no solution, and the warning points to each statement of the [conflict](conflicts.md). " +
		"The search for one has a small budget, which `--effort` multiplies, so silence does not prove that there is a solution. " +
		"A model that has `expect solutions == 0` draws nothing.",
	Example: Example{Model: "var a, b, c in 0..100\nconstraint a + 5 <= b\nconstraint b + 5 <= c\nconstraint c <= a + 9\n"},
}

func checkContradiction(p *pass) {
	if p.impossible {
		return
	}
	// However the work ends, a conflict is a true one, and says whether it is minimal.
	var conflict *explain.Conflict
	if p.tooLargeToSearch() {
		conflict, _ = explain.FindTemporal(p.budget(0, 300), p.model)
	} else {
		conflict, _ = explain.Prove(p.searchBudget(100), p.model)
		if conflict != nil {
			_ = conflict.Shrink(p.budget(50*work.Millisecond, 100))
		}
	}
	if conflict != nil {
		p.found, p.impossible = append(p.found, conflict.Diagnostic()), true
	}
}
