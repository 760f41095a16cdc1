package data

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/lang/diag"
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

func (c doubtfulCell) whole() string { return strings.Replace(c.Text, c.mark, "", 1) }

func (c doubtfulCell) help() string {
	return fmt.Sprintf("write `%s` for the whole number, or `%s0` for the decimal", c.whole(), c.Text)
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
	// A workbook's numbers say nothing of its custom, and one that is stored as text may have come from anywhere.
	commasAreDecimal = commasAreDecimal || r.file.Tab != "" && !r.seen[decimalPoint]
	looked := r.seen[decimalPoint]
	for _, cell := range r.doubtful {
		switch {
		case r.thousands[cell.columnMark]:
			number, _, _ := parseCell(field{text: cell.whole()}) // a few digits always fit
			cell.Int, cell.Places = number.Int, number.Places
		case cell.mark == "," || commasAreDecimal:
			r.fail(cell.Span, codeAmbiguous,
				fmt.Sprintf("`%s` is ambiguous: the `%s` may separate thousands or decimals", cell.Text, cell.mark), cell.help())
		case !looked:
			looked = true
			if r.hasDecimalComma() {
				r.remark(diag.Info, cell.Span, codeLayout, fmt.Sprintf("`%s` is read as a decimal, but other columns have decimal commas", cell.Text), cell.help())
			}
		}
	}
}

// hasDecimalComma reports whether one of the first rows has one, in any column.
func (r *tableReader) hasDecimalComma() bool {
	return slices.ContainsFunc(slices.Concat(r.below()...), func(f field) bool {
		_, shown, _ := parseCell(f)
		return shown == decimalComma
	})
}
