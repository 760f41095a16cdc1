package data

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A Reading is what a text can be taken for where no member is wanted.
type Reading uint8

// The readings.
const (
	NoReading      Reading = iota
	Truth                  // yes, no, y, n or a tick
	Amount                 // of money, or a percentage
	Time                   // in minutes
	Date                   // in days since 1970-01-01
	DoubtfulDate           // 04/01/2027, in a column that does not tell day from month
	DoubtfulAmount         // 1,234 €
	OddSeconds             // a time that no decimal holds in minutes
	DateAndTime            // which is neither a number of days nor of minutes
	FormulaError           // #DIV/0! and its like, as an export spells them
)

// Numeric reports whether Int and Places hold a number.
func (r Reading) Numeric() bool { return r == Amount || r == Time || r == Date }

// Obstacle says why a text that looks like a number cannot be read as one, and what to do. Both are empty for any other.
func (r Reading) Obstacle() (why, help string) {
	switch r {
	case DoubtfulDate:
		return "its column does not tell the day from the month", "write the dates as in 2027-01-04"
	case DoubtfulAmount:
		return "its mark may separate thousands or decimals", "leave out a thousands separator, or add a 0 to the decimals"
	case OddSeconds:
		return "no decimal holds its seconds as minutes", "round it to the minute"
	case DateAndTime:
		return "it is both a date and a time", "give the date and the time a column each"
	case FormulaError:
		return "it is a spreadsheet's error", mendFormula
	default:
		return "", ""
	}
}

const mendFormula = "mend its formula in the spreadsheet"

// errorValues are how an export spells the errors of a spreadsheet.
var errorValues = []string{"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "#CALC!"}

func spellsError(text string) bool {
	return strings.HasPrefix(text, "#") && slices.Contains(errorValues, text)
}

// isTick reports whether a text is a check mark, in its plain form or as an emoji.
func isTick(text string) bool {
	return slices.Contains([]string{"✓", "✔", "☑", "✅"}, strings.TrimSuffix(text, "\ufe0f"))
}

// settleCrosses reads x as true in a table that marks some cells with it and leaves the others blank.
// Beside a tick or a yes it would mean the opposite, and beside other words it is one of them.
func settleCrosses(rows []Value, width int) {
	isCross := func(cell Value) bool { return strings.EqualFold(cell.Text, "x") }
	if slices.ContainsFunc(rows, func(row Value) bool {
		return slices.ContainsFunc(row.Items, func(cell Value) bool { return cell.Reading == Truth || cell.Kind == Bool })
	}) {
		return
	}
	for column := range width {
		if slices.ContainsFunc(rows, func(row Value) bool { return row.Items[column].Kind != Blank && !isCross(row.Items[column]) }) {
			continue
		}
		for _, row := range rows {
			if cell := &row.Items[column]; isCross(*cell) {
				cell.Reading, cell.Int = Truth, 1
			}
		}
	}
}

// interpret gives a cell of text its reading, if it has one, and returns how it writes numbers.
func (v *Value) interpret() notation {
	switch {
	case strings.EqualFold(v.Text, "yes") || strings.EqualFold(v.Text, "y") || isTick(v.Text):
		v.Reading, v.Int = Truth, 1
	case strings.EqualFold(v.Text, "no") || strings.EqualFold(v.Text, "n"):
		v.Reading = Truth
	case spellsError(v.Text):
		v.Reading = FormulaError
	case !strings.ContainsAny(v.Text, "0123456789") || v.readTime() || v.readDate():
	default:
		return v.readAmount()
	}
	return noMark
}

// readTime reads 8:30, 08:30:00, 8:30 pm and 8 pm, and a length of time such as 37:30.
func (v *Value) readTime() bool {
	if !strings.ContainsAny(v.Text, ":mM") {
		return false
	}
	sign, clock := cutSign(strings.ToLower(v.Text))
	half := strings.TrimLeft(clock, "0123456789:")
	parts := strings.Split(strings.TrimSuffix(clock, half), ":")
	half = strings.TrimSpace(strings.ReplaceAll(half, ".", ""))
	const longestHours = 6
	var units [3]int64 // hours, minutes and seconds
	if len(parts) > len(units) || len(parts[0]) > longestHours || half == "" && len(parts) == 1 {
		return false
	}
	for i, part := range parts {
		n, err := strconv.ParseInt(part, 10, 64)
		if err != nil || i > 0 && (len(part) != 2 || n >= 60) {
			return false
		}
		units[i] = n
	}
	switch {
	case half == "":
	case half != "am" && half != "pm" || sign != "" || units[0] > 12:
		return false
	case half == "am":
		units[0] %= 12
	default:
		units[0] = units[0]%12 + 12
	}
	seconds := 3600*units[0] + 60*units[1] + units[2]
	if 100*seconds%60 != 0 {
		v.Reading = OddSeconds
		return true
	}
	minutes, _ := parseNumber(sign + strconv.FormatInt(100*seconds/60, 10) + "e-2") // a few digits always fit
	v.Reading, v.Int, v.Places = Time, minutes.Int, minutes.Places
	return true
}

// currencies are the names that stand in place of a currency's sign. Not every three capitals will do: "ROW 12" is no amount.
var currencies = []string{
	"US$", "CA$", "AU$", "NZ$", "HK$", "A$", "C$", "R$", "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "INR", "CAD", "AUD", "NZD",
	"SEK", "NOK", "DKK", "PLN", "CZK", "HUF", "BRL", "MXN", "ZAR", "kr.", "kr", "zł", "Kč", "Fr.",
}

// cutCurrency returns an amount without its currency, and that.
func cutCurrency(amount string) (rest, currency string) {
	at := slices.IndexFunc(currencies, func(name string) bool { return strings.HasPrefix(amount, name) || strings.HasSuffix(amount, name) })
	if at >= 0 {
		currency = currencies[at]
		rest = strings.TrimSuffix(strings.TrimPrefix(amount, currency), currency)
	} else {
		rest = strings.TrimFunc(amount, func(r rune) bool { return unicode.Is(unicode.Sc, r) })
		currency = strings.Replace(amount, rest, "", 1)
	}
	return strings.TrimSpace(rest), currency
}

// readAmount reads £22.10, 22,10 €, -$5, 15%, and the accountant's (5.00).
func (v *Value) readAmount() notation {
	amount, negative := strings.Replace(v.Text, "−", "-", 1), false
	takeSign := func() {
		if inside, found := strings.CutPrefix(amount, "("); found && strings.HasSuffix(inside, ")") && !negative {
			amount, negative = strings.TrimSpace(strings.TrimSuffix(inside, ")")), true
		} else if rest, found := strings.CutPrefix(amount, "-"); found && !negative {
			amount, negative = strings.TrimSpace(rest), true
		}
	}
	takeSign()
	amount, currency := cutCurrency(amount)
	takeSign()
	amount, percentage := strings.CutSuffix(amount, "%")
	numeral, shown := plainNumeral(strings.TrimSpace(amount))
	if strings.ContainsAny(numeral, "eE-") || percentage && currency != "" || !percentage && currency == "" && !negative {
		return noMark
	}
	// Where these signs come first, a point is a decimal point.
	english := slices.Contains([]string{"£", "$", "¥", "₹"}, currency) && !strings.HasSuffix(v.Text, currency)
	switch {
	case shown == doubtfulComma && english:
		numeral, shown = strings.Replace(numeral, ".", "", 1), decimalPoint
	case shown == doubtfulPoint && english:
		shown = decimalPoint
	case shown == doubtfulComma || shown == doubtfulPoint && !percentage:
		v.Reading = DoubtfulAmount
		return noMark
	}
	if percentage {
		numeral += "e-2"
	}
	number, err := parseNumber(numeral)
	if err != nil {
		return noMark
	}
	v.Reading, v.Int, v.Places = Amount, number.Int, number.Places
	if negative {
		v.Int = -v.Int
	}
	return shown
}
