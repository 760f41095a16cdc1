package grammar

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// packRows turns the brace just scanned into one token for the whole literal, if that is a table
// of only integers and wildcards. Anything else, errors included, is left to the general parser.
func (p *parser) packRows(brace *token) {
	comments := len(p.file.Comments)
	width, end := p.scanRows(p.scanner.Text, p.scanner.Pos)
	if width < 2 {
		p.file.Comments = p.file.Comments[:comments]
		return
	}
	p.scanner.Pos, brace.Span.End, brace.Text = end, int32(end), "{...}"
	brace.parsed = &ast.Rows{At: ast.At(brace.Span), Width: width, Cells: slices.Clone(p.cells)}
}

// scanRows fills p.cells and returns the offset after the closing brace. The width is 0 on failure.
func (p *parser) scanRows(text string, at int) (width, end int) {
	p.cells = p.cells[:0]
	var next byte
	for at, next = p.skipBlanks(text, at); next == '(' && !p.interrupted(); {
		before := len(p.cells)
		at = p.scanRow(text, at+1)
		if at < 0 || before > 0 && len(p.cells)-before != width {
			return 0, 0
		}
		width = len(p.cells) - before
		at, next = p.skipBlanks(text, at)
		if next != ',' {
			break
		}
		at, next = p.skipBlanks(text, at+1)
	}
	if next != '}' {
		return 0, 0
	}
	return width, at + 1
}

// scanRow returns the offset after the row's closing parenthesis, or -1.
func (p *parser) scanRow(text string, at int) int {
	const safeDigits = 18
	for {
		if at < len(text) && text[at] == ' ' {
			at++
		}
		if at < len(text) && text[at] <= '#' {
			at, _ = p.skipBlanks(text, at)
		}
		sign, cell := int64(1), int64(0)
		if at < len(text) && text[at] == '-' {
			sign = -1
			at++
		}
		start := at
		for ; at < len(text) && text[at]-'0' <= 9; at++ {
			cell = cell*10 + int64(text[at]-'0')
		}
		if at == start && sign > 0 && at < len(text) && text[at] == '_' {
			cell = ast.AnyCell
			at++
		}
		if at == start || at-start > safeDigits || at == len(text) {
			return -1
		}
		p.cells = append(slab.Doubled(p.cells), sign*cell)
		next := text[at]
		if next <= '#' {
			at, next = p.skipBlanks(text, at)
		}
		at++
		if next == ')' {
			return at
		} else if next != ',' {
			return -1
		}
	}
}

// skipBlanks passes ASCII white space and comments, and returns the byte that follows; 0 at the end.
func (p *parser) skipBlanks(text string, at int) (int, byte) {
	for ; at < len(text); at++ {
		switch text[at] {
		case ' ', '\n', '\r', '\t':
		case '#':
			start := at
			for at+1 < len(text) && text[at+1] != '\n' && text[at+1] != '\r' {
				at++
			}
			p.file.Comments = append(p.file.Comments, diag.Span{Start: int32(start), End: int32(at + 1)})
		default:
			return at, text[at]
		}
	}
	return at, 0
}

// longStatement is how many tokens a statement has before its rows are folded.
const longStatement = 256

// foldRow parses a row that has just closed in a long literal, and leaves one token in its place. The
// tokens of a long literal would otherwise cost more than its tree. A row with any fault is left as it is.
func (p *parser) foldRow(open int) {
	row := p.tokens[open:]
	if !p.tokens[open-1].is(",") || row[0].is("{") {
		return
	}
	for i := 1; i < len(row)-1; i++ {
		if t := &row[i]; t.Kind == lex.Punct && !t.is(",") && !t.is("-") || t.parsed != nil {
			return
		}
	}
	errors, end := len(p.errors), len(p.tokens)
	p.tokens = append(p.tokens, token{})
	p.pos, p.depth, p.lost = open, 0, false
	parsed := p.primary()
	if !p.lost && p.pos == end && len(p.errors) == errors {
		p.tokens[open] = token{lex.Token{Kind: lex.Punct, Span: parsed.Span(), Text: "(...)"}, parsed}
		end = open + 1
	}
	p.tokens, p.errors = p.tokens[:end], p.errors[:errors]
}
