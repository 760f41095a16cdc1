// Package wording writes names, strings, numbers and counts as the language and its messages do.
package wording

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/syntax/lex"
)

// Member spells an enum member: bare if it is a name, and otherwise quoted.
func Member(text string) string {
	if lex.IsName(text) {
		return text
	}
	return Quote(text)
}

// Quote returns text as a string literal, which is the same in the language and in JSON.
func Quote(text string) string {
	var quoted strings.Builder
	quoted.Grow(len(text) + 2)
	quoted.WriteByte('"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			quoted.WriteByte('\\')
			quoted.WriteRune(r)
		case r == '\n':
			quoted.WriteString(`\n`)
		case r == '\t':
			quoted.WriteString(`\t`)
		case r < ' ' || r >= 0x7f && r <= 0xa0 || r == '\u2028' || r == '\u2029':
			fmt.Fprintf(&quoted, `\u%04x`, r)
		default:
			quoted.WriteRune(r)
		}
	}
	quoted.WriteByte('"')
	return quoted.String()
}

// Number spells r exactly: as a decimal if it has a finite one, and otherwise as a fraction.
func Number(r *big.Rat) string {
	if r.IsInt() && r.Num().IsInt64() {
		return strconv.FormatInt(r.Num().Int64(), 10)
	}
	if places, exact := r.FloatPrec(); exact {
		return r.FloatString(places)
	}
	return r.RatString()
}

// NumberJSON is Number as JSON, in which a fraction has to be a string.
func NumberJSON(r *big.Rat) string {
	text := Number(r)
	if strings.Contains(text, "/") {
		return Quote(text)
	}
	return text
}

// Thousands spells n with commas, as in 12,000.
func Thousands[N ~int | ~int32 | ~int64](n N) string {
	text := strconv.FormatInt(int64(n), 10)
	for at := len(text) - 3; at > 0 && text[at-1] != '-'; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// Count spells a number of things whose plural takes an s, as in "1 row" and "12,000 rows".
func Count[N ~int | ~int32 | ~int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Thousands(n) + " " + noun + "s"
}

// List joins items as "a, b and c", with the given last conjunction.
func List(items []string, conjunction string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " " + conjunction + " " + items[len(items)-1]
}

// Few joins at most limit items with commas, and says how many more there are.
func Few(items []string, limit int) string {
	return FewOf(items, limit, func(item string) string { return item })
}

// FewOf is Few for items that have yet to be spelt. It spells only those that it shows.
func FewOf[T any](items []T, limit int, spelling func(T) string) string {
	shown := make([]string, min(len(items), limit))
	for i := range shown {
		shown[i] = spelling(items[i])
	}
	if more := len(items) - len(shown); more > 0 {
		return strings.Join(shown, ", ") + " and " + Thousands(more) + " more"
	}
	return strings.Join(shown, ", ")
}

// Clip cuts a text short after so many characters, and marks the cut.
func Clip(text string, characters int) string {
	for at := range text {
		characters--
		if characters < 0 {
			return text[:at] + "…"
		}
	}
	return text
}
