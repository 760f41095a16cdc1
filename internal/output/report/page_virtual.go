package report

import (
	"encoding/json"
	"fmt"
	"html/template"
	"slices"

	"github.com/cspc-lang/cspc/internal/util/wording"
)

// mostPlainCells is about what a browser lays out in a blink. A fragment gives a larger table as data, of which its host draws the part in sight.
const mostPlainCells = 4_000

// A browser scrolls about ten million pixels each way, and a fragment must be quick to send.
const (
	mostVirtualRows    = 250_000
	mostVirtualColumns = 20_000
	mostVirtualCells   = 2_000_000
)

// A virtualTable is a table as data. The VS Code extension's table-data.ts reads it.
type virtualTable struct {
	Grid    bool `json:"grid"`
	Labels  int  `json:"labels"`
	Columns int  `json:"columns"`
	// Cells go row by row, headings first. Each is a place in Texts and Classes, since most of a grid's values repeat.
	Cells      []int    `json:"cells"`
	Texts      []string `json:"texts"`
	Classes    []int    `json:"classes"` // places in ClassNames
	ClassNames []string `json:"classNames"`
}

func (t table) isLarge() bool { return t.rows*len(t.headings) > mostPlainCells }

// virtual returns the table as JSON, and a remark if that leaves some of it out.
func (t tableWriter) virtual() (data template.HTML, remark string) {
	type entry struct{ text, class string }
	columns := min(len(t.headings), mostVirtualColumns)
	rows := min(t.rows, mostVirtualRows, mostVirtualCells/columns)
	v := virtualTable{Grid: t.isGrid, Labels: t.labels, Columns: columns, Cells: make([]int, 0, (rows+1)*columns)}
	places := map[entry]int{}
	for row := headingRow; row < rows; row++ {
		for column := range columns {
			text, class := t.cell(row, column)
			place, seen := places[entry{text, class}]
			if !seen {
				place = len(v.Texts)
				places[entry{text, class}] = place
				if !slices.Contains(v.ClassNames, class) {
					v.ClassNames = append(v.ClassNames, class)
				}
				v.Texts, v.Classes = append(v.Texts, text), append(v.Classes, slices.Index(v.ClassNames, class))
			}
			v.Cells = append(v.Cells, place)
		}
	}
	var parts []string
	if rows < t.rows {
		parts = append(parts, fmt.Sprintf("%s of %s rows", wording.Thousands(rows), wording.Thousands(t.rows)))
	}
	if columns < len(t.headings) {
		parts = append(parts, fmt.Sprintf("%s of %s columns", wording.Thousands(columns-t.labels), wording.Thousands(len(t.headings)-t.labels)))
	}
	if parts != nil {
		remark = "These are the first " + wording.List(parts, "and") + ". An export has them all."
	}
	text, _ := json.Marshal(v) // which escapes <, > and &, so that it can stand in HTML as it is
	return template.HTML(text), remark
}
