package grammar

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

func (p *parser) primary() ast.Expr {
	t := p.peek()
	at := ast.At(t.Span)
	switch {
	case t.Kind == lex.Name || t.Kind == lex.Keyword && lex.StartsStatement(t.Text) && !t.is("for"):
		name := p.name()
		if !p.peek().is("(") {
			return name
		}
		if p.hasOptions(name) {
			return p.callWithOptions(name)
		}
		args, _ := p.items(")", true)
		return &ast.Call{At: p.since(at.Start), Func: name, Args: args}
	case t.Kind == lex.Int || t.Kind == lex.Decimal:
		return p.number()
	case t.Kind == lex.String:
		return p.string()
	case t.parsed != nil:
		return p.take().parsed
	case p.accept("_"):
		return &ast.Wildcard{At: at}
	case t.isAtom():
		return &ast.Keyword{At: at, Word: p.take().Text}
	case t.is("("):
		return p.parenthesised()
	case t.is("["):
		items, _ := p.items("]", true)
		list := p.nodes.lists.New()
		list.At, list.Items = p.since(at.Start), items
		return list
	case t.is("{"):
		items, _ := p.items("}", true)
		return &ast.Set{At: p.since(at.Start), Items: items}
	}
	p.failExpecting("an expression", "")
	return &ast.Bad{At: p.here()}
}

func (p *parser) name() *ast.Name {
	t := p.peek()
	name := p.nodes.names.New()
	switch {
	case t.Kind == lex.Name:
		name.At, name.Text = ast.At(p.take().Span), norm.NFC.String(t.Text)
	case t.Kind == lex.Keyword && (!t.is("in") || p.tokens[p.pos+1].is("in") || p.tokens[p.pos+1].is("=")):
		name.At = ast.At(p.take().Span)
		help := fmt.Sprintf("choose another name, such as `%s_`", t.Text)
		if p.tokens[0].is("enum") && p.pos > 2 {
			help = fmt.Sprintf("a member may be written in quotes: \"%s\"", t.Text)
		}
		p.failWith(diag.Diagnostic{Code: codeReservedWord, Message: fmt.Sprintf("`%s` is a reserved word", t.Text), Help: help}, t.Span)
	default:
		name.At = p.here()
		p.failExpecting("a name", forms[p.tokens[0].Text])
	}
	return name
}

func (p *parser) number() ast.Expr {
	t := p.take()
	digits := strings.ReplaceAll(t.Text, "_", "")
	if hours, minutes, isTime := strings.Cut(digits, ":"); isTime {
		return p.time(hours, minutes, t.Span)
	}
	if t.Kind == lex.Int {
		if value, err := strconv.ParseInt(digits, 10, 64); err == nil {
			node := p.nodes.ints.New()
			node.At, node.Value = ast.At(t.Span), value
			return node
		}
	}
	return &ast.Number{At: ast.At(t.Span), Digits: digits}
}

// time returns a literal such as 08:30 as its minutes. The hours may run past midnight.
func (p *parser) time(hours, minutes string, at diag.Span) ast.Expr {
	const minutesInAnHour = 60
	h, err := strconv.ParseInt(hours, 10, 32)
	m, _ := strconv.ParseInt(minutes, 10, 32)
	if err != nil || m >= minutesInAnHour {
		p.fail(at, "this is not a time", "write hours and minutes from 00 to 59, as in `08:30`")
		return &ast.Bad{At: ast.At(at)}
	}
	return &ast.Int{At: ast.At(at), Value: h*minutesInAnHour + m}
}

func (p *parser) string() ast.Expr {
	t := p.take()
	if content, closed := strings.CutSuffix(t.Text[1:], `"`); closed && !strings.ContainsFunc(content, isEscaped) {
		node := p.nodes.strings.New()
		node.At, node.Value = ast.At(t.Span), content
		return node
	}
	var value string
	if json.Unmarshal([]byte(strings.ReplaceAll(t.Text, "\t", `\t`)), &value) == nil {
		return &ast.String{At: ast.At(t.Span), Value: text.Canonical(value)}
	}
	problem := diag.Diagnostic{Code: codeBadString, Message: "this string is never closed", Help: "end it with `\"` on the same line"}
	if len(t.Text) > 1 && strings.HasSuffix(t.Text, `"`) && !strings.HasSuffix(t.Text, `\"`) {
		problem.Message = "this string has an escape or a control character that JSON does not allow"
		problem.Help = "the escapes are \\\" \\\\ \\/ \\b \\f \\n \\r \\t and \\u1234; in a path, write `/`"
	}
	p.failWith(problem, t.Span)
	return &ast.Bad{At: ast.At(t.Span)}
}

// isEscaped reports whether a string with r needs decoding or composing.
func isEscaped(r rune) bool { return r < ' ' || r == '\\' || r > '~' }

func (p *parser) parenthesised() ast.Expr {
	open := p.peek().Span
	items, comma := p.items(")", false)
	at := p.since(open.Start)
	switch {
	case len(items) == 0:
		p.fail(diag.Span(at), "expected an expression between the parentheses", "")
		return &ast.Bad{At: at}
	case !comma:
		return &ast.Paren{At: at, X: items[0]}
	}
	tuple := p.nodes.tuples.New()
	tuple.At, tuple.Items = at, items
	return tuple
}

// items parses from an opening bracket to its closer: expressions between commas, or one comprehension.
func (p *parser) items(closer string, comprehends bool) (items []ast.Expr, comma bool) {
	open := p.take()
	found := make([]ast.Expr, 0, 8)
	for !p.peek().is(closer) && (len(found) == 0 || p.peek().Kind != lex.EOF) {
		item := p.expr(loosest)
		if p.peek().is("for") {
			if !comprehends || len(found) > 0 {
				p.fail(p.peek().Span, "a comprehension cannot stand bare here", "give it brackets of its own: `[e for i in s]`")
			}
			found = append(found, p.comprehension(item))
			break
		}
		found = append(found, item)
		if !p.accept(",") {
			break
		}
		comma = true
	}
	if !p.accept(closer) {
		p.failUnclosed(open, closer)
	}
	return p.nodes.exprs.Clone(found), comma
}

func (p *parser) comprehension(element ast.Expr) ast.Expr {
	p.take()
	node := &ast.Comprehension{Element: element}
	for more := true; more; more = p.accept(",") && !p.peek().closes() {
		node.Generators = append(node.Generators, p.generator())
	}
	node.At = ast.At{Start: element.Span().Start, End: node.Generators[len(node.Generators)-1].End}
	return node
}

func (p *parser) generator() *ast.Generator {
	node := &ast.Generator{Pattern: p.pattern(0)}
	if p.accept("in") {
		node.Source = p.expr(loosest)
	} else {
		help := "write `for i in 1..n`"
		if p.peek().is(",") {
			help = "each name has its own range, as in `for i in 1..n, j in 1..n`; to unpack rows, write `for (u, v) in edges`"
		}
		p.failExpecting("`in`", help)
		node.Source = &ast.Bad{At: p.here()}
	}
	node.At = ast.At{Start: node.Pattern.Span().Start, End: node.Source.Span().End}
	if p.peek().is(",") && p.tokens[p.pos+1].is("where") {
		p.take()
	}
	if p.accept("where") {
		node.Where = p.expr(loosest)
		node.End = node.Where.Span().End
	}
	return node
}

func (p *parser) pattern(depth int) ast.Expr {
	open := p.peek()
	switch {
	case p.accept("_"):
		return &ast.Wildcard{At: ast.At(open.Span)}
	case depth >= limits.Nesting:
		p.failTooDeep(open.Span)
		return &ast.Bad{At: p.here()}
	case !p.accept("(") && !p.accept("["):
		return p.name()
	}
	closer := ")"
	if open.is("[") {
		closer = "]"
	}
	tuple := &ast.Tuple{}
	for more := true; more; more = !p.lost && p.accept(",") && !p.peek().is(closer) {
		tuple.Items = append(tuple.Items, p.pattern(depth+1))
	}
	if !p.accept(closer) {
		p.failUnclosed(open, closer)
	}
	tuple.At = p.since(open.Span.Start)
	return tuple
}

func (p *parser) index() *ast.Index {
	node := &ast.Index{At: p.here()}
	if p.peek().Kind != lex.EOF && p.tokens[p.pos+1].is("in") {
		node.Name = p.name()
		p.accept("in")
	}
	node.Set = p.expr(loosest)
	node.End = node.Set.Span().End
	return node
}

// heading parses the name of a table's column, which is only text, and so may be a string or a reserved word.
func (p *parser) heading() ast.Expr {
	switch t := p.peek(); t.Kind {
	case lex.String:
		return p.string()
	case lex.Keyword:
		return &ast.Name{At: ast.At(p.take().Span), Text: t.Text}
	default:
		return p.name()
	}
}
