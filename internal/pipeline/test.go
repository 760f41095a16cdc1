package pipeline

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/advice/expect"
	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/syntax/include"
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
	if faults, isPart := loaded.FaultsAsPart(ctx); isPart {
		t.Faults = slices.DeleteFunc(faults, func(d diag.Diagnostic) bool { return d.Severity != diag.Error })
		return t, nil // its expectations are judged in the models that include it
	}
	own := expectStatements(loaded.Whole)
	own = slices.DeleteFunc(own, func(s *ast.Expect) bool { return s.With != nil })
	err := t.judge(ctx, loaded, own, effort)
	if diag.HasErrors(loaded.Diagnostics) {
		return t, err
	}
	for _, scenario := range loaded.Scenarios() {
		var under *load.Result
		if err == nil {
			under, err = loaded.Under(ctx, scenario)
		}
		if err == nil {
			err = t.judge(ctx, under, scenario.Statements, effort)
		} else if work.Stopped(err) {
			t.Judgements = append(t.Judgements, unjudged(loaded.Program, scenario.Statements)...)
		}
	}
	return t, err
}

// judge adds what becomes of some statements, which are the expectations of a model under one set of data.
func (t *Tested) judge(ctx context.Context, loaded *load.Result, statements []*ast.Expect, effort int) error {
	model, err := Accept(loaded)
	if err != nil {
		// A model that waits for its data is at fault only if it promises something.
		if diag.HasErrors(loaded.Diagnostics) || len(statements) > 0 {
			t.Faults = append(t.Faults, loaded.Faults()...)
		}
		return nil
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
		t.Faults, err = append(t.Faults, fault), nil
	}
	return err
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
	return Tested{Judgements: unjudged(include.Program{Whole: tree}, expectStatements(tree))}
}

func expectStatements(tree *ast.File) (all []*ast.Expect) {
	for _, statement := range tree.Statements {
		if s, is := statement.(*ast.Expect); is {
			all = append(all, s)
		}
	}
	return all
}

func unjudged(program include.Program, statements []*ast.Expect) (all []Judgement) {
	for _, s := range statements {
		at := program.At(s.Span())
		written := strings.Fields(strings.TrimPrefix(at.File.Slice(at.Span), "expect"))
		all = append(all, Judgement{at, strings.Join(written, " "), "unknown", Unjudged})
	}
	return all
}
