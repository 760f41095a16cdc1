package assist

import (
	"github.com/aymanbagabas/go-udiff"

	"github.com/cspc-lang/cspc/internal/syntax/format"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Format returns the edits that lay a model out in the canonical style, or none if it has a syntax error.
// They replace whole lines, and only those that change, so that cursors and marks stay put.
func Format(file *diag.File) []diag.Edit {
	formatted, ok := format.Source(file)
	if !ok {
		return nil
	}
	return Difference(file, formatted)
}

// Difference returns the edits that turn a file into text.
func Difference(file *diag.File, text string) []diag.Edit {
	var edits []diag.Edit
	for _, edit := range udiff.Lines(file.Text, text) {
		edits = append(edits, diag.Edit{Span: diag.Span{Start: int32(edit.Start), End: int32(edit.End)}, Text: edit.New})
	}
	return edits
}
