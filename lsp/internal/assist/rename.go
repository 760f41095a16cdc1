package assist

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lsp/internal/document"
)

// Mentions returns a symbol's declaration and uses, in order.
func Mentions(symbol *resolve.Symbol) []diag.Span {
	spans := append([]diag.Span{symbol.Span}, symbol.Uses...)
	slices.SortFunc(spans, func(a, b diag.Span) int { return cmp.Compare(a.Start, b.Start) })
	return slices.Compact(spans)
}

// Renamable returns the symbol at offset and the span of that mention, or why it cannot be renamed.
func Renamable(ctx context.Context, s *document.Syntax, offset int32) (*resolve.Symbol, diag.Span, error) {
	symbol, mention := s.Names.At(offset)
	switch {
	case symbol == nil:
		return nil, mention, errors.New("only a name that the model declares can be renamed")
	case len(symbol.Namesakes) > 0:
		return nil, mention, fmt.Errorf("`%s` is a member of several enums, and its uses cannot be told apart", symbol.Name)
	}
	if symbol.Kind == resolve.Member {
		if file := fileWithMember(ctx, s, symbol.Name); file != "" {
			return nil, mention, fmt.Errorf("%s names `%s` and would no longer match; rename it there first", file, symbol.Name)
		}
	}
	if document.LeftToData(symbol) && !slices.ContainsFunc(s.AllData(), func(f document.DataFile) bool { return !f.CSV }) {
		return nil, mention, fmt.Errorf("`%s` is given by data under that name, which would no longer match", symbol.Name)
	}
	return symbol, mention, nil
}

// FileEdits are edits of one file.
type FileEdits struct {
	File  *diag.File
	Edits []diag.Edit
}

// Rename returns the edits that give the symbol at offset a new name, in the model and its data, or why that would change the model.
func Rename(ctx context.Context, s *document.Syntax, offset int32, name string) ([]FileEdits, error) {
	symbol, _, err := Renamable(ctx, s, offset)
	if err != nil {
		return nil, err
	}
	name = text.Canonical(strings.TrimSpace(name))
	switch {
	case name == symbol.Name:
		return nil, nil
	case symbol.Kind == resolve.Member && strings.Trim(name, `"`) != "":
		name = strings.Trim(name, `"`)
	case lex.Reserved(name):
		return nil, fmt.Errorf("`%s` is a reserved word", name)
	case !lex.IsName(name):
		return nil, fmt.Errorf("`%s` is not a name: use letters, `_` and, after the first, digits", name)
	}
	keys, err := renameKeys(ctx, s, symbol, name)
	if err != nil {
		return nil, err
	}
	var edits []diag.Edit
	var renamed strings.Builder
	end := int32(0)
	for _, span := range Mentions(symbol) {
		spelling := wording.Member(name)
		if s.File.Text[span.Start] == '"' {
			spelling = wording.Quote(name)
		}
		edits = append(edits, diag.Edit{Span: span, Text: spelling})
		renamed.WriteString(s.File.Text[end:span.Start])
		renamed.WriteString(spelling)
		end = span.End
	}
	renamed.WriteString(s.File.Text[end:])
	after := document.Parse(ctx, &diag.File{Name: s.File.Name, Text: renamed.String()})
	if !sameBindings(s.Names, after.Names) {
		return nil, clash(s, symbol, name)
	}
	return append([]FileEdits{{s.File, edits}}, keys...), nil
}

// sameBindings reports whether a renaming left every name meaning what it did. Only
// uses can move between the old symbol and the new name's, so counting them is enough.
func sameBindings(before, after *resolve.Names) bool {
	return len(after.Diagnostics) <= len(before.Diagnostics) && slices.EqualFunc(before.Symbols, after.Symbols, func(a, b *resolve.Symbol) bool {
		return len(a.Uses) == len(b.Uses) && len(a.Namesakes) == len(b.Namesakes)
	})
}

func clash(s *document.Syntax, renamed *resolve.Symbol, name string) error {
	var nearest *resolve.Symbol
	for _, other := range s.Names.Symbols {
		overlaps := other.Scope.Start <= renamed.Scope.End && renamed.Scope.Start <= other.Scope.End
		if other.Name == name && (nearest == nil || overlaps) {
			nearest = other
		}
	}
	if nearest == nil {
		return fmt.Errorf("`%s` is already used in this model, and would change its meaning", name)
	}
	return fmt.Errorf("`%s` would clash with the %s on line %d", name, nearest.Kind, s.File.Position(nearest.Span.Start).Line)
}
