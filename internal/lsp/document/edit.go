package document

import (
	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/lang/diag"
)

// A Change is one of the client's. Without a range, it replaces the whole text.
type Change struct {
	Range *protocol.Range `json:"range"`
	Text  string          `json:"text"`
}

// Apply returns the file after the change, and the least edit that amounts to it.
func (c Change) Apply(file *diag.File) (*diag.File, diag.Edit) {
	edit := diag.Edit{Span: diag.Span{End: int32(len(file.Text))}, Text: c.Text}
	if c.Range != nil {
		edit.Span = Span(file, *c.Range)
	}
	after := &diag.File{Name: file.Name, Text: file.Text[:edit.Span.Start] + edit.Text + file.Text[edit.Span.End:]}
	span := &edit.Span
	for span.Start < span.End && edit.Text != "" && file.Text[span.Start] == edit.Text[0] {
		span.Start, edit.Text = span.Start+1, edit.Text[1:]
	}
	for span.Start < span.End && edit.Text != "" && file.Text[span.End-1] == edit.Text[len(edit.Text)-1] {
		span.End, edit.Text = span.End-1, edit.Text[:len(edit.Text)-1]
	}
	return after, edit
}

// TextEdits converts edits of a file.
func TextEdits(file *diag.File, edits []diag.Edit) []protocol.TextEdit {
	mapper := Mapper{File: file}
	converted := make([]protocol.TextEdit, len(edits))
	for i, edit := range edits {
		converted[i] = protocol.TextEdit{Range: mapper.Range(edit.Span), NewText: edit.Text}
	}
	return converted
}
