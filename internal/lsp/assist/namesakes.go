package assist

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

var comparisons = []string{"==", "!=", "<", "<=", ">", ">=", "in"}

// Meanings returns the symbols that a mention may stand for. There are several only
// for a member that enums share, where the text around it does not tell which is meant.
func Meanings(s *document.Syntax, symbol *resolve.Symbol, mention diag.Span) []*resolve.Symbol {
	if len(symbol.Namesakes) == 0 || mention == symbol.Span || s.Set.Included(mention) {
		return []*resolve.Symbol{symbol}
	}
	c := cursorAt(s, mention.Start+1)
	enum := c.expectedEnum()
	if scanner := (lex.Scanner{Text: s.File.Text, Pos: int(mention.End)}); enum == nil && slices.Contains(comparisons, scanner.Next().Text) {
		enum = c.enumOfValue(c.named(scanner.Next()))
	}
	for _, member := range symbol.Namesakes {
		if enum != nil && member.Stmt == enum {
			return []*resolve.Symbol{member}
		}
	}
	return symbol.Namesakes
}

// expectedEnum returns the enum of the variable that is being compared, or of the index that is being given, or nil.
func (c *cursor) expectedEnum() *ast.Enum {
	operator := len(c.before) - 1
	if last := c.previous().Text; len(c.open) > 0 && (last == "," || document.Nesting(c.previous()) > 0) {
		open := c.open[len(c.open)-1]
		if indices := indicesOf(c.named(c.token(open.at - 1))); open.commas < len(indices) {
			return c.enumOf(indices[open.commas].Set)
		}
		operator = open.at - 1
	}
	if !slices.Contains(comparisons, c.token(operator).Text) {
		return nil
	}
	at := operator - 1
	if c.token(at).Text == "not" {
		at--
	}
	for depth := 0; at >= 0 && (depth < 0 || c.token(at).Text == "]"); at-- {
		depth += document.Nesting(c.token(at))
	}
	return c.enumOfValue(c.named(c.token(at)))
}

// enumOfValue returns the enum that a variable or a loop's name ranges over, or nil. The symbol may be nil.
func (c *cursor) enumOfValue(symbol *resolve.Symbol) *ast.Enum {
	if symbol != nil {
		switch node := symbol.Node.(type) {
		case *ast.VarItem:
			return c.enumOf(symbol.Stmt.(*ast.Var).Domain)
		case *ast.Generator:
			return c.enumOf(node.Source)
		}
	}
	return nil
}

// enumOf returns the enum whose members a set holds, where its text makes that plain.
func (c *cursor) enumOf(set ast.Expr) *ast.Enum {
	if literal, ok := set.(*ast.Set); ok && len(literal.Items) > 0 {
		set = literal.Items[0]
	}
	if symbol := c.Names.Of(set); symbol != nil && symbol.Namesakes == nil {
		switch node := symbol.Node.(type) {
		case *ast.Enum:
			return node
		case *ast.Domain:
			return c.enumOf(node.Value)
		}
	}
	return nil
}
