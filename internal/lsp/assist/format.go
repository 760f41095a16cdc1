package assist

import (
	"context"

	"github.com/aymanbagabas/go-udiff"

	"github.com/cspc-lang/cspc/internal/syntax/format"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lang/grammar"
)

// Format returns the edits that lay a model out in the canonical style, or else its first syntax error.
// They replace whole lines, and only those that change, so that cursors and marks stay put.
func Format(ctx context.Context, file *diag.File) ([]diag.Edit, *diag.Diagnostic) {
	tree, errs := grammar.Parse(ctx, file)
	switch {
	case ctx.Err() != nil:
		return nil, nil
	case len(errs) > 0:
		return nil, &errs[0]
	}
	return Difference(file, format.Tree(tree)), nil
}

// Difference returns the edits that turn a file into text.
func Difference(file *diag.File, text string) []diag.Edit {
	var edits []diag.Edit
	for _, edit := range udiff.Lines(file.Text, text) {
		edits = append(edits, diag.Edit{Span: diag.Span{Start: int32(edit.Start), End: int32(edit.End)}, Text: edit.New})
	}
	return edits
}
