package compile

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/output/readback"
	"github.com/cspc-lang/cspc/internal/pipeline/handle"

	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/lang/check"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Given is values for some of a model's variables. They need not be a solution, or lie in their domains.
type Given struct {
	// Warnings are of the names and labels that the model lacks, whose values are passed over.
	Warnings []diag.Diagnostic

	model  *handle.Model
	values []pipeline.Given
	cost   readback.Cost
	// lost are the errors of members that the model lacks. Verify cannot pass those over, but a solution may be outdated.
	lost []diag.Diagnostic
}

// Given reads values from a [*solver.Solution], also one of another model, or from anything
// else that encoding/json turns into an object of variables. If one cannot be read, the error is a [*check.InvalidError].
func (p *Plan) Given(ctx context.Context, values any) (*Given, error) {
	document, err := json.Marshal(values)
	if err != nil {
		return nil, err
	}
	return p.read(ctx, &diag.File{Name: "given.json", Text: string(document)})
}

// GivenFile is [Plan.Given] for a file that "cspc run" wrote with --json or --out, and that may since have been edited.
// For an XCSP3 instance it may also hold an <instantiation>, whose cost Verify then checks.
func (p *Plan) GivenFile(ctx context.Context, path string) (*Given, error) {
	file, err := text.ReadData(path, 0)
	if err != nil {
		return nil, err
	}
	return p.read(ctx, file)
}

func (p *Plan) read(ctx context.Context, file *diag.File) (*Given, error) {
	var cost readback.Cost
	values, diagnostics, err := readback.Source(ctx, p.model.Ground(), file, readback.Options{Outdated: true, Cost: &cost})
	switch {
	case err != nil:
		return nil, err
	case diag.HasErrors(diagnostics):
		return nil, &check.InvalidError{Diagnostics: diagnostics}
	}
	given := &Given{Warnings: diagnostics, model: p.model, values: append([]pipeline.Given{}, values...), cost: cost}
	if len(diagnostics) > 0 {
		_, strictly, err := readback.Source(ctx, p.model.Ground(), file, readback.Options{})
		if err != nil {
			return nil, err
		}
		given.lost = slices.DeleteFunc(strictly, func(d diag.Diagnostic) bool { return d.Severity != diag.Error })
	}
	return given, nil
}

func (p *Plan) requireOwn(given *Given) error {
	if given == nil || given.model != p.model {
		return errors.New("the given values were not read for this model")
	}
	return nil
}

// From returns a plan whose Solve begins from given values.
func (p *Plan) From(given *Given) (*Plan, error) {
	if err := p.requireOwn(given); err != nil {
		return nil, err
	}
	other := p.clone()
	other.options.Start = pipeline.Hints(given.values)
	return other, nil
}

// Near returns a plan whose Solve changes as few given values as it can. That ranks above the model's objectives.
func (p *Plan) Near(given *Given) (*Plan, error) {
	if err := p.requireOwn(given); err != nil {
		return nil, err
	}
	other := p.clone()
	other.options.Near = given.values
	return other, nil
}
