package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// RequireOne fails unless exactly one name is shown, since that is all that CSV holds.
func RequireOne(shown []string) error {
	if len(shown) == 1 {
		return nil
	}
	return fmt.Errorf("CSV holds one variable or output, and there are %d to show: %s", len(shown), wording.Few(shown, 10))
}

// WriteCSV writes the one thing that is shown, with its labels. Without a solution it writes nothing.
func (d *Document) WriteCSV(w io.Writer) error {
	if d.solution == nil {
		return nil
	}
	names := make([]string, len(d.shown))
	for i, a := range d.shown {
		names[i] = a.Name
	}
	if err := RequireOne(names); err != nil {
		return err
	}
	array, _ := d.variableIn(d.shown[0]) // a copy of a grid gets the variable's name, so that it can be read back
	t, out := tableOf(array), csv.NewWriter(w)
	record := make([]string, len(t.headings))
	for row := headingRow; row < t.rows; row++ {
		for column, cell := range t.headings {
			if row != headingRow {
				cell = t.at(row, column)
			}
			record[column] = csvText(cell)
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// writeCSVFile is WriteCSV with the byte order mark without which Excel misreads all but ASCII.
func (d *Document) writeCSVFile(w io.Writer) error {
	var text bytes.Buffer
	if err := d.WriteCSV(&text); err != nil {
		return err
	}
	mark := ""
	if bytes.ContainsFunc(text.Bytes(), func(r rune) bool { return r > unicode.MaxASCII }) {
		mark = "\ufeff"
	}
	_, err := io.Copy(w, io.MultiReader(strings.NewReader(mark), &text))
	return err
}

// TextMark stands before text that a spreadsheet would otherwise run as a formula.
const TextMark = "'"

func csvText(cell ground.Cell) string {
	if start := strings.TrimLeft(cell.Text, " "); start != "" && strings.ContainsRune("=+-@\t\r\n", rune(start[0])) {
		return TextMark + cell.Text
	}
	return cell.String()
}
