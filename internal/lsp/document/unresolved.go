package document

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A binder binds the names that resolution missed: the parser gave up before them, or they are used above their declarations.
// It goes by the tokens alone, so that renaming and navigation reach into faulty statements.
type binder struct {
	*Syntax
	byName map[string][]*resolve.Symbol
	bound  map[int32]*resolve.Symbol // by where the mention starts
}

// bindUnresolved adds the unresolved names in the statements that have errors to the uses of their symbols.
func (s *Syntax) bindUnresolved(errors []diag.Diagnostic) {
	var faults []int32
	for _, d := range errors {
		if d.Severity == diag.Error && d.Location.File == s.File {
			faults = append(faults, d.Location.Span.Start)
		}
	}
	if len(faults) == 0 {
		return
	}
	slices.Sort(faults)
	b := binder{Syntax: s, byName: map[string][]*resolve.Symbol{}, bound: map[int32]*resolve.Symbol{}}
	for _, symbol := range s.Names.Symbols {
		b.byName[symbol.Name] = append(b.byName[symbol.Name], symbol)
		b.bound[symbol.Span.Start] = symbol
		for _, use := range symbol.Uses {
			b.bound[use.Start] = symbol
		}
	}
	var statement []lex.Token
	finish := func(end int32) {
		if len(statement) > 0 && len(faults) > 0 && faults[0] < end {
			b.bindLostLocals(statement)
			b.bind(statement)
		}
		passed, _ := slices.BinarySearch(faults, end)
		statement, faults = statement[:0], faults[passed:]
	}
	for token := range lex.Tokens(s.File.Text) {
		if token.StartsLine && token.Text != "for" && (lex.StartsStatement(token.Text) || s.StartsStatement(token)) {
			finish(token.Span.Start)
			if len(faults) == 0 {
				return
			}
		}
		if token.Kind != lex.Comment {
			statement = append(statement, token)
		}
	}
	finish(int32(len(s.File.Text)) + 1)
}

// bindLostLocals declares the names of the generators that the parser did not reach.
func (b *binder) bindLostLocals(tokens []lex.Token) {
	for i, token := range tokens {
		if token.Text != "for" {
			continue
		}
		first, last := enclosingBrackets(tokens, i)
		scope := diag.Span{Start: tokens[first].Span.Start, End: tokens[last].Span.End}
		inPattern, depth := true, 0
		for _, next := range tokens[i+1 : last+1] {
			if next.Text == "{" && depth == 0 && inPattern || lex.StartsStatement(next.Text) {
				break
			}
			depth += Nesting(next)
			inPattern = inPattern && next.Text != "in" || depth == 0 && next.Text == ","
			if inPattern && next.Kind == lex.Name && b.bound[next.Span.Start] == nil {
				b.declare(next, scope)
			}
		}
	}
}

// enclosingBrackets returns the brackets around a token. Outside any, it returns the token and the last one.
func enclosingBrackets(tokens []lex.Token, at int) (first, last int) {
	depth := 0
	for first = at; first >= 0; first-- {
		depth += Nesting(tokens[first])
		if depth > 0 {
			break
		}
	}
	depth = 0
	for last = at; last < len(tokens)-1; last++ {
		depth += Nesting(tokens[last])
		if depth < 0 {
			break
		}
	}
	if first < 0 {
		first = at
	}
	return first, last
}

func (b *binder) declare(token lex.Token, scope diag.Span) {
	name := &ast.Name{At: ast.At(token.Span), Text: text.Canonical(token.Text)}
	local := &resolve.Symbol{
		Name: name.Text, Kind: resolve.Local, Index: len(b.Names.Symbols), Span: token.Span, Scope: scope,
		Stmt: &ast.For{At: ast.At(scope)}, Node: &ast.Generator{At: name.At, Pattern: name},
	}
	// What the parser did reach of the scope was resolved without this name.
	for _, outer := range b.byName[local.Name] {
		outer.Uses = slices.DeleteFunc(outer.Uses, func(use diag.Span) bool {
			hidden := Touches(scope, use.Start) && !Touches(scope, outer.Span.Start)
			if hidden {
				delete(b.bound, use.Start)
			}
			return hidden
		})
	}
	b.Names.Symbols = append(b.Names.Symbols, local)
	b.byName[local.Name] = append(b.byName[local.Name], local)
	b.bound[token.Span.Start] = local
}

func (b *binder) bind(tokens []lex.Token) {
	textAt := func(i int) string {
		if i < 0 || i >= len(tokens) {
			return ""
		}
		return tokens[i].Text
	}
	for i, token := range tokens {
		if token.Kind != lex.Name && token.Kind != lex.String || b.bound[token.Span.Start] != nil {
			continue
		}
		before, after := textAt(i-1), textAt(i+1)
		isLabel := after == ":" && (before == "," || i > 0 && tokens[i-1].StartsLine)
		if isLabel || namesSomethingNew(before) || b.StartsStatement(token) {
			continue
		}
		symbol := b.meaning(token)
		if symbol == nil || after == "(" && symbol.Kind != resolve.Def && resolve.Builtin(symbol.Name) != nil {
			continue
		}
		for _, each := range append([]*resolve.Symbol{symbol}, symbol.Namesakes...) {
			if !slices.Contains(each.Uses, token.Span) {
				each.Uses = append(each.Uses, token.Span)
			}
		}
	}
}

// namesSomethingNew reports whether the word after a keyword is a declaration's name, a file or a measure.
func namesSomethingNew(keyword string) bool {
	return slices.Contains([]string{"param", "data", "enum", "domain", "table", "var", "def", "expect"}, keyword)
}

// meaning returns the innermost local that a token names, or else the declaration, wherever that stands.
func (b *binder) meaning(token lex.Token) (found *resolve.Symbol) {
	name, quoted := token.Text, token.Kind == lex.String
	if quoted {
		if !ClosedString(token) {
			return nil
		}
		name = name[1 : len(name)-1]
	}
	for _, symbol := range b.byName[text.Canonical(name)] {
		switch {
		case quoted && symbol.Kind != resolve.Member:
		case symbol.Kind == resolve.Local:
			inner := found == nil || found.Kind != resolve.Local || symbol.Scope.Start >= found.Scope.Start
			if inner && Touches(symbol.Scope, token.Span.Start) {
				found = symbol
			}
		case found == nil || found.Kind == resolve.Member && symbol.Kind != resolve.Member:
			found = symbol
		}
	}
	return found
}
