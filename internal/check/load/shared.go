package load

import (
	"context"
	"slices"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/syntax/include"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lang/grammar"
)

// Resolve resolves the names of a program. In the model's own file, an included name is visible from its include statement on.
func Resolve(ctx context.Context, program include.Program) *resolve.Names {
	names := resolve.File(ctx, program.Whole)
	for _, symbol := range names.Symbols {
		if symbol.Kind != resolve.Local && program.Set.Included(symbol.Span) {
			symbol.Scope.Start = program.Set.Own(symbol.Span).End
		}
	}
	return names
}

func (r *Result) readModel(path string) (*diag.File, error) {
	return text.ReadFile(path, r.options.Scale)
}

// Includers returns the models near this one that include it.
func (r *Result) Includers(ctx context.Context) []*diag.File {
	r.includers.once.Do(func() { r.includers.files = include.Includers(ctx, r.Tree.Source.Name, r.readModel) })
	return r.includers.files
}

// OwnDiagnostics returns the Diagnostics or, of a file that is only a part of other models, its faults as such.
func (r *Result) OwnDiagnostics(ctx context.Context) []diag.Diagnostic {
	if faults, isPart := r.FaultsAsPart(ctx); isPart {
		return faults
	}
	return r.Diagnostics
}

// FaultsAsPart returns the diagnostics of a file that is only a part of other models: it uses names that it does not declare,
// and some model includes it. They are those that such a model has in this file. It reports false for any other file.
func (r *Result) FaultsAsPart(ctx context.Context) ([]diag.Diagnostic, bool) {
	if !slices.ContainsFunc(r.Diagnostics, resolve.IsUnknown) {
		return nil, false
	}
	includers := r.Includers(ctx)
	if len(includers) == 0 {
		return nil, false
	}
	// The last is the outermost, since they are found nearest first. This file may be unsaved, so its text is passed on.
	tree, problems := grammar.Parse(ctx, includers[len(includers)-1])
	own, options := r.Tree.Source, Options{Scale: r.options.Scale}
	part := &diag.File{Text: own.Text}
	options.Read = func(path string) (*diag.File, error) {
		if !include.SameFile(path, own.Name) {
			return text.ReadData(path, options.Scale)
		}
		part.Name = path
		return part, nil
	}
	whole, err := load(ctx, tree, problems, options)
	if err != nil || part.Name == "" {
		return nil, false
	}
	var faults []diag.Diagnostic
	for _, d := range whole.Diagnostics {
		if d.Location.File == part {
			d.Location.File = own
			faults = append(faults, d)
		}
	}
	return faults, true
}
