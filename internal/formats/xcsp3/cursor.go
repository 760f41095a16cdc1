package xcsp3

import (
	"strings"
	"unicode/utf8"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/diag"
)

const blanks = " \t\r\n"

// A cursor reads the tokens of an element's text or of an attribute.
type cursor struct {
	*reader
	text  string
	pos   int
	base  int32     // where text stands in the file; 0 if that is not known
	whole diag.Span // stands for any place in text if base is 0

	passedHole bool // a range of cells has passed over one that has no domain
}

func (r *reader) scan(e *element) *cursor {
	e.textRead = true
	c := &cursor{reader: r, text: e.text, whole: e.tag}
	if e.text != "" {
		c.base = e.textAt
	}
	return c
}

func (r *reader) scanAttribute(e *element, value string) *cursor {
	return &cursor{reader: r, text: value, whole: e.tag}
}

// since returns the span from an earlier position to the present one.
func (c *cursor) since(start int) diag.Span {
	if c.base == 0 {
		return c.whole
	}
	return diag.Span{Start: c.base + int32(start), End: c.base + int32(c.pos)}
}

// peek returns the next byte, blank or not; 0 at the end.
func (c *cursor) peek() byte {
	if c.pos < len(c.text) {
		return c.text[c.pos]
	}
	return 0
}

// next passes white space and returns the byte that follows.
func (c *cursor) next() byte {
	for c.pos < len(c.text) && c.text[c.pos] <= ' ' {
		c.pos++
	}
	return c.peek()
}

func (c *cursor) more() bool { return c.next() != 0 }

func (c *cursor) take(token string) bool {
	if c.next() != token[0] || !strings.HasPrefix(c.text[c.pos:], token) {
		return false
	}
	c.pos += len(token)
	return true
}

func (c *cursor) expect(token string) {
	if !c.take(token) {
		c.expected("`" + token + "`")
	}
}

func (c *cursor) end() {
	if c.more() {
		c.expected("nothing more")
	}
}

// separated checks that a list's item ends here, so that `1-2` is not read as two.
func (c *cursor) separated() {
	if c.peek() > ' ' {
		c.expected("a space")
	}
}

func (c *cursor) expected(what string) {
	if !c.more() {
		c.invalid(c.since(c.pos), "expected %s, but the text ends", what)
	}
	start, found := c.pos, excerpt(c.text[c.pos:])
	c.pos += len(found)
	c.invalid(c.since(start), "expected %s, found `%s`", what, found)
}

// excerpt returns the start of a text's first word.
func excerpt(text string) string {
	text = strings.TrimLeft(text, blanks)
	for i, r := range text {
		if i >= 20 || r <= ' ' {
			return text[:i]
		}
	}
	return text
}

func isDigit(b byte) bool { return b-'0' <= 9 }

// isLetter lets in more than the specification's ASCII letters, as other readers do.
func isLetter(b byte) bool { return (b|0x20)-'a' < 26 || b == '_' || b >= utf8.RuneSelf }

func isIdentifier(s string) bool {
	c := cursor{text: s}
	return s != "" && c.word() == s
}

// word returns the identifier that comes next, or "" if there is none. It may hold hyphens, as published symbols do.
func (c *cursor) word() string {
	if !isLetter(c.next()) {
		return ""
	}
	start := c.pos
	for b := c.peek(); isLetter(b) || isDigit(b) || b == '-'; b = c.peek() {
		c.pos++
	}
	return c.text[start:c.pos]
}

func (c *cursor) atNumber() bool {
	b := c.next()
	return isDigit(b) || b == '-' || b == '+'
}

func (c *cursor) integer() int64 {
	first := c.next()
	start := c.pos
	if first == '-' || first == '+' {
		c.pos++
	}
	if !isDigit(c.peek()) {
		c.pos = start
		c.expected("an integer")
	}
	var value int64
	fits := true
	for ; isDigit(c.peek()); c.pos++ {
		digit := int64(c.peek() - '0')
		fits = fits && (value < 1e17 || value <= (ground.PosInf-1-digit)/10)
		value = value*10 + digit
	}
	if !fits {
		c.unsupported(c.since(start), "an integer that does not fit 64 bits")
	}
	if b := c.peek(); (b == '.' || b == '/') && c.pos+1 < len(c.text) && isDigit(c.text[c.pos+1]) {
		c.pos = start + len(excerpt(c.text[start:]))
		c.unsupported(c.since(start), "the real number `%s`", c.text[start:c.pos])
	}
	if first == '-' {
		return -value
	}
	return value
}

// interval reads an integer or a range, whose ends may be infinite.
func (c *cursor) interval() ground.Interval {
	in := ground.Interval{Lo: ground.NegInf}
	if !c.take("-infinity") {
		in.Lo = c.integer()
		if !c.takeAdjacent("..") {
			return ground.Interval{Lo: in.Lo, Hi: in.Lo}
		}
	} else {
		c.expect("..")
	}
	in.Hi = c.upperBound()
	return in
}

func (c *cursor) upperBound() int64 {
	if c.take("+infinity") || c.take("infinity") {
		return ground.PosInf
	}
	return c.integer()
}

// takeAdjacent is take for a token that must follow at once, without white space.
func (c *cursor) takeAdjacent(token string) bool { return c.peek() == token[0] && c.take(token) }

// integers reads the rest of the text as integers and ranges.
func (c *cursor) integers() ground.Domain {
	var intervals []ground.Interval
	for c.more() {
		c.spend(1)
		intervals = append(intervals, c.interval())
		c.separated()
	}
	return ground.Union(intervals)
}

// commaSeparated calls item for each item up to the closing bracket, which it passes.
func (c *cursor) commaSeparated(closer string, item func()) {
	if c.take(closer) {
		return
	}
	for item(); !c.take(closer); item() {
		if !c.take(",") {
			c.expected("`,` or `" + closer + "`")
		}
	}
}
