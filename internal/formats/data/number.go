package data

import (
	"errors"
	"strconv"
	"strings"
)

const maxPlaces = 18

var (
	errNotNumber = errors.New("is not a number")
	errRange     = errors.New("does not fit in 64 bits")
	errPrecision = errors.New("has more digits than can be kept exactly (18)")
)

func isDigit(c byte) bool { return c-'0' < 10 }

func allDigits(text string) bool {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return false
		}
	}
	return true
}

func cutSign(text string) (sign, rest string) {
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		return "-", rest
	}
	return "", strings.TrimPrefix(text, "+")
}

// parseNumber reads a sign, digits, a decimal point and an exponent exactly, so that 3.0 and 1e3 are integers.
func parseNumber(text string) (Value, error) {
	sign, mantissa := cutSign(text)
	var exponent int64
	if at := strings.IndexAny(mantissa, "eE"); at >= 0 {
		var err error
		// An exponent out of range comes back clamped, which gives the right error below.
		if exponent, err = strconv.ParseInt(mantissa[at+1:], 10, 32); errors.Is(err, strconv.ErrSyntax) {
			return Value{}, errNotNumber
		}
		mantissa = mantissa[:at]
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits := whole + fraction
	if digits == "" || !allDigits(digits) {
		return Value{}, errNotNumber
	}
	significant := strings.TrimRight(digits, "0")
	exponent += int64(len(whole) - len(significant))
	switch {
	case significant == "":
		return Value{Kind: Number}, nil
	case exponent > maxPlaces:
		return Value{}, errRange
	case exponent < -maxPlaces:
		return Value{}, errPrecision
	}
	n, err := strconv.ParseInt(sign+significant+strings.Repeat("0", int(max(exponent, 0))), 10, 64)
	switch {
	case err != nil && exponent < 0:
		return Value{}, errPrecision
	case err != nil:
		return Value{}, errRange
	}
	return Value{Kind: Number, Int: n, Places: int8(max(-exponent, 0))}, nil
}
