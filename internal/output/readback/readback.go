// Package readback reads a solution from a file that package report wrote, and that someone may since have edited.
//
// Values are found by their names and labels, so rows may be sorted and whatever is left out or blank is simply not given.
// A name or label that the model lacks is a warning, since models change. A value that cannot be read is an error at its cell.
package readback

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/internal/formats/xcsp3"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Value is what a file gives one variable. It may lie outside the variable's domain.
type Value struct {
	Var  ground.VarID
	Int  int64
	Real *big.Rat // in place of Int, for a real variable
	At   diag.Location
}

// Options say how to read.
type Options struct {
	Scale limits.Scale
	// Outdated makes a member that the model lacks a warning, for a solution that need no longer be valid.
	Outdated bool
	// Cost, if not nil, is set to what the file claims.
	Cost *Cost
}

// A Cost is the values that an XCSP3 instantiation claims for the objectives, in order of rank. It is nil if there is no claim.
type Cost []int64

// The codes of this package's diagnostics.
const (
	codeName  = "solution-name"
	codeValue = "solution-value"
)

// File returns the values that a JSON file, a CSV file, a workbook or an XCSP3 instantiation gives, in the order of the variables.
// If any diagnostic is an error, there are none. The error is for a file that cannot be read at all.
func File(ctx context.Context, model *ground.Model, path string, options Options) ([]Value, []diag.Diagnostic, error) {
	file, err := text.ReadData(path, options.Scale)
	if err != nil {
		return nil, nil, err
	}
	return Source(ctx, model, file, options)
}

// Source is File for what has been read already.
func Source(ctx context.Context, model *ground.Model, file *diag.File, options Options) ([]Value, []diag.Diagnostic, error) {
	r := newReader(model, options)
	if strings.HasPrefix(strings.TrimSpace(file.Text), "{") || strings.HasSuffix(strings.ToLower(file.Name), ".json") {
		r.readJSON(file)
	} else if xcsp3.HasInstantiation(file) {
		r.readInstantiation(ctx, file)
	} else if err := r.readBook(ctx, file); err != nil {
		return nil, nil, err
	}
	if diag.HasErrors(r.diagnostics) {
		return nil, r.diagnostics, nil
	}
	slices.SortFunc(r.values, func(a, b Value) int { return cmp.Compare(a.Var, b.Var) })
	return r.values, r.diagnostics, ctx.Err()
}

type reader struct {
	model        *ground.Model
	options      Options
	declarations map[string]*ground.Declaration
	axes         map[ground.Axis]*data.Axis
	positions    map[*ground.Declaration]map[string]int // by the names of its variables

	file        *diag.File // being read
	values      []Value
	given       map[ground.VarID]int // its place in values
	diagnostics []diag.Diagnostic
	reported    map[diag.Severity]int
}

func newReader(model *ground.Model, options Options) *reader {
	r := &reader{
		model: model, options: options, declarations: map[string]*ground.Declaration{},
		axes: map[ground.Axis]*data.Axis{}, positions: map[*ground.Declaration]map[string]int{},
		given: map[ground.VarID]int{}, reported: map[diag.Severity]int{},
	}
	for _, d := range model.Declarations {
		r.declarations[d.Name] = d
	}
	return r
}

func (r *reader) report(severity diag.Severity, code string, at diag.Span, help, format string, args ...any) {
	const mostOfEachSeverity = 20
	r.reported[severity]++
	if r.reported[severity] <= mostOfEachSeverity {
		r.diagnostics = append(r.diagnostics, diag.Diagnostic{
			Location: diag.Location{File: r.file, Span: at}, Severity: severity, Code: code, Message: fmt.Sprintf(format, args...), Help: help,
		})
	}
}

func (r *reader) fail(at diag.Span, help, format string, args ...any) {
	r.report(diag.Error, codeValue, at, help, format, args...)
}

func (r *reader) passOver(at diag.Span, help, format string, args ...any) {
	r.report(diag.Warning, codeName, at, help, format+", so this is passed over", args...)
}

func (r *reader) isOutput(name string) bool {
	return slices.ContainsFunc(r.model.Outputs, func(o ground.OutputStatement) bool { return o.Name == name })
}
