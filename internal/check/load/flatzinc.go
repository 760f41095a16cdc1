package load

import (
	"context"

	"github.com/cspc-lang/cspc/internal/formats/flatzinc"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/blocks"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// loadFlatZinc loads a model that is ground already. It goes through load as an empty one, which judges any data given.
func loadFlatZinc(ctx context.Context, file *diag.File, options Options) (*Result, error) {
	program, diagnostics := flatzinc.Read(ctx, file, options.Scale)
	if program == nil {
		return load(ctx, &ast.File{Source: file}, diagnostics, options)
	}
	r, err := load(ctx, &ast.File{Source: file}, nil, options)
	if err != nil || r.Model == nil {
		return r, err
	}
	r.FlatZinc, r.Model, r.Warnings = program, program.Model, append(r.Warnings, diagnostics...)
	blocks.Mark(r.Model)
	return r, nil
}

// integerUnits returns the units of a model in which everything but a truth value is an integer.
func integerUnits(model *ground.Model) *ground.Units {
	units := &ground.Units{}
	var visit func(e *ground.Expr)
	visit = func(e *ground.Expr) {
		if e.Op == ground.OpNot || e.Op == ground.OpAnd || e.Op == ground.OpOr {
			for _, arg := range e.Args {
				visit(arg)
			}
		} else if e.Compares() && (!e.Args[0].Bool || !e.Args[len(e.Args)-1].Bool) {
			units.Note(e, 0)
		}
	}
	for _, c := range model.Constraints {
		visit(c.Expr)
	}
	return units
}
