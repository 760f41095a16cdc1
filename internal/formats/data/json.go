package data

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

// A jsonReader descends through JSON text. The standard decoder will not do: it
// gives no positions, lets a repeated key win silently, and boxes every number.
//
// Its methods report false once it has failed or the context is done.
type jsonReader struct {
	ctx       context.Context
	file      *diag.File
	text      string
	pos       int
	nextPoll  int
	depth     int
	bareWords bool // a word is a string, as on a command line whose shell took the quotes

	cells   []int64 // the integers of all packed values, end to end
	pending []Value // the items of the lists that are open
	items   slab.Of[Value]

	fault  *diag.Diagnostic // of the entry being read
	errors []diag.Diagnostic
}

func newJSONReader(ctx context.Context, file *diag.File) *jsonReader {
	// Every value but the last is followed by a comma, so cells never has to grow.
	most := min(strings.Count(file.Text, ","), len(file.Text)/2) + 1
	return &jsonReader{ctx: ctx, file: file, text: file.Text, cells: slab.Bulk[int64](most)}
}

// JSON reads an object and returns its entries in order, or else errors.
// Once ctx is done it returns nothing, so the caller must look at ctx.
func JSON(ctx context.Context, file *diag.File) ([]Entry, []diag.Diagnostic) {
	if text.IsWorkbook(file.Text) {
		return nil, []diag.Diagnostic{fileError(file, errors.New("it is a workbook, not JSON"), "read its tabs with `sheet(file, tab, heading, ...)`")}
	}
	r := newJSONReader(ctx, file)
	if r.peek() != '{' {
		r.unexpected("an object, with a key for each `param` or `enum`, as in `{\"n\": 8}`")
		return nil, r.errors
	}
	var entries []Entry
	seen := map[string]diag.Span{}
	ok := r.object(func(key, value Value) {
		if first, repeated := seen[key.Text]; repeated {
			r.repeatedKey(key, first)
		} else {
			seen[key.Text] = key.Span
			entries = append(entries, Entry{Key: key.Text, KeySpan: key.Span, File: file, Value: value, Fault: r.fault})
		}
		r.fault = nil
	})
	if !ok || !r.end() || len(r.errors) > 0 {
		return nil, r.errors
	}
	return entries, nil
}

func (r *jsonReader) repeatedKey(key Value, first diag.Span) {
	if len(r.errors) < maxErrors {
		r.fail(key.Span, codeRepeated, fmt.Sprintf("the key %s is given twice", wording.Quote(excerpt(key.Text))), "keep the one that you mean")
		r.errors[len(r.errors)-1].Related = []diag.Note{{Location: diag.Location{File: r.file, Span: first}, Message: "first given here"}}
	}
}

// peek moves past white space and returns the next byte, or 0 at the end.
func (r *jsonReader) peek() byte {
	for r.pos < len(r.text) {
		c := r.text[r.pos]
		if c > ' ' && c < utf8.RuneSelf {
			return c
		}
		next, size := utf8.DecodeRuneInString(r.text[r.pos:])
		if !lex.Blank(next) {
			return c
		}
		r.pos += size
	}
	return 0
}

func (r *jsonReader) accept(c byte) bool {
	if r.peek() != c {
		return false
	}
	r.pos++
	return true
}

func (r *jsonReader) end() bool {
	r.peek()
	return r.pos == len(r.text) || r.unexpected("nothing more")
}

func (r *jsonReader) running() bool {
	if r.pos >= r.nextPoll {
		if r.ctx.Err() != nil {
			return false
		}
		r.nextPoll = r.pos + pollBytes
	}
	return true
}

// sequence reads what stands between the bracket at hand and its closer.
func (r *jsonReader) sequence(closer byte, item func() bool) bool {
	r.depth++
	if r.depth > limits.Nesting {
		return r.fail(span(r.pos, r.pos+1), limits.CodeDepth, fmt.Sprintf("brackets nest more than %s deep", wording.Thousands(limits.Nesting)), "")
	}
	r.pos++
	for more := !r.accept(closer); more; {
		if !r.running() || !item() {
			return false
		}
		more = r.accept(',')
		if !more && !r.accept(closer) {
			return r.unexpected(fmt.Sprintf("`,` or `%c`", closer))
		}
		if comma := span(r.pos-1, r.pos); more && r.peek() == closer {
			r.fail(comma, codeSyntax, fmt.Sprintf("JSON allows no comma before `%c`", closer), "")
			return r.offer("Remove the comma", diag.Edit{Span: comma})
		}
	}
	r.depth--
	return true
}

func (r *jsonReader) object(member func(key, value Value)) bool {
	return r.sequence('}', func() bool {
		if r.peek() != '"' {
			return r.unexpected("a key in double quotes")
		}
		key, ok := r.string()
		if !ok || !r.accept(':') && !r.unexpected("`:`") {
			return false
		}
		value, ok := r.value()
		if ok {
			member(key, value)
		}
		return ok
	})
}

func (r *jsonReader) value() (Value, bool) {
	c := r.peek()
	start := r.pos
	switch {
	case c == '[':
		return r.list()
	case c == '"':
		return r.string()
	case c == '-' || isDigit(c):
		return r.number()
	case c == '{':
		first := len(r.pending)
		ok := r.object(func(key, value Value) { r.pending = append(r.pending, key, value) })
		object := Value{Kind: Object, Span: span(start, r.pos), Items: r.items.Clone(r.pending[first:])}
		r.pending = r.pending[:first]
		settleDates(len(object.Items)/2, func(i int) *Value { return &object.Items[2*i+1] })
		return object, ok
	}
	word := r.word()
	at := span(start, start+len(word))
	value := Value{Kind: Bool, Span: at}
	switch {
	case word == "true":
		value.Int = 1
	case word == "false":
	case word == "null":
		value.Kind = Blank
		r.unusable(at, "`null` cannot be a value", "write a number, a truth value, a string or a list")
	case word != "" && r.bareWords:
		value = stringValue(word, at)
	default:
		return Value{}, r.unexpected("a value")
	}
	r.pos += len(word)
	return value, true
}

// word returns the name or reserved word at hand, if any.
func (r *jsonReader) word() string {
	scanner := lex.Scanner{Text: r.text, Pos: r.pos}
	if token := scanner.Next(); token.Kind == lex.Name || token.Kind == lex.Keyword {
		return token.Text
	}
	return ""
}

func (r *jsonReader) list() (Value, bool) {
	start, firstCell, firstItem := r.pos, len(r.cells), len(r.pending)
	if packed, ok := r.packedList(); ok {
		return packed, true
	}
	r.pos, r.cells = start, r.cells[:firstCell]
	ok := r.sequence(']', func() bool {
		item, ok := r.value()
		r.pending = append(slab.Doubled(r.pending), item)
		return ok
	})
	if !ok {
		return Value{}, false
	}
	list := Value{Kind: List, Span: span(start, r.pos), Items: r.items.Clone(r.pending[firstItem:])}
	r.pending = r.pending[:firstItem]
	settleDates(len(list.Items), func(i int) *Value { return &list.Items[i] })
	return list, true
}

// numeral moves past what could be a number and returns it.
func (r *jsonReader) numeral() string {
	start := r.pos
	for r.pos < len(r.text) && (isDigit(r.text[r.pos]) || strings.IndexByte("+-.eE", r.text[r.pos]) >= 0) {
		r.pos++
	}
	return r.text[start:r.pos]
}

func (r *jsonReader) number() (Value, bool) {
	start := r.pos
	numeral := r.numeral()
	at := span(start, r.pos)
	value, err := parseNumber(numeral)
	value.Span = at
	switch {
	case errors.Is(err, errNotNumber):
		return value, r.fail(at, codeSyntax, fmt.Sprintf("`%s` %v", excerpt(numeral), err), "")
	case hasLeadingZero(numeral):
		return value, r.fail(at, codeSyntax, fmt.Sprintf("JSON allows no leading zero, as in `%s`", excerpt(numeral)), "write numbers without leading zeros or thousands separators")
	case err != nil:
		r.unusable(at, fmt.Sprintf("`%s` %v", excerpt(numeral), err), "")
	}
	return value, true
}

// hasLeadingZero catches [1,000], which would otherwise pass for two numbers.
func hasLeadingZero(numeral string) bool {
	_, digits := cutSign(numeral)
	return len(digits) > 1 && digits[0] == '0' && isDigit(digits[1])
}
