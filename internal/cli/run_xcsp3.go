package cli

import (
	"cmp"
	"fmt"

	"github.com/cspc-lang/cspc/internal/formats/xcsp3"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
)

// A competitionPrinter writes a run's output as the XCSP3 competitions ask.
type competitionPrinter struct{ *console }

var competitionStatuses = map[engine.Status]string{
	engine.Sat:       "s SATISFIABLE",
	engine.Optimal:   "s OPTIMUM FOUND",
	engine.Unsat:     "s UNSATISFIABLE",
	engine.Unbounded: "c the objective is unbounded\ns SATISFIABLE",
}

func (p competitionPrinter) improved(model *ground.Model, solution ground.Solution) error {
	_, err := fmt.Fprintln(p.out, "o", xcsp3.Cost(model, solution))
	return err
}

func (p competitionPrinter) listed(j *job, _ int64, solution ground.Solution) error {
	return xcsp3.WriteSolution(p.out, j.model.Model, solution, false)
}

func (p competitionPrinter) answer(a *answer) error {
	// Standard output holds nothing but the competition's lines.
	defer a.stats.print(p.errOut, p.errStyle)
	if _, err := fmt.Fprintln(p.out, cmp.Or(competitionStatuses[a.Status], "s UNKNOWN")); err != nil || !a.hasSolution() {
		return err
	}
	return xcsp3.WriteSolution(p.out, a.model, a.Solution, a.Status == engine.Optimal)
}
