package lex

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/cspc-lang/cspc/lang/diag"
)

// A Scanner reads tokens from a text.
type Scanner struct {
	Text string
	Pos  int // where the next token is looked for
}

// Tokens yields every token of text, comments included, up to but not including EOF.
func Tokens(text string) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		scanner := Scanner{Text: text}
		for token := scanner.Next(); token.Kind != EOF && yield(token); {
			token = scanner.Next()
		}
	}
}

// Next returns the next token.
func (s *Scanner) Next() Token {
	startsLine := s.skipBlanks()
	start := s.Pos
	kind := s.scan()
	text := s.Text[start:s.Pos]
	if kind == Name && Reserved(text) {
		kind = Keyword
	}
	return Token{kind, startsLine, diag.Span{Start: int32(start), End: int32(s.Pos)}, text}
}

// SkipLine moves to the end of the current line.
func (s *Scanner) SkipLine() {
	for s.Pos < len(s.Text) && s.Text[s.Pos] != '\n' && s.Text[s.Pos] != '\r' {
		s.Pos++
	}
}

func (s *Scanner) skipBlanks() (startsLine bool) {
	startsLine = s.Pos == 0
	for s.Pos < len(s.Text) {
		switch c := s.Text[s.Pos]; {
		case c == ' ':
			s.Pos++
		case c == '\n' || c == '\r':
			startsLine = true
			s.Pos++
		case c > ' ' && c < utf8.RuneSelf || !s.accept(Blank):
			return startsLine
		}
	}
	return startsLine
}

func (s *Scanner) accept(class func(rune) bool) bool {
	r, size := utf8.DecodeRuneInString(s.Text[s.Pos:])
	if size == 0 || !class(r) {
		return false
	}
	s.Pos += size
	return true
}

func (s *Scanner) peek(ahead int) byte {
	if s.Pos+ahead < len(s.Text) {
		return s.Text[s.Pos+ahead]
	}
	return 0
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func (s *Scanner) scan() Kind {
	switch c := s.peek(0); {
	case s.Pos == len(s.Text):
		return EOF
	case isDigit(c):
		return s.scanNumber()
	case c == '"':
		s.scanString()
		return String
	case c == '#':
		s.SkipLine()
		return Comment
	case strings.IndexByte("()[]{},:+-*/%<>=", c) >= 0:
		s.Pos++
		if s.peek(0) == '=' && (c == '<' || c == '>' || c == '=') {
			s.Pos++
		}
		return Punct
	case c == '!' && s.peek(1) == '=' || c == '.' && s.peek(1) == '.':
		s.Pos += 2
		return Punct
	case s.accept(startsName):
		s.scanNameRest()
		return Name
	}
	s.accept(func(rune) bool { return true })
	return Invalid
}

func (s *Scanner) scanNameRest() {
	for {
		if c := s.peek(0); c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' || isDigit(c) {
			s.Pos++
		} else if c < utf8.RuneSelf || !s.accept(continuesName) {
			return
		}
	}
}

func (s *Scanner) scanNumber() Kind {
	kind := Int
	for {
		switch c := s.peek(0); {
		case isDigit(c) || c == '_':
		case c == '.' && kind == Int && isDigit(s.peek(1)):
			kind = Decimal
		case c == ':' && kind == Int && isDigit(s.peek(1)) && isDigit(s.peek(2)) && !isDigit(s.peek(3)):
			s.Pos += len(":00")
			return Int
		default:
			return kind
		}
		s.Pos++
	}
}

func (s *Scanner) scanString() {
	for s.Pos++; s.Pos < len(s.Text); s.Pos++ {
		switch s.Text[s.Pos] {
		case '\n', '\r':
			return
		case '"':
			s.Pos++
			return
		case '\\':
			if next := s.peek(1); next == '"' || next == '\\' {
				s.Pos++
			}
		}
	}
}
