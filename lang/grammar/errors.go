package grammar

import (
	"fmt"
	"strings"

	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/lang/diag"
)

const (
	codeSyntax       = "syntax"
	codeWrongSymbol  = "wrong-symbol"
	codeWrongComment = "wrong-comment"
	codeReservedWord = "reserved-word"
	codeBadString    = "bad-string"
)

// maxErrors keeps a file that is not a model at all from filling the memory with complaints.
const maxErrors = 1000

func (p *parser) report(problem diag.Diagnostic, at diag.Span) {
	if len(p.errors) < maxErrors {
		problem.Severity, problem.Location = diag.Error, diag.Location{File: p.file.Source, Span: at}
		p.errors = append(p.errors, problem)
	}
}

// failWith reports the first error of a statement; those after it would be its echoes.
func (p *parser) failWith(problem diag.Diagnostic, at diag.Span) {
	if !p.lost {
		p.report(problem, at)
	}
	p.lost = true
}

func (p *parser) fail(at diag.Span, message, help string) {
	p.failWith(diag.Diagnostic{Code: codeSyntax, Message: message, Help: help}, at)
}

func (p *parser) failTooDeep(at diag.Span) {
	p.failWith(diag.Diagnostic{Code: limits.CodeDepth, Message: fmt.Sprintf("this is nested more than %d deep", limits.Nesting)}, at)
}

// failExpecting reports that the next token is not what was wanted.
func (p *parser) failExpecting(wanted, help string) {
	found := p.peek()
	if specific := p.helpWithNext(); specific != "" {
		help = specific
	}
	if found.Kind == lex.EOF {
		p.fail(found.Span, fmt.Sprintf("expected %s after %s", wanted, p.tokens[p.pos-1].describe()), help)
	} else {
		p.fail(found.Span, fmt.Sprintf("expected %s, found %s", wanted, found.describe()), help)
	}
}

func (p *parser) failUnclosed(open *token, closer string) {
	if p.peek().Kind == lex.EOF {
		p.fail(open.Span, fmt.Sprintf("this `%s` is never closed", open.Text), fmt.Sprintf("add `%s`", closer))
		return
	}
	p.failExpecting(fmt.Sprintf("`,` or `%s`", closer), "")
}

const softHelp = "for what should hold but may not, write `prefer x < y`, or with a cost, `prefer x < y penalty 10`"

// helpWithNext recognises habits from other languages in the token that the parser has stopped at.
func (p *parser) helpWithNext() string {
	found, before := p.peek(), &p.tokens[max(p.pos-1, 0)]
	touching := before.Span.End == found.Span.Start
	switch {
	case found.is("^") || found.is("*") && before.is("*"):
		return "there is no power operator: write `pow(x, 2)`; for exclusive or, write `xor`"
	case before.is("soft") || found.is("soft"):
		return softHelp
	case found.is("weight") && before.endsOperand():
		return "the cost of a preference follows `penalty`: `prefer x < y penalty 10`"
	case found.is("|"):
		return "write `abs(x)` for an absolute value, `or` for a disjunction, and `[e for i in s]` for a comprehension"
	case found.is("."):
		return "a decimal has digits on both sides of its point, as in `0.5`, and a range has two dots"
	case found.is("mod") || found.is("div"):
		return "write `%` for the remainder and `/` for the quotient"
	case found.is("if") && before.endsOperand():
		return "filter a loop with `where`; choose between values with `if c then a else b`"
	case found.is("for") && before.endsOperand():
		return "separate generators with commas: `for i in 1..n, j in 1..n`"
	case found.is("where") && p.tokens[0].is("constraint"):
		return "`where` belongs to a loop; for a constraint that holds only sometimes, write `c implies a`"
	case found.Kind == lex.Name && touching && before.Kind == lex.Int:
		return "write `*` to multiply; numbers are plain decimals, and a name cannot start with a digit"
	case found.Kind == lex.Name && lex.Reserved(strings.ToLower(found.Text)):
		return fmt.Sprintf("keywords are in lower case: `%s`", strings.ToLower(found.Text))
	case found.is("(") && before.is(")"):
		return "to range over a set, write `all(e for i in s)` or `sum(e for i in s)`"
	}
	return ""
}

func (t *token) describe() string {
	switch {
	case t.Kind == lex.String:
		return "a string"
	case t.parsed != nil:
		return "a literal"
	case t.Kind == lex.Invalid && !strings.ContainsAny(t.Text, "!$&'.?@\\^|~"):
		return fmt.Sprintf("the character %#U", []rune(t.Text)[0])
	}
	return "`" + t.Text + "`"
}

func replacement(at diag.Span, text string, safe bool) *diag.Fix {
	return &diag.Fix{Title: fmt.Sprintf("Write `%s`", strings.TrimSpace(text)), Edits: []diag.Edit{{Span: at, Text: text}}, Safe: safe}
}
