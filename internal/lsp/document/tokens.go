package document

import (
	"strings"

	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/ast"
)

// Nesting returns 1 for an opening bracket, -1 for a closing one, and otherwise 0.
func Nesting(token lex.Token) int {
	switch token.Text {
	case "(", "[", "{":
		return 1
	case ")", "]", "}":
		return -1
	}
	return 0
}

// ClosedString reports whether a token is a string that has its closing quote.
func ClosedString(token lex.Token) bool {
	return token.Kind == lex.String && len(token.Text) > 1 && strings.HasSuffix(token.Text, `"`)
}

// StartsStatement reports whether a token is a word such as "prefer" in its role as a keyword.
func (s *Syntax) StartsStatement(token lex.Token) bool {
	if !lex.MayStartStatement(token.Text) {
		return false
	}
	statement := s.StatementAt(token.Span.Start)
	return statement != nil && statement.Span().Start == token.Span.Start
}

// IsContextualKeyword reports whether a token is a word that is not reserved, but is a keyword where it stands.
func (s *Syntax) IsContextualKeyword(token lex.Token) bool {
	if !lex.Contextual(token.Text) {
		return false
	}
	var before, after ast.Expr
	switch statement := s.StatementAt(token.Span.Start).(type) {
	case *ast.Prefer:
		before, after = statement.Expr, statement.Penalty
	case *ast.Expect:
		before, after = statement.Value, statement.With
	}
	return s.StartsStatement(token) || after != nil && before.Span().End <= token.Span.Start && token.Span.End <= after.Span().Start
}
