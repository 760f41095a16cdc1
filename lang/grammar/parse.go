// Package grammar parses .csp text into a syntax tree.
//
// The text is first cut into statements at their keywords, so a mistake never
// reaches past its own statement. Each statement then goes through a participle
// grammar, which hands expressions to a precedence-climbing parser. The few kinds that
// fill long models are first tried by plain.go, which is ten times faster, takes only
// faultless statements, and is tested to give the same trees.
//
// The words "prefer", "assert", "output", "include", "penalty" and "with" are not reserved.
// The cutter makes them keywords only after a complete operand, where no name could stand.
package grammar

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Parse returns the tree of a file and every independent syntax error in it, in order.
// The tree is usable whatever the errors. If ctx ends first, both cover only part of the file.
func Parse(ctx context.Context, source *diag.File) (*ast.File, []diag.Diagnostic) {
	p := parsers.Get().(*parser)
	defer func() {
		*p = parser{rules: p.rules}
		parsers.Put(p)
	}()
	p.ctx, p.scanner = ctx, lex.Scanner{Text: source.Text}
	p.file = &ast.File{Source: source, Incomplete: map[ast.Stmt]bool{}}
	p.ahead = p.scan()
	p.file.Statements, _ = p.block(0)
	slices.SortStableFunc(p.errors, func(a, b diag.Diagnostic) int {
		return cmp.Compare(a.Location.Span.Start, b.Location.Span.Start)
	})
	return p.file, p.errors
}

// Building a participle grammar is slow, and each is tied to its parser's state, so parsers are reused.
var parsers = sync.Pool{New: func() any { return &parser{rules: map[string]rule{}} }}

type parser struct {
	ctx       context.Context
	rules     map[string]rule // by keyword
	file      *ast.File
	errors    []diag.Diagnostic
	ticks     int
	cancelled bool

	scanner             lex.Scanner
	last                token // the latest one scanned
	lastFollowedOperand bool
	ahead               token   // the first that is in no statement yet
	backlog             []token // those after it that were scanned and handed back, in reverse
	cells               []int64 // scratch for packed rows

	tokens []token // of the current statement, ending with an EOF
	pos    int
	depth  int
	lost   bool // the statement has an error that makes later ones meaningless
	nodes  nodeSlabs
}

// block parses statements up to the end of the file or, inside a loop, the closing brace.
func (p *parser) block(nesting int) (statements []ast.Stmt, closed bool) {
	for p.ahead.Kind != lex.EOF {
		if p.ahead.is("}") {
			if nesting > 0 {
				return statements, true
			}
			p.report(diag.Diagnostic{Code: codeSyntax, Message: "this `}` closes nothing"}, p.ahead.Span)
			p.advance()
			continue
		}
		p.cutStatement()
		statement := p.statement()
		if loop, isLoop := statement.(*ast.For); isLoop {
			p.loopBody(loop, nesting+1)
		}
		if statement != nil {
			statements = append(statements, statement)
		}
	}
	return statements, false
}

func (p *parser) loopBody(loop *ast.For, nesting int) {
	open := p.ahead
	if !open.is("{") {
		p.fail(diag.Span{Start: loop.End, End: loop.End}, "expected `{` after the head of the loop", forms["for"])
		p.file.Incomplete[loop] = true
		return
	}
	if nesting > limits.Nesting {
		p.failTooDeep(open.Span)
		p.file.Incomplete[loop] = true
		p.abandon()
		return
	}
	p.advance()
	var closed bool
	loop.Body, closed = p.block(nesting)
	loop.End = p.ahead.Span.End
	if closed {
		p.advance()
	} else if !p.cancelled {
		p.report(diag.Diagnostic{Code: codeSyntax, Message: "this `{` is never closed", Help: "end the loop with `}`"}, open.Span)
	}
}

// abandon makes the rest of the file read as its end.
func (p *parser) abandon() {
	p.cancelled, p.backlog, p.scanner.Pos = true, nil, len(p.scanner.Text)
	p.ahead = p.scan()
}

// interrupted reports whether the context has ended, looking only now and then.
func (p *parser) interrupted() bool {
	p.ticks++
	if p.ticks%4096 == 0 && p.ctx.Err() != nil {
		p.cancelled, p.lost = true, true
	}
	return p.cancelled
}
