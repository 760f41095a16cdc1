package data

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/cspc-lang/cspc/lang/diag"
)

// A spreadsheet keeps a date as a serial number, of days since 1900. One that has lost its format is
// only that number, so the reader can but tell which columns may be such, for the model to judge.
const (
	serialOf1970 = 25_569
	// The serials that are looked for, those of the years 2000 to 2064.
	firstSerial, lastSerial = 36_526, 60_000
)

// DayOfSerial returns the day that a number stands for, if it may be the serial of a date in these decades.
func DayOfSerial(n int64) (day int64, plausible bool) {
	return n - serialOf1970, n >= firstSerial && n <= lastSerial
}

// Days is a range of days since 1970-01-01. The zero value is empty.
type Days struct {
	first, last int64
	some        bool
}

// Empty reports whether the range has no day.
func (d Days) Empty() bool { return !d.some }

// Add widens the range to hold a day.
func (d *Days) Add(day int64) {
	if !d.some {
		*d = Days{day, day, true}
	}
	d.first, d.last = min(d.first, day), max(d.last, day)
}

// Near reports whether two ranges come within a year of each other.
func (d Days) Near(other Days) bool {
	const year = 366
	return d.some && other.some && d.first <= other.last+year && other.first <= d.last+year
}

// A SerialColumn is a column in which every plain number may be the serial of a date.
type SerialColumn struct {
	At   diag.Span // of the first such cell, or of the headings if the cells are packed
	Days Days      // that they would stand for
	// Dated says that the column is headed like dates, or has some.
	Dated bool
	// Round says that its numbers are several and all whole tens, as amounts often are and dates hardly ever.
	Round bool
}

// findSerials fills in the Serials of a table whose columns are still in the order of its Headings.
func (r *tableReader) findSerials(table *Table) {
	for column, heading := range table.Headings {
		found, serials, others := SerialColumn{Dated: isDateHeading(heading), Round: true}, 0, false
		note := func(n int64, at diag.Span) {
			day, plausible := DayOfSerial(n)
			if serials == 0 {
				found.At = at
			}
			found.Days.Add(day)
			found.Round, serials, others = found.Round && n%10 == 0, serials+1, others || !plausible
		}
		for i := column; i < len(table.Rows.Cells) && !others; i += table.Width {
			note(table.Rows.Cells[i], r.fields.at(r.places[column]).span)
		}
		for i := 0; i < len(table.Rows.Items) && !others; i++ {
			if cell := &table.Rows.Items[i].Items[column]; cell.Kind == Number {
				note(cell.Int/int64(math.Pow10(int(cell.Places))), cell.Span) // a fraction is the time of day
			} else if cell.Reading == Date {
				found.Dated = true
			}
		}
		if serials > 0 && !others {
			found.Round = found.Round && serials > 1
			table.Serials = append(table.Serials, found)
		}
	}
}

func isDateHeading(heading string) bool {
	words := strings.FieldsFunc(Fold(heading), func(r rune) bool { return !unicode.IsLetter(r) })
	return slices.ContainsFunc(words, func(word string) bool { return slices.Contains([]string{"date", "day", "due", "deadline"}, word) })
}
