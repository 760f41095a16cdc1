package load

import (
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/lang/ast"
)

// WithData returns the text of a faultless .csp model with its data written in, in place of its data statements and csv calls.
func (r *Result) WithData() string {
	source := r.Tree.Source.Text
	var text strings.Builder
	copied := int32(0)
	for _, statement := range r.Tree.Statements {
		span := statement.Span()
		replacement, replaced := r.withData(statement)
		if replaced {
			text.WriteString(source[copied:span.Start] + replacement)
			copied = span.End
		}
	}
	return text.String() + source[copied:]
}

func (r *Result) withData(statement ast.Stmt) (text string, changed bool) {
	var symbol *resolve.Symbol
	var value ast.Expr
	var indices []*ast.Index
	switch s := statement.(type) {
	case *ast.Data:
		return "", true
	case *ast.Param:
		symbol, value, indices = r.Names.Of(s.Name), s.Value, s.Indices
	case *ast.Enum:
		symbol, value = r.Names.Of(s.Name), s.Members
	case *ast.Domain:
		symbol, value = r.Names.Of(s.Name), s.Value
	case *ast.Table:
		symbol, value = r.Names.Of(s.Name), s.Value
	default:
		return "", false
	}
	if r.Describe(symbol).Origin == "" && !callsCSV(value) {
		return "", false
	}
	// With named indices, the literal would be taken for each element. So the index sets stand without their names.
	source := r.Tree.Source
	text = source.Text[statement.Span().Start:symbol.Span.End]
	var sets []string
	for _, index := range statable(indices) {
		sets = append(sets, source.Slice(index.Set.Span()))
	}
	if len(sets) > 0 {
		text += "[" + strings.Join(sets, ", ") + "]"
	}
	return text + " = " + r.unrolled.Literal(symbol), true
}

// statable returns the indices whose sets need stating. After a named index a set may depend on that name,
// which is to go; but the last ones need no stating if they start at 1, as every plain list does.
func statable(indices []*ast.Index) []*ast.Index {
	named := slices.IndexFunc(indices, func(index *ast.Index) bool { return index.Name != nil })
	for named >= 0 && len(indices) > named+1 && startsAtOne(indices[len(indices)-1].Set) {
		indices = indices[:len(indices)-1]
	}
	return indices
}

func startsAtOne(set ast.Expr) bool {
	chain, ok := set.(*ast.Chain)
	if !ok || chain.Ops[0] != ast.Range {
		return false
	}
	first, ok := chain.Operands[0].(*ast.Int)
	return ok && first.Value == 1
}

func callsCSV(e ast.Expr) (found bool) {
	ast.Inspect(e, func(node ast.Node) bool {
		call, isCall := node.(*ast.Call)
		found = found || isCall && call.Func.Text == "csv"
		return !found
	})
	return found
}
