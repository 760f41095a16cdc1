package widens

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A runningSum is "sum(term for k in first..m)" within "for m in start..last", and perhaps within other loops.
type runningSum struct {
	*load.Result
	call        *ast.Call
	term        ast.Expr
	step        *ast.Name // k
	first, last ast.Expr
	loops       []*ast.Generator // all that are around it, outermost first
	upTo        *ast.Generator   // the one of m
}

// nameRunningSum returns the rewrite that gives a statement's running sum an array of its own, or nil if it has none.
// The new variables follow from the old, so the solutions match one to one.
func nameRunningSum(loaded *load.Result, statement ast.Stmt) (fix *diag.Fix) {
	for _, top := range loaded.Tree.Statements {
		loops, inside := loopsAround(top, statement)
		if !inside {
			continue
		}
		ast.Inspect(statement, func(node ast.Node) bool {
			if call, ok := node.(*ast.Call); ok && fix == nil {
				if s := (runningSum{Result: loaded, call: call, loops: loops}); s.match() && s.standsAlone() {
					fix = s.rewrite(top.Span().Start)
				}
			}
			return fix == nil
		})
	}
	return fix
}

func loopsAround(outer, statement ast.Stmt) (loops []*ast.Generator, inside bool) {
	if loop, ok := outer.(*ast.For); ok {
		for _, body := range loop.Body {
			if inner, inside := loopsAround(body, statement); inside {
				return slices.Concat(loop.Generators, inner), true
			}
		}
	}
	return nil, outer == statement
}

// rangeOf reads a generator as "name in from..to" without a condition. A named domain stands for its definition.
func (s *runningSum) rangeOf(g *ast.Generator) (name *ast.Name, from, to ast.Expr) {
	source := g.Source
	if symbol := s.Names.Of(source); symbol != nil && symbol.Kind == resolve.Domain && symbol.Span.End <= s.Tree.Statements[len(s.Tree.Statements)-1].Span().End {
		source = symbol.Stmt.(*ast.Domain).Value
	}
	name, _ = g.Pattern.(*ast.Name)
	chain, ok := source.(*ast.Chain)
	if name == nil || g.Where != nil || !ok || len(chain.Ops) != 1 || chain.Ops[0] != ast.Range {
		return nil, nil, nil
	}
	return name, chain.Operands[0], chain.Operands[1]
}

func (s *runningSum) match() bool {
	if s.call.Func.Text != "sum" || s.Names.Of(s.call.Func) != nil || len(s.call.Args) != 1 {
		return false
	}
	items, ok := s.call.Args[0].(*ast.Comprehension)
	if !ok || len(items.Generators) != 1 {
		return false
	}
	var end ast.Expr
	s.term = items.Element
	s.step, s.first, end = s.rangeOf(items.Generators[0])
	if s.step == nil || s.Names.Of(end) == nil {
		return false
	}
	for _, loop := range s.loops {
		if name, start, last := s.rangeOf(loop); name != nil && s.Names.Of(name) == s.Names.Of(end) {
			s.upTo, s.last = loop, last
			// The array has no place for a sum that ends before it begins.
			from, isInt := s.first.(*ast.Int)
			begin, alsoInt := start.(*ast.Int)
			return s.text(start) == s.text(s.first) || isInt && alsoInt && begin.Value >= from.Value-1
		}
	}
	return false
}

// locals returns the names of enclosing loops and comprehensions that an expression uses.
func (s *runningSum) locals(e ast.Expr) (used []*resolve.Symbol) {
	ast.Inspect(e, func(node ast.Node) bool {
		if name, ok := node.(*ast.Name); ok {
			symbol := s.Names.Of(name)
			if symbol != nil && symbol.Kind == resolve.Local && (symbol.Span.Start < e.Span().Start || symbol.Span.Start >= e.Span().End) {
				used = append(used, symbol)
			}
		}
		return true
	})
	return used
}

// others returns the loops, but for that of m, whose names the term uses. Each becomes an index of the array.
func (s *runningSum) others() []*ast.Generator {
	used := s.locals(s.term)
	return slices.DeleteFunc(slices.Clone(s.loops), func(g *ast.Generator) bool { return g == s.upTo || !slices.Contains(used, s.Names.Of(g.Pattern)) })
}

// standsAlone reports whether the sum means the same in loops of its own, and its term is an integer that always has a value.
func (s *runningSum) standsAlone() bool {
	allowed := []*resolve.Symbol{s.Names.Of(s.step)}
	for _, g := range s.others() {
		allowed = append(allowed, s.Names.Of(g.Pattern))
		if g.Where != nil || s.locals(g.Source) != nil {
			return false
		}
	}
	foreign := func(symbol *resolve.Symbol) bool { return !slices.Contains(allowed, symbol) }
	return s.locals(s.first) == nil && s.locals(s.last) == nil && !slices.ContainsFunc(s.locals(s.term), foreign) && s.plainInteger(s.term)
}

func (s *runningSum) plainInteger(e ast.Expr) (plain bool) {
	plain = true
	ast.Inspect(e, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Number:
			plain = false
		case *ast.Chain:
			plain = plain && !slices.Contains(node.Ops, ast.Div) && !slices.Contains(node.Ops, ast.Mod)
		case *ast.Name:
			if symbol := s.Names.Of(node); symbol != nil && symbol.Kind == resolve.Def {
				plain = plain && s.plainInteger(symbol.Stmt.(*ast.Def).Body)
			} else if symbol != nil {
				kind := s.Describe(symbol).Type
				plain = plain && !strings.Contains(kind, "decimal") && !strings.Contains(kind, "real")
			}
		}
		return plain
	})
	return plain
}

func (s *runningSum) text(node ast.Node) string { return s.Tree.Source.Slice(node.Span()) }

func (s *runningSum) freshName() string {
	name := "running"
	for n := 2; slices.ContainsFunc(s.Names.Symbols, func(symbol *resolve.Symbol) bool { return symbol.Name == name }); n++ {
		name = fmt.Sprint("running", n)
	}
	return name
}

// rewrite declares the array at an offset, with a step of the sum for each index, and looks the sum up in it.
func (s *runningSum) rewrite(at int32) *diag.Fix {
	name, before := s.freshName(), s.text(s.first)+" - 1"
	if first, ok := s.first.(*ast.Int); ok {
		before = fmt.Sprint(first.Value - 1)
	}
	var sets, indices, loops string
	for _, g := range s.others() {
		sets, indices, loops = sets+s.text(g.Source)+", ", indices+s.text(g.Pattern)+", ", loops+s.text(g)+", "
	}
	element := func(index string) string { return name + "[" + indices + index + "]" }
	term := s.text(s.term)
	if chain, ok := s.term.(*ast.Chain); ok && !slices.Contains([]ast.Op{ast.Add, ast.Sub, ast.Mul}, chain.Ops[0]) {
		term = "(" + term + ")"
	} else if _, isLookup := s.term.(*ast.Lookup); !ok && !isLookup {
		term = "(" + term + ")"
	}
	start := fmt.Sprintf("constraint %s == 0", element(before))
	if loops != "" {
		start = fmt.Sprintf("for %s {\n  %s\n}", strings.TrimSuffix(loops, ", "), start)
	}
	k := s.step.Text
	added := fmt.Sprintf("var %s[%s%s..%s] in int\n%s\nfor %s%s in %s..%s {\n  constraint %s == %s + %s\n}\n",
		name, sets, before, s.text(s.last), start, loops, k, s.text(s.first), s.text(s.last), element(k), element(k+" - 1"), term)
	return &diag.Fix{Title: "give the running sum a name", Edits: []diag.Edit{
		{Span: diag.Span{Start: at, End: at}, Text: added},
		{Span: s.call.Span(), Text: element(s.text(s.upTo.Pattern))},
	}}
}
