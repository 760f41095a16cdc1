package assist

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A cursor is what the tokens before an offset say of it. Tokens are used rather
// than the tree, because the statement that is being typed is seldom whole.
type cursor struct {
	*document.Syntax
	offset int32
	word   lex.Token   // the word, number, string or comment being typed; of kind EOF if there is none
	before []lex.Token // the rest of its statement so far, without comments
	open   []bracket
	loops  int // around the statement
}

// A bracket is one that is still open at the cursor.
type bracket struct {
	at     int // in cursor.before
	commas int
	loops  bool // a comprehension's "for" has been passed, so commas no longer part arguments
}

func cursorAt(s *document.Syntax, offset int32) *cursor {
	c := &cursor{Syntax: s, offset: offset, word: lex.Token{Span: diag.Span{Start: offset, End: offset}}}
	scanner := lex.Scanner{Text: s.File.Text}
	if statement := document.LastFrom(s.Tree.Statements, offset-1); statement != nil {
		scanner.Pos = int(statement.Span().Start)
	}
	for token := scanner.Next(); token.Kind != lex.EOF && token.Span.Start < offset; token = scanner.Next() {
		switch {
		case token.Kind != lex.Punct && (offset < token.Span.End || offset == token.Span.End && !document.ClosedString(token)):
			c.word = token
		case token.Kind != lex.Comment:
			c.pass(token)
		}
	}
	return c
}

func (c *cursor) pass(token lex.Token) {
	inside := len(c.open) > 0
	switch text := token.Text; {
	case text == "for" && inside:
		c.open[len(c.open)-1].loops = true
	case lex.StartsStatement(text) || c.StartsStatement(token):
		c.before, c.open = nil, nil
	case text == "{" && !inside && c.keyword() == "for" && c.afterOperand():
		c.before, c.loops = nil, c.loops+1
		return
	case text == "}" && !inside:
		c.before, c.loops = nil, max(0, c.loops-1)
		return
	case text == "(" || text == "[" || text == "{":
		c.open = append(c.open, bracket{at: len(c.before)})
	case inside && (text == ")" || text == "]" || text == "}"):
		c.open = c.open[:len(c.open)-1]
	case inside && text == "," && !c.open[len(c.open)-1].loops:
		c.open[len(c.open)-1].commas++
	}
	if !inside && c.afterOperand() && token.Text == lex.ClauseWord(c.keyword()) || c.StartsStatement(token) {
		token.Kind = lex.Keyword
	}
	c.before = append(c.before, token)
}

// token returns the statement's i-th token, or one of kind EOF if there is none.
func (c *cursor) token(i int) lex.Token {
	if i < 0 || i >= len(c.before) {
		return lex.Token{}
	}
	return c.before[i]
}

func (c *cursor) keyword() string     { return c.token(0).Text }
func (c *cursor) previous() lex.Token { return c.token(len(c.before) - 1) }

func (c *cursor) afterOperand() bool {
	last := c.previous()
	return last.Kind == lex.Name || last.Kind == lex.Int || last.Kind == lex.Decimal || last.Kind == lex.String ||
		document.Nesting(last) < 0 || lex.AtomWord(last.Text)
}

// level returns the texts of the tokens directly inside the innermost open bracket, or else the statement.
func (c *cursor) level() []string {
	from := 0
	if len(c.open) > 0 {
		from = c.open[len(c.open)-1].at + 1
	}
	var texts []string
	depth := 0
	for _, token := range c.before[from:] {
		if depth == 0 {
			texts = append(texts, token.Text)
		}
		depth += document.Nesting(token)
	}
	return texts
}

// visible returns the symbols that can be named at the cursor, innermost and latest first.
func (c *cursor) visible() []*resolve.Symbol {
	// The statement's tree ends with its last token, and so do the scopes that it opens.
	at, start := c.previous().Span.End, c.token(0).Span.Start
	if c.word.Kind == lex.Name {
		at = c.word.Span.Start
	}
	type key struct {
		name   string
		member bool
	}
	seen := map[key]bool{}
	var symbols []*resolve.Symbol
	for _, symbol := range slices.Backward(c.Names.Visible(at)) {
		name := key{symbol.Name, symbol.Kind == resolve.Member}
		if symbol.Kind == resolve.Output && c.keyword() != "output" {
			continue
		}
		if !seen[name] && (symbol.Kind == resolve.Local || c.Set.Own(symbol.Span).Start < start) {
			seen[name], symbols = symbol.Kind != resolve.Member, append(symbols, symbol)
		}
	}
	return symbols
}

// named returns the visible symbol that a token names, or nil.
func (c *cursor) named(token lex.Token) *resolve.Symbol {
	if token.Kind != lex.Name {
		return nil
	}
	name := text.Canonical(token.Text)
	for _, symbol := range c.visible() {
		if symbol.Name == name {
			return symbol
		}
	}
	return nil
}
