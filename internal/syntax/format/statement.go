package format

// joinWidth is the width within which a statement always goes on one line,
// unless it has comments inside or rows laid out by hand. A longer one keeps its author's line breaks.
const joinWidth = 80

// A layout is one statement on its way to the page.
type layout struct {
	tokens []token
	roles  []role
	indent int // of the first line
	hang   int // of continued lines outside brackets
}

// A bracket is an opener that has not been closed yet.
type bracket struct {
	role          role
	block         bool // it ends its line, so its closer starts one
	outer, inner  int  // the indents of its own line and of the lines inside it
	commas        int
	comprehension bool
	rows          bool // a line starts with one of its items
}

// statement prints tokens on the page's last line, which is still empty, and on further lines.
func (p *page) statement(tokens []token, indent, hang int) {
	l := layout{tokens, roles(tokens), indent, hang}
	l.moveBreaks()
	first := len(p.lines) - 1
	if fixed := l.print(p, true); fixed || len(p.lines) == first+1 {
		return
	}
	var joined page
	joined.newLine(indent)
	l.print(&joined, false)
	if joined.last().width <= joinWidth {
		p.lines = append(p.lines[:first], joined.lines...)
	}
}

// commentBefore reports whether a comment forces a line break before token i.
func (l *layout) commentBefore(i int) bool {
	return l.tokens[i-1].trailing != "" || len(l.tokens[i].above) > 0
}

// moveBreaks makes commas end lines and operators start them.
func (l *layout) moveBreaks() {
	for i := 1; i+1 < len(l.tokens); i++ {
		previous, t, next := &l.tokens[i-1], &l.tokens[i], &l.tokens[i+1]
		switch {
		case l.roles[i] == comma && t.breaks > 0 && t.trailing == "":
			next.breaks, t.breaks = max(next.breaks, t.breaks), 0
			t.trailing, previous.trailing = previous.trailing, ""
			next.above, t.above = append(t.above, next.above...), nil
		case l.roles[i] == infix && next.breaks > 0 && !l.commentBefore(i+1):
			t.breaks, next.breaks = max(t.breaks, 1), 0
		}
	}
}

// print writes the statement with its line breaks or without, and reports whether it cannot do without.
func (l *layout) print(p *page, withBreaks bool) (fixed bool) {
	open := []bracket{{inner: l.hang}}
	for i, t := range l.tokens {
		role, inside := l.roles[i], &open[len(open)-1]
		if role == comma && l.idleComma(i, inside, withBreaks) {
			continue
		}
		switch {
		case i == 0:
		case withBreaks && l.breaksBefore(i, inside):
			fixed = fixed || l.commentBefore(i)
			inside.rows = inside.rows || role != closer && (l.roles[i-1] == comma || l.roles[i-1] == opener && l.tokens[i-1].Text != "(")
			l.newLine(p, i, inside)
		case spaced(l.roles[i-1], role):
			p.write(" ")
		}
		p.write(t.Text)
		p.last().comment = t.trailing
		switch {
		case role.opens():
			open = append(open, l.open(p.last(), i, withBreaks))
		case role == closer:
			fixed = fixed || inside.rows && inside.role == opener && !inside.comprehension
			open = open[:len(open)-1]
		case role == comma:
			inside.commas++
		case t.Text == "for":
			inside.comprehension = true
		}
	}
	return fixed
}

func (l *layout) open(on *line, i int, withBreaks bool) bracket {
	b := bracket{role: l.roles[i], outer: on.indent, inner: on.indent + indentStep}
	if on.indent == l.indent {
		b.inner = l.hang
	}
	b.block = withBreaks && (l.commentBefore(i+1) || l.tokens[i+1].breaks > 0 && l.roles[i+1] != closer)
	if !b.block && b.role == opener {
		b.inner = on.width // under the first item
	}
	return b
}

func (l *layout) breaksBefore(i int, inside *bracket) bool {
	if l.commentBefore(i) || l.roles[i] == closer && inside.block {
		return true
	}
	return l.tokens[i].breaks > 0 && breakable(l.roles[i-1], l.roles[i])
}

// idleComma reports whether token i is a trailing comma that no line end follows. That of "(a,)" is needed.
func (l *layout) idleComma(i int, inside *bracket, withBreaks bool) bool {
	if i+1 == len(l.tokens) || l.roles[i+1] != closer || l.commentBefore(i) || withBreaks && l.breaksBefore(i+1, inside) {
		return false
	}
	return inside.commas > 0 || inside.role == arguments || l.tokens[i+1].Text != ")"
}

// newLine starts the line of token i, below the comments that stand above it.
func (l *layout) newLine(p *page, i int, inside *bracket) {
	t, afterOpener := l.tokens[i], l.roles[i-1].opens()
	for n, comment := range t.above {
		if comment.breaks > 1 && (n > 0 || !afterOpener) {
			p.newLine(0)
		}
		p.newLine(inside.inner)
		p.write(comment.Text)
	}
	switch {
	case l.roles[i] == closer:
		p.newLine(inside.outer)
	case l.roles[i] == body:
		p.newLine(l.indent)
	case t.breaks > 1 && (len(t.above) > 0 || l.roles[i-1] == comma && inside.role == opener):
		p.newLine(0)
		fallthrough
	default:
		p.newLine(inside.inner)
	}
}
