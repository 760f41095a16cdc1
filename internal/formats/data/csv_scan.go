package data

import (
	"strings"

	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/diag"
)

// oneColumn is the separator of a file that has none.
const oneColumn = '\n'

// A field is a cell as written, without its quotes and the white space around it.
type field struct {
	text string
	span diag.Span
}

// A record is a row of fields.
type record []field

func (r record) span() diag.Span { return diag.Span{Start: r[0].span.Start, End: r[len(r)-1].span.End} }

func (r record) filled() (count int) {
	for _, f := range r {
		if f.text != "" {
			count++
		}
	}
	return count
}

// A csvScanner splits text into records. Unlike encoding/csv it takes CR for a
// line end, allows spaces around quotes, and knows where each field ends.
type csvScanner struct {
	text      string
	pos       int
	separator byte
	unclosed  *diag.Span // a quote that nothing closes; no record follows it
}

// next returns the next record that is not blank, in buffer's storage, or nil.
func (s *csvScanner) next(buffer record) record {
	for s.pos < len(s.text) {
		fields := buffer[:0]
		for more := true; more; s.pos++ {
			fields = append(fields, s.field())
			more = s.pos < len(s.text) && s.text[s.pos] == s.separator && s.separator != oneColumn
		}
		if s.unclosed == nil && fields.filled() > 0 {
			return fields
		}
		buffer = fields
	}
	return nil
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
	plain := field{s.text[at.Start:at.End], at}
	if !strings.HasPrefix(plain.text, `"`) {
		return plain
	}
	closing := closingQuote(s.text, int(at.Start)+1)
	if closing < 0 {
		s.pos, s.unclosed = len(s.text), &diag.Span{Start: at.Start, End: at.Start + 1}
		return plain
	}
	end = s.fieldEnd(closing + 1)
	if after := trimmed(s.text, closing+1, end); after.Start != after.End {
		return plain // the quotes are part of the text, as in: "Big" Joe
	}
	s.pos = end
	content := strings.ReplaceAll(s.text[at.Start+1:closing], `""`, `"`)
	return field{strings.TrimFunc(content, lex.Blank), span(int(at.Start), closing+1)}
}

func closingQuote(text string, from int) int {
	for {
		next := strings.IndexByte(text[from:], '"')
		if next < 0 {
			return -1
		}
		if from += next; !strings.HasPrefix(text[from:], `""`) {
			return from
		}
		from += 2
	}
}
