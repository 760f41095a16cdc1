package format

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// commentGap is the least space between code and the comment after it.
const commentGap = 2

// A page is formatted text in the making.
type page struct {
	lines []line
}

type line struct {
	indent  int
	width   int // of the indent and the code
	code    []byte
	comment string // after the code
}

func (p *page) newLine(indent int) { p.lines = append(p.lines, line{indent: indent, width: indent}) }

func (p *page) last() *line { return &p.lines[len(p.lines)-1] }

func (p *page) write(text string) {
	l := p.last()
	l.code = append(l.code, text...)
	l.width += width(text)
}

// width counts characters, to which a decomposed accent does not add.
func width(text string) (columns int) {
	for _, r := range text {
		if r < utf8.RuneSelf || !unicode.Is(unicode.Mn, r) {
			columns++
		}
	}
	return columns
}

// join returns the text, with the comments of consecutive lines aligned.
func (p *page) join(lineEnd string) string {
	var text strings.Builder
	commentColumn := 0
	for i, l := range p.lines {
		text.WriteString(strings.Repeat(" ", l.indent))
		text.Write(l.code)
		if l.comment == "" {
			commentColumn = 0
		} else {
			if commentColumn == 0 {
				commentColumn = widestCommented(p.lines[i:]) + commentGap
			}
			text.WriteString(strings.Repeat(" ", commentColumn-l.width))
			text.WriteString(l.comment)
		}
		text.WriteString(lineEnd)
	}
	return text.String()
}

func widestCommented(lines []line) (widest int) {
	for i := 0; i < len(lines) && lines[i].comment != ""; i++ {
		widest = max(widest, lines[i].width)
	}
	return widest
}
