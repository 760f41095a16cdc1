package answer

import (
	"context"
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

// An Expectation is an expect statement, and what became of it.
type Expectation struct {
	Range    protocol.Range    `json:"range"`
	Expected string            `json:"expected"`
	Actual   string            `json:"actual"`
	Outcome  structure.Outcome `json:"outcome"`
}

// Expectations lists a text's expectations without judging them.
func Expectations(ctx context.Context, file *diag.File) []Expectation {
	return expectationsOf(file, pipeline.Untested(ctx, file))
}

// expectationsOf puts those of an included file at the top of the model.
func expectationsOf(file *diag.File, tested pipeline.Tested) []Expectation {
	all := []Expectation{}
	for _, judged := range tested.Judgements {
		e := Expectation{Expected: judged.Expected, Actual: judged.Actual, Outcome: judged.Outcome}
		if judged.Location.File == file {
			e.Range = document.Range(file, judged.Location.Span)
		}
		all = append(all, e)
	}
	return all
}

func (j *job) test(loaded *load.Result) (Answer, error) {
	const effort = 1
	tested, err := pipeline.Test(j.ctx, loaded, effort)
	if err != nil && !work.Stopped(err) {
		return Answer{}, err
	}
	if len(tested.Faults) > 0 {
		return j.faulty("The model cannot be tested as it is", tested.Faults...), nil
	}
	answer := Answer{Status: Passed, Expectations: expectationsOf(loaded.Tree.Source, tested)}
	var text strings.Builder
	met := 0
	for _, e := range answer.Expectations {
		fmt.Fprintf(&text, "%s: %s (it is %s)\n", e.Outcome, e.Expected, e.Actual)
		if e.Outcome == structure.Met {
			met++
		} else {
			answer.Status = Failed
		}
	}
	answer.Summary, answer.Text = fmt.Sprintf("%d of %s met", met, wording.Count(len(answer.Expectations), "expectation")), text.String()
	return answer, nil
}
