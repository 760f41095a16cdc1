// Package render writes diagnostics and solutions for people and for programs.
package render

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A Style says how text is dressed. The zero value is plain text.
type Style struct {
	Colour  bool
	Columns int // the terminal's width, or 0 where lines may be of any length
}

func (s Style) paint(code, text string) string {
	if !s.Colour || text == "" {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// Bold marks what is to be read first.
func (s Style) Bold(text string) string { return s.paint("1", text) }

// Dim marks background.
func (s Style) Dim(text string) string { return s.paint("2", text) }

// Bad marks a failure.
func (s Style) Bad(text string) string { return s.paint("1;31", text) }

// Good marks a success.
func (s Style) Good(text string) string { return s.paint("1;32", text) }

// Caution marks what is doubtful or unfinished.
func (s Style) Caution(text string) string { return s.paint("1;33", text) }

// Accent marks advice and frames.
func (s Style) Accent(text string) string { return s.paint("36", text) }

// Width returns the number of terminal columns that text takes.
func Width(text string) int {
	columns := 0
	for _, r := range text {
		switch {
		case r < 0x300:
			columns++
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case isWide(r):
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

func isWide(r rune) bool {
	kind := width.LookupRune(r).Kind()
	return kind == width.EastAsianWide || kind == width.EastAsianFullwidth
}

// Printable replaces the characters with which a file's text could drive the terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return unicode.ReplacementChar
		}
		return r
	}, strings.ReplaceAll(text, "\t", "    "))
}

// PadRight fills text with spaces up to so many columns.
func PadRight(text string, columns int) string {
	return text + strings.Repeat(" ", max(0, columns-Width(text)))
}

// PadLeft is PadRight with the spaces in front.
func PadLeft(text string, columns int) string {
	return strings.Repeat(" ", max(0, columns-Width(text))) + text
}
