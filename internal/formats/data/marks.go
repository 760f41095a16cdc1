package data

import (
	"fmt"
	"strings"
)

// notations is what a table's cells have shown of how it writes numbers, and the cells that wait for that.
type notations struct {
	seen      [doubtfulComma + 1]bool
	thousands map[columnMark]bool // the marks that some cell of a column plainly has between its thousands
	doubtful  []doubtfulCell
}

type columnMark struct {
	place int
	mark  string
}

// A doubtfulCell is one such as 1,234, which has been read as a decimal so far.
type doubtfulCell struct {
	*Value
	columnMark
}

func (n *notations) noteNotation(cell *Value, shown notation, place int) {
	n.seen[shown] = true
	switch {
	case shown == doubtfulComma:
		n.doubtful = append(n.doubtful, doubtfulCell{cell, columnMark{place, ","}})
	case shown == doubtfulPoint:
		n.doubtful = append(n.doubtful, doubtfulCell{cell, columnMark{place, "."}})
	case shown == decimalPoint && strings.Contains(cell.Text, ","):
		n.noteThousands(columnMark{place, ","})
	case shown == decimalComma && strings.Contains(cell.Text, "."):
		n.noteThousands(columnMark{place, "."})
	}
}

func (n *notations) noteThousands(at columnMark) {
	if n.thousands == nil {
		n.thousands = map[columnMark]bool{}
	}
	n.thousands[at] = true
}

// settleMarks reads a doubtful cell as thousands if its column has such as 1,250.50, and otherwise refuses it.
// Only a point passes for a decimal point, and not where decimal commas are the custom.
func (r *tableReader) settleMarks() {
	commasAreDecimal := r.seen[decimalComma] || r.separator == ';' && !r.seen[decimalPoint]
	for _, cell := range r.doubtful {
		whole := strings.Replace(cell.Text, cell.mark, "", 1)
		switch {
		case r.thousands[cell.columnMark]:
			number, _, _ := parseCell(field{text: whole}) // a few digits always fit
			cell.Int, cell.Places = number.Int, number.Places
		case cell.mark == "," || commasAreDecimal:
			r.fail(cell.Span, codeAmbiguous,
				fmt.Sprintf("`%s` is ambiguous: the `%s` may separate thousands or decimals", cell.Text, cell.mark),
				fmt.Sprintf("write `%s` for the whole number, or `%s0` for the decimal", whole, cell.Text))
		}
	}
}
