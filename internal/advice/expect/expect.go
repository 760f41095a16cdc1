// Package expect judges every expectation of a model, those that take solving included.
package expect

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Judge returns a verdict on each expectation, in order. After an error it returns those that it had reached.
// Effort multiplies the work on treewidth and cutset bounds.
func Judge(m *work.Meter, model *ground.Model, effort int) (verdicts []structure.Verdict, err error) {
	defer func() {
		slices.SortFunc(verdicts, func(a, b structure.Verdict) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	}()
	byMeasure := map[string][]ground.Expectation{}
	for _, e := range model.Expectations {
		byMeasure[e.Measure] = append(byMeasure[e.Measure], e)
	}
	onSolutions, onObjective := byMeasure["solutions"], byMeasure["objective"]
	if len(onSolutions)+len(onObjective) < len(model.Expectations) {
		verdicts, err = judgeStructure(m, model, effort)
		if err != nil {
			return nil, err
		}
	}
	if len(onSolutions) > 0 {
		more, err := judgeSolutions(m, &model.Problem, onSolutions)
		verdicts = append(verdicts, more...)
		if err != nil {
			return verdicts, err
		}
	}
	if len(onObjective) > 0 {
		more, err := judgeObjective(m, model, onObjective)
		return append(verdicts, more...), err
	}
	return verdicts, nil
}

func judgeStructure(m *work.Meter, model *ground.Model, effort int) ([]structure.Verdict, error) {
	report, err := structure.Analyze(m, &model.Problem, structure.Options{Effort: effort})
	if err != nil {
		return nil, err
	}
	return structure.Judge(model, report), nil
}

// judgeAll judges by a value. If actual is not empty, the value only stands in for what that describes.
func judgeAll(expectations []ground.Expectation, value *big.Rat, actual string) []structure.Verdict {
	verdicts := make([]structure.Verdict, len(expectations))
	for i, e := range expectations {
		verdicts[i] = structure.JudgeValue(e, value)
		verdicts[i].Actual = cmp.Or(actual, verdicts[i].Actual)
	}
	return verdicts
}

// judgeSolutions counts only if it must: "solutions >= 1" is cheap to show of a model that is hopeless to count.
func judgeSolutions(m *work.Meter, p *ground.Problem, expectations []ground.Expectation) ([]structure.Verdict, error) {
	const mostListed = 1000
	greatest := slices.MaxFunc(expectations, func(a, b ground.Expectation) int { return a.Value.Cmp(b.Value) }).Value
	beyond := new(big.Rat).Add(greatest, big.NewRat(1, 1))
	count := func(m *work.Meter) ([]structure.Verdict, error) {
		switch count, err := plan.New(p, plan.Options{}).Count(m); {
		case errors.Is(err, plan.ErrInfinite):
			return judgeAll(expectations, beyond, "infinitely many"), nil
		case err != nil:
			return nil, err
		default:
			return judgeAll(expectations, new(big.Rat).SetInt(count), ""), nil
		}
	}
	if greatest.Cmp(big.NewRat(mostListed, 1)) > 0 {
		return count(m)
	}
	listed := new(big.Rat)
	err := plan.New(p, plan.Options{}).Enumerate(m, func(ground.Solution) bool { return listed.Add(listed, big.NewRat(1, 1)).Cmp(greatest) <= 0 })
	switch {
	case err != nil:
		return nil, err
	case listed.Cmp(greatest) <= 0 || listed.Sign() == 0:
		return judgeAll(expectations, listed, ""), nil
	}
	verdicts := judgeAll(expectations, listed, "at least "+wording.Number(listed))
	m.Within(exactFigureWork, func(m *work.Meter) {
		if exact, err := count(m); err == nil {
			verdicts = exact
		}
	})
	return verdicts, nil
}

func judgeObjective(m *work.Meter, model *ground.Model, expectations []ground.Expectation) ([]structure.Verdict, error) {
	actual := "none, as the model has no objective"
	if model.Objective != nil {
		result, early, err := solveUntilJudged(m, model, expectations)
		switch {
		case len(early) == len(expectations) && result.Status == engine.Sat:
			return early, nil
		case err != nil:
			return early, err
		case result.Status == engine.Optimal:
			return judgeAll(expectations, model.ObjectiveAsWritten(result.Solution), ""), nil
		case result.Status == engine.Unsat:
			actual = "none, as there is no solution"
		case result.Status == engine.Unbounded:
			actual = "unbounded"
		default:
			actual = "none, as " + wording.Number(model.AsWritten(result.Unattained)) + " is approached but never reached"
		}
	}
	verdicts := make([]structure.Verdict, len(expectations))
	for i, e := range expectations {
		verdicts[i] = structure.Verdict{Expectation: e, Outcome: structure.Unmet, Actual: actual}
	}
	return verdicts, nil
}
