package unparse

import (
	"fmt"

	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

func (p *printer) statement(statement ast.Stmt) {
	switch s := statement.(type) {
	case *ast.Param:
		p.definition("param ", s.Name, s.Indices, s.Value)
	case *ast.Data:
		p.part("data ", s.Path)
	case *ast.Include:
		p.part("include ", s.Path)
	case *ast.Enum:
		p.definition("enum ", s.Name, nil, s.Members)
	case *ast.Domain:
		p.definition("domain ", s.Name, nil, s.Value)
	case *ast.Table:
		p.definition("table ", s.Name, nil, s.Value)
	case *ast.Var:
		p.write("var ")
		commas(p, s.Items, func(item *ast.VarItem) { p.definition("", item.Name, item.Indices, nil) })
		p.write(" in ")
		p.operand(s.Domain, comparison)
	case *ast.Def:
		p.definition("def ", s.Name, nil, nil)
		parenthesised(p, s.Params, p.name)
		p.part(" = ", s.Body)
	case *ast.Constraint:
		p.labelled("constraint ", s.Label, s.Expr)
	case *ast.Prefer:
		p.labelled("prefer ", s.Label, s.Expr)
		p.part(" penalty ", s.Penalty)
	case *ast.Assert:
		p.labelled("assert ", s.Label, s.Expr)
	case *ast.For:
		p.write("for ")
		commas(p, s.Generators, p.generator)
		p.write(" {")
		p.newLine()
		p.statements(s.Body)
		p.write("}")
	case *ast.Objective:
		p.part(map[bool]string{false: "minimize ", true: "maximize "}[s.Maximize], s.Expr)
	case *ast.Output:
		p.definition("output ", s.Name, s.Indices, nil)
		parenthesised(p, s.Headings, p.heading)
		p.part(" = ", s.Value)
	case *ast.Expect:
		p.part("expect "+s.Measure.Text+" "+string(s.Op)+" ", s.Value)
		p.part(" with ", s.With)
	default:
		panic(fmt.Sprintf("a %T is no statement", s))
	}
}

// part writes an expression after its keyword or sign, or nothing if there is none.
func (p *printer) part(before string, e ast.Expr) {
	if e != nil {
		p.write(before)
		p.expr(e)
	}
}

func (p *printer) labelled(keyword string, label *ast.Name, e ast.Expr) {
	p.write(keyword)
	if label != nil {
		p.name(label)
		p.write(": ")
	}
	p.expr(e)
}

func parenthesised[N any](p *printer, items []N, write func(N)) {
	if len(items) > 0 {
		p.write("(")
		commas(p, items, write)
		p.write(")")
	}
}

// heading keeps a column's text, where any other name would be respelt.
func (p *printer) heading(e ast.Expr) {
	if name, ok := e.(*ast.Name); ok && !lex.IsName(name.Text) {
		p.write(wording.Quote(name.Text))
	} else {
		p.expr(e)
	}
}

func (p *printer) generator(g *ast.Generator) {
	p.expr(g.Pattern)
	p.write(" in ")
	p.operand(g.Source, comparison)
	p.part(" where ", g.Where)
}

func (p *printer) definition(keyword string, name *ast.Name, indices []*ast.Index, value ast.Expr) {
	p.write(keyword)
	p.name(name)
	if len(indices) > 0 {
		p.write("[")
		commas(p, indices, func(index *ast.Index) {
			if index.Name != nil {
				p.name(index.Name)
				p.write(" in ")
			}
			p.operand(index.Set, comparison)
		})
		p.write("]")
	}
	p.part(" = ", value)
}
