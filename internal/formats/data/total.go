package data

import (
	"math/big"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/lang/diag"
)

// totalLabels are what spreadsheets call the row that adds up the others.
var totalLabels = []string{"total", "totals", "grand total", "sum", "totale", "totaal", "summe", "gesamt", "somme", "suma"}

// totalsLeftOut returns what to say if the row read last is called a total and does add up a column, and otherwise nil.
// Read as data, it would count everything twice. A row that is only called a total gets a remark of its own.
func (r *tableReader) totalsLeftOut() *diag.Diagnostic {
	last := slices.Clone(r.latest)
	place := slices.IndexFunc(last, func(f field) bool { return slices.Contains(totalLabels, strings.TrimSuffix(Fold(f.text), ":")) })
	if place < 0 || len(r.errors) >= maxErrors { // which may have ended the reading early
		return nil
	}
	label := last[place]
	switch addsUp, member := r.addsUp(last), r.isMember(label.text); {
	case addsUp && member:
		r.fail(last.span(), codeAmbiguous, "this row is the total of those above it, but "+quote(label.text)+" is also a member",
			"remove the row if it is a total, and otherwise move it up")
	case addsUp:
		r.remark(diag.Info, label.span, codeTotals, "this row is the total of those above it, and is left out", "if it is data, move it up")
		return &r.warnings[len(r.warnings)-1]
	case !member:
		r.remark(diag.Info, label.span, codeTotals, "this row is read as data: it is called "+quote(label.text)+", but is not the sum of two or more above it",
			"if it is a total, remove it or mend its sums")
	}
	return nil
}

// addsUp reports whether some number in the last row is the sum of the several above it.
func (r *tableReader) addsUp(last record) bool {
	sums, rows := make([]big.Rat, len(last)), 0
	for row := range r.rows {
		for i := range min(len(row), len(last)) {
			sums[i].Add(&sums[i], numberIn(row[i]))
		}
		rows++
	}
	for i, f := range last {
		total := numberIn(f)
		if rows > 2 && total.Sign() != 0 && sums[i].Cmp(total.Add(total, total)) == 0 {
			return true
		}
	}
	return false
}

// withoutLastRow returns the header of the same table, less a row.
func (h *header) withoutLastRow() *header {
	kept, shorter := h.firstRow+h.rowCount()-1, *h.split
	shorter.window = h.window[:min(kept, len(h.window))]
	shorter.records = func(yield func(record) bool) {
		count := 0
		for row := range h.records {
			count++
			if count > kept || !yield(row) {
				return
			}
		}
	}
	other := *h
	other.split = &shorter
	return &other
}

// numberIn returns 0 for a field that is no number.
func numberIn(f field) *big.Rat {
	cell, _, err := parseCell(f)
	if err != nil || cell.Kind != Number && cell.Reading != Amount && cell.Reading != Time {
		return new(big.Rat)
	}
	return new(big.Rat).SetFrac(big.NewInt(cell.Int), new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(cell.Places)), nil))
}
