package data

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/formats/xlsx"
	"github.com/cspc-lang/cspc/internal/syntax/lex"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/slab"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/diag"
)

var fieldKinds = [...]fieldKind{xlsx.Text: textField, xlsx.Number: numberField, xlsx.Error: errorField, xlsx.Unsaved: unsavedField}

// A tabRow is a row of a tab that is not blank.
type tabRow struct {
	number int32 // from 0
	fields record
}

// readTab makes records of a tab, and a text for their spans to be in, so that an error can show its row.
func (s *Sheet) readTab(b *Book, i int) error {
	tab, err := b.workbook.Tab(i)
	if err != nil {
		return cannotRead(b.file, err)
	}
	room := b.workbook.MostCells()
	rows := tabRows(tab.Cells, &room)
	fillMerges(rows, tab.Merges, &room)
	content, fits := layOut(rows, b.scale)
	if room < 0 || !fits {
		return cannotRead(b.file, fmt.Errorf("the tab %s is larger than the limit of %s cells or %s MiB; %s",
			quote(b.Tabs[i]), wording.Thousands(b.workbook.MostCells()), wording.Thousands(b.scale.FileBytes()>>20), limits.Help))
	}
	s.File = &diag.File{Name: b.file.Name, Tab: b.Tabs[i], Text: content}
	s.splits = []*split{newSplit(content, 0, func(yield func(record) bool) {
		for _, row := range rows {
			if !yield(row.fields) {
				return
			}
		}
	})}
	return nil
}

// tabRows makes each row as wide as the widest, as an export does. It takes their cells from room, and returns nothing if that runs out.
func tabRows(cells []xlsx.Cell, room *int64) (rows []tabRow) {
	width := 0
	for _, cell := range cells {
		width = max(width, int(cell.Column)+1)
	}
	var storage slab.Of[field]
	for _, cell := range cells {
		content := strings.TrimFunc(cell.Text, lex.Blank)
		if content == "" {
			continue
		}
		if len(rows) == 0 || rows[len(rows)-1].number != cell.Row {
			*room -= int64(width)
			if *room < 0 {
				return nil
			}
			rows = append(slab.Doubled(rows), tabRow{cell.Row, storage.Make(width)})
		}
		rows[len(rows)-1].fields[cell.Column] = field{text: content, kind: fieldKinds[cell.Kind]}
	}
	return rows
}

// fillMerges repeats each merged cell over what it covers, in the rows that are not otherwise blank.
func fillMerges(rows []tabRow, merges []xlsx.Merge, room *int64) {
	*room += *room / 2 // merges cover no cell twice, unless the file is damaged
	for _, merge := range merges {
		top, found := slices.BinarySearchFunc(rows, merge.First.Row, func(r tabRow, number int32) int { return cmp.Compare(r.number, number) })
		if !found || int(merge.First.Column) >= len(rows[top].fields) {
			continue
		}
		shown := rows[top].fields[merge.First.Column]
		for i := top; i < len(rows) && rows[i].number <= merge.Last.Row && shown.text != "" && *room >= 0; i++ {
			for column := merge.First.Column; column <= merge.Last.Column && int(column) < len(rows[i].fields); column++ {
				shown.fromAbove, shown.fromLeft = i > top, column > merge.First.Column
				rows[i].fields[column] = shown
			}
			*room -= int64(max(1, min(int(merge.Last.Column-merge.First.Column), len(rows[i].fields))))
		}
	}
}

// layOut writes the rows as diag.File.Tab describes, and gives the fields their spans.
func layOut(rows []tabRow, scale limits.Scale) (content string, fits bool) {
	var out strings.Builder
	oneLine := strings.NewReplacer("\t", " ", "\n", " ", "\r", " ")
	line := int32(0)
	for _, row := range rows {
		out.WriteString(strings.Repeat("\n", int(row.number-line)))
		line = row.number
		for place := range row.fields {
			if place > 0 {
				out.WriteByte('\t')
			}
			f, start := &row.fields[place], out.Len()
			if !f.fromLeft {
				out.WriteString(oneLine.Replace(f.text))
			}
			if int64(out.Len()) > scale.FileBytes() {
				return "", false
			}
			f.span = span(start, out.Len())
		}
	}
	return out.String(), true
}
