// Package minizinc writes a ground model as a self-contained MiniZinc model with the same solutions and optimum.
//
// The ground model's operations are total, with the language's rules for zero divisors and bad
// indices spelt out beside them. So whatever is partial in MiniZinc is made total here too,
// and nothing rests on the two languages treating the undefined alike.
package minizinc

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// The codes of the writer's diagnostics.
const (
	codeInexpressible = "minizinc-inexpressible"
	codeLargeNumbers  = "minizinc-large-numbers"
)

// Write returns the model in MiniZinc. The text is empty if a diagnostic is an error, or if ctx ends first, which is the only error.
func Write(ctx context.Context, model *ground.Model, scale limits.Scale) (string, []diag.Diagnostic, error) {
	if refusals := inexpressible(model, scale); len(refusals) > 0 {
		return "", refusals, nil
	}
	w := &writer{
		ctx: ctx, model: model, names: nameAll(model), includes: map[string]bool{}, helpers: map[string]bool{},
		lists: map[*ground.Expr]string{}, shared: map[string]string{}, tables: map[tableUse]string{}, bounds: map[*ground.Expr]ground.Interval{},
		positions: map[*ground.Enum]string{},
	}
	declarations, constraints, goal, output := w.declarations(), w.constraints(), w.goal(), w.output()
	w.noteUnbounded()
	if err := ctx.Err(); err != nil {
		return "", nil, err
	}
	if w.refusals != nil {
		return "", w.refusals, nil
	}
	head := fmt.Sprintf("%% Written by cspc from %s.\n", oneLine(filepath.Base(model.Source.Name)))
	for _, file := range slices.Sorted(maps.Keys(w.includes)) {
		head += fmt.Sprintf("include %q;\n", file)
	}
	parts := slices.Concat([]string{head}, slices.Sorted(maps.Keys(w.helpers)), []string{declarations, w.data.String(), constraints, goal, output})
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n"), w.warnings, nil
}

type writer struct {
	ctx   context.Context
	model *ground.Model
	names *names

	includes, helpers map[string]bool
	data              strings.Builder         // the declarations of tables and long lists
	shared            map[string]string       // their names, by text
	lists             map[*ground.Expr]string // the spelling of each OpList
	tables            map[tableUse]string
	positions         map[*ground.Enum]string // the array that numbers its members
	bounds            map[*ground.Expr]ground.Interval

	objectives []string // the name of each, in order of rank
	steps      []step   // the helper variables of decompositions, numbered after the model's own

	place              diag.Span // of what is being written
	warnings, refusals []diag.Diagnostic
}

func inexpressible(model *ground.Model, scale limits.Scale) []diag.Diagnostic {
	var refusals []diag.Diagnostic
	for _, d := range model.Declarations {
		if d.Kind == ground.Real && d.Len > 0 {
			refusals = append(refusals, diag.Diagnostic{
				Location: model.At(d.Span), Severity: diag.Error, Code: codeInexpressible,
				Message: fmt.Sprintf("`%s` is real, and MiniZinc has only floating-point numbers, which are not exact", d.Name),
				Help:    "measure it in a unit small enough for integers to do",
			})
		}
	}
	var size int64
	for _, c := range model.Constraints {
		size += int64(c.Expr.Size)
		if size > scale.Steps() {
			return append(refusals, diag.Diagnostic{
				Location: model.At(model.Instances[c.Instance].Statement.Node.Span()), Severity: diag.Error, Code: limits.CodeSize,
				Message: fmt.Sprintf("written out, the constraints have more than %s terms", wording.Thousands(scale.Steps())), Help: limits.Help,
			})
		}
	}
	return refusals
}

func (w *writer) constraints() string {
	var text strings.Builder
	var last *ground.Statement
	headed := false // the last constraint stands under a comment, which the next statement must not seem to share
	for _, c := range w.model.Constraints {
		if w.ctx.Err() != nil {
			break
		}
		if statement := w.model.Instances[c.Instance].Statement; statement != last {
			last, w.place = statement, statement.Node.Span()
			if statement.Label != "" {
				fmt.Fprintf(&text, "%% %s\n", oneLine(statement.Label))
			} else if statement.Instances > 1 || headed {
				fmt.Fprintf(&text, "%% %s\n", oneLine(w.model.Lines(w.place)))
			}
			headed = statement.Label != "" || statement.Instances > 1
		}
		clear(w.bounds)
		w.require(&text, c.Expr)
	}
	return text.String()
}

func (w *writer) require(text *strings.Builder, e *ground.Expr) {
	switch e.Op {
	case ground.OpAnd:
		for _, arg := range e.Args {
			w.require(text, arg)
		}
	case ground.OpInTable:
		fmt.Fprintf(text, "constraint %s;\n", w.requiredTable(e))
	default:
		if !w.requireGlobal(text, e) {
			fmt.Fprintf(text, "constraint %s;\n", w.truth(e).text)
		}
	}
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
