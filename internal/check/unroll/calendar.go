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

// day evaluates day("2027-01-04").
func (u *unroller) day(e *ast.Call) value {
	const secondsPerDay = 24 * 60 * 60
	const help = "write year, month and day, as in `day(\"2027-01-04\")`"
	at := e.Args[0]
	var v value
	var text string
	if literal, ok := at.(*ast.String); ok {
		text = literal.Value
	} else {
		v = u.needConstant(u.eval(at), at, "the argument of `day`", "")
		if read, ok := v.reading(); ok && v.origin().datum.Reading == data.Date {
			return read
		}
		switch {
		case v.kind == kindInteger && v.origin().maySpell() && v.origin().datum != nil && v.origin().datum.Reading == data.Date:
			return v // a cell's date, which has been read as its day already
		case v.kind != kindWord && v.kind != kindMember:
			return unknown(kindInteger, u.mismatch(v, at, "a date in quotes", help))
		case !v.known:
			return value{kind: kindInteger}
		case v.kind == kindMember:
			if date := v.enum().asCells()[v.n-1]; date.Reading == data.Date {
				return integer(date.Int)
			}
			text = v.enum().Members[v.n-1]
		default:
			text = v.origin().names.text
		}
	}
	date, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return unknownAs(kindInteger, u.raise(u.traced(u.problem(at, codeArgumentValue, help, "%q is not a date", text), v)))
	}
	return integer(date.Unix() / secondsPerDay)
}

func (u *unroller) weekday(e *ast.Call) value {
	const week, daysSinceMonday = 7, 3 // on day 0, a Thursday
	at := e.Args[0]
	d := u.integral(u.constantNumber(e, at, "for a variable day from 1970 on, write `(d + 3) % 7 + 1`"), at)
	if !d.known {
		return value{kind: kindInteger}
	}
	return integer((d.n%week+week+daysSinceMonday)%week + 1)
}
