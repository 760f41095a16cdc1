package unroll

import (
	"time"

	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/lang/ast"
)

// isDate reports whether a string is fit for `day`, and so need not be a member of any enum.
func isDate(text string) bool {
	_, err := time.Parse(time.DateOnly, text)
	return err == nil
}

const dateHelp = "write year, month and day, as in `day(\"2027-01-04\")`"

// day evaluates day("2027-01-04").
func (u *unroller) day(e *ast.Call) value {
	at := e.Args[0]
	if literal, ok := at.(*ast.String); ok {
		return u.notedDay(u.dayNumber(literal.Value, value{}, at))
	}
	return u.notedDay(u.dayOf(u.needConstant(u.eval(at), at, "the argument of `day`", ""), at))
}

// dayOf reads a constant as a date.
func (u *unroller) dayOf(v value, at ast.Expr) value {
	if read, ok := v.reading(); ok && v.origin().datum.Reading == data.Date {
		return read
	}
	switch {
	case v.kind == kindInteger && v.origin().maySpell() && v.origin().datum != nil && v.origin().datum.Reading == data.Date:
		return v // a cell's date, which has been read as its day already
	case mayBeSerial(v):
		return unknown(kindInteger, u.mismatch(v, at, "a date", serialHelp))
	case v.kind != kindWord && v.kind != kindMember:
		return unknown(kindInteger, u.mismatch(v, at, "a date in quotes", dateHelp))
	case !v.known:
		return value{kind: kindInteger}
	case v.kind == kindMember:
		if date := v.enum().asCells()[v.n-1]; date.Reading == data.Date {
			return integer(date.Int)
		}
		return u.dayNumber(v.enum().Members[v.n-1], v, at)
	}
	return u.dayNumber(v.origin().names.text, v, at)
}

func (u *unroller) dayNumber(text string, source value, at ast.Expr) value {
	const secondsPerDay = 24 * 60 * 60
	date, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return unknownAs(kindInteger, u.raise(u.traced(u.problem(at, codeArgumentValue, dateHelp, "%q is not a date", text), source)))
	}
	return integer(date.Unix() / secondsPerDay)
}

func (u *unroller) weekday(e *ast.Call) value {
	const week, daysSinceMonday = 7, 3 // on day 0, a Thursday
	at := e.Args[0]
	d := u.needConstant(u.eval(at), at, "the argument of `weekday`", "for a variable day from 1970 on, write `(d + 3) % 7 + 1`")
	if d.symbolic() {
		d = u.dayOf(d, at)
	}
	if mayBeSerial(d) {
		u.usedAsDates(d.origin().sheet, d.n)
	}
	d = u.integral(d, at)
	if !d.known {
		return value{kind: kindInteger}
	}
	return integer((d.n%week+week+daysSinceMonday)%week + 1)
}
