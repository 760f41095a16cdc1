package structure

import (
	"fmt"
	"math/big"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// An Outcome says whether an expectation holds.
type Outcome string

// An expectation is Undecided when it holds for some values within the proven bounds, and not for others.
const (
	Met       Outcome = "met"
	Unmet     Outcome = "unmet"
	Undecided Outcome = "undecided"
)

// A Verdict is an expectation, judged.
type Verdict struct {
	ground.Expectation
	Outcome Outcome
	Actual  string // as in "4" or "4 to 5"
}

// Judge judges the expectations on variables, constraints, components, treewidth and cutset, and leaves out the others.
func Judge(model *ground.Model, r *Report) []Verdict {
	exactly := func(n int) Bounds { return Bounds{n, n} }
	measures := map[string]Bounds{
		"variables": exactly(r.Variables), "constraints": exactly(r.Constraints), "components": exactly(len(r.Components)),
		"treewidth": r.Treewidth, "cutset": r.Cutset,
	}
	var verdicts []Verdict
	for _, expectation := range model.Expectations {
		if bounds, ok := measures[expectation.Measure]; ok {
			verdicts = append(verdicts, judgeBounds(expectation, bounds))
		}
	}
	return verdicts
}

func judgeBounds(expectation ground.Expectation, bounds Bounds) Verdict {
	lower, upper := big.NewRat(int64(bounds.Lower), 1), big.NewRat(int64(bounds.Upper), 1)
	verdict := JudgeValue(expectation, lower)
	verdict.Actual = bounds.String()
	// The outcome can change only at the expected value.
	value := expectation.Value
	between := value.IsInt() && value.Cmp(lower) > 0 && value.Cmp(upper) < 0
	if JudgeValue(expectation, upper).Outcome != verdict.Outcome || between && JudgeValue(expectation, value).Outcome != verdict.Outcome {
		verdict.Outcome = Undecided
	}
	return verdict
}

// JudgeValue judges an expectation of any measure whose value is known exactly.
func JudgeValue(expectation ground.Expectation, actual *big.Rat) Verdict {
	sign := actual.Cmp(expectation.Value)
	holds := map[ast.Op]bool{ast.Eq: sign == 0, ast.Ne: sign != 0, ast.Lt: sign < 0, ast.Le: sign <= 0, ast.Gt: sign > 0, ast.Ge: sign >= 0}
	verdict := Verdict{Expectation: expectation, Outcome: Unmet, Actual: wording.Number(actual)}
	if holds[expectation.Op] {
		verdict.Outcome = Met
	}
	return verdict
}

// Expected spells the expectation, as in "treewidth <= 3".
func (v Verdict) Expected() string {
	text := fmt.Sprintf("%s %s %s", v.Measure, v.Op, wording.Number(v.Value))
	if v.With != "" {
		text += " with " + wording.Quote(v.With)
	}
	return text
}

// Diagnostic returns an error for an unmet expectation and a warning for an undecided one. One that is met has none.
func (v Verdict) Diagnostic(model *ground.Model) (d diag.Diagnostic, ok bool) {
	d.Location = model.At(v.Span)
	switch v.Outcome {
	case Unmet:
		d.Severity, d.Code = diag.Error, CodeUnmet
		d.Message = fmt.Sprintf("expected %s, but it is %s", v.Expected(), v.Actual)
	case Undecided:
		d.Severity, d.Code = diag.Warning, CodeUndecided
		d.Message = fmt.Sprintf("cannot decide whether %s: the proven bounds are %s", v.Expected(), v.Actual)
		d.Help = "a greater --effort may narrow the bounds"
	default:
		return d, false
	}
	return d, true
}
