package data

import (
	"encoding/json"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/lang/diag"
)

func stringValue(content string, at diag.Span) Value {
	value := Value{Kind: String, Span: at, Text: text.Canonical(content)}
	// JSON has its own numbers and truth values, but no dates or times.
	if value.Text != "" && isDigit(value.Text[0]) && !value.readTime() {
		value.readDate()
	}
	return value
}

func (r *jsonReader) string() (Value, bool) {
	start, escaped := r.pos, false
	for r.pos++; r.pos < len(r.text) && r.text[r.pos] != '\n' && r.text[r.pos] != '\r'; r.pos++ {
		switch r.text[r.pos] {
		case '\\':
			escaped = true
			r.pos++
		case '"':
			r.pos++
			at, content := span(start, r.pos), r.text[start+1:r.pos-1]
			if escaped {
				return r.unescape(at)
			}
			return stringValue(content, at), true
		}
	}
	return Value{}, r.fail(span(start, min(r.pos, len(r.text))), codeSyntax, "this string has no closing `\"` on its line", "")
}

func (r *jsonReader) unescape(at diag.Span) (Value, bool) {
	var content string
	if err := json.Unmarshal([]byte(r.file.Slice(at)), &content); err != nil {
		return Value{}, r.fail(at, codeSyntax, "this string has an escape that JSON does not know", "write a backslash as `\\\\`")
	}
	return stringValue(content, at), true
}
