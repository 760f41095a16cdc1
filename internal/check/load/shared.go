package load

import (
	"context"
	"slices"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/check/unroll"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/syntax/include"
	"github.com/cspc-lang/cspc/lang/ast"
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
			return r.readModel(path)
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

// A Scenario is the data that some expectations are to be judged under.
type Scenario struct {
	Path       string
	Statements []*ast.Expect
}

// Scenarios returns the data files and folders that expectations name with "with", in order of first mention.
func (r *Result) Scenarios() (all []Scenario) {
	for _, statement := range r.Whole.Statements {
		s, ok := statement.(*ast.Expect)
		if !ok {
			continue
		}
		written, ok := s.With.(*ast.String)
		if !ok {
			continue
		}
		path := include.Beside(r.At(s.Span()).File, written.Value)
		i := slices.IndexFunc(all, func(known Scenario) bool { return known.Path == path })
		if i < 0 {
			i, all = len(all), append(all, Scenario{Path: path})
		}
		all[i].Statements = append(all[i].Statements, s)
	}
	return all
}

// Under loads the model again with a scenario's data, and with only its expectations. The error is the context's.
func (r *Result) Under(ctx context.Context, scenario Scenario) (*Result, error) {
	options := r.options
	options.Data = []string{scenario.Path}
	under, err := Tree(ctx, r.Tree, options)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return &Result{Tree: r.Tree, Program: r.Program, Diagnostics: []diag.Diagnostic{{
			Location: r.At(scenario.Statements[0].With.Span()), Severity: diag.Error, Code: unroll.CodeDataFile,
			Message: err.Error(), Help: "the path starts from the model's folder",
		}}}, nil
	}
	if m := under.Model; m != nil {
		m.Expectations = slices.DeleteFunc(m.Elsewhere, func(e ground.Expectation) bool {
			return !slices.ContainsFunc(scenario.Statements, func(s *ast.Expect) bool { return s.Span() == e.Span })
		})
		m.Elsewhere = nil
	}
	return under, nil
}
