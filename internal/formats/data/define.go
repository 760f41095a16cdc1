package data

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/cspc-lang/cspc/internal/file/text"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/lang/diag"
)

// Define reads the argument of -D: "name=value", where the value is JSON or a bare member.
// Members may be bare inside a list too.
func Define(definition string) (Entry, error) {
	name, _, found := strings.Cut(definition, "=")
	file := &diag.File{Name: "-D", Text: definition}
	entry := Entry{KeySpan: trimmed(definition, 0, len(name)), File: file}
	entry.Key = text.Canonical(file.Slice(entry.KeySpan))
	err := errors.New("write it as name=value")
	if found && entry.Key != "" {
		entry.Value, err = definedValue(file, trimmed(definition, len(name)+1, len(definition)))
	}
	if err != nil {
		return Entry{}, fmt.Errorf("-D %s: %w", excerpt(definition), err)
	}
	return entry, nil
}

func definedValue(file *diag.File, at diag.Span) (Value, error) {
	written := file.Slice(at)
	if written == "" {
		return Value{}, errors.New("the value is missing")
	}
	if !strings.ContainsAny(written[:1], `[{"`) && written != "true" && written != "false" {
		return bareValue(written, at)
	}
	r := newJSONReader(context.Background(), file)
	r.pos, r.bareWords = int(at.Start), true
	value, ok := r.value()
	switch {
	case !ok || !r.end():
		return Value{}, errors.New(r.errors[0].Message)
	case r.fault != nil:
		return Value{}, errors.New(r.fault.Message)
	}
	return value, nil
}

func bareValue(written string, at diag.Span) (Value, error) {
	numeral := strings.Replace(written, "−", "-", 1)
	if numeral[0] != '_' {
		numeral = strings.ReplaceAll(numeral, "_", "")
	}
	value, err := parseNumber(numeral)
	if errors.Is(err, errNotNumber) {
		return stringValue(written, at), nil
	}
	if err != nil {
		return Value{}, fmt.Errorf("the value %w", err)
	}
	value.Span, value.Text = at, written
	return value, nil
}

// trimmed returns the span of content[start:end] without the white space around it.
func trimmed(content string, start, end int) diag.Span {
	start = end - len(strings.TrimLeftFunc(content[start:end], lex.Blank))
	return span(start, start+len(strings.TrimRightFunc(content[start:end], lex.Blank)))
}
