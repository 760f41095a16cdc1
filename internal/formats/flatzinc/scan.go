package flatzinc

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/cspc-lang/cspc/lang/diag"
)

var inWord = func() (table [256]bool) {
	for c := range table {
		table[c] = c == '_' || isDigit(byte(c)) || c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z'
	}
	return table
}()

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// peek returns the first byte of the next token, or 0 at the end.
func (r *reader) peek() byte {
	if r.at < len(r.text) {
		return r.text[r.at]
	}
	return 0
}

// advance passes a token of n bytes, and the blanks and comments after it.
func (r *reader) advance(n int) {
	r.at += n
	for r.end = r.at; r.at < len(r.text); r.at++ {
		switch r.text[r.at] {
		case ' ', '\n', '\t', '\r':
		case '%':
			for r.at+1 < len(r.text) && r.text[r.at+1] != '\n' {
				r.at++
			}
		default:
			return
		}
	}
}

// since returns the span from an offset to the end of the last token.
func (r *reader) since(start int) diag.Span {
	return diag.Span{Start: int32(start), End: int32(max(start, r.end))}
}

func (r *reader) accept(punctuation string) bool {
	if r.peek() != punctuation[0] || !strings.HasPrefix(r.text[r.at:], punctuation) {
		return false
	}
	r.advance(len(punctuation))
	return true
}

func (r *reader) expect(punctuation string) {
	if !r.accept(punctuation) {
		r.expected("`" + punctuation + "`")
	}
}

func (r *reader) expected(what string) {
	if r.at == len(r.text) {
		r.invalid(r.since(r.end), "expected %s, but the file ends here", what)
	}
	_, width := utf8.DecodeRuneInString(r.text[r.at:])
	r.invalid(diag.Span{Start: int32(r.at), End: int32(r.at + max(width, len(r.nextWord())))}, "expected %s", what)
}

// more steps to the next item of a bracketed list, or past its end. It allows a comma after the last.
func (r *reader) more(closing string, first bool) bool {
	if first || r.accept(",") {
		return !r.accept(closing)
	}
	if !r.accept(closing) {
		r.expected("`,` or `" + closing + "`")
	}
	return false
}

func (r *reader) nextWord() string {
	end := r.at
	for end < len(r.text) && inWord[r.text[end]] {
		end++
	}
	return r.text[r.at:end]
}

func (r *reader) identifier() string {
	word := r.nextWord()
	if word == "" || isDigit(word[0]) {
		r.expected("a name")
	}
	r.advance(len(word))
	return word
}

func (r *reader) acceptWord(word string) bool {
	if r.peek() != word[0] || r.nextWord() != word {
		return false
	}
	r.advance(len(word))
	return true
}

func (r *reader) expectWord(word string) {
	if !r.acceptWord(word) {
		r.expected("`" + word + "`")
	}
}

func (r *reader) atNumber() bool { return isDigit(r.peek()) || r.peek() == '-' }

// number reads an integer, or passes over a float.
func (r *reader) number() (n int64, isFloat bool) {
	const safeDigits = 18
	start, sign := r.at, int64(1)
	if r.peek() == '-' {
		r.at, sign = r.at+1, -1
	}
	digits := r.at
	for ; isDigit(r.peek()); r.at++ {
		n = 10*n + int64(r.peek()-'0')
	}
	if r.at == digits {
		r.expected("a number")
	}
	if r.at-digits > safeDigits || inWord[r.peek()] || r.atFraction() {
		return r.unusualNumber(start)
	}
	r.advance(0)
	return sign * n, false
}

func (r *reader) atFraction() bool {
	return r.peek() == '.' && r.at+1 < len(r.text) && isDigit(r.text[r.at+1])
}

// unusualNumber finishes one that is long, hexadecimal, octal or a float.
func (r *reader) unusualNumber(start int) (n int64, isFloat bool) {
	for inWord[r.peek()] || r.atFraction() || (r.peek() == '-' || r.peek() == '+') && strings.ContainsRune("eE", rune(r.text[r.at-1])) {
		r.at++
	}
	text, base := r.text[start:r.at], 10
	r.advance(0)
	if digits := strings.TrimPrefix(text, "-"); strings.HasPrefix(digits, "0x") || strings.HasPrefix(digits, "0o") {
		base = 0
	} else if _, err := strconv.ParseFloat(text, 64); err == nil && strings.ContainsAny(text, ".eE") {
		return 0, true
	}
	n, err := strconv.ParseInt(text, base, 64)
	if n == math.MaxInt64 || n <= -math.MaxInt64 {
		r.fail(r.since(start), codeOverflow, "", "this number is too large for 64 bits")
	}
	if err != nil {
		r.invalid(r.since(start), "this is not a number")
	}
	return n, false
}

func (r *reader) integer() int64 {
	start := r.at
	n, isFloat := r.number()
	if isFloat {
		r.invalid(r.since(start), "expected an integer")
	}
	return n
}

// quoted reads a string, and leaves its escapes as they are.
func (r *reader) quoted() string {
	start := r.at
	for end := start + 1; end < len(r.text) && r.text[end] != '\n'; end++ {
		switch r.text[end] {
		case '\\':
			end++
		case '"':
			r.advance(end + 1 - start)
			return r.text[start+1 : end]
		}
	}
	r.invalid(diag.Span{Start: int32(start), End: int32(start + 1)}, "this string is not closed")
	return ""
}
