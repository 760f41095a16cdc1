package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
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
	err := w.read(w.tabParts[i], r.readTab)
	return &r.tab, err
}

type tabReader struct {
	*Workbook
	tab   Tab
	at    Place // of the cell read last
	value []byte
}

func (r *tabReader) readTab(decoder *xml.Decoder) error {
	return eachTag(decoder, "worksheet", func(tag xml.StartElement) error {
		switch tag.Name.Local {
		case "row":
			return r.startRow(attribute(tag, "r"))
		case "c":
			return r.readCell(decoder, tag)
		case "mergeCell":
			return r.addMerge(attribute(tag, "ref"))
		}
		return nil
	})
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
