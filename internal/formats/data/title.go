package data

import (
	"slices"
	"strings"
)

// isTitle reports whether a record of the window stands above the headings.
func (s *split) isTitle(i int) bool {
	row, rest := s.window[i], s.window[i+1:]
	if len(rest) > 0 && s.isComment(i) && row.end() != rest[len(rest)-1].end() && (row.filled() < 2 || len(row) != len(rest[len(rest)-1])) {
		return true
	}
	if row.filled() < 2 {
		// The only heading may stand beside an empty corner.
		place := row.start()
		return len(rest) == 0 || rest[0].start() != place-1 || rest[0].end() != place+1 || s.looksLikeHeadings(i+1)
	}
	if len(rest) < 2 || rest[0].filled() < 2 && !s.gapBelow(i) {
		return false
	}
	next := i + 1 + max(0, slices.IndexFunc(rest, func(r record) bool { return r.filled() > 1 }))
	sentence, apart := s.isSentence(row) && !s.isSentence(s.window[next]), s.gapBelow(next-1) && !s.gapBelow(next)
	narrower := row.filled() < s.window[next].filled() && row.start() == s.window[next].start()
	if apart && (sentence && narrower || s.window[next].allText() && (sentence || narrower)) {
		return true
	}
	return s.looksLikeHeadings(next) && (sentence || apart && row.allText())
}

// isComment reports whether a record of the window is a program's remark, such as "# Source: payroll".
func (s *split) isComment(i int) bool {
	first := s.window[i][0].text
	return strings.HasPrefix(first, "# ") && (strings.Contains(first, ":") || i > 0 || s.gapBelow(i) || strings.HasPrefix(s.window[1][0].text, "# "))
}

// isSentence reports whether a space follows each separator of a record, as one follows a comma in prose.
func (s *split) isSentence(row record) bool {
	if s.separator != ',' && s.separator != ';' || row.end() < 2 {
		return false
	}
	return !slices.ContainsFunc(row[1:row.end()], func(f field) bool { return s.text[f.span.Start-1] != ' ' })
}

// looksLikeHeadings reports whether a record of the window has only text and the next some number, or it has no plain number and the next nothing else.
func (s *split) looksLikeHeadings(i int) bool {
	if i+1 >= len(s.window) {
		return false
	}
	row, next := s.window[i], s.window[i+1]
	return !next.allText() && (row.allText() || !slices.ContainsFunc(row, field.plain) && next.allPlain())
}
