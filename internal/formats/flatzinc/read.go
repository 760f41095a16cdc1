// Package flatzinc reads FlatZinc, the language into which MiniZinc flattens a model for a solver. It also has the rest
// of what MiniZinc asks of a solver: the form of its answers, a configuration, and a library of its global constraints.
//
// Flattening gives each subexpression a variable and a constraint that defines it. The reader undoes that. It parses
// the file into variables and calls, picks at most one defining call for each variable, and builds expressions depth
// first, putting each definition in its variable's place unless that would repeat a large expression or lose a domain.
// What is left becomes a ground model directly, since a syntax tree of so large a file would only cost time.
package flatzinc

import (
	"context"
	"fmt"
	"regexp"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// The codes of the reader's diagnostics.
const (
	codeInvalid     = "flatzinc-invalid"
	codeUnsupported = "flatzinc-unsupported"
	codeUnbounded   = "flatzinc-unbounded"
	codeOverflow    = "overflow"
)

// A Program is a FlatZinc file as a model, with what it asks of a solver.
type Program struct {
	Model *ground.Model
	// Start is the values of its warm starts.
	Start []engine.Hint
	// Shown marks the variables that tell the printed solutions apart. It is nil if the others follow from those.
	Shown []bool

	outputs []output
	clamped []ground.VarID // the variables that were given bounds
}

// opening matches the starts of FlatZinc that no .csp model has.
var opening = regexp.MustCompile(`^\s*(%|predicate \w+\(|array \[1\.\.\d+\] of |var (bool|int|-?\d+\.\.-?\d+): \w+ *(::|;))`)

// Is reports whether a file's name promises FlatZinc, or its first item and a solve item do.
func Is(file *diag.File) bool {
	name := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(file.Name), ".lzma"), ".xz")
	return strings.HasSuffix(name, ".fzn") || opening.MatchString(file.Text) && strings.Contains(file.Text, "\nsolve ")
}

// Read translates a file. The program is nil if there is an error among the diagnostics, or if ctx ends first.
func Read(ctx context.Context, file *diag.File, scale limits.Scale) (program *Program, diagnostics []diag.Diagnostic) {
	r := &reader{ctx: ctx, file: file, text: file.Text, scale: scale, names: map[string]value{}}
	defer func() {
		if reason := recover(); reason != nil && reason != (abandon{}) {
			panic(reason)
		}
		diagnostics = r.diagnostics
	}()
	r.items()
	r.chooseDefinitions()
	r.translate()
	return r.program(), nil
}

type reader struct {
	ctx         context.Context
	file        *diag.File
	scale       limits.Scale
	diagnostics []diag.Diagnostic
	steps       int

	text string
	at   int // the offset of the next token
	end  int // of the last token

	names     map[string]value
	variables []variable
	arrays    []array
	calls     []call
	goal      goal
	stages    []stage
	hints     []hint

	atoms   slab.Of[atom]
	values  slab.Of[value]
	lists   slab.Of[list]
	pending []atom // of the array being parsed

	build  ground.Builder
	exprs  slab.Of[*ground.Expr]
	depth  int   // of definitions being built
	budget int64 // the nodes that folding may still walk or copy
}

// abandon is the panic that ends reading.
type abandon struct{}

func (r *reader) report(severity diag.Severity, span diag.Span, code, help, message string) {
	r.diagnostics = append(r.diagnostics, diag.Diagnostic{
		Location: diag.Location{File: r.file, Span: span}, Severity: severity, Code: code, Message: message, Help: help,
	})
}

func (r *reader) fail(span diag.Span, code, help, format string, args ...any) {
	r.report(diag.Error, span, code, help, fmt.Sprintf(format, args...))
	panic(abandon{})
}

func (r *reader) invalid(span diag.Span, format string, args ...any) {
	r.fail(span, codeInvalid, "", format, args...)
}

func (r *reader) requireAtMost(count int, limit int64, span diag.Span, things string) {
	if int64(count) > limit {
		r.fail(span, limits.CodeSize, limits.Help, "the model has more than %s %s", wording.Thousands(limit), things)
	}
}

// poll looks at the context now and then.
func (r *reader) poll() {
	const every = 1 << 10
	r.steps++
	if r.steps%every == 0 && r.ctx.Err() != nil {
		panic(abandon{})
	}
}
