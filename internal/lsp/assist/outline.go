package assist

import (
	"cmp"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Outline returns a model's declarations, labelled statements, objectives, outputs and included files.
func Outline(s *document.Syntax) []protocol.DocumentSymbol {
	o := outliner{Mapper: document.Mapper{File: s.File}}
	o.statements(s.Tree.Statements)
	return o.symbols
}

type outliner struct {
	document.Mapper
	symbols []protocol.DocumentSymbol
}

func (o *outliner) add(kind protocol.SymbolKind, whole ast.Node, name diag.Span, detail ast.Expr) {
	if name.Start == name.End {
		return
	}
	symbol := protocol.DocumentSymbol{
		Name: o.File.Slice(name), Kind: kind,
		Range: o.Range(whole.Span()), SelectionRange: o.Range(name),
	}
	if detail != nil {
		symbol.Detail = new(Excerpt(o.File, detail.Span()))
	}
	o.symbols = append(o.symbols, symbol)
}

func (o *outliner) statements(statements []ast.Stmt) {
	for _, statement := range statements {
		switch s := statement.(type) {
		case *ast.Param:
			o.add(protocol.SymbolKindConstant, s, s.Name.Span(), s.Value)
		case *ast.Enum:
			o.enum(s)
		case *ast.Domain:
			o.add(protocol.SymbolKindClass, s, s.Name.Span(), s.Value)
		case *ast.Table:
			o.add(protocol.SymbolKindStruct, s, s.Name.Span(), nil)
		case *ast.Var:
			for _, item := range s.Items {
				o.add(protocol.SymbolKindVariable, s, item.Name.Span(), s.Domain)
			}
		case *ast.Def:
			o.add(protocol.SymbolKindFunction, s, s.Name.Span(), s.Body)
		case *ast.Constraint:
			if s.Label != nil {
				o.add(protocol.SymbolKindOperator, s, s.Label.Span(), s.Expr)
			}
		case *ast.Prefer:
			if s.Label != nil {
				o.add(protocol.SymbolKindOperator, s, s.Label.Span(), s.Expr)
			}
		case *ast.Assert:
			if s.Label != nil {
				o.add(protocol.SymbolKindBoolean, s, s.Label.Span(), s.Expr)
			}
		case *ast.Output:
			o.add(protocol.SymbolKindProperty, s, s.Name.Span(), s.Value)
		case *ast.Include:
			o.add(protocol.SymbolKindFile, s, s.Path.Span(), nil)
		case *ast.Objective:
			scanner := lex.Scanner{Text: o.File.Text, Pos: int(s.Start)}
			o.add(protocol.SymbolKindEvent, s, scanner.Next().Span, s.Expr)
		case *ast.For:
			o.statements(s.Body)
		}
	}
}

func (o *outliner) enum(enum *ast.Enum) {
	at := len(o.symbols)
	o.add(protocol.SymbolKindEnum, enum, enum.Name.Span(), nil)
	if set, written := enum.Members.(*ast.Set); written && at < len(o.symbols) {
		members := outliner{Mapper: o.Mapper}
		for _, item := range set.Items {
			members.add(protocol.SymbolKindEnumMember, item, item.Span(), nil)
		}
		o.symbols[at].Children = members.symbols
	}
}

// Folds returns the statements, brackets and runs of comment that span lines. A closing bracket stays in sight.
func Folds(s *document.Syntax) []protocol.FoldingRange {
	mapper := document.Mapper{File: s.File}
	line := func(offset int32) uint32 { return mapper.Position(offset).Line }
	var folds []protocol.FoldingRange
	for _, statement := range s.Tree.Statements {
		ast.Inspect(statement, func(node ast.Node) bool {
			switch node.(type) {
			case ast.Stmt, *ast.List, *ast.Set, *ast.Rows, *ast.Call, *ast.Paren:
			default:
				return true
			}
			span := node.Span()
			first, last := line(span.Start), line(span.End)
			if first == last {
				return false
			}
			if s.StartsLine(span.End-1) && document.Nesting(lex.Token{Text: s.File.Text[span.End-1 : span.End]}) < 0 {
				last--
			}
			folds = append(folds, protocol.FoldingRange{StartLine: first, EndLine: last})
			return true
		})
	}
	for _, comment := range s.Tree.Comments {
		if !s.StartsLine(comment.Start) {
			continue
		}
		if at, n := line(comment.Start), len(folds); n > 0 && folds[n-1].Kind == protocol.FoldingRangeKindComment && folds[n-1].EndLine+1 == at {
			folds[n-1].EndLine = at
		} else {
			folds = append(folds, protocol.FoldingRange{StartLine: at, EndLine: at, Kind: protocol.FoldingRangeKindComment})
		}
	}
	folds = slices.DeleteFunc(folds, func(f protocol.FoldingRange) bool { return f.StartLine == f.EndLine })
	slices.SortStableFunc(folds, func(a, b protocol.FoldingRange) int { return cmp.Compare(a.StartLine, b.StartLine) })
	return slices.CompactFunc(folds, func(a, b protocol.FoldingRange) bool { return a.StartLine == b.StartLine })
}
