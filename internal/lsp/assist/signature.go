package assist

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/lsp/markdown"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/ast"
)

// Signature describes the innermost call or array lookup that is open at offset, or returns nil.
// Without labelOffsets, a parameter is given by its text.
func Signature(s *document.Syntax, offset int32, labelOffsets bool) *protocol.SignatureHelp {
	signature := func(name, brackets string, params []string, doc string, active int) *protocol.SignatureHelp {
		return signatureHelp(name, brackets, params, doc, active, labelOffsets)
	}
	c := cursorAt(s, offset)
	if c.word.Kind == lex.Comment {
		return nil
	}
	for _, open := range slices.Backward(c.open) {
		callee, opener := c.token(open.at-1), c.token(open.at).Text
		symbol, builtin := c.named(callee), resolve.Builtin(callee.Text)
		switch {
		case opener == "(" && symbol != nil && symbol.Kind == resolve.Def:
			var params []string
			for _, param := range symbol.Node.(*ast.Def).Params {
				params = append(params, param.Text)
			}
			return signature(symbol.Name, "()", params, Comment(s, symbol), open.commas)
		case opener == "(" && resolve.ReadsSheet(callee.Text) && c.token(open.at-2).Text != "def":
			params, active := slices.Clone(builtin.Params), min(open.commas, len(builtin.Params)-1)
			for _, option := range sheetOptions {
				params = append(params, option.name+": "+option.takes)
				if option.name == c.optionName() {
					active = len(params) - 1
				}
			}
			help := signature(builtin.Name, "()", params, markdown.Text(builtin.Doc), active)
			help.ActiveParameter = protocol.NewNullable(uint32(active)) // the options follow a parameter that repeats
			return help
		case opener == "(" && builtin != nil && c.token(open.at-2).Text != "def":
			return signature(builtin.Name, "()", builtin.Params, markdown.Text(builtin.Doc), open.commas)
		case opener == "[" && len(indicesOf(symbol)) > 0:
			var sets []string
			for _, index := range indicesOf(symbol) {
				sets = append(sets, Excerpt(s.Whole.Source, index.Span()))
			}
			return signature(symbol.Name, "[]", sets, Comment(s, symbol), open.commas)
		}
	}
	return nil
}

// indicesOf returns the stated index sets of an array, or none. The symbol may be nil.
func indicesOf(symbol *resolve.Symbol) []*ast.Index {
	if symbol != nil {
		switch node := symbol.Node.(type) {
		case *ast.VarItem:
			return node.Indices
		case *ast.Param:
			return node.Indices
		case *ast.Output:
			return node.Indices
		}
	}
	return nil
}

func signatureHelp(name, brackets string, params []string, doc string, active int, labelOffsets bool) *protocol.SignatureHelp {
	info := protocol.SignatureInformation{Label: name + brackets[:1]}
	for i, param := range params {
		if i > 0 {
			info.Label += ", "
		}
		start := document.Units(info.Label)
		info.Label += param
		parameter := protocol.ParameterInformation{Label: protocol.String(param)}
		if labelOffsets {
			parameter.Label = protocol.ParameterInformationLabelTuple{start, document.Units(info.Label)}
		}
		info.Parameters = append(info.Parameters, parameter)
		if strings.HasSuffix(param, "...") {
			active = min(active, i)
		}
	}
	info.Label += brackets[1:]
	if doc != "" {
		info.Documentation = markdown.Content(doc)
	}
	return &protocol.SignatureHelp{
		Signatures:      []protocol.SignatureInformation{info},
		ActiveSignature: new(uint32(0)),
		ActiveParameter: protocol.NewNullable(uint32(active)),
	}
}
