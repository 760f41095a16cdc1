package unroll

import (
	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

const (
	codeSerial = "date-serial"
	serialHelp = "format it as dates in the spreadsheet; a model counts days from 1970, and a spreadsheet from 1900"
)

// A calendar is the dates that a model has met, by which to tell whether a column of numbers is meant as dates too.
type calendar struct {
	days    data.Days
	serials []serialColumn
}

type serialColumn struct {
	data.SerialColumn
	in source
}

func (u *unroller) notedDay(v value) value {
	if v.known {
		u.days.Add(v.n)
	}
	return v
}

func (u *unroller) noteSerials(table *data.Table, in source) {
	for _, column := range table.Serials {
		u.serials = append(u.serials, serialColumn{column, in})
	}
}

// usedAsDates notes that a number from a sheet is taken for a day, and so the columns that it may be from.
func (u *unroller) usedAsDates(sheet *sheetOrigin, serial int64) {
	var used data.Days
	day, _ := data.DayOfSerial(serial)
	used.Add(day)
	for i := range u.serials {
		if column := &u.serials[i]; column.in.sheet == sheet && column.Days.Near(used) {
			column.Dated = true
		}
	}
}

// warnOfSerials points out the columns of numbers that are dates by their own look, or would fall among the model's
// dates. If it has no others, but shows dates or asks for their weekdays, they can only come from such a column.
func (u *unroller) warnOfSerials() {
	if len(u.serials) == 0 {
		return
	}
	onlySerials := false
	if u.days.Empty() {
		u.eachBuiltinCall(func(call *ast.Call) {
			onlySerials = onlySerials || call.Func.Text == "date" || call.Func.Text == "weekday"
		})
	}
	// A model without dates may be right to work in serials throughout.
	severity := diag.Info
	if onlySerials || !u.days.Empty() {
		severity = diag.Warning
	}
	for _, column := range u.serials {
		if column.Dated || !column.Round && (onlySerials || column.Days.Near(u.days)) {
			u.warn(diag.Diagnostic{
				Location: diag.Location{File: column.in.file, Span: column.At}, Severity: severity, Code: codeSerial, Help: serialHelp,
				Message: "this column is read as plain numbers, but looks like dates that have lost their format",
			}, column.in.at)
		}
	}
}

// mayBeSerial reports whether a value is a plain number from a sheet that may be a date without its format.
func mayBeSerial(v value) bool {
	from := v.origin()
	_, plausible := data.DayOfSerial(v.n)
	return plausible && v.kind == kindInteger && v.constant() && from != nil && from.sheet != nil && from.datum != nil && from.datum.Kind == data.Number
}
