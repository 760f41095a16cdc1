// Package resolve ties each name in a syntax tree to its declaration.
// It needs no data, and works on half-typed files.
package resolve

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A Kind says what a symbol names. It reads as a noun in messages.
type Kind string

// The kinds of symbol.
const (
	Param    Kind = "param"
	Enum     Kind = "enum"
	Member   Kind = "enum member"
	Domain   Kind = "domain"
	Table    Kind = "table"
	Variable Kind = "variable"
	Def      Kind = "def"
	Output   Kind = "output"     // only later outputs can use it
	Local    Kind = "local name" // bound by a loop, a comprehension, an index or a def
)

// A Symbol is a declared name.
type Symbol struct {
	Name  string
	Kind  Kind
	Index int       // in Names.Symbols
	Span  diag.Span // of the name in its declaration; a quoted member's includes the quotes
	Stmt  ast.Stmt  // the statement that declares it
	Node  ast.Node  // the nearest declaring node: the statement, or a VarItem, Index or Generator
	Scope diag.Span // where it is visible
	Uses  []diag.Span
	Text  bool // a param that names a file, a tab or a heading, so that its strings need be no members

	// Namesakes are the members of all enums that share a member's name, itself included, if there are several.
	// Only types can tell which is meant, so each of them lists every use.
	Namesakes []*Symbol
}

// Mentions returns the symbol's declaration and uses, in order of place.
func (s *Symbol) Mentions() []diag.Span {
	spans := append([]diag.Span{s.Span}, s.Uses...)
	slices.SortFunc(spans, func(a, b diag.Span) int { return cmp.Compare(a.Start, b.Start) })
	return slices.Compact(spans)
}

// Names is what resolution found.
type Names struct {
	Symbols     []*Symbol // in order of declaration
	Diagnostics []diag.Diagnostic

	ofName   map[*ast.Name]*Symbol
	ofString map[*ast.String]*Symbol
	totalled map[*ast.Call][]*ast.Prefer

	atEnd   *resolver // as it stood after the last statement
	earlier *Names    // in the result of Extend
}

// Of returns the symbol that a Name, or a String that spells a member, declares or refers to.
// It is nil for a built-in function, a label, a measure and an unknown name.
func (n *Names) Of(mention ast.Expr) (symbol *Symbol) {
	switch mention := mention.(type) {
	case *ast.Name:
		symbol = n.ofName[mention]
	case *ast.String:
		symbol = n.ofString[mention]
	}
	if symbol == nil && n.earlier != nil {
		return n.earlier.Of(mention)
	}
	return symbol
}

func (n *Names) tie(mention ast.Expr, symbol *Symbol) {
	switch mention := mention.(type) {
	case *ast.Name:
		n.ofName[mention] = symbol
	case *ast.String:
		n.ofString[mention] = symbol
	}
}

// At returns the symbol whose declaration or use touches offset, and the span of that mention.
func (n *Names) At(offset int32) (*Symbol, diag.Span) {
	touches := func(span diag.Span) bool { return span.Start <= offset && offset <= span.End }
	for _, symbol := range n.Symbols {
		if touches(symbol.Span) {
			return symbol, symbol.Span
		}
		if i := slices.IndexFunc(symbol.Uses, touches); i >= 0 {
			return symbol, symbol.Uses[i]
		}
	}
	return nil, diag.Span{}
}

// Visible returns the symbols in scope at offset, in order of declaration; a later one hides an earlier namesake.
func (n *Names) Visible(offset int32) []*Symbol {
	var visible []*Symbol
	for _, symbol := range n.Symbols {
		if symbol.Scope.Start <= offset && offset <= symbol.Scope.End {
			visible = append(visible, symbol)
		}
	}
	return visible
}
