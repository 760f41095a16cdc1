// Package xcsp3 reads XCSP3 instances into the language's syntax tree, and writes solutions as the solver competitions do.
//
// Each XCSP3 constraint becomes one constraint statement over the instance's own variables, so
// solutions correspond one to one. Every attribute, child and text is marked when it is read, and
// whatever is left unmarked is refused: nothing that might change the meaning can be skipped.
package xcsp3

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// The codes of the reader's diagnostics.
const (
	codeInvalid     = "xcsp3-invalid"
	codeUnsupported = "xcsp3-unsupported"
)

const maxErrors = 20

// Unsupported reports whether d refuses a part of XCSP3 that is valid, but not read.
func Unsupported(d diag.Diagnostic) bool { return d.Code == codeUnsupported }

// Is reports whether a file holds XML, which no .csp model can be mistaken for, or has a name that promises
// XML: the empty file of a failed download must not pass for an empty model.
func Is(file *diag.File) bool {
	name := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(file.Name), ".lzma"), ".xz")
	return strings.HasSuffix(name, ".xml") || strings.HasPrefix(strings.TrimLeft(file.Text, blanks), "<")
}

// Read translates an instance. The tree's spans point into the XML. The tree is never nil,
// but has no statements if there are errors or ctx ends first.
//
// Its names are the instance's, which the language may reserve. An array with a cell that is
// undefined or never mentioned is declared cell by cell, under names such as x[1,2].
func Read(ctx context.Context, file *diag.File, scale limits.Scale) (*ast.File, []diag.Diagnostic) {
	tree, _, diagnostics := ReadWithNotes(ctx, file, scale)
	return tree, diagnostics
}

// ReadWithNotes is Read that also returns the instance's notes, each under the first statement that it speaks of.
func ReadWithNotes(ctx context.Context, file *diag.File, scale limits.Scale) (*ast.File, map[ast.Stmt][]string, []diag.Diagnostic) {
	r := newReader(ctx, file, scale)
	r.attempt(func() { r.instance(r.parseXML()) })
	if len(r.diagnostics) > 0 || r.stopped {
		return &ast.File{Source: file}, nil, r.diagnostics
	}
	return &ast.File{Source: file, Statements: r.statements}, r.notes, nil
}

type reader struct {
	ctx   context.Context
	file  *diag.File
	scale limits.Scale

	statements   []ast.Stmt
	notes        map[ast.Stmt][]string
	pendingNotes []string
	diagnostics  []diag.Diagnostic
	stopped      bool
	spent        int64

	arrays      map[string]*array // single variables too
	arrayOrder  []*array
	domains     map[string]*domain // each <domain> that has an id
	cells       int64
	symbols     map[string]bool
	symbolOrder []string
	serials     map[string]int
	named       map[literal]namedLiteral
	loopName    string

	at        ast.At     // given to every node made
	arguments *arguments // of the template being filled in, if any
}

func newReader(ctx context.Context, file *diag.File, scale limits.Scale) *reader {
	return &reader{
		ctx: ctx, file: file, scale: scale, notes: map[ast.Stmt][]string{},
		arrays: map[string]*array{}, domains: map[string]*domain{},
		symbols: map[string]bool{}, serials: map[string]int{}, named: map[literal]namedLiteral{},
	}
}

// abandon is the panic that leaves a faulty element, or everything once the reader has stopped.
type abandon struct{}

// attempt runs read, which may fail, and carries on so that one run reports several faults.
func (r *reader) attempt(read func()) {
	if r.stopped {
		return
	}
	defer func() {
		if reason := recover(); reason != nil && reason != (abandon{}) {
			panic(reason)
		}
	}()
	read()
}

func (r *reader) fail(span diag.Span, code, help, message string) {
	r.diagnostics = append(r.diagnostics, diag.Diagnostic{
		Location: diag.Location{File: r.file, Span: span}, Severity: diag.Error, Code: code, Message: message, Help: help,
	})
	r.stopped = code == limits.CodeSize || len(r.diagnostics) == maxErrors
	panic(abandon{})
}

func (r *reader) invalid(span diag.Span, format string, args ...any) {
	r.fail(span, codeInvalid, "", fmt.Sprintf(format, args...))
}

// unsupported refuses the thing that format names.
func (r *reader) unsupported(span diag.Span, format string, args ...any) {
	r.fail(span, codeUnsupported, "docs/xcsp3.md lists the parts of XCSP3 that cspc reads", fmt.Sprintf(format, args...)+" is not supported")
}

func (r *reader) tooLarge(span diag.Span, limit int64, things string) {
	r.fail(span, limits.CodeSize, limits.Help, fmt.Sprintf("the instance has more than %s %s", wording.Thousands(limit), things))
}

// spend charges for n terms before they are made, since a few bytes of XML can stand for any number of them.
func (r *reader) spend(n int64) {
	const pollEvery = 1 << 12
	before, limit := r.spent, r.scale.Cells()
	if n > limit-before {
		r.tooLarge(r.at.Span(), limit, "terms")
	}
	r.spent += n
	if r.spent/pollEvery != before/pollEvery {
		r.poll()
	}
}

func (r *reader) poll() {
	if r.ctx.Err() != nil {
		r.stopped = true
		panic(abandon{})
	}
}

func (r *reader) instance(root *element) {
	if root.name != "instance" {
		r.invalid(root.tag, "an XCSP3 file starts with <instance>, not <%s>", root.name)
	}
	if format := root.attribute("format", ""); format != "XCSP3" {
		r.unsupported(root.tag, `an <instance> without format="XCSP3"`)
	}
	r.choice(root, "type", "CSP", "COP")
	r.note(root)
	r.variables(r.required(root, "variables"))
	if len(r.diagnostics) > 0 {
		return
	}
	sections := append(root.all("constraints"), root.all("objectives")...)
	for _, section := range sections {
		r.markMentions(section)
	}
	r.declare()
	r.loopName = "i"
	if r.taken(r.loopName) {
		r.loopName = r.freshName("i")
	}
	for _, section := range root.all("constraints") {
		r.block(section)
	}
	r.attempt(func() { r.objectives(root) })
	for _, section := range root.all("annotations") {
		for _, hint := range searchHints {
			for _, e := range section.all(hint) {
				e.skip()
			}
		}
	}
	r.finish(root)
}

// searchHints are the annotations, which advise a solver and have no bearing on the solutions.
var searchHints = []string{"decision", "output", "varHeuristic", "valHeuristic", "filtering", "prepro", "search", "restarts"}

// note keeps an element's note for the next statement.
func (r *reader) note(e *element) {
	if note := strings.Join(strings.Fields(e.attribute("note", "")), " "); note != "" {
		r.pendingNotes = append(r.pendingNotes, note)
	}
}

func (r *reader) emit(statement ast.Stmt) {
	// Nodes are shared, so the tree that later passes walk can be far larger than what was made here.
	ast.Inspect(statement, func(ast.Node) bool { r.spend(1); return true })
	r.statements = append(r.statements, statement)
	if len(r.pendingNotes) > 0 {
		r.notes[statement], r.pendingNotes = r.pendingNotes, nil
	}
}

func (r *reader) taken(name string) bool { return r.arrays[name] != nil || r.symbols[name] }

// freshName returns stem with a number, as a name that the instance does not use.
func (r *reader) freshName(stem string) string {
	for {
		r.serials[stem]++
		if name := stem + strconv.Itoa(r.serials[stem]); !r.taken(name) {
			return name
		}
	}
}
