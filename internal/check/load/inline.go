package load

import (
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// WithData returns the text of a faultless .csp model that needs no other file: its data and the files
// that it includes are written in, in place of its data and include statements and its csv calls.
func (r *Result) WithData() string {
	var text strings.Builder
	r.writeFile(&text, r.Tree.Source, r.Whole.Statements)
	return text.String()
}

// writeFile writes out the file that the statements start in, and returns those that come after it.
func (r *Result) writeFile(text *strings.Builder, file *diag.File, statements []ast.Stmt) []ast.Stmt {
	copied := int32(0)
	for len(statements) > 0 && r.At(statements[0].Span()).File == file {
		statement, span := statements[0], r.At(statements[0].Span()).Span
		statements = statements[1:]
		if replacement, replaced := r.withData(statement); replaced {
			text.WriteString(file.Text[copied:span.Start] + replacement)
			copied = span.End
		}
		// A file's offsets are past those of the file that includes it.
		if len(statements) > 0 && statements[0].Span().Start > statement.Span().Start {
			if next := r.At(statements[0].Span()).File; next != file {
				statements = r.writeFile(text, next, statements)
				text.WriteByte('\n')
			}
		}
	}
	text.WriteString(file.Text[copied:])
	return statements
}

func (r *Result) withData(statement ast.Stmt) (text string, changed bool) {
	var symbol *resolve.Symbol
	var value ast.Expr
	var indices []*ast.Index
	switch s := statement.(type) {
	case *ast.Data, *ast.Include:
		return "", true
	case *ast.Expect:
		return "", s.With != nil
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
	if r.unrolled.OnlyText(symbol) {
		return "", true
	}
	if r.Describe(symbol).Origin == "" && !r.readsSheet(value) {
		return "", false
	}
	// With named indices, the literal would be taken for each element. So the index sets stand without their names.
	source := r.Whole.Source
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

func (r *Result) readsSheet(e ast.Expr) (found bool) {
	ast.Inspect(e, func(node ast.Node) bool {
		found = found || r.Names.SheetCall(node) != nil
		return !found
	})
	return found
}
