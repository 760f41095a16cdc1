// Package lex splits .csp text into tokens. It never fails: text that is no
// token of the language becomes an Invalid token for the parser to explain.
package lex

import (
	"unicode"

	"github.com/cspc-lang/cspc/lang/diag"
)

// A Kind is a class of token.
type Kind uint8

// The kinds of token.
const (
	EOF     Kind = iota
	Name         // not a reserved word
	Keyword      // a reserved word, "_" included
	Int          // digits and underscores, or a time such as 08:30
	Decimal      // the same with a decimal point between digits
	String       // from a double quote to the next, or to the line's end if there is none
	Punct        // an operator, a bracket, a comma, a colon or "="
	Comment      // from "#" to the line's end
	Invalid
)

// A Token is a piece of source text.
type Token struct {
	Kind       Kind
	StartsLine bool // only white space stands before it on its line
	Span       diag.Span
	Text       string
}

// StartsStatement reports whether word is a keyword that a statement starts with.
func StartsStatement(word string) bool {
	switch word {
	case "param", "data", "enum", "domain", "table", "var", "def", "constraint", "for", "minimize", "maximize", "expect":
		return true
	}
	return false
}

// MayStartStatement reports whether word is a name that starts a statement where the one before is complete.
func MayStartStatement(word string) bool {
	switch word {
	case "prefer", "assert", "output", "include":
		return true
	}
	return false
}

// ClauseWord returns the name that, after a complete expression, starts the last part of a statement
// with the given keyword. It is empty if the statement has no such part.
func ClauseWord(keyword string) string {
	switch keyword {
	case "prefer":
		return "penalty"
	case "expect":
		return "with"
	}
	return ""
}

// Contextual reports whether word is a keyword in some places, and a name in all others.
func Contextual(word string) bool {
	return MayStartStatement(word) || word == ClauseWord("prefer") || word == ClauseWord("expect")
}

// AtomWord reports whether word is a keyword that is an operand by itself.
func AtomWord(word string) bool {
	switch word {
	case "true", "false", "bool", "int", "real", "inf", "_":
		return true
	}
	return false
}

// Reserved reports whether word cannot be a name.
func Reserved(word string) bool {
	switch word {
	case "where", "if", "then", "else", "and", "or", "not", "xor", "implies", "iff", "in":
		return true
	}
	return AtomWord(word) || StartsStatement(word)
}

// IsName reports whether text can be written as a name.
func IsName(text string) bool {
	for i, r := range text {
		if !startsName(r) && (i == 0 || !continuesName(r)) {
			return false
		}
	}
	return text != "" && !Reserved(text)
}

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

// Marks belong to names so that decomposed accents, and scripts with vowel signs, can be written.
func continuesName(r rune) bool { return startsName(r) || unicode.IsDigit(r) || unicode.IsMark(r) }

// Blank reports whether r is white space, which includes the invisible characters that pasting leaves behind.
func Blank(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\u2060'
}
