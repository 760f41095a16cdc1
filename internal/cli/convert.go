package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/formats/minizinc"
	"github.com/cspc-lang/cspc/internal/formats/xcsp3"
	"github.com/cspc-lang/cspc/internal/syntax/format"
	"github.com/cspc-lang/cspc/internal/syntax/unparse"
	"github.com/cspc-lang/cspc/lang/diag"
)

type convertCommand struct {
	modelFlags
	To string `required:"" enum:"csp,minizinc" placeholder:"LANGUAGE" help:"Either csp or minizinc."`
}

func (*convertCommand) Help() string {
	return `The result holds its data, has the same solutions and optimum, and goes to standard output.
Exit code: 0 if written; 2 for an error, or a model that the language cannot express exactly; 3 if stopped early.`
}

func (c *convertCommand) Run(ctx context.Context, con *console) error {
	return c.withModel(ctx, con, modelUse{}, func(j *job) error {
		text, diagnostics, err := c.convert(j)
		if err != nil {
			return err
		}
		con.complain(diagnostics)
		if diag.HasErrors(diagnostics) {
			return exitFailure
		}
		_, err = io.WriteString(con.out, text)
		return err
	})
}

func (c *convertCommand) convert(j *job) (string, []diag.Diagnostic, error) {
	ctx, scale := j.meter.Context(), c.loadOptions().Scale
	switch {
	case c.To == "minizinc":
		return minizinc.Write(ctx, j.model.Model, scale)
	case j.model.Loaded.FlatZinc != nil:
		return "", nil, errors.New("FlatZinc can be written as MiniZinc, but not as .csp")
	case xcsp3.Is(j.model.Source):
		tree, notes, _ := xcsp3.ReadWithNotes(ctx, j.model.Source, scale) // which has been read without faults once
		text, err := unparse.File(ctx, tree, notes)
		return text, nil, err
	}
	text, err := c.standAlone(j)
	return text, nil, err
}

// standAlone writes a .csp model's data into it, and loads the result to be sure that it needs nothing else.
func (c *convertCommand) standAlone(j *job) (string, error) {
	file := &diag.File{Name: "the model with its data written in", Text: j.model.Loaded.WithData()}
	loaded, err := load.Source(j.meter.Context(), file, load.Options{Scale: c.loadOptions().Scale})
	switch {
	case err != nil:
		return "", err
	case loaded.Model == nil:
		return "", fmt.Errorf("the data of %s cannot be written into it: %s", j.model.Source.Name, loaded.Faults()[0].Message)
	case len(loaded.Files) > 0:
		return "", fmt.Errorf("the data of %s cannot be written into it: give what it reads from %s a name with `param`", j.model.Source.Name, loaded.Files[0])
	}
	return format.Tree(loaded.Tree), nil
}
