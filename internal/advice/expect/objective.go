package expect

import (
	"math/big"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// exactFigureWork is the work that is spent on an exact figure once the verdicts no longer need it.
const exactFigureWork = 200 * work.Millisecond

// solveUntilJudged optimises, but only for a moment longer once a solution decides every expectation.
// It also returns the verdicts that the latest solution decides by itself.
func solveUntilJudged(m *work.Meter, model *ground.Model, expectations []ground.Expectation) (result engine.Result, early []structure.Verdict, err error) {
	m.Within(work.Unlimited, func(m *work.Meter) {
		result, err = plan.New(model.WithObjectives(model.Objective), plan.Options{}).Solve(m, func(solution ground.Solution) {
			early = judgeBySolution(expectations, model.ObjectiveAsWritten(solution), model.Objective.Maximize)
			if len(early) == len(expectations) {
				m.StopAfter(exactFigureWork)
			}
		})
	})
	return result, early, err
}

// judgeBySolution returns the verdicts that are the same at an objective's value and at every better one.
func judgeBySolution(expectations []ground.Expectation, value *big.Rat, maximize bool) (verdicts []structure.Verdict) {
	better, actual := int64(-1), "at most "
	if maximize {
		better, actual = 1, "at least "
	}
	for _, e := range expectations {
		verdict := structure.JudgeValue(e, value)
		beyond := structure.JudgeValue(e, new(big.Rat).Add(value, big.NewRat(better, 1)))
		if side := int64(value.Cmp(e.Value)); side == better || side == 0 && beyond.Outcome == verdict.Outcome {
			verdict.Actual = actual + wording.Number(value)
			verdicts = append(verdicts, verdict)
		}
	}
	return verdicts
}
