package grammar

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/ast"
)

// A position captures where a literal of the grammar stood.
type position = lexer.Token

// A rule parses one kind of statement.
type rule func(*lexer.PeekingLexer) (production, error)

// ruleBuilders has the grammar for each keyword. Going straight to it is several times faster than letting
// participle try the alternatives in turn, and a short model would spend longer on building them all than on parsing.
var ruleBuilders = map[string]func(*parser) rule{
	"param": buildRule[paramStatement], "data": buildRule[dataStatement], "enum": buildRule[enumStatement],
	"domain": buildRule[setStatement], "table": buildRule[setStatement], "var": buildRule[varStatement], "def": buildRule[defStatement],
	"constraint": buildRule[constraintStatement], "for": buildRule[forHead],
	"minimize": buildRule[objectiveStatement], "maximize": buildRule[objectiveStatement], "expect": buildRule[expectStatement],
	"prefer": buildRule[preferStatement], "assert": buildRule[assertStatement],
	"output": buildRule[outputStatement], "include": buildRule[includeStatement],
}

// ruleFor returns nil for a word that starts no statement.
func (p *parser) ruleFor(keyword string) rule {
	if build := ruleBuilders[keyword]; build != nil && p.rules[keyword] == nil {
		p.rules[keyword] = build(p)
	}
	return p.rules[keyword]
}

func buildRule[S any, P interface {
	*S
	production
}](p *parser) rule {
	grammar := participle.MustBuild[S](
		participle.Lexer(definition{p}),
		participle.UseLookahead(0),
		byHand(p, func() ast.Expr { return p.expr(loosest) }),
		byHand(p, func() name { return p.name() }),
		byHand(p, func() index { return p.index() }),
		byHand(p, func() generator { return p.generator() }),
		byHand(p, func() heading { return p.heading() }),
		byHand(p, func() label {
			if p.peek().Kind == lex.EOF || !p.tokens[p.pos+1].is(":") {
				return nil
			}
			return p.name()
		}),
	)
	return func(tokens *lexer.PeekingLexer) (production, error) {
		parsed, err := grammar.ParseFromLexer(tokens)
		return P(parsed), err
	}
}

// byHand lets parse take over from participle for one part of a statement. A nil part is no match.
func byHand[T ast.Node](p *parser, parse func() T) participle.Option {
	return participle.ParseTypeWith(func(tokens *lexer.PeekingLexer) (T, error) {
		p.pos = tokenIndex(tokens.Peek())
		part := parse()
		if ast.Node(part) == nil {
			return part, participle.NextMatch
		}
		for !tokens.Peek().EOF() && tokenIndex(tokens.Peek()) < p.pos {
			tokens.Next()
		}
		return part, nil
	})
}

// definition shows participle the parser's current statement.
type definition struct{ parser *parser }

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF}
}

func (d definition) Lex(string, io.Reader) (lexer.Lexer, error) {
	keyword := d.parser.tokens[0]
	return &feed{tokens: d.parser.tokens, inHead: keyword.is("param") || keyword.is("var") || keyword.is("def") || keyword.is("output")}, nil
}

// A feed gives participle the tokens that the grammar of statements can look at. It leaves
// out trailing commas, and what is inside the brackets of an expression, which may be vast.
type feed struct {
	tokens []token
	next   int
	depth  int
	inHead bool // before the "=" or "in" of a declaration, whose brackets are the statement's own
}

func (f *feed) Next() (lexer.Token, error) {
	for ; ; f.next++ {
		t := &f.tokens[f.next]
		// Lines and columns are worked out from offsets elsewhere, so Column is free to carry the index.
		shown := lexer.Token{Value: t.Text, Pos: lexer.Position{Offset: int(t.Span.Start), Column: f.next}}
		if t.Kind == lex.EOF {
			shown.Type = lexer.EOF
			return shown, nil
		}
		visible := f.depth == 0 || f.inHead
		switch {
		case t.opens():
			f.depth++
		case t.closes():
			f.depth = max(f.depth-1, 0)
		case f.depth == 0 && (t.is("=") || t.is("in")):
			f.inHead = false
		case t.is(",") && visible:
			after := &f.tokens[f.next+1]
			trailing := after.closes() || after.is("in") || after.Kind == lex.EOF && f.tokens[0].is("for")
			visible = !trailing || !f.tokens[f.next-1].endsOperand() && !f.tokens[0].is("output")
		}
		if visible {
			f.next++
			return shown, nil
		}
	}
}

func tokenIndex(t *lexer.Token) int { return t.Pos.Column }

// statement parses p.tokens. It returns nil if they are no statement at all.
func (p *parser) statement() ast.Stmt {
	if node := p.plainStatement(); node != nil {
		return node
	}
	return p.generalStatement()
}

func (p *parser) generalStatement() ast.Stmt {
	keyword := &p.tokens[0]
	parse := p.ruleFor(keyword.Text)
	if parse == nil {
		p.failWithoutKeyword()
		return nil
	}
	// Neither the definition nor its feed ever fails.
	stream, _ := definition{p}.Lex("", nil)
	tokens, _ := lexer.Upgrade(stream)
	parsed, err := parse(tokens)
	if unexpected, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok {
		p.pos = tokenIndex(&unexpected.Unexpected)
		p.failExpecting(expectedBy(unexpected, keyword.Text), forms[keyword.Text])
	} else if err != nil {
		p.fail(keyword.Span, "this statement has too many parts", "split it into several")
	}
	node := parsed.build(ast.At{Start: keyword.Span.Start, End: p.tokens[len(p.tokens)-1].Span.End})
	if p.lost {
		p.file.Incomplete[node] = true
	}
	return node
}

// expectedBy names what the grammar wanted, which participle tells only in its message.
func expectedBy(err *participle.UnexpectedTokenError, keyword string) string {
	_, wanted, found := strings.Cut(err.Message(), " (expected ")
	if !found {
		return "the end of the statement"
	}
	if keyword == "expect" {
		return "a comparison such as `==` or `<=`"
	}
	_, wanted, _ = strings.Cut(wanted, `"`)
	wanted, _, _ = strings.Cut(wanted, `"`)
	return fmt.Sprintf("`%s`", wanted)
}
