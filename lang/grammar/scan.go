package grammar

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// scan returns the next token that matters to the grammar. It sets comments aside, and it
// reports the spellings of other languages and word processors while reading them as they were meant.
func (p *parser) scan() token {
	for startsLine := false; ; {
		if p.interrupted() {
			p.scanner.Pos = len(p.scanner.Text)
		}
		t := token{Token: p.scanner.Next()}
		startsLine = startsLine || t.StartsLine
		t.StartsLine = startsLine
		switch {
		case t.Kind == lex.Comment:
			p.file.Comments = append(p.file.Comments, t.Span)
			continue
		case t.Kind == lex.Name && t.Text[0] >= 'A' && t.Text[0] <= 'Z':
			p.mendCapitals(&t)
		case t.Kind != lex.Punct && t.Kind != lex.Invalid:
		case t.is("{"):
			p.packRows(&t)
		case t.is(";"):
			p.report(diag.Diagnostic{
				Code: codeWrongSymbol, Message: "statements do not end with `;`", Help: "remove it: each statement starts with its keyword",
				Fix: &diag.Fix{Title: "Remove `;`", Edits: []diag.Edit{{Span: t.Span}}, Safe: true},
			}, t.Span)
			continue
		case t.opens() || t.closes() || t.is(","):
		case p.skipForeignComment(&t):
			continue
		case !p.mendQuotes(&t):
			p.mendOperator(&t)
		}
		p.last, p.lastFollowedOperand = t, p.afterOperand()
		return t
	}
}

// afterOperand reports whether the latest token is sure to end an operand.
func (p *parser) afterOperand() bool { return p.last.endsOperand() && !lex.Contextual(p.last.Text) }

func (p *parser) skipForeignComment(t *token) bool {
	rest := p.scanner.Text[t.Span.Start:]
	finding := diag.Diagnostic{Code: codeWrongComment, Help: "a comment starts with `#` and runs to the end of the line"}
	marker := t.Span
	switch {
	case strings.HasPrefix(rest, "//"):
		marker.End++
		// After an operand it might be Python's division.
		finding.Fix = replacement(marker, "#", t.StartsLine)
		p.scanner.SkipLine()
	case strings.HasPrefix(rest, "/*"):
		marker.End++
		if end := strings.Index(rest[2:], "*/"); end >= 0 {
			p.scanner.Pos += end + len("**/")
			finding.Fix = p.lineComments(diag.Span{Start: marker.Start, End: int32(p.scanner.Pos)})
		} else {
			p.scanner.Pos = len(p.scanner.Text)
		}
	case t.is("%") && !p.couldBeRemainder(t):
		finding.Fix = replacement(marker, "#", t.StartsLine)
		p.scanner.SkipLine()
	default:
		return false
	}
	finding.Message = fmt.Sprintf("`%s` does not start a comment", p.file.Source.Slice(marker))
	p.report(finding, marker)
	return true
}

// lineComments returns the fix that rewrites a comment between "/*" and "*/".
func (p *parser) lineComments(block diag.Span) *diag.Fix {
	source := p.file.Source
	first, last := source.Position(block.Start).Line, source.Position(block.End).Line
	before := source.Text[source.Line(first).Start:block.Start]
	lineBreak := text.LineEnd(source.Text) + before[:len(before)-len(strings.TrimLeft(before, " \t"))]
	var lines []string
	for number := first; number <= last; number++ {
		line := source.Line(number)
		start, end := max(line.Start, block.Start+int32(len("/*"))), min(line.End, block.End-int32(len("*/")))
		content := strings.TrimSpace(strings.TrimLeft(source.Text[start:end], " \t*"))
		if content != "" || number != first && number != last || first == last {
			lines = append(lines, strings.TrimSpace("# "+content))
		}
	}
	rewritten := strings.Join(lines, lineBreak)
	after := source.Text[block.End:source.Line(last).End]
	if code := strings.TrimLeft(after, " \t"); code != "" {
		rewritten, block.End = rewritten+lineBreak, block.End+int32(len(after)-len(code))
	}
	return &diag.Fix{Title: "Write the comment with `#`", Edits: []diag.Edit{{Span: block, Text: rewritten}}, Safe: true}
}

// mendCapitals reads a word such as "AND" as the keyword, where no name could stand.
func (p *parser) mendCapitals(t *token) {
	const longest = len("implies")
	if len(t.Text) > longest {
		return
	}
	afterOperand := p.afterOperand()
	word := strings.ToLower(t.Text)
	switch word {
	case "and", "or", "xor", "implies", "iff", "in", "then", "else", "where":
		if !afterOperand && (word != "in" || !p.last.is("not") || !p.lastFollowedOperand) {
			return
		}
	case "not", "if":
		scanner := p.scanner
		next := token{Token: scanner.Next()}
		if !afterOperand && (next.StartsLine || !next.isAtom() || lex.Contextual(next.Text)) {
			return
		}
	default:
		return
	}
	p.report(diag.Diagnostic{
		Code: codeSyntax, Message: fmt.Sprintf("`%s` is not a keyword", t.Text), Help: fmt.Sprintf("keywords are in lower case: `%s`", word),
		Fix: replacement(t.Span, word, true),
	}, t.Span)
	t.Kind, t.Text = lex.Keyword, word
}

// couldBeRemainder tells the operator "%" from a MiniZinc comment, by whether prose follows it.
func (p *parser) couldBeRemainder(percent *token) bool {
	scanner := p.scanner
	first, second := token{Token: scanner.Next()}, token{Token: scanner.Next()}
	switch {
	case !p.last.endsOperand():
		return false
	case first.StartsLine || first.Kind == lex.EOF || first.Kind == lex.Comment:
		return !percent.StartsLine || first.isAtom() || first.is("(") || first.Kind == lex.Comment
	case first.isAtom():
		return second.StartsLine || lex.Contextual(second.Text) || !second.isAtom() && !second.is(":") && !second.is(".")
	}
	return first.opens() || first.is("-") || first.is("if")
}

func (p *parser) mendQuotes(t *token) bool {
	const doubles, singles = "“”„«»", "'‘’‚"
	closers := doubles + `"`
	if opener, _ := utf8.DecodeRuneInString(t.Text); strings.ContainsRune(singles, opener) {
		closers = singles
	} else if !strings.ContainsRune(doubles, opener) {
		return false
	}
	rest := p.scanner.Text[p.scanner.Pos:]
	end := strings.IndexAny(rest, closers+"\r\n")
	if end < 0 || rest[end] == '\r' || rest[end] == '\n' {
		return false
	}
	_, size := utf8.DecodeRuneInString(rest[end:])
	p.scanner.Pos += end + size
	t.Kind, t.Text, t.Span.End = lex.String, wording.Quote(rest[:end]), int32(p.scanner.Pos)
	p.report(diag.Diagnostic{
		Code: codeWrongSymbol, Message: "a string needs straight double quotes", Help: "write " + t.Text,
		Fix: replacement(t.Span, t.Text, true),
	}, t.Span)
	return true
}

// Each pair is a foreign spelling and the language's own. Longer spellings come before their prefixes.
var foreignOperators = [][2]string{
	{"<->", "iff"}, {"<=>", "iff"}, {"==>", "implies"}, {"===", "=="}, {"!==", "!="}, {"...", ".."},
	{"&&", "and"}, {"||", "or"}, {`/\`, "and"}, {`\/`, "or"}, {"->", "implies"}, {"=>", "implies"},
	{"=<", "<="}, {"=!", "!="}, {"<>", "!="}, {"/=", "!="}, {"~=", "!="}, {":=", "="}, {"&", "and"}, {"!", "not"},
	{"≤", "<="}, {"⩽", "<="}, {"≥", ">="}, {"⩾", ">="}, {"≠", "!="}, {"−", "-"}, {"–", "-"}, {"—", "-"}, {"‐", "-"}, {"‑", "-"},
	{"×", "*"}, {"·", "*"}, {"÷", "/"}, {"…", ".."}, {"∧", "and"}, {"∨", "or"}, {"¬", "not"}, {"∈", "in"},
	{"→", "implies"}, {"⇒", "implies"}, {"↔", "iff"}, {"⇔", "iff"}, {"∞", "inf"},
}

func (p *parser) mendOperator(t *token) {
	text, start := p.scanner.Text, int(t.Span.Start)
	if t.Kind == lex.Punct && (p.scanner.Pos == len(text) || strings.IndexByte(`<>=-.\!`, text[p.scanner.Pos]) < 0) {
		return
	}
	for _, pair := range foreignOperators {
		foreign, own := pair[0], pair[1]
		if !strings.HasPrefix(text[start:], foreign) || foreign == "!" && t.is("!=") || foreign == "=!" && p.awaitsDefinition() {
			continue
		}
		p.scanner.Pos = start + len(foreign)
		t.Kind, t.Text, t.Span.End = lex.Punct, own, int32(p.scanner.Pos)
		spaced := own
		if lex.Reserved(own) {
			t.Kind, spaced = lex.Keyword, p.spaced(t.Span, own)
		}
		// These could mean something else: >=, a range, or a negation that binds more tightly.
		doubtful := foreign == "=>" || foreign == "–" || foreign == "—" || own == "not"
		p.report(diag.Diagnostic{
			Code: codeWrongSymbol, Message: fmt.Sprintf("`%s` is not an operator", foreign), Help: fmt.Sprintf("write `%s`", own),
			Fix: replacement(t.Span, spaced, !doubtful),
		}, t.Span)
		return
	}
}

// spaced returns a word with the spaces that it needs to stand in place of a span.
func (p *parser) spaced(at diag.Span, word string) string {
	source := p.scanner.Text
	if at.Start > 0 && !strings.ContainsAny(source[at.Start-1:at.Start], " \t\r\n([") {
		word = " " + word
	}
	if !strings.HasPrefix(source[at.End:], " ") {
		word += " "
	}
	return word
}

// awaitsDefinition reports whether the statement so far is the head of a declaration, whose "=" is still to come.
func (p *parser) awaitsDefinition() bool {
	return len(p.tokens) > 0 && slices.Contains([]string{"param", "def", "output"}, p.tokens[0].Text) &&
		!slices.ContainsFunc(p.tokens, func(t token) bool { return t.is("=") })
}
