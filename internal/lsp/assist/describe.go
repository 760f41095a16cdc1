package assist

import (
	"cmp"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/lsp/markdown"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// excerptBytes is how much of a declaration is quoted.
const excerptBytes = 160

// Declaration returns the text that declares a symbol, on one line and shortened.
func Declaration(s *document.Syntax, symbol *resolve.Symbol) string {
	switch node := symbol.Node.(type) {
	case *ast.VarItem:
		return "var " + Excerpt(s.Whole.Source, node.Span()) + " in " + Excerpt(s.Whole.Source, symbol.Stmt.(*ast.Var).Domain.Span())
	case *ast.Generator:
		return "for " + Excerpt(s.Whole.Source, node.Span())
	}
	return Excerpt(s.Whole.Source, symbol.Node.Span())
}

// Excerpt returns the start of a span's code on one line, without its comments.
func Excerpt(file *diag.File, span diag.Span) string {
	var out strings.Builder
	end := int32(0)
	for token := range lex.Tokens(file.Slice(span)) {
		if token.Kind == lex.Comment {
			continue
		}
		if token.Span.Start > end && out.Len() > 0 {
			out.WriteByte(' ')
		}
		out.WriteString(token.Text)
		end = token.Span.End
		if out.Len() > excerptBytes {
			break
		}
	}
	return markdown.Shorten(out.String(), excerptBytes)
}

// Comment returns a symbol's doc comment as Markdown.
func Comment(s *document.Syntax, symbol *resolve.Symbol) string {
	switch symbol.Kind {
	case resolve.Local:
		return ""
	case resolve.Member:
		return markdown.Text(s.Comment(symbol.Span))
	case resolve.Variable:
		return markdown.Text(cmp.Or(s.Comment(symbol.Node.Span()), s.Comment(symbol.Stmt.Span())))
	default:
		return markdown.Text(s.Comment(symbol.Stmt.Span()))
	}
}

// Documentation returns the paragraphs that document a keyword, a built-in function or a measure, or none.
func Documentation(s *document.Syntax, token lex.Token) []string {
	if word, ok := keywords[token.Text]; ok && (token.Kind == lex.Keyword || s.IsContextualKeyword(token)) {
		return []string{markdown.Block(word.form), word.doc}
	}
	var found []string
	ast.Inspect(s.StatementAt(token.Span.Start), func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Expect:
			if doc := measures[token.Text]; doc != "" && n.Measure.Span() == token.Span {
				found = []string{markdown.Block("expect " + token.Text), doc}
			}
		case *ast.Call:
			if f := resolve.Builtin(token.Text); f != nil && n.Func.Span() == token.Span {
				found = []string{markdown.Block(signatureLabel(f.Name, f.Params)), markdown.Text(f.Doc)}
			}
		}
		return document.Touches(node.Span(), token.Span.Start)
	})
	return found
}

func signatureLabel(name string, params []string) string {
	return name + "(" + strings.Join(params, ", ") + ")"
}
