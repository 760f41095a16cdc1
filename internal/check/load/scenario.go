package load

import (
	"context"
	"slices"

	"github.com/cspc-lang/cspc/internal/check/unroll"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/syntax/include"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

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
