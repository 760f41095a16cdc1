package grammar

import (
	"fmt"
	"strings"
	"unicode/utf8"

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
		p.last = t
		return t
	}
}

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
	{"=<", "<="}, {"<>", "!="}, {"/=", "!="}, {"~=", "!="}, {":=", "="}, {"&", "and"}, {"!", "not"},
	{"≤", "<="}, {"⩽", "<="}, {"≥", ">="}, {"⩾", ">="}, {"≠", "!="}, {"−", "-"}, {"–", "-"}, {"—", "-"}, {"‐", "-"}, {"‑", "-"},
	{"×", "*"}, {"·", "*"}, {"÷", "/"}, {"…", ".."}, {"∧", "and"}, {"∨", "or"}, {"¬", "not"}, {"∈", "in"},
	{"→", "implies"}, {"⇒", "implies"}, {"↔", "iff"}, {"⇔", "iff"}, {"∞", "inf"},
}

func (p *parser) mendOperator(t *token) {
	text, start := p.scanner.Text, int(t.Span.Start)
	if t.Kind == lex.Punct && (p.scanner.Pos == len(text) || strings.IndexByte(`<>=-.\`, text[p.scanner.Pos]) < 0) {
		return
	}
	for _, pair := range foreignOperators {
		foreign, own := pair[0], pair[1]
		if !strings.HasPrefix(text[start:], foreign) || foreign == "!" && t.is("!=") {
			continue
		}
		p.scanner.Pos = start + len(foreign)
		t.Kind, t.Text, t.Span.End = lex.Punct, own, int32(p.scanner.Pos)
		spaced := own
		if lex.Reserved(own) {
			t.Kind = lex.Keyword
			if start > 0 && !strings.ContainsAny(text[start-1:start], " \t\r\n([") {
				spaced = " " + spaced
			}
			if !strings.HasPrefix(text[p.scanner.Pos:], " ") {
				spaced += " "
			}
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
