package assist

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/syntax/include"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Renamable returns what the name at offset means in each model that shares it, or why it cannot be renamed.
func Renamable(ctx context.Context, s *document.Syntax, offset int32) ([]document.Meaning, error) {
	meaning, found := s.MeaningAt(ctx, offset)
	if !found {
		return nil, errors.New("only a name that the model declares can be renamed")
	}
	meanings, keyed := meaning.Everywhere(ctx), false
	for _, m := range meanings {
		if len(m.Symbol.Namesakes) > 0 {
			return nil, fmt.Errorf("`%s` is a member of several enums, and its uses cannot be told apart", m.Symbol.Name)
		}
		if m.Symbol.Kind == resolve.Member {
			if file := fileWithMember(ctx, m.Syntax, m.Symbol.Name); file != "" {
				return nil, fmt.Errorf("%s names `%s` and would no longer match; rename it there first", file, m.Symbol.Name)
			}
		}
		keyed = keyed || slices.ContainsFunc(m.AllData(), func(f document.DataFile) bool { return !f.IsSheet })
	}
	if document.LeftToData(meaning.Symbol) && !keyed {
		return nil, fmt.Errorf("`%s` is given by data under that name, which would no longer match", meaning.Symbol.Name)
	}
	return meanings, nil
}

// FileEdits are edits of one file.
type FileEdits struct {
	File  *diag.File
	Edits []diag.Edit
}

// Rename returns the edits that give the symbol at offset a new name, in the models that share it and their data, or why that would change the model.
func Rename(ctx context.Context, s *document.Syntax, offset int32, name string) ([]FileEdits, error) {
	meanings, err := Renamable(ctx, s, offset)
	if err != nil {
		return nil, err
	}
	symbol := meanings[0].Symbol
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
	models := respell(document.Mentions(meanings, true), name)
	read := func(path string) (*diag.File, error) {
		if i := indexOfFile(models, path); i >= 0 {
			return &diag.File{Name: path, Text: models[i].applied()}, nil
		}
		return s.Read(path)
	}
	all := models
	for _, m := range meanings {
		own := m.File
		if i := indexOfFile(models, own.Name); i >= 0 {
			own = &diag.File{Name: own.Name, Text: models[i].applied()}
		}
		keys, err := renameKeys(ctx, m.Syntax, m.Symbol, name)
		if err != nil {
			return nil, err
		}
		if !sameBindings(m.Names, document.Parse(ctx, own, read).Names) {
			return nil, clash(m.Syntax, m.Symbol, name)
		}
		for _, key := range keys {
			if indexOfFile(all, key.File.Name) < 0 {
				all = append(all, key)
			}
		}
	}
	return all, nil
}

// respell returns the edits that put a name at each mention, in quotes where the old one was.
func respell(mentions []diag.Location, name string) (files []FileEdits) {
	for _, at := range mentions {
		spelling := wording.Member(name)
		if at.File.Text[at.Span.Start] == '"' {
			spelling = wording.Quote(name)
		}
		i := slices.IndexFunc(files, func(f FileEdits) bool { return f.File == at.File })
		if i < 0 {
			i, files = len(files), append(files, FileEdits{File: at.File})
		}
		files[i].Edits = append(files[i].Edits, diag.Edit{Span: at.Span, Text: spelling})
	}
	for _, file := range files {
		slices.SortFunc(file.Edits, func(a, b diag.Edit) int { return int(a.Span.Start - b.Span.Start) })
	}
	return files
}

func indexOfFile(files []FileEdits, path string) int {
	return slices.IndexFunc(files, func(f FileEdits) bool { return include.SameFile(f.File.Name, path) })
}

func (f FileEdits) applied() string { return text.Apply(f.File.Text, f.Edits) }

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
	at := s.At(nearest.Span)
	place := fmt.Sprint("line ", at.File.Position(at.Span.Start).Line)
	if s.Set != nil {
		place += " of " + filepath.Base(at.File.Name)
	}
	return fmt.Errorf("`%s` would clash with the %s on %s", name, nearest.Kind, place)
}
