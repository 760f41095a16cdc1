package grammar

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A token is a lexical token, or a whole literal that is already parsed.
type token struct {
	lex.Token
	parsed ast.Expr
}

func (t *token) is(text string) bool { return t.Text == text }

func (t *token) opens() bool  { return t.is("(") || t.is("[") || t.is("{") }
func (t *token) closes() bool { return t.is(")") || t.is("]") || t.is("}") }

// isAtom reports whether the token is an operand by itself.
func (t *token) isAtom() bool {
	switch t.Kind {
	case lex.Name, lex.Int, lex.Decimal, lex.String:
		return true
	case lex.Keyword:
		return lex.AtomWord(t.Text)
	default:
		return t.parsed != nil
	}
}

func (t *token) endsOperand() bool { return t.isAtom() || t.closes() }

func (p *parser) advance() {
	if last := len(p.backlog) - 1; last >= 0 {
		p.ahead, p.backlog = p.backlog[last], p.backlog[:last]
	} else {
		p.ahead = p.scan()
	}
}

// cutStatement moves the next statement's tokens, or the head of the next loop, into p.tokens.
func (p *parser) cutStatement() {
	p.mendKeyword()
	p.tokens = append(p.tokens[:0], p.ahead)
	p.advance()
	var open []int                       // unclosed brackets
	firstFor := 0                        // the first "for" that starts a line inside them
	comprehends := p.tokens[0].is("for") // so a tuple may be a pattern
	valued := false                      // the "in" or "=" of a declaration has passed
	for p.ahead.Kind != lex.EOF && !p.endsStatement(open) && len(p.tokens) <= limits.Tokens {
		if len(open) == 0 {
			p.mendPunctuation(valued)
			if p.atClause() {
				p.ahead.Kind = lex.Keyword
			}
			if valued && p.ahead.is(",") && p.mendSecondDeclaration() {
				break
			}
			valued = valued || p.ahead.is("in") || p.ahead.is("=")
		}
		closed := -1 // the bracket that the token ahead closes
		switch {
		case p.ahead.is("for"):
			comprehends = true
			if firstFor == 0 && len(open) > 0 && p.ahead.StartsLine {
				firstFor = len(p.tokens)
			}
		case p.ahead.opens():
			open = append(open, len(p.tokens))
		case p.ahead.closes() && len(open) > 0:
			closed, open = open[len(open)-1], open[:len(open)-1]
			if len(open) == 0 {
				firstFor = 0
			}
		}
		if len(open) > 2*limits.Nesting {
			// Expressions are refused long before this depth, so the rest need not be kept.
			p.tokens, open, firstFor = append(p.tokens, p.ahead), nil, 0
			p.skipStatement()
			break
		}
		p.tokens = append(slab.Doubled(p.tokens), p.ahead)
		if closed > longStatement && len(open) > 0 && !comprehends {
			p.foldRow(closed)
		}
		p.advance()
	}
	overlong := len(p.tokens) > limits.Tokens
	if overlong {
		p.report(diag.Diagnostic{
			Code: limits.CodeSize, Message: fmt.Sprintf("this statement has more than %s tokens", wording.Thousands(limits.Tokens)),
			Help: "move its values to a JSON or CSV file",
		}, p.tokens[0].Span)
		p.tokens, firstFor = p.tokens[:2], 0
		p.skipStatement()
	}
	// If the brackets never close and a brace is open last, that "for" began a loop, not a comprehension.
	if firstFor > 0 && open[len(open)-1] > firstFor && p.tokens[open[len(open)-1]].is("{") {
		p.backlog = append(p.backlog, p.ahead)
		for _, t := range slices.Backward(p.tokens[firstFor+1:]) {
			p.backlog = append(p.backlog, t)
		}
		p.ahead, p.tokens = p.tokens[firstFor], p.tokens[:firstFor]
	}
	end := p.tokens[len(p.tokens)-1].Span.End
	p.tokens = append(p.tokens, token{Token: lex.Token{Kind: lex.EOF, Span: diag.Span{Start: end, End: end}}})
	p.pos, p.depth, p.lost = 0, 0, p.cancelled || overlong
}

// skipStatement moves on to the next line that starts with a keyword.
func (p *parser) skipStatement() {
	for p.ahead.Kind != lex.EOF && (!p.ahead.StartsLine || !lex.StartsStatement(p.ahead.Text) && !p.atContextualStatement()) {
		p.advance()
	}
}

// endsStatement reports whether the token ahead belongs to what follows the tokens gathered so far.
func (p *parser) endsStatement(open []int) bool {
	next, previous := &p.ahead, &p.tokens[len(p.tokens)-1]
	switch {
	case next.Kind == lex.Keyword && lex.StartsStatement(next.Text):
		if next.is("for") && len(open) > 0 {
			return false
		}
		// Elsewhere, it is a reserved word used as a name.
		return next.StartsLine || previous.endsOperand() || previous.is("{") && len(open) > 0
	case next.Kind == lex.Name && lex.MayStartStatement(next.Text):
		return len(open) == 0 && previous.endsOperand() || next.StartsLine && p.atContextualStatement()
	case next.is("}"):
		return len(open) == 0 || next.StartsLine && !p.tokens[open[len(open)-1]].is("{")
	case next.is("{"):
		return p.tokens[0].is("for") && (previous.endsOperand() || len(open) == 0 && (previous.is(",") || p.bodyFollows()))
	}
	return next.StartsLine && len(open) == 0 && next.Kind == lex.Name && previous.endsOperand() && !p.atClause()
}

// atClause reports whether the token ahead, outside brackets, is the "penalty" of a preference or the "with" of an expectation.
func (p *parser) atClause() bool {
	return p.ahead.Kind == lex.Name && p.ahead.is(lex.ClauseWord(p.tokens[0].Text)) && p.tokens[len(p.tokens)-1].endsOperand()
}

// atContextualStatement reports whether the token ahead starts a statement even if the one before is unfinished.
func (p *parser) atContextualStatement() bool {
	return len(p.backlog) == 0 && plainlyStartsStatement(p.ahead.Token, p.scanner)
}

// plainlyStartsStatement reports whether a word such as "prefer" is followed by what could never follow a name.
func plainlyStartsStatement(word lex.Token, rest lex.Scanner) bool {
	if !lex.MayStartStatement(word.Text) {
		return false
	}
	next := token{Token: rest.Next()}
	return !next.StartsLine && next.isAtom() && !lex.Contextual(next.Text)
}

// bodyFollows reports whether a statement comes after the token ahead.
func (p *parser) bodyFollows() bool {
	scanner := p.scanner
	next := scanner.Next()
	return len(p.backlog) == 0 && (lex.StartsStatement(next.Text) || plainlyStartsStatement(next, scanner))
}
