package assist

import (
	"slices"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/ast"
)

// Legend names the types and modifiers of semantic tokens.
var Legend = protocol.SemanticTokensLegend{
	TokenTypes: []string{
		"variable", "parameter", "enum", "enumMember", "type", "struct", "function", "label", "property",
		"keyword", "number", "string", "comment",
	},
	TokenModifiers: []string{"declaration", "readonly", "defaultLibrary"},
}

// The bits of Legend.TokenModifiers.
const (
	declaration uint32 = 1 << iota
	readonly
	defaultLibrary
)

type class struct {
	name      string
	modifiers uint32
}

var symbolClasses = map[resolve.Kind]class{
	resolve.Variable: {name: "variable"}, resolve.Param: {"variable", readonly}, resolve.Local: {name: "parameter"},
	resolve.Enum: {name: "enum"}, resolve.Member: {name: "enumMember"}, resolve.Domain: {name: "type"},
	resolve.Table: {name: "struct"}, resolve.Def: {name: "function"}, resolve.Output: {name: "property"},
}

var lexicalClasses = map[lex.Kind]class{
	lex.Keyword: {name: "keyword"}, lex.Int: {name: "number"}, lex.Decimal: {name: "number"},
	lex.String: {name: "string"}, lex.Comment: {name: "comment"},
}

// Tokens returns the semantic tokens of a model in the protocol's encoding: its names and,
// if lexical is set, what an editor with a grammar of its own colours already.
func Tokens(s *document.Syntax, lexical bool) []uint32 {
	classes := nameClasses(s)
	var data []uint32
	var last protocol.Position
	mapper := document.Mapper{File: s.File}
	for token := range lex.Tokens(s.File.Text) {
		c, known := classes[token.Span.Start]
		if !known && s.IsContextualKeyword(token) {
			c, known = lexicalClasses[lex.Keyword], true // which no grammar can be sure of
		}
		if !known && lexical {
			c, known = lexicalClasses[token.Kind]
		}
		if !known {
			continue
		}
		at := mapper.Position(token.Span.Start)
		if at.Line > last.Line {
			last.Character = 0
		}
		data = append(data, at.Line-last.Line, at.Character-last.Character, document.Units(token.Text),
			uint32(slices.Index(Legend.TokenTypes, c.name)), c.modifiers)
		last = at
	}
	return data
}

// nameClasses classifies the names of a model by where they start.
func nameClasses(s *document.Syntax) map[int32]class {
	classes := map[int32]class{}
	mark := func(name *ast.Name, c class) {
		if name != nil && name.Text != "" {
			classes[name.Start] = c
		}
	}
	for _, statement := range s.Tree.Statements {
		ast.Inspect(statement, func(node ast.Node) bool {
			switch n := node.(type) {
			case *ast.Constraint:
				mark(n.Label, class{name: "label"})
			case *ast.Prefer:
				mark(n.Label, class{name: "label"})
			case *ast.Assert:
				mark(n.Label, class{name: "label"})
			case *ast.Output:
				for _, heading := range n.Headings {
					name, _ := heading.(*ast.Name)
					mark(name, class{name: "property"})
				}
			case *ast.Expect:
				mark(n.Measure, class{"property", defaultLibrary})
			case *ast.Call:
				if resolve.Builtin(n.Func.Text) != nil {
					mark(n.Func, class{"function", defaultLibrary})
				}
				if _, totals := s.Names.Totalled(n); totals {
					for _, label := range n.Args {
						mark(label.(*ast.Name), class{name: "label"})
					}
				}
			}
			return true
		})
	}
	for _, symbol := range s.Names.Symbols {
		c := symbolClasses[symbol.Kind]
		for _, use := range symbol.Uses {
			classes[use.Start] = c
		}
		classes[symbol.Span.Start] = class{c.name, c.modifiers | declaration}
	}
	return classes
}
