// Package format lays a model out in the one canonical style.
//
// The syntax tree says where statements begin and end, and the tokens are
// printed as they were written, so only white space and idle commas can change.
package format

import (
	"context"
	"strings"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lang/grammar"
)

// indentStep is how much deeper a loop's body or a continued line stands.
const indentStep = 2

// Source returns the formatted text of a model, with the line ends that its
// first line has. It reports false if the model has a syntax error.
func Source(file *diag.File) (string, bool) {
	tree, errs := grammar.Parse(context.Background(), file)
	if len(errs) > 0 {
		return "", false
	}
	return Tree(tree), true
}

// Tree is Source for a file that has been parsed whole and without errors.
func Tree(tree *ast.File) string {
	f := formatter{scanner: lex.Scanner{Text: tree.Source.Text}}
	f.advance()
	f.block(tree.Statements, int32(len(tree.Source.Text)), 0)
	return f.page.join(text.LineEnd(tree.Source.Text))
}

type formatter struct {
	scanner lex.Scanner
	ahead   token
	page    page
}

// A token is a piece of code or a comment, with the layout that it was found in.
type token struct {
	lex.Token
	breaks   int     // line ends before it; 2 means a blank line, or several
	above    []token // the comments on lines of their own before it, inside a statement
	trailing string  // the comment after it on its line
}

func (f *formatter) advance() {
	from := f.scanner.Pos
	f.ahead = token{Token: f.scanner.Next()}
	if f.ahead.StartsLine {
		gap := f.scanner.Text[from:f.ahead.Span.Start]
		f.ahead.breaks = min(2, strings.Count(gap, "\n")+strings.Count(gap, "\r")-strings.Count(gap, "\r\n"))
	}
	if f.ahead.Kind == lex.Comment {
		f.ahead.Text = strings.TrimRightFunc(f.ahead.Text, lex.Blank)
	}
}

// take returns the tokens that start before end, with their comments attached.
func (f *formatter) take(end int32) []token {
	var tokens, above []token
	for ; f.ahead.Span.Start < end || f.ahead.Kind == lex.Comment && !f.ahead.StartsLine; f.advance() {
		switch {
		case f.ahead.Kind != lex.Comment:
			f.ahead.above, above = above, nil
			tokens = append(tokens, f.ahead)
		case f.ahead.StartsLine:
			above = append(above, f.ahead)
		default:
			tokens[len(tokens)-1].trailing = f.ahead.Text
		}
	}
	return tokens
}

// block prints statements and the comments among them, up to end. One blank line is kept wherever there were any between two.
func (f *formatter) block(statements []ast.Stmt, end int32, indent int) {
	for first := true; f.ahead.Span.Start < end; first = false {
		if f.ahead.breaks > 1 && !first {
			f.page.newLine(0)
		}
		f.page.newLine(indent)
		if f.ahead.Kind == lex.Comment {
			f.page.write(f.ahead.Text)
			f.advance()
			continue
		}
		if loop, isLoop := statements[0].(*ast.For); isLoop {
			f.loop(loop, indent)
		} else {
			f.page.statement(f.take(statements[0].Span().End), indent, indent+indentStep)
		}
		statements = statements[1:]
	}
}

func (f *formatter) loop(loop *ast.For, indent int) {
	scanner := lex.Scanner{Text: f.scanner.Text, Pos: int(loop.Generators[len(loop.Generators)-1].End)}
	brace := scanner.Next()
	for brace.Text != "{" && brace.Kind != lex.EOF {
		brace = scanner.Next()
	}
	// The head's later lines stand deeper than the body, so that the two can be told apart.
	f.page.statement(f.take(brace.Span.End), indent, indent+2*indentStep)
	closer := loop.End - 1
	if f.ahead.Span.Start < closer || f.page.last().comment != "" {
		f.block(loop.Body, closer, indent+indentStep)
		f.page.newLine(indent)
	}
	f.page.write("}")
	f.page.last().comment = f.take(loop.End)[0].trailing
}
