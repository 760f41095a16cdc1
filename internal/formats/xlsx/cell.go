package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A storedCell is a cell as the XML has it.
type storedCell struct {
	kind, style       string
	value, formula    string
	valued, isFormula bool
}

// readContent reads up to the end of a cell.
func (r *tabReader) readContent(decoder *xml.Decoder, cell *storedCell) error {
	for {
		token, err := decoder.RawToken()
		if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			r.value = r.value[:0]
			if token.Name.Local == "is" {
				cell.valued = true
				if cell.value, err = richText(decoder); err != nil {
					return err
				}
			}
		case xml.CharData:
			r.value = append(r.value, token...)
		case xml.EndElement:
			switch token.Name.Local {
			case "v":
				cell.value, cell.valued = string(r.value), len(r.value) > 0 || cell.kind == "str"
			case "f":
				cell.formula, cell.isFormula = string(r.value), true
			case "c":
				return nil
			}
		}
	}
}

func (r *tabReader) interpret(stored storedCell) (Cell, error) {
	switch {
	case !stored.valued && stored.isFormula:
		return Cell{Kind: Unsaved, Text: "=" + stored.formula}, nil
	case !stored.valued:
		return Cell{}, nil
	}
	switch stored.kind {
	case "s":
		i, err := strconv.Atoi(strings.TrimSpace(stored.value))
		if err != nil || i < 0 || i >= len(r.strings) {
			return Cell{}, errors.New("a cell refers to a text that it lacks")
		}
		return Cell{Text: r.strings[i]}, nil
	case "inlineStr":
		return Cell{Text: stored.value}, nil
	case "str":
		return Cell{Text: unescape(stored.value)}, nil
	case "e":
		return Cell{Kind: Error, Text: stored.value}, nil
	case "b":
		return Cell{Text: strings.ToUpper(strconv.FormatBool(stored.value == "1" || stored.value == "true"))}, nil
	case "d":
		return Cell{Text: isoMoment(stored.value, r.formatOf(stored))}, nil
	}
	return r.number(stored)
}

func (r *tabReader) formatOf(stored storedCell) format {
	if style, err := strconv.Atoi(stored.style); err == nil && style >= 0 && style < len(r.formats) {
		return r.formats[style]
	}
	return format{}
}

func (r *tabReader) number(stored storedCell) (Cell, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(stored.value), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return Cell{}, fmt.Errorf("%.20q is no number", stored.value)
	}
	f := r.formatOf(stored)
	if f.date || f.clock {
		if spelt, ok := r.moment(x, f); ok {
			return Cell{Text: spelt}, nil
		}
	}
	spelt := stored.value // a long integer keeps the digits that a float64 would lose
	if spelt == "" || strings.Trim(spelt, "0123456789") != "" {
		spelt = decimal(x, stored.isFormula)
	}
	if x >= 0 && x == math.Trunc(x) && len(spelt) < f.digits {
		spelt = strings.Repeat("0", f.digits-len(spelt)) + spelt
	}
	return Cell{Kind: Number, Text: spelt}, nil
}

// isoMoment spells a date or a time that is stored in ISO 8601, as the strict form of the format has it.
func isoMoment(iso string, f format) string {
	date, timeOfDay, both := strings.Cut(strings.TrimSuffix(iso, "Z"), "T")
	if !both && strings.Contains(date, ":") {
		date, timeOfDay = "", date
	}
	timeOfDay, _, _ = strings.Cut(timeOfDay, ".")
	if len(timeOfDay) == len("08:30:00") {
		timeOfDay = strings.TrimSuffix(timeOfDay, ":00")
	}
	switch {
	case timeOfDay != "" && (date == "" || f.clock && !f.date):
		return timeOfDay
	case timeOfDay == "" || timeOfDay == "00:00" || f.date && !f.clock:
		return date
	}
	return date + " " + timeOfDay
}
