package data

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

const secondsPerDay = 24 * 60 * 60

// The two orders in which a date that starts with two small numbers can be read.
const (
	dayFirst = iota
	monthFirst
)

// A date is what a text comes to in each order. One that spells its month, or starts with its year, is alike in both.
type date struct {
	days    [2]int64
	valid   [2]bool
	ordered bool // it is all numbers and ends with its year, so it may show the order of its column
	timed   bool // a time other than midnight follows it
}

// readDate reads 2027-01-04, 4 Jan 2027, Monday, January 4, 2027 and 04/01/2027. The last is doubtful until its column settles it.
func (v *Value) readDate() bool {
	d := parseDate(v.Text)
	switch {
	case !d.valid[dayFirst] && !d.valid[monthFirst]:
		return false
	case d.timed:
		v.Reading = DateAndTime
	case d.valid[dayFirst] && d.valid[monthFirst] && d.days[dayFirst] != d.days[monthFirst]:
		v.Reading = DoubtfulDate
	case d.valid[dayFirst]:
		v.Reading, v.Int = Date, d.days[dayFirst]
	default:
		v.Reading, v.Int = Date, d.days[monthFirst]
	}
	return true
}

// settleDates reads the doubtful dates of a column in the order that its other dates show, if they agree on one.
func settleDates(count int, cell func(i int) *Value) {
	doubtful := false
	for i := 0; i < count && !doubtful; i++ {
		doubtful = cell(i).Reading == DoubtfulDate
	}
	if !doubtful {
		return
	}
	possible := [2]bool{true, true}
	for i := range count {
		if cell(i).Reading != Date {
			continue
		}
		if d := parseDate(cell(i).Text); d.ordered {
			possible = [2]bool{possible[dayFirst] && d.valid[dayFirst], possible[monthFirst] && d.valid[monthFirst]}
		}
	}
	if possible[dayFirst] == possible[monthFirst] {
		return
	}
	order := slices.Index(possible[:], true)
	for i := range count {
		if v := cell(i); v.Reading == DoubtfulDate {
			v.Reading, v.Int = Date, parseDate(v.Text).days[order]
		}
	}
}

// Column reads texts as the cells of one column.
func Column(texts []string) []Value {
	cells := make([]Value, len(texts))
	for i, written := range texts {
		cells[i], _, _ = parseCell(field{text: written}) // a number too large to hold has only its text
	}
	settleDates(len(cells), func(i int) *Value { return &cells[i] })
	return cells
}

func parseDate(written string) (d date) {
	const shortest, longest = len("1/1/27"), len("Wednesday, 30 September 2027 12:00:00.000 AM")
	if len(written) < shortest || len(written) > longest {
		return d
	}
	if colon := strings.IndexByte(written, ':'); colon >= 0 {
		at := strings.LastIndexAny(written[:colon], " T")
		clock := Value{Text: strings.TrimSuffix(strings.TrimSuffix(written[at+1:], "Z"), ".000")}
		if at < 0 || !clock.readTime() {
			return d
		}
		written, d.timed = written[:at], clock.Reading != Time || clock.Int != 0
	}
	parts := strings.FieldsFunc(written, func(r rune) bool { return strings.ContainsRune("-/., ", r) })
	if len(parts) == 4 && named(parts[0], 7, func(i int) string { return time.Weekday(i - 1).String() }) > 0 {
		parts = parts[1:]
	}
	if len(parts) != 3 {
		return d
	}
	monthIn := func(part string) int { return named(part, 12, func(i int) string { return time.Month(i).String() }) }
	year, first, second := parts[2], smallNumber(parts[0]), smallNumber(parts[1])
	switch {
	case len(parts[0]) == 4 && allDigits(parts[0]):
		year, first, second = parts[0], smallNumber(parts[2]), max(second, monthIn(parts[1]))
	case first == 0:
		first, second = second, monthIn(parts[0])
	case second == 0:
		second = monthIn(parts[1])
	case !strings.ContainsAny(written, "-/.") || len(year) == 2 && strings.Contains(written, ".") && len(written) < len("04.01.27"):
		return d // 1 2 30 and 1.2.30 are not meant as dates
	default:
		d.ordered = true
	}
	d.days[dayFirst], d.valid[dayFirst] = dayNumber(year, second, first)
	if d.ordered {
		first, second = second, first
	}
	d.days[monthFirst], d.valid[monthFirst] = dayNumber(year, second, first)
	return d
}

// named returns which of some English names, counted from 1, a word is or abbreviates; 0 if none.
func named(word string, count int, name func(i int) string) int {
	for i := 1; i <= count && len(word) >= len("Jan") && unicode.IsLetter(rune(word[0])); i++ {
		if full := name(i); len(word) <= len(full) && strings.EqualFold(word, full[:len(word)]) {
			return i
		}
	}
	return 0
}

// smallNumber reads 4, 04 and 4th. It returns 0 for anything else.
func smallNumber(part string) int {
	for _, ending := range [...]string{"st", "nd", "rd", "th"} {
		part = strings.TrimSuffix(part, ending)
	}
	if len(part) > 2 || !allDigits(part) {
		return 0
	}
	n, _ := strconv.Atoi(part) // 0 if it is empty
	return n
}

func dayNumber(year string, month, day int) (days int64, valid bool) {
	const firstShortYear = 69 // as in POSIX, 69 is 1969 and 68 is 2068
	y, err := strconv.Atoi(year)
	switch {
	case err != nil || !allDigits(year) || len(year) != 2 && len(year) != 4:
		return 0, false
	case len(year) == 2 && y < firstShortYear:
		y += 2000
	case len(year) == 2:
		y += 1900
	}
	midnight := time.Date(y, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return midnight.Unix() / secondsPerDay, int(midnight.Month()) == month && midnight.Day() == day
}
