package data

import (
	"errors"
	"strings"

	"github.com/cspc-lang/cspc/internal/file/text"
)

// A notation is what a cell shows of how its file writes numbers.
type notation uint8

const (
	noMark        notation = iota
	decimalPoint           // 2.5 or 1,234,567
	decimalComma           // 2,5 or 1.234.567
	doubtfulPoint          // 1.234, read as a decimal
	doubtfulComma          // 1,234, read as a decimal
)

// parseCell gives a field its kind. An error means a number that cannot be held.
func parseCell(f field) (Value, notation, error) {
	written := text.Canonical(f.text)
	value := Value{Kind: String, Span: f.span, Text: written}
	switch {
	case written == "_":
		value.Kind = Wildcard
	case strings.EqualFold(written, "true"):
		value.Kind, value.Int = Bool, 1
	case strings.EqualFold(written, "false"):
		value.Kind = Bool
	default:
		numeral, shown := written, noMark
		if f.kind != numberField {
			numeral, shown = plainNumeral(written)
		}
		number, err := parseNumber(numeral)
		if errors.Is(err, errNotNumber) || err != nil && strings.ContainsAny(numeral, "eE") {
			// A room may well be called 3E101.
			return value, value.interpret(), nil
		}
		value.Kind, value.Int, value.Places = Number, number.Int, number.Places
		return value, shown, err
	}
	return value, noMark, nil
}

// plainNumeral rewrites a spreadsheet's number with a decimal point and no thousands separators.
func plainNumeral(written string) (string, notation) {
	if rest, found := strings.CutPrefix(written, "−"); found {
		written = "-" + rest
	}
	sign, digits := cutSign(written)
	if digits == "" || !isDigit(digits[0]) && digits[0] != '.' || allDigits(digits) {
		return written, noMark
	}
	whole, fraction, shown := digits, "", noMark
	if last := strings.LastIndexAny(digits, ".,"); last >= 0 {
		mark, once := digits[last], strings.Count(digits, digits[last:last+1]) == 1
		shown = decimalComma
		if (mark == '.') == once {
			shown = decimalPoint
		}
		if once {
			whole, fraction = digits[:last], "."+digits[last+1:]
		}
		if once && grouped(digits, string(mark)) {
			shown += doubtfulPoint - decimalPoint
		}
	}
	for _, separator := range [...]string{",", ".", " ", "\u2009", "'", "’", "_"} {
		if grouped(whole, separator) {
			return sign + strings.ReplaceAll(whole, separator, "") + fraction, shown
		}
	}
	if !allDigits(whole) && fraction != "" || fraction == "." {
		return "", noMark
	}
	return sign + whole + fraction, shown
}

// grouped reports whether text is digits in groups of three, as in 12,345,678.
func grouped(text, separator string) bool {
	first, rest, found := strings.Cut(text, separator)
	if !found || len(first) == 0 || len(first) > 3 || first[0] == '0' || !allDigits(first) {
		return false
	}
	for group := range strings.SplitSeq(rest, separator) {
		if len(group) != 3 || !allDigits(group) {
			return false
		}
	}
	return true
}
