package data

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cspc-lang/cspc/lang/diag"
)

// fail records an error. It returns false, as offer and unexpected do, for its caller to return.
func (r *jsonReader) fail(at diag.Span, code, message, help string) bool {
	r.errors = append(r.errors, errorAt(r.file, at, code, message, help))
	return false
}

// offer adds a fix to the last error.
func (r *jsonReader) offer(title string, edits ...diag.Edit) bool {
	r.errors[len(r.errors)-1].Fix = &diag.Fix{Title: title, Edits: edits, Safe: true}
	return false
}

// unusable notes valid JSON that no param can hold.
func (r *jsonReader) unusable(at diag.Span, message, help string) {
	if r.fault == nil {
		fault := errorAt(r.file, at, codeValue, message, help)
		r.fault = &fault
	}
}

const typographicQuotes = "“”„‟«»"

// unexpected explains what stands at the reader's position in place of what was wanted.
func (r *jsonReader) unexpected(wanted string) bool {
	rest := r.text[r.pos:]
	if rest == "" {
		end := len(strings.TrimRightFunc(r.text, unicode.IsSpace))
		return r.fail(span(end, end), codeSyntax, "expected "+wanted+", but the text ends here", "")
	}
	first, size := utf8.DecodeRuneInString(rest)
	at, found, help := span(r.pos, r.pos+size), "`"+rest[:size]+"`", ""
	switch word := r.word(); {
	case strings.ContainsRune(typographicQuotes, first):
		r.fail(at, codeSyntax, found+" is a typographic quote", "write `\"`")
		return r.offer("Use straight quotes", r.straightenQuotes(at)...)
	case first == '−' || first == '–':
		r.fail(at, codeSyntax, found+" is a typographic minus sign", "write `-`")
		return r.offer("Replace with `-`", diag.Edit{Span: at, Text: "-"})
	case first == '\'' || first == '‘':
		help = "JSON strings take double quotes"
	case first == '#' || first == '/':
		help = "JSON has no comments"
	case word != "":
		at, found, help = span(r.pos, r.pos+len(word)), "`"+excerpt(word)+"`", "a key or an enum member takes double quotes"
		if lower := strings.ToLower(word); lower == "true" || lower == "false" {
			help = "write `" + lower + "`"
		}
	case !unicode.IsPrint(first):
		found = fmt.Sprintf("the character %U", first)
	}
	return r.fail(at, codeSyntax, "expected "+wanted+", but found "+found, help)
}

// straightenQuotes replaces an opening quote and the one that closes it on the same line.
func (r *jsonReader) straightenQuotes(opening diag.Span) []diag.Edit {
	edits := []diag.Edit{{Span: opening, Text: `"`}}
	rest := r.text[opening.End:]
	if at := strings.IndexAny(rest, typographicQuotes+"\"\r\n"); at >= 0 && rest[at] >= utf8.RuneSelf {
		_, size := utf8.DecodeRuneInString(rest[at:])
		start := int(opening.End) + at
		edits = append(edits, diag.Edit{Span: span(start, start+size), Text: `"`})
	}
	return edits
}
