package render

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Diagnostic writes a finding with its source lines marked. Information, of which there can be much, shows no source.
func Diagnostic(w io.Writer, style Style, d diag.Diagnostic) {
	paint := map[diag.Severity]func(string) string{diag.Error: style.Bad, diag.Warning: style.Caution, diag.Info: style.Accent}[d.Severity]
	if d.Location.File != nil {
		fmt.Fprintf(w, "%s: ", Printable(d.Location.String()))
	}
	fmt.Fprintf(w, "%s: %s\n", paint(fmt.Sprintf("%s[%s]", d.Severity, d.Code)), style.Bold(Printable(d.Message)))

	const mostNotes = 12
	notes := d.Related[:min(len(d.Related), mostNotes)]
	frame := snippets{w: w, style: style, gutter: gutterWidth(d.Location, notes), file: d.Location.File}
	if d.Severity != diag.Info {
		frame.mark(d.Location, "^", "", paint)
		for _, note := range notes {
			frame.mark(note.Location, "-", note.Message, style.Accent)
		}
		if more := len(d.Related) - len(notes); more > 0 {
			frame.footnote("note", "and "+wording.Count(more, "more place"))
		}
	}
	switch {
	case d.Help != "":
		frame.footnote("help", d.Help)
	case d.Fix != nil:
		frame.footnote("help", d.Fix.Title)
	}
	if d.Severity != diag.Info {
		fmt.Fprintln(w)
	}
}

func gutterWidth(primary diag.Location, notes []diag.Note) int {
	digits := func(at diag.Location) int {
		if at.File == nil {
			return 0
		}
		return len(strconv.Itoa(at.File.Position(at.Span.Start).Line))
	}
	widest := digits(primary)
	for _, note := range notes {
		widest = max(widest, digits(note.Location))
	}
	return widest + 1
}

// snippets writes source lines beside one gutter.
type snippets struct {
	w      io.Writer
	style  Style
	gutter int
	file   *diag.File // of the last line shown
}

func (s *snippets) row(margin, bar, text string) {
	fmt.Fprintln(s.w, strings.TrimRight(s.style.Accent(PadLeft(margin, s.gutter)+" "+bar)+" "+text, " "))
}

func (s *snippets) footnote(kind, text string) {
	lines := strings.Split(text, "\n")
	s.row("", "=", s.style.Bold(kind)+": "+Printable(lines[0]))
	for _, line := range lines[1:] {
		s.row("", " ", strings.Repeat(" ", len(kind)+2)+Printable(line))
	}
}

func (s *snippets) mark(at diag.Location, marker, label string, paint func(string) string) {
	if at.File == nil {
		if label != "" {
			s.footnote("note", label)
		}
		return
	}
	if at.File.Text == "" {
		return // the fault is in the file as a whole
	}
	if at.File != s.file {
		s.file = at.File
		s.row("", ":", Printable(at.String()))
	}
	number := at.File.Position(at.Span.Start).Line
	before, marked, after := excerpt(at.File, at.File.Line(number), at.Span)
	s.row(strconv.Itoa(number), "|", before+marked+after)
	underline := strings.TrimRight(strings.Repeat(marker, max(1, Width(marked)))+" "+Printable(label), " ")
	s.row("", "|", strings.Repeat(" ", Width(before))+paint(underline))
}

// excerpt cuts a line at a span. Generated files can be one long line, so each piece is kept short.
func excerpt(file *diag.File, line, span diag.Span) (before, marked, after string) {
	const longLine, context, longestMark = 160, 40, 80
	start := min(max(span.Start, line.Start), line.End)
	end := min(max(span.End, start), line.End)
	before, marked, after = file.Text[line.Start:start], file.Text[start:end], file.Text[end:line.End]
	if line.End-line.Start > longLine {
		if len(marked) > longestMark {
			after = ""
		}
		before, marked, after = tail(before, context), head(marked, longestMark), head(after, context)
	}
	return Printable(before), Printable(marked), Printable(after)
}

func head(text string, size int) string {
	if len(text) <= size {
		return text
	}
	for size > 0 && !utf8.RuneStart(text[size]) {
		size--
	}
	return text[:size] + "…"
}

func tail(text string, size int) string {
	if len(text) <= size {
		return text
	}
	from := len(text) - size
	for from < len(text) && !utf8.RuneStart(text[from]) {
		from++
	}
	return "…" + text[from:]
}
