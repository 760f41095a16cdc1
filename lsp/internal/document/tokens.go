package document

import (
	"strings"

	"github.com/cspc-lang/cspc/internal/syntax/lex"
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
