package grammar

import (
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/ast"
)

// plainStatement reads the statements that fill long models (constraints, loops, and plain params and variables) ten
// times faster than participle does. It takes only what is faultless, and otherwise leaves no trace and returns nil.
func (p *parser) plainStatement() ast.Stmt {
	const shortest = 3 // tokens, with the EOF
	if len(p.tokens) < shortest || p.lost {
		return nil
	}
	var node ast.Stmt
	errors, at := len(p.errors), ast.At{Start: p.tokens[0].Span.Start, End: p.tokens[len(p.tokens)-1].Span.End}
	switch keyword, named, next := p.take(), p.tokens[1].Kind == lex.Name, &p.tokens[2]; {
	case keyword.is("constraint") && named && next.is(":"):
		label := p.name()
		p.take()
		node = &ast.Constraint{At: at, Label: label, Expr: p.expr(loosest)}
	case keyword.is("constraint"):
		node = &ast.Constraint{At: at, Expr: p.expr(loosest)}
	case keyword.is("for"):
		loop := &ast.For{At: at}
		for more := true; more; more = p.accept(",") {
			loop.Generators = append(loop.Generators, p.generator())
		}
		node = loop
	case keyword.is("param") && named && next.is("="):
		name := p.name()
		p.take()
		node = &ast.Param{At: at, Name: name, Value: p.expr(loosest)}
	case keyword.is("var") && named && next.is("in"):
		name := p.name()
		p.take()
		node = &ast.Var{At: at, Items: []*ast.VarItem{{At: name.At, Name: name}}, Domain: p.expr(loosest)}
	}
	if node != nil && !p.lost && p.peek().Kind == lex.EOF {
		return node
	}
	p.pos, p.errors, p.lost = 0, p.errors[:errors], p.cancelled
	return nil
}
