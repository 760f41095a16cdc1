// Package unparse writes a syntax tree that was not parsed from .csp text as a model with the same meaning.
//
// It adds the brackets that the tree's shape needs, breaks long lines, and respells
// names that the language reserves or cannot write.
package unparse

import (
	"context"
	"strings"
	"unicode"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/syntax/format"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lang/grammar"
)

// lineLength is where a line is broken, at the next comma or operator.
const lineLength = 90

// File returns the text of a tree without errors, in the canonical style. Notes become comments above their statements.
// The error is the context's, or a diagnostic if the text passes one of the parser's limits.
func File(ctx context.Context, tree *ast.File, notes map[ast.Stmt][]string) (string, error) {
	p := &printer{ctx: ctx, notes: notes, spellings: respell(tree)}
	p.statements(tree.Statements)
	parsed, faults := grammar.Parse(ctx, &diag.File{Name: "the converted model", Text: p.out.String()})
	if err := ctx.Err(); err != nil {
		return "", err
	}
	if len(faults) > 0 {
		return "", faults[0]
	}
	return format.Tree(parsed), nil
}

type printer struct {
	ctx       context.Context
	notes     map[ast.Stmt][]string
	spellings map[string]string
	out       strings.Builder
	lineStart int
}

// respell gives each name that cannot be written a spelling that no other name has.
func respell(tree *ast.File) map[string]string {
	taken := map[string]bool{}
	var unwritable []string
	for _, statement := range tree.Statements {
		ast.Inspect(statement, func(node ast.Node) bool {
			if name, ok := node.(*ast.Name); ok && !taken[name.Text] {
				taken[name.Text] = true
				if !lex.IsName(name.Text) || text.Canonical(name.Text) != name.Text {
					unwritable = append(unwritable, name.Text)
				}
			}
			return true
		})
	}
	spellings := map[string]string{}
	for _, name := range unwritable {
		spelling := strings.Join(strings.FieldsFunc(text.Canonical(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }), "_")
		if !lex.IsName(spelling + "_") {
			spelling = "x" + spelling
		}
		for taken[spelling] || !lex.IsName(spelling) {
			spelling += "_"
		}
		spellings[name], taken[spelling] = spelling, true
	}
	return spellings
}

func (p *printer) write(texts ...string) {
	for _, s := range texts {
		p.out.WriteString(s)
	}
}

func (p *printer) newLine() {
	p.out.WriteByte('\n')
	p.lineStart = p.out.Len()
}

// gap writes a space, or breaks the line if it is long.
func (p *printer) gap(limit int) {
	if p.out.Len()-p.lineStart > limit {
		p.newLine()
	} else {
		p.write(" ")
	}
}

func (p *printer) name(name *ast.Name) {
	if spelling, changed := p.spellings[name.Text]; changed {
		p.write(spelling)
	} else {
		p.write(name.Text)
	}
}

func commas[N any](p *printer, items []N, write func(N)) {
	for i, item := range items {
		if i > 0 {
			p.write(",")
			p.gap(lineLength)
		}
		write(item)
	}
}

// section tells the kinds of statement that a blank line sets apart.
func section(statement ast.Stmt) int {
	switch statement.(type) {
	case *ast.Constraint, *ast.Prefer, *ast.Assert, *ast.For:
		return 1
	case *ast.Objective, *ast.Output, *ast.Expect:
		return 2
	}
	return 0
}

func (p *printer) statements(statements []ast.Stmt) {
	for i, statement := range statements {
		if p.ctx.Err() != nil {
			return
		}
		notes := p.notes[statement]
		if i > 0 && (len(notes) > 0 || section(statement) != section(statements[i-1])) {
			p.newLine()
		}
		for _, note := range notes {
			p.write("# ", note)
			p.newLine()
		}
		p.statement(statement)
		p.newLine()
	}
}
