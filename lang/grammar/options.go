package grammar

import (
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/ast"
)

// hasOptions reports whether the call at hand reads a sheet and has an option, as in `csv("a.csv", blank: 0)`.
func (p *parser) hasOptions(function *ast.Name) bool {
	if function.Text != "csv" && function.Text != "sheet" {
		return false
	}
	depth := 0
	for _, t := range p.tokens[p.pos:] {
		switch {
		case t.opens():
			depth++
		case t.closes():
			depth--
		case depth == 1 && t.is(":"):
			return true
		}
		if depth == 0 {
			break
		}
	}
	return false
}

func (p *parser) callWithOptions(function *ast.Name) ast.Expr {
	call, open := &ast.Call{Func: function}, p.take()
	for more := true; more && !p.peek().is(")") && p.peek().Kind != lex.EOF; more = p.accept(",") {
		if p.peek().Kind == lex.Name && p.tokens[p.pos+1].is(":") {
			call.Options = append(call.Options, p.option())
			continue
		}
		if len(call.Options) > 0 {
			p.fail(p.peek().Span, "expected an option, such as `blank: 0`", "the options come last, after the headings")
		}
		call.Args = append(call.Args, p.expr(loosest))
	}
	if !p.accept(")") {
		p.failUnclosed(open, ")")
	}
	call.At = p.since(function.Start)
	return call
}

func (p *parser) option() *ast.Option {
	name := p.name()
	p.take()
	value := p.expr(loosest)
	return &ast.Option{At: p.since(name.Start), Name: name.Text, Value: value}
}
