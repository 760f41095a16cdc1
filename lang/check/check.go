// Package check turns source text into a model that can be analysed and solved.
// It resolves names, checks types, reads the data and unrolls the loops.
//
// Later releases may add fields to the structs here, so write their literals with keys.
package check

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/cspc-lang/cspc/lang/ast"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/pipeline/handle"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Options say where a model's data comes from. The zero value uses the model's own data statements.
type Options struct {
	// DataFiles are JSON files that replace the model's data statements. A later one wins.
	DataFiles []string
	// Data overrides params and enums with Go values: a map or a struct that encoding/json turns into
	// the object that a data file would hold. It wins over files, and Values win over it.
	Data any
	// Values override params and enums by name. Each is JSON or a bare enum member.
	Values map[string]string
	// SizeLimit multiplies the limits on a model's size. Zero means 1.
	SizeLimit int
}

// A Model is a valid model together with its data. It never changes, and is safe for concurrent use.
type Model handle.Model

// An InvalidError holds every error that was found in a model or its data, in order of place, and then the warnings.
type InvalidError struct {
	Diagnostics []diag.Diagnostic
}

// Error returns a line for each diagnostic.
func (e *InvalidError) Error() string {
	return (*pipeline.InvalidError)(e).Error()
}

// File reads and checks a .csp, XCSP3 or FlatZinc model. If the model is faulty or lacks data, the error is an [*InvalidError].
func File(ctx context.Context, path string, options Options) (*Model, error) {
	source, err := load.Open(ctx, path, limits.Scale(options.SizeLimit))
	if err != nil {
		return nil, err
	}
	return Source(ctx, source, options)
}

// Source is [File] for text in memory. The data files that it names are read relative to source.Name.
func Source(ctx context.Context, source *diag.File, options Options) (*Model, error) {
	loading := load.Options{Data: options.DataFiles, Scale: limits.Scale(options.SizeLimit)}
	for _, name := range slices.Sorted(maps.Keys(options.Values)) {
		loading.Defines = append(loading.Defines, name+"="+options.Values[name])
	}
	if options.Data != nil {
		document, err := json.Marshal(options.Data)
		if err != nil {
			return nil, fmt.Errorf("Options.Data: %w", err)
		}
		loading.Overrides = []*diag.File{{Name: "Options.Data", Text: string(document)}}
	}
	model, err := pipeline.Load(ctx, source, loading)
	if err != nil {
		return nil, exported(err)
	}
	return (*Model)(handle.NewModel(model)), nil
}

// Tree is [Source] for a syntax tree that a program built or changed. Its nodes need no spans: the tree is
// written out as text, and diagnostics point into that. The name of tree.Source, if there is one, names the text.
func Tree(ctx context.Context, tree *ast.File, options Options) (*Model, error) {
	source, err := pipeline.Print(ctx, tree)
	if err != nil {
		return nil, exported(err)
	}
	return Source(ctx, source, options)
}

func exported(err error) error {
	if invalid, is := errors.AsType[*pipeline.InvalidError](err); is {
		return (*InvalidError)(invalid)
	}
	return err
}

// Warnings returns what "cspc run" would warn of, such as a misspelt data key that leaves a default in force.
func (m *Model) Warnings() []diag.Diagnostic {
	return slices.Clone((*handle.Model)(m).Pipeline().Warnings)
}

// Variables returns the name of each single variable, as in x[2,red], in order of declaration.
func (m *Model) Variables() []string {
	model := (*handle.Model)(m).Ground()
	names := make([]string, len(model.Vars))
	for v := range names {
		names[v] = model.VarName(ground.VarID(v))
	}
	return names
}
