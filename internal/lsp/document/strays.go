package document

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A stray is a name that resolution missed: the parser gave up before it, or it is used above its declaration.
// Strays are tied to symbols by their tokens alone, so that renaming and navigation reach into faulty statements.
type strayFinder struct {
	*Syntax
	byName map[string][]*resolve.Symbol
	tied   map[int32]*resolve.Symbol // by where the mention starts
}

// tieStrays adds the strays of the statements that have errors to the uses of their symbols.
func (s *Syntax) tieStrays(errors []diag.Diagnostic) {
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
	f := strayFinder{Syntax: s, byName: map[string][]*resolve.Symbol{}, tied: map[int32]*resolve.Symbol{}}
	for _, symbol := range s.Names.Symbols {
		f.byName[symbol.Name] = append(f.byName[symbol.Name], symbol)
		f.tied[symbol.Span.Start] = symbol
		for _, use := range symbol.Uses {
			f.tied[use.Start] = symbol
		}
	}
	var statement []lex.Token
	finish := func(end int32) {
		if len(statement) > 0 && len(faults) > 0 && faults[0] < end {
			f.bindLostLocals(statement)
			f.tie(statement)
		}
		passed, _ := slices.BinarySearch(faults, end)
		statement, faults = statement[:0], faults[passed:]
	}
	for token := range lex.Tokens(s.File.Text) {
		if token.StartsLine && token.Text != "for" && (lex.StartsStatement(token.Text) || s.StartsStatement(token)) {
			if finish(token.Span.Start); len(faults) == 0 {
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
func (f *strayFinder) bindLostLocals(tokens []lex.Token) {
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
			if inPattern && next.Kind == lex.Name && f.tied[next.Span.Start] == nil {
				f.declare(next, scope)
			}
		}
	}
}

// enclosingBrackets returns the brackets around a token. Outside any, it returns the token and the last one.
func enclosingBrackets(tokens []lex.Token, at int) (first, last int) {
	depth := 0
	for first = at; first >= 0; first-- {
		if depth += Nesting(tokens[first]); depth > 0 {
			break
		}
	}
	depth = 0
	for last = at; last < len(tokens)-1; last++ {
		if depth += Nesting(tokens[last]); depth < 0 {
			break
		}
	}
	if first < 0 {
		first = at
	}
	return first, last
}

func (f *strayFinder) declare(token lex.Token, scope diag.Span) {
	name := &ast.Name{At: ast.At(token.Span), Text: text.Canonical(token.Text)}
	local := &resolve.Symbol{
		Name: name.Text, Kind: resolve.Local, Index: len(f.Names.Symbols), Span: token.Span, Scope: scope,
		Stmt: &ast.For{At: ast.At(scope)}, Node: &ast.Generator{At: name.At, Pattern: name},
	}
	// What the parser did reach of the scope was resolved without this name.
	for _, outer := range f.byName[local.Name] {
		outer.Uses = slices.DeleteFunc(outer.Uses, func(use diag.Span) bool {
			hidden := Touches(scope, use.Start) && !Touches(scope, outer.Span.Start)
			if hidden {
				delete(f.tied, use.Start)
			}
			return hidden
		})
	}
	f.Names.Symbols = append(f.Names.Symbols, local)
	f.byName[local.Name] = append(f.byName[local.Name], local)
	f.tied[token.Span.Start] = local
}

func (f *strayFinder) tie(tokens []lex.Token) {
	textAt := func(i int) string {
		if i < 0 || i >= len(tokens) {
			return ""
		}
		return tokens[i].Text
	}
	for i, token := range tokens {
		if token.Kind != lex.Name && token.Kind != lex.String || f.tied[token.Span.Start] != nil {
			continue
		}
		before, after := textAt(i-1), textAt(i+1)
		isLabel := after == ":" && (before == "," || i > 0 && tokens[i-1].StartsLine)
		if isLabel || namesSomethingNew(before) || f.StartsStatement(token) {
			continue
		}
		symbol := f.meaning(token)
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
func (f *strayFinder) meaning(token lex.Token) (found *resolve.Symbol) {
	name, quoted := token.Text, token.Kind == lex.String
	if quoted {
		if !ClosedString(token) {
			return nil
		}
		name = name[1 : len(name)-1]
	}
	for _, symbol := range f.byName[text.Canonical(name)] {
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
