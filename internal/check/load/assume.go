package load

import (
	"context"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/unroll"
	"github.com/cspc-lang/cspc/internal/file/fileset"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/syntax/include"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lang/grammar"
)

// Assume returns a copy of a model with one more constraint for each condition, or else their faults. The model is r's own, or
// one that Assume returned. The conditions stand in a file of the given name, one on each line. It is safe for concurrent use.
func (r *Result) Assume(ctx context.Context, model *ground.Model, name string, conditions []string) (*ground.Model, []diag.Diagnostic) {
	lines := make([]string, len(conditions))
	for i, condition := range conditions {
		lines[i] = "constraint " + condition
	}
	file := &diag.File{Name: name, Text: strings.Join(lines, "\n")}
	set, tree, faults := include.Append(ctx, model.Source, model.Included, file)
	if len(faults) == 0 {
		faults = requireConditions(ctx, name, lines)
	}
	if len(faults) > 0 {
		return nil, faults
	}
	whole := set.Clone()
	tree.Source = whole.Join()
	names := r.Names.Extend(ctx, tree)
	if len(names.Diagnostics) > 0 {
		return nil, locateAll(whole, names.Diagnostics)
	}
	assumed, faults := r.unrolled.Extend(ctx, model, unroll.Addition{Tree: tree, Names: names})
	if assumed == nil {
		return nil, locateAll(set, faults)
	}
	assumed.Included = set
	return assumed, nil
}

// OutputVariables returns a copy of a model with a variable for each cell of some outputs, or else why there can be none.
func (r *Result) OutputVariables(ctx context.Context, model *ground.Model, names []string) (*ground.Model, []diag.Diagnostic) {
	extended, faults := r.unrolled.OutputVariables(ctx, model, unroll.Addition{Tree: r.Whole, Names: r.Names}, names)
	return extended, locateAll(r.Set, faults)
}

func locateAll(set *fileset.Set, diagnostics []diag.Diagnostic) []diag.Diagnostic {
	for i, d := range diagnostics {
		diagnostics[i] = set.LocateAll(d)
	}
	return diagnostics
}

// requireConditions refuses a line that is not one whole constraint by itself.
func requireConditions(ctx context.Context, name string, lines []string) []diag.Diagnostic {
	for _, line := range lines {
		file := &diag.File{Name: name, Text: line}
		tree, faults := grammar.Parse(ctx, file)
		if len(faults) > 0 {
			return faults
		}
		if len(tree.Statements) > 1 {
			return []diag.Diagnostic{{
				Location: diag.Location{File: file, Span: tree.Statements[1].Span()}, Severity: diag.Error, Code: "syntax",
				Message: "an assumption is one condition, and no statement may follow it", Help: "join conditions with `and`",
			}}
		}
	}
	return nil
}

// WithUnits returns r's model again, with what is needed to say how far each of its constraints is from holding.
func (r *Result) WithUnits(ctx context.Context) (*ground.Model, *ground.Units, error) {
	if r.FlatZinc != nil {
		return r.Model, integerUnits(r.Model), nil
	}
	return r.unrolled.WithUnits(ctx)
}
