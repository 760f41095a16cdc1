package grammar

import (
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A precedence says how tightly an operator binds.
type precedence int

const (
	noOperator precedence = iota
	loosest               // iff
	implication
	disjunction
	conjunction
	negation
	comparison
	ranging
	addition
	multiplication
	prefix
)

// nodeSlabs allocate the commonest nodes in bulk.
type nodeSlabs struct {
	names   slab.Of[ast.Name]
	ints    slab.Of[ast.Int]
	strings slab.Of[ast.String]
	lists   slab.Of[ast.List]
	chains  slab.Of[ast.Chain]
	lookups slab.Of[ast.Lookup]
	tuples  slab.Of[ast.Tuple]
	exprs   slab.Of[ast.Expr]
	ops     slab.Of[ast.Op]
}

func (p *parser) peek() *token { return &p.tokens[p.pos] }

func (p *parser) take() *token {
	t := p.peek()
	if t.Kind != lex.EOF {
		p.pos++
	}
	return t
}

func (p *parser) accept(text string) bool {
	if !p.peek().is(text) {
		return false
	}
	p.pos++
	return true
}

// since returns the text from start to the end of the last token taken.
func (p *parser) since(start int32) ast.At {
	return ast.At{Start: start, End: max(start, p.tokens[p.pos-1].Span.End)}
}

// here is the empty place where the next token would continue the statement.
func (p *parser) here() ast.At {
	at := p.peek().Span.Start
	return ast.At{Start: at, End: at}
}

func (p *parser) precedenceAhead() precedence {
	if p.peek().is("not") && p.tokens[p.pos+1].is("in") {
		return comparison
	}
	return p.peek().precedence()
}

// precedence returns that of a binary operator of one token.
func (t *token) precedence() precedence {
	switch t.Text {
	case "iff":
		return loosest
	case "implies":
		return implication
	case "or", "xor":
		return disjunction
	case "and":
		return conjunction
	case "==", "!=", "<", "<=", ">", ">=", "in", "=":
		return comparison
	case "..":
		return ranging
	case "+", "-":
		return addition
	case "*", "/", "%":
		return multiplication
	}
	return noOperator
}

// expr parses an expression whose operators bind at least as tightly as least.
func (p *parser) expr(least precedence) ast.Expr {
	if p.depth >= limits.Nesting || p.interrupted() {
		p.failTooDeep(p.peek().Span)
		p.pos = len(p.tokens) - 1
		return &ast.Bad{At: p.here()}
	}
	p.depth++
	x := p.operand(least)
	for level := p.precedenceAhead(); level >= least; level = p.precedenceAhead() {
		x = p.chain(x, level)
	}
	p.depth--
	return x
}

func (p *parser) chain(first ast.Expr, level precedence) ast.Expr {
	operands, ops := append(make([]ast.Expr, 0, 4), first), make([]ast.Op, 0, 4)
	for p.precedenceAhead() == level {
		at := p.peek().Span
		op := p.operator()
		if len(ops) > 0 && level == ranging {
			p.fail(at, "a range has only two ends", "for every second number, write `{2 * i for i in 1..n}`")
		} else if len(ops) > 0 && (isMembership(op) || isMembership(ops[0])) {
			p.fail(at, "`in` does not chain with other comparisons", "join them with `and`, or add parentheses")
		}
		operands, ops = append(operands, p.expr(level+1)), append(ops, op)
	}
	chain := p.nodes.chains.New()
	chain.At = ast.At{Start: first.Span().Start, End: operands[len(operands)-1].Span().End}
	chain.Operands, chain.Ops = p.nodes.exprs.Clone(operands), p.nodes.ops.Clone(ops)
	return chain
}

func isMembership(op ast.Op) bool { return op == ast.In || op == ast.NotIn }

func (p *parser) operator() ast.Op {
	switch t := p.take(); {
	case t.is("not"):
		p.take()
		return ast.NotIn
	case t.is("="):
		if !p.lost {
			p.report(diag.Diagnostic{
				Code: codeWrongSymbol, Message: "`=` does not compare", Help: "write `==`", Fix: replacement(t.Span, "==", true),
			}, t.Span)
		}
		return ast.Eq
	default:
		return ast.Op(t.Text)
	}
}

func (p *parser) operand(least precedence) ast.Expr {
	first := p.peek()
	switch {
	case p.accept("not"):
		if least > negation {
			p.fail(first.Span, "`not` binds more loosely than the operator before it", "put it in parentheses: `(not ...)`")
		}
		x := p.expr(negation)
		return &ast.Unary{At: ast.At{Start: first.Span.Start, End: x.Span().End}, Op: ast.Not, X: x}
	case p.accept("-"):
		x := p.expr(prefix)
		return &ast.Unary{At: ast.At{Start: first.Span.Start, End: x.Span().End}, Op: ast.Sub, X: x}
	case p.accept("if"):
		return p.conditional(first.Span.Start)
	}
	x := p.primary()
	for lookups := 0; p.peek().is("["); lookups++ {
		if p.depth+lookups >= limits.Nesting {
			p.failTooDeep(p.peek().Span)
			break
		}
		lookup := p.nodes.lookups.New()
		open := p.peek()
		lookup.X = x
		p.depth += lookups
		lookup.Indices, _ = p.items("]", false)
		p.depth -= lookups
		if len(lookup.Indices) == 0 {
			p.fail(open.Span, "expected an index between the brackets", "")
		}
		lookup.At = p.since(first.Span.Start)
		x = lookup
	}
	return x
}

func (p *parser) conditional(start int32) ast.Expr {
	const form = "write `if c then a else b`; for a constraint that holds only sometimes, write `c implies a`"
	branch := func(keyword string) ast.Expr {
		if !p.accept(keyword) {
			p.failExpecting("`"+keyword+"`", form)
			return &ast.Bad{At: p.here()}
		}
		return p.expr(loosest)
	}
	node := &ast.If{Cond: p.expr(loosest), Then: branch("then"), Else: branch("else")}
	node.At = ast.At{Start: start, End: node.Else.Span().End}
	return node
}
