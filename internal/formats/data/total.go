package data

import (
	"math/big"
	"slices"
	"strings"
)

// totalLabels are what spreadsheets call the row that adds up the others.
var totalLabels = []string{"total", "totals", "grand total", "sum", "totale", "totaal", "summe", "gesamt", "somme", "suma"}

// checkTotals refuses a last row that is called a total and does add up a column. Read as data, it would count everything twice.
func (r *tableReader) checkTotals(last record) {
	isLabel := func(f field) bool { return slices.Contains(totalLabels, strings.TrimSuffix(Fold(f.text), ":")) }
	if !slices.ContainsFunc(last, isLabel) {
		return
	}
	sums, rows := make([]big.Rat, len(last)), 0
	for row := range r.rows {
		for i := range min(len(row), len(last)) {
			sums[i].Add(&sums[i], numberIn(row[i]))
		}
		rows++
	}
	for i, f := range last {
		if total := numberIn(f); rows > 2 && total.Sign() != 0 && sums[i].Cmp(total.Add(total, total)) == 0 {
			r.fail(last.span(), codeAmbiguous, "this row is the total of those above it", "remove it, or it would be read as one more row")
			return
		}
	}
}

// numberIn returns 0 for a field that is no number.
func numberIn(f field) *big.Rat {
	cell, _, err := parseCell(f)
	if err != nil || cell.Kind != Number && cell.Reading != Amount && cell.Reading != Time {
		return new(big.Rat)
	}
	return new(big.Rat).SetFrac(big.NewInt(cell.Int), new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(cell.Places)), nil))
}
