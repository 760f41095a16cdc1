package assist

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// renameKeys returns the edits that rename a param's or an enum's key in each of the model's JSON files.
func renameKeys(ctx context.Context, s *document.Syntax, symbol *resolve.Symbol, name string) ([]FileEdits, error) {
	if symbol.Kind != resolve.Param && symbol.Kind != resolve.Enum {
		return nil, nil
	}
	var renamed []FileEdits
	seen := map[string]bool{}
	for _, named := range s.AllData() {
		if named.IsSheet || seen[named.Path] {
			continue
		}
		seen[named.Path] = true
		file, err := text.ReadFile(named.Path, 0)
		if err != nil {
			continue
		}
		entries, faults := data.JSON(ctx, file)
		keyed := func(key string) int {
			return slices.IndexFunc(entries, func(e data.Entry) bool { return e.Key == key })
		}
		old, taken, base := keyed(symbol.Name), keyed(name) >= 0, filepath.Base(named.Path)
		switch {
		case diag.HasErrors(faults):
			return nil, fmt.Errorf("%s has an error, so its keys cannot be renamed; mend it first", base)
		case old >= 0 && taken:
			return nil, fmt.Errorf("%s already has a key `%s`", base, name)
		case old >= 0:
			renamed = append(renamed, FileEdits{file, []diag.Edit{{Span: entries[old].KeySpan, Text: wording.Quote(name)}}})
		case taken && !document.LeftToData(symbol): // one that waits for data may follow a key that was renamed by hand
			return nil, fmt.Errorf("%s has a key `%s`, which would override the value written here", base, name)
		}
	}
	return renamed, nil
}

// fileWithMember returns the name of the first of the model's data files that holds a member, or "".
func fileWithMember(ctx context.Context, s *document.Syntax, member string) string {
	for _, named := range s.AllData() {
		file, err := text.ReadData(named.Path, 0)
		if err != nil {
			continue
		}
		var found bool
		if named.IsSheet {
			found = sheetHolds(ctx, file, named, member)
		} else {
			entries, _ := data.JSON(ctx, file)
			found = slices.ContainsFunc(entries, func(e data.Entry) bool { return holds(e.Value, member) })
		}
		if found {
			return filepath.Base(named.Path)
		}
	}
	return ""
}

// sheetHolds looks at the labels too, whose columns are not among those that are read.
func sheetHolds(ctx context.Context, file *diag.File, named document.DataFile, member string) bool {
	book, err := data.OpenBook(ctx, file, 0)
	if err != nil {
		return false
	}
	sheet, err := book.Sheet(named.Tab)
	return err == nil && slices.ContainsFunc(sheet.Rows(), func(row []data.Value) bool { return holds(data.Value{Items: row}, member) })
}

func holds(value data.Value, member string) bool {
	return value.Text == member || slices.ContainsFunc(value.Items, func(item data.Value) bool { return holds(item, member) })
}
