package compile

import (
	"cmp"
	"context"
	"math/big"

	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/lang/check"
	"github.com/cspc-lang/cspc/solver"
)

// RelaxOptions say what [Plan.Relax] may give up. Domains and assumptions always hold.
type RelaxOptions struct {
	Only     []string // labels; if there are none, any constraint
	Keep     []string // labels that must hold
	ByAmount bool     // the least total miss first, and then the fewest constraints
}

// A Miss is a constraint that a solution breaks.
type Miss struct {
	Constraint
	By *big.Rat // of a comparison or range test of numbers, its distance from holding; of anything else, 1
}

// A Relaxation is a solution of all but some constraints.
type Relaxation struct {
	// Status is Optimal, Sat if less may do, Unsat if there is no solution even so, or Unknown.
	Status   solver.Status
	Solution *solver.Solution // nil unless Status is Optimal or Sat
	Relaxed  []Miss
	// Fewest and LeastMiss are proven bounds on the number of constraints and their total miss, or nil.
	// The one that ranks second holds among the solutions that are best by the first.
	Fewest, LeastMiss *big.Rat
}

// Relax gives up as few constraints as it can for the model to have a solution, and among those misses by the least.
// If ctx ends first, it returns the best so far together with the context's error.
func (p *Plan) Relax(ctx context.Context, options RelaxOptions) (Relaxation, error) {
	found, err := p.asked.Relax(unlimited(ctx), *p.options, pipeline.RelaxOptions{Only: options.Only, Keep: options.Keep, ByAmount: options.ByAmount})
	if err != nil {
		return Relaxation{Status: solver.Unknown}, err
	}
	relaxation := Relaxation{Status: solver.Status(found.Status), Relaxed: p.misses(p.asked.Entries(found.Misses)), Fewest: found.FewestEntries, LeastMiss: found.LeastMiss}
	if found.Solution.Ints != nil {
		relaxation.Solution = p.solution(found.Solution)
	}
	return relaxation, found.Effort.Stop
}

func (p *Plan) misses(entries []report.Entry) (misses []Miss) {
	for _, entry := range entries {
		misses = append(misses, Miss{p.constraint(entry.Instance), entry.Amount})
	}
	return misses
}

// A Verdict says whether some solution has given values.
type Verdict struct {
	Status solver.Status // Sat, Unsat or Unknown
	// Solution has the given values, and the best found for the others. It breaks only what is Violated, and may be nil.
	Solution *solver.Solution
	// Violated has a value outside its domain under the label "domain", with the variable as its binding.
	Violated []Miss
}

// Verify judges given values, and solves for the variables that have none.
// If ctx ends first, it returns what is known together with the context's error.
func (p *Plan) Verify(ctx context.Context, given *Given) (Verdict, error) {
	verdict := Verdict{Status: solver.Unknown}
	if err := p.requireOwn(given); err != nil {
		return verdict, err
	}
	if len(given.lost) > 0 {
		return verdict, &check.InvalidError{Diagnostics: given.lost}
	}
	found, err := p.asked.Verify(unlimited(ctx), *p.options, given.values)
	p.asked.JudgeCost(&found, given.cost)
	verdict.Status, verdict.Violated = solver.Status(found.Status), p.misses(found.Violations)
	if found.Status == pipeline.Violated {
		verdict.Status = solver.Unsat
	}
	if found.Solution.Ints != nil {
		verdict.Solution = p.solution(found.Solution)
	}
	return verdict, cmp.Or(err, found.Stop)
}
