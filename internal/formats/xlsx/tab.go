package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/cspc-lang/cspc/internal/util/slab"
)

// The size of the largest tab that the format allows.
const (
	mostRows    = 1 << 20
	mostColumns = 1 << 14
)

// bytesPerCell is about the least XML that a cell takes, which makes a limit on bytes one on cells.
const bytesPerCell = 24

var errTooLarge = errors.New("too large")

// A Kind is a sort of Cell.
type Kind uint8

// The kinds of cell.
const (
	Text    Kind = iota // as typed; also a date, a time, TRUE or FALSE
	Number              // with a decimal point, and no other mark
	Error               // such as #DIV/0!
	Unsaved             // a formula without a value; Text is the formula
)

// A Place is a row and a column, both counted from 0.
type Place struct{ Row, Column int32 }

// A Cell is one that is not empty.
type Cell struct {
	Place
	Kind Kind
	Text string
}

// A Merge is a rectangle of cells that is shown as its first.
type Merge struct{ First, Last Place }

// A Tab is a worksheet.
type Tab struct {
	Cells  []Cell // row after row
	Merges []Merge
}

// MostCells is how many cells a tab may have.
func (w *Workbook) MostCells() int64 { return w.scale.FileBytes() / bytesPerCell }

// Tab reads the tab that is Tabs[i].
func (w *Workbook) Tab(i int) (*Tab, error) {
	r := tabReader{Workbook: w, at: Place{Row: -1}}
	return &r.tab, w.read(w.tabParts[i], r.readTab)
}

type tabReader struct {
	*Workbook
	tab   Tab
	at    Place // of the cell read last
	value []byte
}

func (r *tabReader) readTab(decoder *xml.Decoder) error {
	for {
		token, err := decoder.RawToken()
		if err != nil {
			return err
		}
		switch tag := token.(type) {
		case xml.StartElement:
			switch tag.Name.Local {
			case "row":
				err = r.startRow(attribute(tag, "r"))
			case "c":
				err = r.readCell(decoder, tag)
			case "mergeCell":
				err = r.addMerge(attribute(tag, "ref"))
			}
			if err != nil {
				return err
			}
		case xml.EndElement:
			if tag.Name.Local == "worksheet" {
				return nil
			}
		}
	}
}

func (r *tabReader) startRow(number string) error {
	r.at = Place{Row: r.at.Row + 1, Column: -1}
	if number == "" {
		return nil
	}
	first, err := parsePlace("A" + number)
	r.at.Row = first.Row
	return err
}

func (r *tabReader) addMerge(reference string) error {
	from, to, found := strings.Cut(reference, ":")
	if !found {
		return nil
	}
	first, firstErr := parsePlace(from)
	last, lastErr := parsePlace(to)
	r.tab.Merges = append(r.tab.Merges, Merge{first, last})
	return errors.Join(firstErr, lastErr)
}

// parsePlace reads a name such as C7.
func parsePlace(name string) (Place, error) {
	column, letters := 0, 0
	for ; letters < len(name) && name[letters]-'A' < 26 && column <= mostColumns; letters++ {
		column = 26*column + int(name[letters]-'A') + 1
	}
	row, err := strconv.Atoi(name[letters:])
	if err != nil || row < 1 || row > mostRows || column < 1 || column > mostColumns {
		return Place{}, fmt.Errorf("%.20q is no cell", name)
	}
	return Place{int32(row - 1), int32(column - 1)}, nil
}

// A storedCell is a cell as the XML has it.
type storedCell struct {
	kind, style       string
	value, formula    string
	valued, isFormula bool
}

func (r *tabReader) readCell(decoder *xml.Decoder, tag xml.StartElement) (err error) {
	r.at.Column++
	if name := attribute(tag, "r"); name != "" {
		if r.at, err = parsePlace(name); err != nil {
			return err
		}
	}
	stored := storedCell{kind: attribute(tag, "t"), style: attribute(tag, "s")}
	if err := r.readContent(decoder, &stored); err != nil {
		return err
	}
	cell, err := r.interpret(stored)
	if err != nil || cell.Text == "" {
		return err
	}
	cell.Place = r.at
	switch cells := r.tab.Cells; {
	case cell.Row < 0 || cell.Row >= mostRows || cell.Column >= mostColumns:
		return errors.New("a cell lies outside its tab")
	case len(cells) > 0 && !cells[len(cells)-1].before(cell.Place):
		return errors.New("its cells are out of order")
	case int64(len(cells)) >= r.MostCells():
		return errTooLarge
	}
	r.tab.Cells = append(slab.Doubled(r.tab.Cells), cell)
	return nil
}

func (p Place) before(q Place) bool { return p.Row < q.Row || p.Row == q.Row && p.Column < q.Column }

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
