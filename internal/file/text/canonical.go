package text

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Canonical returns the one spelling of texts that look alike: accents are composed, and no-break spaces are plain ones.
func Canonical(s string) string {
	if isASCII(s) {
		return s
	}
	return norm.NFC.String(strings.Map(func(r rune) rune {
		if r == '\u00a0' || r == '\u2007' || r == '\u202f' {
			return ' '
		}
		return r
	}, s))
}

func isASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// LineEnd returns what the first line of s ends with, or "\n" if s has only one.
func LineEnd(s string) string {
	switch at := strings.IndexAny(s, "\r\n"); {
	case at < 0 || s[at] == '\n':
		return "\n"
	case strings.HasPrefix(s[at:], "\r\n"):
		return "\r\n"
	}
	return "\r"
}
