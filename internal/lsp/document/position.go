// Package document holds the versions of an open model, and converts between
// the protocol's UTF-16 positions and the byte offsets that everything else uses.
package document

import (
	"unicode/utf16"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/lang/diag"
)

// Offset converts a position. One past the end of its line or of the text means that end,
// and one inside a surrogate pair means the start of the pair.
func Offset(file *diag.File, at protocol.Position) int32 {
	line := file.Line(int(at.Line) + 1)
	units := int64(at.Character)
	for i, r := range file.Slice(line) {
		units -= int64(utf16.RuneLen(r))
		if units < 0 {
			return line.Start + int32(i)
		}
	}
	return line.End
}

// A Mapper converts many offsets of one file. It goes on from the last, so that
// a run of them along a very long line costs that line's length only once.
type Mapper struct {
	File *diag.File

	line   diag.Span
	offset int32
	at     protocol.Position
}

// Position converts a byte offset.
func (m *Mapper) Position(offset int32) protocol.Position {
	if !Touches(m.line, offset) {
		number := m.File.Position(offset).Line
		m.line = m.File.Line(number)
		m.offset, m.at = m.line.Start, protocol.Position{Line: uint32(number - 1)}
	}
	offset = max(m.line.Start, min(m.line.End, offset))
	if offset >= m.offset {
		m.at.Character += Units(m.File.Text[m.offset:offset])
	} else {
		m.at.Character -= Units(m.File.Text[offset:m.offset])
	}
	m.offset = offset
	return m.at
}

// Range converts a span.
func (m *Mapper) Range(span diag.Span) protocol.Range {
	return protocol.Range{Start: m.Position(span.Start), End: m.Position(span.End)}
}

// Range converts one span.
func Range(file *diag.File, span diag.Span) protocol.Range { return (&Mapper{File: file}).Range(span) }

// Span converts a range, whose ends may come in either order.
func Span(file *diag.File, r protocol.Range) diag.Span {
	start, end := Offset(file, r.Start), Offset(file, r.End)
	return diag.Span{Start: min(start, end), End: max(start, end)}
}

// Units returns the length of text in UTF-16.
func Units(text string) uint32 {
	units := 0
	for _, r := range text {
		units += utf16.RuneLen(r)
	}
	return uint32(units)
}

// Touches reports whether offset is in span or at either end of it, as a cursor may be.
func Touches(span diag.Span, offset int32) bool { return span.Start <= offset && offset <= span.End }
