package assist

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/lsp/markdown"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// CompletionOptions are what completion cannot tell from the text.
type CompletionOptions struct {
	Snippets bool                // the client can take them
	Members  map[string][]string // of each enum, as the data last gave them
}

// Ranks order completions, likeliest first.
const (
	rankExpected = iota
	rankName
	rankFunction
	rankKeyword
	rankUnlikely
)

type completer struct {
	*cursor
	CompletionOptions
	replaced diag.Span
	tail     string // what is left of the word after that, which goes too if a completion ends with it
	mapper   document.Mapper
	items    []protocol.CompletionItem
}

// Complete returns what could be written at offset.
func Complete(ctx context.Context, s *document.Syntax, offset int32, options CompletionOptions) []protocol.CompletionItem {
	c := &completer{cursor: cursorAt(s, offset), CompletionOptions: options, mapper: document.Mapper{File: s.File}}
	c.replaced = diag.Span{Start: c.word.Span.Start, End: offset}
	startsLine := s.StartsLine(c.word.Span.Start)
	if c.word.Kind == lex.Name || c.word.Kind == lex.Keyword {
		c.tail = s.File.Text[offset:c.word.Span.End]
		if symbol, _ := s.Names.At(offset); symbol != nil || c.word.Kind == lex.Keyword || resolve.Builtin(c.word.Text) != nil {
			c.replaced, c.tail = c.word.Span, "" // a word that means something is replaced whole
		}
	}
	if c.word.Kind == lex.EOF && len(c.open) > 0 && !c.afterOperand() {
		// The parser must get past the gap to find the names that a comprehension binds after it.
		c.Syntax = document.Parse(ctx, &diag.File{Name: s.File.Name, Text: s.File.Text[:offset] + " gap " + s.File.Text[offset:]}, s.Read)
		c.word = lex.Token{Kind: lex.Name, Span: diag.Span{Start: offset + 1, End: offset + int32(len(" gap"))}}
	}
	switch {
	case c.word.Kind == lex.Comment:
		c.ignorableCodes()
	case c.word.Kind == lex.String:
		c.inString(ctx)
	case c.word.Kind == lex.Int || c.word.Kind == lex.Decimal:
	case len(c.before) == 0:
		c.statements(true)
	case c.afterOperand():
		if startsLine {
			c.statements(len(c.open) == 0)
		}
		c.operators()
	case c.sheetFunction() != "" && c.previous().Text == ",":
		c.sheetArguments(ctx)
	case c.declaring():
	case c.keyword() == "expect" && len(c.before) == 1:
		for _, measure := range resolve.Measures {
			c.add(rankExpected, measure, protocol.CompletionItemKindProperty, "", measures[measure], "")
		}
	case len(c.open) > 0 && c.token(c.open[len(c.open)-1].at-1).Text == resolve.Penalties && c.named(c.token(c.open[len(c.open)-1].at-1)) == nil:
		c.labels()
	default:
		if !c.expectsPath() {
			c.operands()
		}
		if startsLine {
			c.statements(false)
		}
	}
	return c.items
}

func (c *completer) add(rank int, label string, kind protocol.CompletionItemKind, detail, doc, snippet string) {
	replaced := c.replaced
	if strings.HasSuffix(label, c.tail) {
		replaced.End += int32(len(c.tail))
	}
	edit := &protocol.TextEdit{Range: c.mapper.Range(replaced), NewText: label}
	item := protocol.CompletionItem{
		Label: label, Kind: kind, TextEdit: edit,
		SortText: protocol.NewOptional(fmt.Sprintf("%d%06d", rank, len(c.items))),
	}
	if detail != "" {
		item.Detail.Set(detail)
	}
	if doc != "" {
		item.Documentation = markdown.Content(doc)
	}
	if snippet != "" && c.Snippets {
		edit.NewText, item.InsertTextFormat = snippet, protocol.InsertTextFormatSnippet
	}
	c.items = append(c.items, item)
}

func (c *completer) keywords(rank int, words ...string) {
	for _, text := range words {
		word := keywords[text]
		c.add(rank, text, protocol.CompletionItemKindKeyword, "", markdown.Block(word.form)+"\n\n"+word.doc, "")
	}
}

// declaring reports whether a new name comes next, for which nothing can be suggested.
func (c *completer) declaring() bool {
	level, last, top := c.level(), c.previous().Text, len(c.open) == 0
	switch c.keyword() {
	case "param", "domain", "table":
		return len(c.before) == 1
	case "enum":
		return last != "="
	case "output":
		return len(c.before) == 1 || c.token(2).Text == "(" && !slices.ContainsFunc(c.before, func(t lex.Token) bool { return t.Text == "=" }) || c.inPattern()
	case "def":
		return !slices.ContainsFunc(c.before, func(t lex.Token) bool { return t.Text == "=" })
	case "var":
		if top && !slices.Contains(level, "in") {
			return true
		}
	}
	return c.inPattern()
}

// inPattern reports whether a name of a generator's pattern comes next.
func (c *completer) inPattern() bool {
	outer := *c.cursor
	for {
		level, last := outer.level(), outer.previous().Text
		if last == "for" || last == "," && slices.Contains(level, "for") {
			return true
		}
		if len(outer.open) == 0 || last != "," && last != "(" {
			return false
		}
		// Within a tuple, it depends on what stands before the tuple.
		innermost := len(outer.open) - 1
		at := outer.open[innermost].at
		if outer.token(at).Text != "(" {
			return false
		}
		outer.before, outer.open = outer.before[:at], outer.open[:innermost]
	}
}

func (c *completer) operators() {
	level := c.level()
	count := func(text string) int {
		return len(slices.DeleteFunc(slices.Clone(level), func(other string) bool { return other != text }))
	}
	generator := count("for") > 0
	afterPattern := generator && slices.Contains([]string{"for", ","}, level[max(0, len(level)-2)])
	switch keyword, top := c.keyword(), len(c.open) == 0; {
	case afterPattern || top && keyword == "var" && count("in") == 0:
		c.keywords(rankName, "in")
		return
	case count("if") > count("then"):
		c.keywords(rankName, "then")
	case count("then") > count("else"):
		c.keywords(rankName, "else")
	case generator:
		c.keywords(rankName, "where")
	case !top:
		c.keywords(rankKeyword, "for")
	case keyword == "expect":
		if len(level) > 3 && count("with") == 0 && !c.StartsLine(c.word.Span.Start) {
			c.keywords(rankName, "with")
		}
		return
	case keyword == "prefer" && count("penalty") == 0:
		c.keywords(rankName, "penalty")
	case keyword != "constraint" && keyword != "assert" && keyword != "def" && (keyword != "param" && keyword != "output" || count("=") == 0):
		return
	}
	c.keywords(rankKeyword, "and", "or", "implies", "iff", "xor", "in", "not")
}

func (c *completer) operands() {
	keyword, afterIn := c.keyword(), c.previous().Text == "in"
	constant := !slices.Contains([]string{"constraint", "def", "for", "minimize", "maximize", "prefer", "output"}, keyword)
	domain := keyword == "var" && afterIn && len(c.open) == 0
	if domain {
		c.keywords(rankExpected, "bool", "int", "real")
	}
	if keyword != "enum" {
		c.names(constant, domain)
		c.keywords(rankKeyword, "if")
		if !afterIn {
			c.members(wording.Member)
			c.keywords(rankKeyword, "true", "false", "inf")
		}
		if previous := c.previous(); !afterIn && (previous.Kind != lex.Punct || slices.Contains([]string{"(", "[", "{", ",", ":", "="}, previous.Text)) {
			c.keywords(rankKeyword, "not")
		}
	}
	for _, f := range resolve.Functions {
		if resolve.ReadsSheet(f.Name) && c.previous().Text == "=" && keyword != "def" || !resolve.ReadsSheet(f.Name) && keyword != "enum" {
			c.add(rankFunction, f.Name, protocol.CompletionItemKindFunction, signatureLabel(f.Name, f.Params), markdown.Text(f.Doc), c.call(f.Name))
		}
	}
}

// labels offers those of the preferences above the cursor.
func (c *completer) labels() {
	offered := map[string]bool{}
	for _, statement := range c.Whole.Statements {
		ast.Inspect(statement, func(node ast.Node) bool {
			s, ok := node.(*ast.Prefer)
			if ok && s.Label != nil && c.Set.Own(s.Span()).End < c.offset && !offered[s.Label.Text] {
				offered[s.Label.Text] = true
				c.add(rankExpected, s.Label.Text, protocol.CompletionItemKindReference, Excerpt(c.Whole.Source, s.Span()), "", "")
			}
			_, isLoop := node.(*ast.For)
			return isLoop
		})
	}
}

func (c *completer) expectsPath() bool {
	return c.keyword() == "data" || c.keyword() == "include" || c.previous().Kind == lex.Keyword && c.previous().Text == "with"
}

var completionKinds = map[resolve.Kind]protocol.CompletionItemKind{
	resolve.Param: protocol.CompletionItemKindConstant, resolve.Enum: protocol.CompletionItemKindEnum,
	resolve.Domain: protocol.CompletionItemKindClass, resolve.Table: protocol.CompletionItemKindStruct,
	resolve.Variable: protocol.CompletionItemKindVariable, resolve.Def: protocol.CompletionItemKindFunction,
	resolve.Output: protocol.CompletionItemKindProperty, resolve.Local: protocol.CompletionItemKindValue,
}

func (c *completer) names(constant, domain bool) {
	afterIn := c.previous().Text == "in"
	for _, symbol := range c.visible() {
		if symbol.Kind == resolve.Member || constant && symbol.Kind == resolve.Variable || domain && symbol.Kind == resolve.Table {
			continue
		}
		rank, snippet := rankName, ""
		switch isSet := symbol.Kind == resolve.Enum || symbol.Kind == resolve.Domain || symbol.Kind == resolve.Table; {
		case isSet && afterIn, symbol.Kind == resolve.Local && !afterIn:
			rank = rankExpected
		case isSet && !constant:
			rank = rankUnlikely
		case symbol.Kind == resolve.Def:
			snippet = c.call(symbol.Name)
		}
		c.add(rank, symbol.Name, completionKinds[symbol.Kind], Declaration(c.Syntax, symbol), Comment(c.Syntax, symbol), snippet)
	}
}

// members offers the members of the enum that the context expects or, if it expects none, of all.
func (c *completer) members(spelling func(string) string) {
	expected, rank := c.expectedEnum(), rankExpected
	if expected == nil {
		rank = rankUnlikely
	}
	for _, symbol := range slices.Backward(c.visible()) {
		enum, _ := symbol.Stmt.(*ast.Enum)
		if enum == nil || expected != nil && enum != expected {
			continue
		}
		if symbol.Kind == resolve.Member {
			c.add(rank, spelling(symbol.Name), protocol.CompletionItemKindEnumMember, enum.Name.Text, Comment(c.Syntax, symbol), "")
		} else if _, written := enum.Members.(*ast.Set); !written {
			for _, member := range c.Members[symbol.Name] {
				c.add(rank, wording.Quote(member), protocol.CompletionItemKindEnumMember, enum.Name.Text, "", "")
			}
		}
	}
}
