// Package load turns a model's text and its data into a ground model.
package load

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/check/unroll"
	"github.com/cspc-lang/cspc/internal/file/unpack"
	"github.com/cspc-lang/cspc/internal/formats/flatzinc"
	"github.com/cspc-lang/cspc/internal/formats/xcsp3"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/blocks"
	"github.com/cspc-lang/cspc/internal/syntax/include"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lang/grammar"
)

// Options say where a model's data comes from, and how large the model may be.
type Options struct {
	// Data are JSON files, which replace the model's data statements, and folders, which stand in for the model's own.
	Data []string
	// Stdin returns the JSON that StdinPath stands for among them.
	Stdin func() (*diag.File, error)
	// Overrides are JSON documents that add to the data statements and files, and win over them.
	Overrides []*diag.File
	Defines   []string // each "name=value"
	Scale     limits.Scale
	// Read returns the text of a data file or an included one. Nil reads it from the disk.
	Read func(path string) (*diag.File, error)
}

// A Result is all that is known of a model, even a faulty one.
type Result struct {
	Tree *ast.File // of the model's own file
	// Program has the included files too. The spans of Names and Model are in it.
	include.Program
	Names *resolve.Names
	// Model is nil if there are errors, or if Missing is not empty.
	Model *ground.Model
	// Diagnostics are the errors, in order of place, and the info line that names what is Missing.
	Diagnostics []diag.Diagnostic
	// Missing names the params and enums that data must give, and did not.
	Missing []string
	// Files are the data files and included files that were read, or could not be.
	Files []string
	// UnusedKeys are the keys of data files that name no param or enum.
	UnusedKeys []UnusedKey
	// Warnings are the others about data.
	Warnings []diag.Diagnostic
	// FlatZinc is set if that is the model's language. Then Tree and Names are empty.
	FlatZinc *flatzinc.Program

	options    Options
	unrolled   *unroll.Output
	dependence dependence
	includers  struct {
		once  sync.Once
		files []*diag.File
	}
}

// A Description is what is known of a symbol, in words for people.
type Description = unroll.Description

// Describe returns what is known of one of the symbols in Names. Of a local name, that is only its type.
func (r *Result) Describe(symbol *resolve.Symbol) Description { return r.unrolled.Describe(symbol) }

// Open reads a model file, which may be compressed with xz or lzma.
func Open(ctx context.Context, path string, scale limits.Scale) (*diag.File, error) {
	return unpack.Open(ctx, path, scale)
}

// Source loads a model in the .csp language, XCSP3 or FlatZinc. Faults of the model and its data are
// diagnostics; the error is the context's, or says that the options are wrong.
func Source(ctx context.Context, file *diag.File, options Options) (*Result, error) {
	if flatzinc.Is(file) {
		return loadFlatZinc(ctx, file, options)
	}
	if !xcsp3.Is(file) {
		tree, problems := grammar.Parse(ctx, file)
		return load(ctx, tree, problems, options)
	}
	tree, problems := xcsp3.Read(ctx, file, options.Scale)
	if tree == nil || diag.HasErrors(problems) {
		tree = &ast.File{Source: file}
	}
	return load(ctx, tree, problems, options)
}

// Tree is Source for a model that is already parsed.
func Tree(ctx context.Context, tree *ast.File, options Options) (*Result, error) {
	return load(ctx, tree, nil, options)
}

func load(ctx context.Context, tree *ast.File, syntax []diag.Diagnostic, options Options) (*Result, error) {
	r := &Result{Tree: tree, options: options}
	g := newGatherer(ctx, r, options)
	var included []diag.Diagnostic
	r.Program, included = include.Expand(ctx, tree, g.read, options.Scale)
	r.Names = Resolve(ctx, r.Program)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	syntax = slices.Concat(syntax, included)
	r.Diagnostics = slices.Concat(syntax, r.Names.Diagnostics)
	if err := g.gather(diag.HasErrors(syntax)); err != nil {
		return nil, err
	}
	var err error
	r.unrolled, err = unroll.File(ctx, unroll.Input{
		Tree: r.Whole, Names: r.Names, Scale: options.Scale, Data: g.entries, DataLost: g.lost, Read: g.readBeside,
		Faulty: diag.HasErrors(r.Diagnostics) || len(r.Whole.Incomplete) > 0,
	})
	if err != nil {
		return nil, err
	}
	r.Model, r.Diagnostics = r.unrolled.Model, append(r.Diagnostics, r.unrolled.Diagnostics...)
	if r.Model != nil {
		r.Model.Source, r.Model.Included = tree.Source, r.Set
		blocks.Mark(r.Model)
	}
	g.afterUnrolling()
	r.noteMissing()
	r.Diagnostics, r.Warnings = locateAll(r.Set, r.Diagnostics), locateAll(r.Set, r.Warnings)
	r.reconsiderArrows()
	r.sortDiagnostics()
	return r, nil
}

// sortDiagnostics puts the model's own first, and then those of each other file.
func (r *Result) sortDiagnostics() {
	file := func(d *diag.Diagnostic) string {
		if d.Location.File == r.Tree.Source || d.Location.File == nil {
			return ""
		}
		return d.Location.File.Name
	}
	slices.SortStableFunc(r.Diagnostics, func(a, b diag.Diagnostic) int {
		return cmp.Or(cmp.Compare(file(&a), file(&b)), cmp.Compare(a.Location.Span.Start, b.Location.Span.Start))
	})
}
