package grammar

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// These report the slips that only a token's place in its statement shows, and read on as if they had been mended.

// mendSecondDeclaration reads the comma in "var a in A, b in B" as the start of another statement, if it is such a comma.
func (p *parser) mendSecondDeclaration() bool {
	keyword, scanner := p.tokens[0].Text, p.scanner
	name := scanner.Next()
	if keyword != "var" && keyword != "param" || name.Kind != lex.Name || len(p.backlog) > 0 {
		return false
	}
	if after := (token{Token: scanner.Next()}); !after.is("in") && !after.is("=") && !after.is("[") && !after.is(",") {
		return false
	}
	gap := diag.Span{Start: p.ahead.Span.Start, End: name.Span.Start}
	problem := diag.Diagnostic{
		Code: codeSyntax, Message: "a `var` statement has one domain", Help: fmt.Sprintf("start another: `%s %s ...`", keyword, name.Text),
	}
	if keyword == "param" {
		problem.Message = "a `param` statement declares one name"
	}
	if !strings.Contains(p.file.Source.Slice(gap), "#") {
		problem.Fix = &diag.Fix{Title: "Start another statement", Edits: []diag.Edit{{Span: gap, Text: "\n" + keyword + " "}}, Safe: true}
	}
	p.report(problem, p.ahead.Span)
	p.ahead.Kind, p.ahead.Text = lex.Keyword, keyword
	return true
}

// foreignKeywords are what other tools start these statements with.
var foreignKeywords = map[string]string{
	"soft": "prefer", "preference": "prefer", "wish": "prefer", "penalize": "prefer", "add_soft": "prefer", "AddSoft": "prefer",
	"hard": "constraint", "require": "constraint", "print": "output", "show": "output", "import": "include",
}

// foreignPenalties are what other tools call the cost of a preference.
var foreignPenalties = []string{"weight", "cost", "priority"}

// mendKeyword makes a keyword of the word that starts a statement, also if it is misspelt or another tool's.
func (p *parser) mendKeyword() {
	if p.ahead.Kind != lex.Name {
		return
	}
	if lex.MayStartStatement(p.ahead.Text) {
		p.ahead.Kind = lex.Keyword
		return
	}
	scanner := p.scanner
	next := token{Token: scanner.Next()}
	if len(p.backlog) > 0 {
		next = token{}
	}
	if next.is("[") || next.is(":") || next.precedence() != noOperator && !next.is("-") {
		return // it starts an expression, which only lacks its keyword
	}
	meant, replaced := foreignKeywords[p.ahead.Text], p.ahead.Span
	if meant == "" {
		meant = wording.Nearest(p.ahead.Text, statementKeywords)
	} else if next.is("constraint") && !next.StartsLine {
		replaced.End = p.scan().Span.End
	}
	if meant == "" {
		return
	}
	p.report(diag.Diagnostic{
		Code:    codeSyntax,
		Message: fmt.Sprintf("no statement starts with `%s`", p.ahead.Text),
		Help:    fmt.Sprintf("did you mean `%s`?", meant),
		Fix:     replacement(replaced, meant, false),
	}, p.ahead.Span)
	p.ahead.Kind, p.ahead.Text = lex.Keyword, meant
}

// mendPunctuation looks at the token ahead, which is outside brackets. Valued says that a declaration's "in" or "=" has passed.
func (p *parser) mendPunctuation(valued bool) {
	keyword, previous := &p.tokens[0], &p.tokens[len(p.tokens)-1]
	switch t := &p.ahead; {
	case t.is(":") && keyword.is("var") && !valued && p.declaresOnlyNames():
		p.mendAhead(lex.Keyword, "in", codeWrongSymbol, "a domain follows `in`, not `:`")
	case t.is("=") && keyword.is("expect") && len(p.tokens) == 2:
		p.mendAhead(lex.Punct, "==", codeWrongSymbol, "`=` does not compare")
	case keyword.is("prefer") && previous.endsOperand() && slices.Contains(foreignPenalties, t.Text):
		p.mendAhead(lex.Keyword, "penalty", codeSyntax, fmt.Sprintf("what a preference costs follows `penalty`, not `%s`", t.Text))
	}
}

// declaresOnlyNames tells "var z" and "var z[1..n]" from MiniZinc's "var 1..n", before a colon.
func (p *parser) declaresOnlyNames() bool {
	last := len(p.tokens) - 1
	named := p.tokens[last].Kind == lex.Name && (last == 1 || p.tokens[last-1].is(","))
	return last > 0 && p.tokens[1].Kind == lex.Name && (named || p.tokens[last].is("]"))
}

func (p *parser) mendAhead(kind lex.Kind, text, code, message string) {
	t := &p.ahead
	spelling := text
	if kind == lex.Keyword {
		spelling = p.spaced(t.Span, text)
	}
	p.report(diag.Diagnostic{Code: code, Message: message, Help: fmt.Sprintf("write `%s`", text), Fix: replacement(t.Span, spelling, true)}, t.Span)
	t.Kind, t.Text = kind, text
}

// failWithoutKeyword reports tokens that are no statement. If they are an expression, the fix makes a constraint of it.
func (p *parser) failWithoutKeyword() {
	first := &p.tokens[0]
	problem := diag.Diagnostic{
		Code: codeSyntax, Message: "expected a statement, found " + first.describe(),
		Help: "a statement starts with a keyword such as `var`, `param` or `constraint`",
	}
	if first.isAtom() || first.is("(") || first.is("not") {
		problem.Help += "; if this must hold, write `constraint` before it"
	}
	if keyword := p.missingKeyword(); keyword != "" {
		problem.Fix = &diag.Fix{
			Title: fmt.Sprintf("Write `%s` before it", keyword),
			Edits: []diag.Edit{{Span: diag.Span{Start: first.Span.Start, End: first.Span.Start}, Text: keyword + " "}},
		}
		if keyword == "constraint" {
			problem.Fix.Edits = append(problem.Fix.Edits, p.comparisonsMended()...)
		}
	}
	p.failWith(problem, first.Span)
}

// missingKeyword returns the keyword that would make a statement of the tokens, or "".
func (p *parser) missingKeyword() string {
	errors, lost := len(p.errors), p.lost
	defer func() { p.pos, p.errors, p.lost = 0, p.errors[:errors], lost || p.cancelled }()
	first, second := &p.tokens[0], &p.tokens[1]
	if first.Kind == lex.Name && second.is(":") {
		p.pos = 2
	}
	p.expr(loosest)
	if p.lost || p.peek().Kind != lex.EOF {
		return ""
	}
	if first.Kind == lex.Name && second.is("=") && !p.mentionedBefore(first) {
		return "param"
	}
	return "constraint"
}

func (p *parser) mentionedBefore(name *token) bool {
	const farthest = 1 << 16 // bytes, so that a file of such lines does not take quadratic time
	for earlier := range lex.Tokens(p.scanner.Text[:min(name.Span.Start, farthest)]) {
		if earlier.Text == name.Text {
			return true
		}
	}
	return false
}

// comparisonsMended returns the edits that turn each "=" of the statement into "==".
func (p *parser) comparisonsMended() (edits []diag.Edit) {
	for _, t := range p.tokens {
		if t.is("=") {
			edits = append(edits, diag.Edit{Span: t.Span, Text: "=="})
		}
	}
	return edits
}
