package unparse

import (
	"fmt"
	"strconv"

	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

// A level says how tightly an operator binds.
type level int

const (
	conditional level = iota
	equivalence
	implication
	disjunction
	conjunction
	negation
	comparison
	interval
	additive
	multiplicative
	sign
	atom
)

var levels = map[ast.Op]level{
	ast.Iff: equivalence, ast.Implies: implication, ast.Or: disjunction, ast.Xor: disjunction, ast.And: conjunction,
	ast.Eq: comparison, ast.Ne: comparison, ast.Lt: comparison, ast.Le: comparison, ast.Gt: comparison, ast.Ge: comparison,
	ast.In: comparison, ast.NotIn: comparison, ast.Range: interval,
	ast.Add: additive, ast.Sub: additive, ast.Mul: multiplicative, ast.Div: multiplicative, ast.Mod: multiplicative,
}

func levelOf(e ast.Expr) level {
	switch e := e.(type) {
	case *ast.If:
		return conditional
	case *ast.Chain:
		return levels[e.Ops[0]]
	case *ast.Unary:
		if e.Op == ast.Not {
			return negation
		}
		return sign
	case *ast.Int:
		if e.Value < 0 {
			return sign
		}
	}
	return atom
}

// operand writes e as an operand of an operator of the given level.
func (p *printer) operand(e ast.Expr, outer level) {
	if levelOf(e) > outer {
		p.expr(e)
	} else {
		p.list("(", []ast.Expr{e}, ")")
	}
}

func (p *printer) list(opener string, items []ast.Expr, closer string) {
	p.write(opener)
	commas(p, items, p.expr)
	p.write(closer)
}

func (p *printer) expr(e ast.Expr) {
	switch e := e.(type) {
	case *ast.Name:
		p.name(e)
	case *ast.Int:
		p.write(strconv.FormatInt(e.Value, 10))
	case *ast.Number:
		p.write(e.Digits)
	case *ast.Paren:
		p.list("(", []ast.Expr{e.X}, ")")
	case *ast.String:
		p.write(wording.Quote(e.Value))
	case *ast.Keyword:
		p.write(e.Word)
	case *ast.Wildcard:
		p.write("_")
	case *ast.Unary:
		p.write(string(e.Op))
		if e.Op == ast.Not {
			p.write(" ")
		}
		p.operand(e.X, sign)
	case *ast.Chain:
		p.chain(e)
	case *ast.If:
		p.write("if ")
		p.operand(e.Cond, conditional)
		p.write(" then ")
		p.operand(e.Then, conditional)
		p.write(" else ")
		p.expr(e.Else)
	case *ast.Lookup:
		p.operand(e.X, sign)
		p.write("[")
		for i, index := range e.Indices {
			if i > 0 {
				p.write(", ")
			}
			p.expr(index)
		}
		p.write("]")
	case *ast.Call:
		p.name(e.Func)
		p.write("(")
		commas(p, e.Args, p.expr)
		for _, option := range e.Options {
			p.write(", " + option.Name + ": ")
			p.expr(option.Value)
		}
		p.write(")")
	case *ast.Tuple:
		p.list("(", e.Items, tupleEnd(len(e.Items)))
	case *ast.List:
		p.list("[", e.Items, "]")
	case *ast.Set:
		p.list("{", e.Items, "}")
	case *ast.Comprehension:
		p.operand(e.Element, conditional)
		p.write(" for ")
		commas(p, e.Generators, p.generator)
	case *ast.Rows:
		p.rows(e)
	default:
		panic(fmt.Sprintf("a %T cannot be written", e))
	}
}

func (p *printer) chain(chain *ast.Chain) {
	own := levels[chain.Ops[0]]
	for i, operand := range chain.Operands {
		switch {
		case i > 0 && own == interval:
			p.write("..")
		case i > 0 && own == conjunction && isCall(operand):
			p.newLine()
			p.write("and ")
		case i > 0:
			// A line breaks sooner at a looser operator, which keeps the tighter parts whole.
			p.gap(lineLength - 10 + 4*int(max(own, conjunction)-conjunction))
			p.write(string(chain.Ops[i-1]), " ")
		}
		if own < comparison {
			p.operand(operand, conjunction) // so that no reader has to know how these rank
		} else {
			p.operand(operand, own)
		}
	}
}

func tupleEnd(items int) string {
	if items == 1 {
		return ",)"
	}
	return ")"
}

func isCall(e ast.Expr) bool {
	_, is := e.(*ast.Call)
	return is
}

func (p *printer) rows(rows *ast.Rows) {
	const cellsInALine = 20
	long := len(rows.Cells) > cellsInALine
	if p.write("{"); long {
		p.newLine()
	}
	for at := 0; at < len(rows.Cells); at += rows.Width {
		if at > 0 {
			p.write(",")
			if at/rows.Width%1024 == 0 && p.ctx.Err() != nil {
				return
			}
			p.gap(lineLength)
		}
		separator := "("
		for _, cell := range rows.Cells[at : at+rows.Width] {
			p.write(separator)
			if cell == ast.AnyCell {
				p.write("_")
			} else {
				p.write(strconv.FormatInt(cell, 10))
			}
			separator = ", "
		}
		p.write(tupleEnd(rows.Width))
	}
	if long {
		p.newLine()
	}
	p.write("}")
}
