package pipeline

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/advice/expect"
	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lang/grammar"
)

// Unjudged is the outcome of an expectation that the work was stopped before.
const Unjudged structure.Outcome = "unjudged"

// A Judgement is what became of one expect statement.
type Judgement struct {
	Location         diag.Location
	Expected, Actual string
	Outcome          structure.Outcome
}

// A Tested is what Test found in one model.
type Tested struct {
	Judgements []Judgement
	Failures   []diag.Diagnostic // one for each that is unmet or undecided
	Faults     []diag.Diagnostic // why the model could not be judged
}

// Test judges every expectation of a model. Effort multiplies the work on treewidth and cutset.
// If ctx ends first, it returns the context's error, and lists what is left as Unjudged.
func Test(ctx context.Context, loaded *load.Result, effort int) (Tested, error) {
	var t Tested
	model, err := Accept(loaded)
	if err != nil {
		// A model that waits for its data is at fault only if it promises something.
		if diag.HasErrors(loaded.Diagnostics) || len(unjudged(loaded.Tree)) > 0 {
			t.Faults = loaded.Faults()
		}
		return t, nil
	}
	verdicts, err := expect.Judge(work.New(ctx, work.Unlimited), model.Model, effort)
	for _, e := range model.Expectations {
		judged := slices.IndexFunc(verdicts, func(v structure.Verdict) bool { return v.Span == e.Span })
		if judged >= 0 {
			t.add(model, verdicts[judged])
		} else if work.Stopped(err) {
			t.Judgements = append(t.Judgements, Judgement{model.At(e.Span), structure.Verdict{Expectation: e}.Expected(), "unknown", Unjudged})
		}
	}
	if fault, located := errors.AsType[diag.Diagnostic](model.Locate(err)); located {
		t.Faults, err = []diag.Diagnostic{fault}, nil
	}
	return t, err
}

func (t *Tested) add(model *Model, v structure.Verdict) {
	t.Judgements = append(t.Judgements, Judgement{model.At(v.Span), v.Expected(), v.Actual, v.Outcome})
	if d, failed := v.Diagnostic(model.Model); failed {
		t.Failures = append(t.Failures, d)
	}
}

// Untested is the answer of Test for a model that there was no time to load. It only parses the text.
func Untested(ctx context.Context, file *diag.File) Tested {
	tree, _ := grammar.Parse(ctx, file)
	return Tested{Judgements: unjudged(tree)}
}

func unjudged(tree *ast.File) (all []Judgement) {
	for _, statement := range tree.Statements {
		if _, is := statement.(*ast.Expect); is {
			written := strings.Fields(strings.TrimPrefix(tree.Source.Slice(statement.Span()), "expect"))
			all = append(all, Judgement{diag.Location{File: tree.Source, Span: statement.Span()}, strings.Join(written, " "), "unknown", Unjudged})
		}
	}
	return all
}
