package document

import (
	"context"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/syntax/include"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lang/grammar"
)

// Syntax is what can be known of a text without its data, however faulty it is.
type Syntax struct {
	File *diag.File
	Tree *ast.File
	// Program has the included files too. The spans of Names are in it.
	include.Program
	Names *resolve.Names
	Read  include.Reader // of other models, as the editor has them

	ChosenData []string // the files and folders that the user picked in place of the model's own
}

// Parse parses a file and resolves its names, those in faulty statements too.
func Parse(ctx context.Context, file *diag.File, read include.Reader) *Syntax {
	tree, errs := grammar.Parse(ctx, file)
	s := &Syntax{File: file, Tree: tree, Read: read}
	s.Program, _ = include.Expand(ctx, tree, read, limits.Tenth)
	s.Names = load.Resolve(ctx, s.Program)
	for _, d := range s.Names.Diagnostics {
		errs = append(errs, s.Set.LocateAll(d))
	}
	s.bindUnresolved(errs)
	return s
}

// StatementAt returns the innermost statement that touches offset, or nil.
func (s *Syntax) StatementAt(offset int32) ast.Stmt {
	var found ast.Stmt
	for statements := s.Tree.Statements; ; {
		statement := LastFrom(statements, offset)
		if statement == nil || offset > statement.Span().End {
			return found
		}
		loop, isLoop := statement.(*ast.For)
		if !isLoop {
			return statement
		}
		found, statements = loop, loop.Body
	}
}

// LastFrom returns the last of the statements that starts at or before offset, or nil.
func LastFrom(statements []ast.Stmt, offset int32) ast.Stmt {
	if i := sort.Search(len(statements), func(i int) bool { return statements[i].Span().Start > offset }); i > 0 {
		return statements[i-1]
	}
	return nil
}

// WordAt returns the name or keyword that touches offset, and false if there is none.
func (s *Syntax) WordAt(offset int32) (lex.Token, bool) {
	scanner := lex.Scanner{Text: s.File.Text, Pos: int(s.File.Line(s.File.Position(offset).Line).Start)}
	for token := scanner.Next(); token.Kind != lex.EOF && token.Span.Start <= offset; token = scanner.Next() {
		if offset <= token.Span.End && (token.Kind == lex.Name || token.Kind == lex.Keyword) {
			return token, true
		}
	}
	return lex.Token{}, false
}

// StartsLine reports whether only white space stands before offset on its line.
func (s *Syntax) StartsLine(offset int32) bool {
	before := strings.TrimRightFunc(s.File.Text[:offset], func(r rune) bool { return lex.Blank(r) && r != '\n' && r != '\r' })
	return before == "" || strings.HasSuffix(before, "\n") || strings.HasSuffix(before, "\r")
}

// Comment returns the comment that documents a node: the one that ends its last line,
// or else the lines of comment directly above it.
func (s *Syntax) Comment(node diag.Span) string {
	if s.Set.Included(node) {
		return (&Syntax{File: s.Whole.Source, Tree: s.Whole}).Comment(node)
	}
	comments := s.Tree.Comments
	from := func(offset int32) int {
		return sort.Search(len(comments), func(i int) bool { return comments[i].Start >= offset })
	}
	var lines []string
	add := func(comment diag.Span) {
		if text := strings.TrimSpace(strings.TrimLeft(s.File.Slice(comment), "#")); !strings.HasPrefix(text, "csp:") {
			lines = append(lines, text)
		}
	}
	if i := from(node.End); i < len(comments) && strings.Trim(s.File.Text[node.End:comments[i].Start], " \t,") == "" {
		add(comments[i])
	}
	if len(lines) == 0 && s.StartsLine(node.Start) {
		line := s.File.Position(node.Start).Line - 1
		for i := from(node.Start) - 1; i >= 0 && s.File.Position(comments[i].Start).Line == line && s.StartsLine(comments[i].Start); i-- {
			add(comments[i])
			line--
		}
	}
	slices.Reverse(lines)
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

// A DataFile is a file that a model names.
type DataFile struct {
	Path     string    // as the operating system knows it
	Span     diag.Span // of the string that names it, or of the include statement that leads to that
	Included bool      // it is an included file that names it
	IsSheet  bool      // it is read by csv or sheet
	Tab      string
}

// TextOf returns the string that an expression is, or is the default of; "" if there is none.
func (s *Syntax) TextOf(e ast.Expr) string {
	if symbol := s.Names.Of(e); symbol != nil && symbol.Kind == resolve.Param {
		e = symbol.Stmt.(*ast.Param).Value
	}
	if literal, ok := e.(*ast.String); ok {
		return literal.Value
	}
	return ""
}

// DataFiles returns the files that the data statements and the calls of csv and sheet name.
func (s *Syntax) DataFiles() []DataFile {
	var files []DataFile
	add := func(path ast.Expr, isSheet bool, tab string) {
		if name := s.TextOf(path); name != "" {
			span := path.Span()
			files = append(files, DataFile{filepath.Clean(include.Beside(s.At(span).File, name)), s.Set.Own(span), s.Set.Included(span), isSheet, tab})
		}
	}
	for _, statement := range s.Whole.Statements {
		ast.Inspect(statement, func(node ast.Node) bool {
			switch n := node.(type) {
			case *ast.Data:
				add(n.Path, false, "")
			case *ast.Call:
				switch {
				case s.Names.SheetCall(n) == nil || len(n.Args) == 0:
				case n.Func.Text == "sheet" && len(n.Args) > 1:
					add(n.Args[0], true, s.TextOf(n.Args[1]))
				default:
					add(n.Args[0], true, "")
				}
			}
			return true
		})
	}
	return files
}

// Beside resolves a path that is written in the model.
func (s *Syntax) Beside(path string) string { return filepath.Clean(include.Beside(s.File, path)) }
