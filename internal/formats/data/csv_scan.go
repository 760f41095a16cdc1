package data

import (
	"strings"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/diag"
)

// oneColumn is the separator of a file that has none.
const oneColumn = '\n'

// A csvScanner splits text into records. Unlike encoding/csv it takes CR for a
// line end, allows spaces around quotes, and knows where each field ends.
type csvScanner struct {
	text      string
	pos       int
	separator byte
}

// csvSplits returns the text as each separator that it could have would split it.
func csvSplits(content string) []*split {
	start, separators := 0, "\t;,|"
	// Excel's own way to state the separator.
	if line, _, _ := strings.Cut(content, text.LineEnd(content)); len(line) == len("sep=;") && strings.EqualFold(line[:4], "sep=") {
		start, separators = len(line), line[4:]
	}
	whole := csvScanner{text: content, pos: start, separator: oneColumn}.split()
	var all []*split
	for _, separator := range []byte(separators) {
		s := csvScanner{text: content, pos: start, separator: separator}.split()
		s.unsplit = whole
		all = append(all, s)
	}
	return all
}

func (s csvScanner) split() *split {
	return newSplit(s.text, s.separator, func(yield func(record) bool) {
		scanner := s
		row := scanner.next(nil)
		for row != nil && yield(row) {
			row = scanner.next(row)
		}
	})
}

// next returns the next record that is not blank, in buffer's storage, or nil.
func (s *csvScanner) next(buffer record) record {
	for s.pos < len(s.text) {
		fields := buffer[:0]
		for more := true; more; s.pos++ {
			fields = append(fields, s.field())
			more = s.pos < len(s.text) && s.text[s.pos] == s.separator && s.separator != oneColumn
		}
		// Programs write "" for the empty cell of a single column, to tell it from a blank line.
		quotedNothing := len(fields) == 1 && fields[0].span.Start < fields[0].span.End
		fence := len(fields) == 1 && strings.HasPrefix(fields[0].text, "```") // of text that was pasted from Markdown
		if fields.filled() > 0 && !fence || quotedNothing && s.separator == oneColumn && s.amidRows(fields[0].span) {
			return fields
		}
		buffer = fields
	}
	return nil
}

// amidRows reports whether something stands both before and after a span.
func (s *csvScanner) amidRows(at diag.Span) bool {
	const (
		nothing = "\"\r\n "
		near    = 1 << 12 // which keeps a file of nothing else from taking quadratic time
	)
	before, after := s.text[max(0, int(at.Start)-near):at.Start], s.text[at.End:min(len(s.text), int(at.End)+near)]
	return strings.TrimRight(before, nothing) != "" && strings.TrimLeft(after, nothing) != ""
}

// fieldEnd returns the first separator or line end from a position on.
func (s *csvScanner) fieldEnd(at int) int {
	for at < len(s.text) && s.text[at] != s.separator && s.text[at] != '\n' && s.text[at] != '\r' {
		at++
	}
	return at
}

func (s *csvScanner) field() field {
	end := s.fieldEnd(s.pos)
	at := trimmed(s.text, s.pos, end)
	s.pos = end
	plain := field{text: s.text[at.Start:at.End], span: at}
	if !strings.HasPrefix(plain.text, `"`) {
		return plain
	}
	closing := closingQuote(s.text, int(at.Start)+1)
	if closing < 0 {
		s.pos = len(s.text)
		return field{text: `"`, span: diag.Span{Start: at.Start, End: at.Start + 1}, kind: unclosedField}
	}
	end = s.fieldEnd(closing + 1)
	if after := trimmed(s.text, closing+1, end); after.Start != after.End {
		return plain // the quotes are part of the text, as in: "Big" Joe
	}
	s.pos = end
	content := strings.ReplaceAll(s.text[at.Start+1:closing], `""`, `"`)
	return field{text: strings.TrimFunc(content, lex.Blank), span: span(int(at.Start), closing+1)}
}

func closingQuote(text string, from int) int {
	for {
		next := strings.IndexByte(text[from:], '"')
		if next < 0 {
			return -1
		}
		from += next
		if !strings.HasPrefix(text[from:], `""`) {
			return from
		}
		from += 2
	}
}
