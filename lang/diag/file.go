// Package diag locates text in source files and describes what is wrong with it.
package diag

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// A Span is a run of bytes in a file's text. End is exclusive.
type Span struct {
	Start, End int32
}

// A Position is a line and a column. Both start at 1, and columns count code points.
type Position struct {
	Line, Column int
}

// A File is a named UTF-8 text. Lines end with LF, CRLF or CR.
// It is safe for concurrent use, and must not be changed once used.
type File struct {
	Name string
	Text string
	// Tab is set if the file stands for one tab of a workbook. Text then has a line for each row, and a tab character between its cells.
	Tab string

	indexOnce  sync.Once
	lineStarts []int32

	countOnce sync.Once
	counts    []int32 // the code points before each multiple of stride; made only for a long line
}

// stride is how far apart the counts of code points are kept, since a generated file can be one long line.
const stride = 1024

func (f *File) starts() []int32 {
	f.indexOnce.Do(func() {
		f.lineStarts = []int32{0}
		for i := range len(f.Text) {
			if c := f.Text[i]; c == '\n' || c == '\r' && !strings.HasPrefix(f.Text[i+1:], "\n") {
				f.lineStarts = append(f.lineStarts, int32(i+1))
			}
		}
	})
	return f.lineStarts
}

// Position converts a byte offset, which is first clamped to the text.
func (f *File) Position(offset int32) Position {
	offset = max(0, min(offset, int32(len(f.Text))))
	line, atStart := slices.BinarySearch(f.starts(), offset)
	if atStart {
		line++
	}
	return Position{Line: line, Column: 1 + f.codePoints(f.lineStarts[line-1], offset)}
}

// codePoints counts those that start between two offsets.
func (f *File) codePoints(from, to int32) int {
	if to-from <= stride {
		return leadingBytes(f.Text[from:to])
	}
	f.countOnce.Do(func() {
		f.counts = make([]int32, len(f.Text)/stride+1)
		for i := 1; i < len(f.counts); i++ {
			f.counts[i] = f.counts[i-1] + int32(leadingBytes(f.Text[(i-1)*stride:i*stride]))
		}
	})
	before := func(offset int32) int {
		return int(f.counts[offset/stride]) + leadingBytes(f.Text[offset-offset%stride:offset])
	}
	return before(to) - before(from)
}

func leadingBytes(text string) (n int) {
	for i := range len(text) {
		if utf8.RuneStart(text[i]) {
			n++
		}
	}
	return n
}

// Line returns the span of a line, counted from 1, without its line end.
// A line past the last is the empty span at the end of the text.
func (f *File) Line(line int) Span {
	starts, size := f.starts(), int32(len(f.Text))
	if line > len(starts) {
		return Span{size, size}
	}
	line = max(line, 1)
	start, end := starts[line-1], size
	if line < len(starts) {
		end = starts[line]
	}
	return Span{start, start + int32(len(strings.TrimRight(f.Text[start:end], "\r\n")))}
}

// Slice returns the text of a span.
func (f *File) Slice(span Span) string { return f.Text[span.Start:span.End] }

// A Location is a span in a file.
type Location struct {
	File *File
	Span Span
}

// Cell returns the name of a place in a workbook, such as "Staff!C7", and "" for any other place.
func (l Location) Cell() string {
	if l.File == nil || l.File.Tab == "" {
		return ""
	}
	tab, row := l.File.Tab, l.File.Position(l.Span.Start).Line
	if strings.ContainsFunc(tab, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		tab = "'" + strings.ReplaceAll(tab, "'", "''") + "'"
	}
	letters, line := "", l.File.Line(row)
	before := l.File.Text[line.Start:min(max(l.Span.Start, line.Start), line.End)]
	for column := strings.Count(before, "\t") + 1; column > 0; column = (column - 1) / 26 {
		letters = string(rune('A'+(column-1)%26)) + letters
	}
	return fmt.Sprintf("%s!%s%d", tab, letters, row)
}

// String returns "file:line:column" or, in a workbook, "file:tab!cell".
func (l Location) String() string {
	if l.File == nil {
		return ""
	}
	if cell := l.Cell(); cell != "" {
		return l.File.Name + ":" + cell
	}
	at := l.File.Position(l.Span.Start)
	return fmt.Sprintf("%s:%d:%d", l.File.Name, at.Line, at.Column)
}
