package format

import "github.com/cspc-lang/cspc/internal/syntax/lex"

// A role is the part that a token plays in the layout.
type role uint8

const (
	operand   role = iota // a name or a literal
	word                  // a keyword that something follows
	infix                 // a binary operator; it starts a continued line
	clause                // for, where, then, else, penalty or with inside a statement; it may start a continued line
	sign                  // a unary minus
	dots                  // ".."
	comma                 // ","
	colon                 // ":"
	equals                // "="
	opener                // of a literal or of parentheses
	arguments             // the opener of a call's arguments or a lookup's indices
	closer                // of either
	body                  // the brace that opens a loop's body
)

func (r role) opens() bool       { return r == opener || r == arguments }
func (r role) endsOperand() bool { return r == operand || r == closer }

// roles classifies the tokens of one statement, or of a loop's head with its brace.
func roles(tokens []token) []role {
	all := make([]role, len(tokens))
	all[0] = word
	for i := 1; i < len(tokens); i++ {
		all[i] = roleOf(tokens[i].Token, tokens[i-1].Token, all[i-1])
	}
	if tokens[0].Text == "for" {
		all[len(all)-1] = body
	}
	return all
}

func roleOf(t, previous lex.Token, previousRole role) role {
	if t.Kind == lex.Name && previousRole.endsOperand() {
		return clause // no other name can follow an operand
	}
	if t.Kind != lex.Keyword && t.Kind != lex.Punct || lex.AtomWord(t.Text) {
		return operand
	}
	switch t.Text {
	case "for", "where", "then", "else":
		return clause
	case "..":
		return dots
	case ",":
		return comma
	case ":":
		return colon
	case "=":
		return equals
	case ")", "]", "}":
		return closer
	case "(", "[", "{":
		if previousRole.endsOperand() {
			return arguments
		}
		return opener
	}
	switch {
	case previousRole.endsOperand():
		return infix
	case t.Text == "-":
		return sign
	case t.Text == "in" && previous.Text != "not":
		return infix
	}
	return word
}

// spaced reports whether a space stands between two tokens on one line.
func spaced(left, right role) bool {
	switch {
	case left.opens() || left == sign || left == dots:
		return false
	case right == arguments || right == closer || right == comma || right == colon || right == dots:
		return false
	}
	return true
}

// breakable reports whether an author's line break between two tokens is kept.
func breakable(left, right role) bool {
	switch {
	case right == comma || right == closer || right == body:
		return false
	case left.opens() || left == comma || left == colon || left == equals || left == clause:
		return true
	}
	return right == infix || right == clause
}
