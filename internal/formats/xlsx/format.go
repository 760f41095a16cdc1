package xlsx

import (
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// A format is what a number format says of a number's meaning.
type format struct {
	date, clock bool
	elapsed     bool // its hours go on past 24
	digits      int  // it pads whole numbers with zeros to this many, as in room 007
}

// builtinFormat returns one of the formats that a workbook names by number alone.
func builtinFormat(id int) format {
	switch {
	case id >= 14 && id <= 17, id >= 27 && id <= 31, id == 36, id >= 50 && id <= 54, id == 57, id == 58:
		return format{date: true}
	case id >= 18 && id <= 21, id >= 32 && id <= 35, id == 45, id == 47, id == 55, id == 56:
		return format{clock: true}
	case id == 22:
		return format{date: true, clock: true}
	case id == 46:
		return format{clock: true, elapsed: true}
	}
	return format{}
}

// parseFormat reads the first section of a format code, such as `[$-809]dd\ mmm\ yyyy;@`.
func parseFormat(code string) (f format) {
	var symbols strings.Builder
	for rest := strings.ToLower(code); rest != "" && rest[0] != ';'; {
		first := rest[0]
		rest = rest[1:]
		switch first {
		case '"':
			_, rest, _ = strings.Cut(rest, `"`)
		case '\\', '_', '*':
			rest = rest[min(1, len(rest)):]
		case '[':
			var inside string
			inside, rest, _ = strings.Cut(rest, "]")
			f.elapsed = f.elapsed || inside != "" && strings.Trim(inside, "hms") == ""
		default:
			symbols.WriteByte(first)
		}
	}
	shown := symbols.String()
	wholeSeconds := strings.NewReplacer("s.000", "s", "s.00", "s", "s.0", "s").Replace(shown)
	switch {
	case shown != "" && strings.Trim(shown, "0") == "" && !f.elapsed:
		f.digits = len(shown)
	case !strings.Contains(shown, "general") && !strings.ContainsAny(wholeSeconds, "#?0"):
		// Only a fraction of a second puts a digit in a time, so "USD 0.00" is none.
		f.clock = f.elapsed || strings.ContainsAny(shown, "hs")
		f.date = strings.ContainsAny(shown, "dy") || !f.clock && strings.Contains(shown, "m")
	}
	return f
}

func (w *Workbook) readFormats(part string) error {
	custom := map[string]format{}
	return w.elements(part, func(parent string, tag xml.StartElement) {
		id := attribute(tag, "numFmtId")
		switch parent {
		case "numFmts":
			custom[id] = parseFormat(attribute(tag, "formatCode"))
		case "cellXfs":
			f, found := custom[id]
			if !found {
				number, _ := strconv.Atoi(id) // a style without a format has the general one, 0
				f = builtinFormat(number)
			}
			w.formats = append(w.formats, f)
		}
	})
}

const (
	secondsInDay = 24 * 60 * 60
	lastSerial   = 2_958_465 // 9999-12-31
	// The serial numbers of 1970-01-01 in the two date systems.
	epochFrom1900 = 25_569
	epochFrom1904 = 24_107
	// falseLeapDay is 1900-02-29, which never was, but has a serial number.
	falseLeapDay = 60
)

// moment spells a number that is formatted as a date or a time. It reports false if the number can be neither.
func (w *Workbook) moment(serial float64, f format) (string, bool) {
	if math.Abs(serial) > lastSerial || serial < 0 && f.date {
		return "", false
	}
	seconds := int64(math.Round(serial * secondsInDay))
	days := seconds / secondsInDay
	// A time of day that carries a date is shown without it, but a shift may well end at 24:00 or 30:00.
	if !f.date && !f.elapsed && days > falseLeapDay {
		seconds %= secondsInDay
	}
	if !f.date || f.clock && days == 0 && !w.from1904 {
		return clock(seconds), true
	}
	switch {
	case w.from1904:
		days -= epochFrom1904
	case days < falseLeapDay:
		days -= epochFrom1900 - 1
	default:
		days -= epochFrom1900
	}
	date := time.Unix(days*secondsInDay, 0).UTC().Format(time.DateOnly)
	if f.clock && seconds%secondsInDay != 0 {
		date += " " + clock(seconds%secondsInDay)
	}
	return date, true
}

func clock(seconds int64) string {
	if seconds < 0 {
		return "-" + clock(-seconds)
	}
	if seconds%60 != 0 {
		return fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	return fmt.Sprintf("%02d:%02d", seconds/3600, seconds/60%60)
}

// decimal spells a number with the 15 digits that a spreadsheet shows, so that 0.30000000000000004 is 0.3.
func decimal(x float64, computed bool) string {
	const (
		shownDigits = 15
		// Subtraction moves the noise up: 100.1 - 100 is 0.0999999999999943. So a formula's result
		// that is this close to a number of so few digits is that number.
		fewDigits = 9
		closeness = 1e-12
	)
	if x != math.Trunc(x) {
		short := rounded(x, 'e', fewDigits-1)
		switch {
		case computed && math.Abs(short-x) <= closeness*math.Abs(x):
			x = short
		case math.Abs(x) < 1:
			x = rounded(x, 'f', shownDigits)
		default:
			x = rounded(x, 'e', shownDigits-1)
		}
	}
	if x == 0 {
		return "0" // never -0
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

func rounded(x float64, form byte, places int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, form, places, 64), 64) // what was just written can be read
	return x
}
