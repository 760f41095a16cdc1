package unroll

import (
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

// alike converts scalars, in place, to one type: truth values, integers, decimals with as many places, or
// members of one enum. The result has that type; it is known if all are, and variable if any is.
// Each value is written at its place in at, or else at the last.
func (u *unroller) alike(values []value, at ...ast.Expr) value {
	like := value{kind: kindTruth, known: true}
	var within *enum
	var words, numbers, untyped, misfit bool
	for i := range values {
		switch v := &values[i]; {
		case v.kind == kindMember:
			if within == nil && (!numbers || len(values) == 2 && !values[0].variable) {
				within = v.enum()
			}
		case v.numeric():
			numbers = numbers || !v.origin().maySpell() && !v.nowhere()
		case v.symbolic():
			words = true
		case v.kind == kindAny:
			untyped = true
		}
	}
	if within == nil && words && !numbers && !readTogether(values) {
		within = u.enumOfWords(values, at[0])
		if within == nil {
			return unknown(kindWord, values...)
		}
	}
	for i := range values {
		v, place := &values[i], at[min(i, len(at)-1)]
		switch {
		case within != nil:
			*v = u.member(*v, within, place)
			like.kind, like.ref, misfit = kindMember, within, misfit || v.kind == kindAny
		case v.kind == kindDecimal:
			u.noteLongDecimal(*v)
			like.kind, like.places = kindDecimal, max(like.places, v.places)
		case v.kind != kindTruth:
			if v.kind != kindInteger {
				*v = u.number(*v, place)
				untyped = untyped || !v.known
			}
			if v.kind == kindDecimal {
				like.kind, like.places = kindDecimal, max(like.places, v.places)
			} else if like.kind == kindTruth {
				like.kind = kindInteger
			}
		}
		like.known, like.variable = like.known && v.known, like.variable || v.variable
	}
	if untyped && within == nil || misfit {
		return unknown(kindAny, like)
	}
	if like.kind == kindDecimal && like.known {
		for i := range values {
			values[i] = u.rescaled(values[i], like.places, at[min(i, len(at)-1)])
			like.known = like.known && values[i].known
		}
	}
	return like
}

const eachItemHelp = "pick one item with `[i]`, or go through them all, as in `sum(list)` or `count(x != y for x in list)`"

// number returns v as an integer or a decimal.
func (u *unroller) number(v value, at ast.Expr) value {
	switch v.kind {
	case kindInteger, kindDecimal:
		return v
	case kindTruth:
		v.kind = kindInteger
		return v
	case kindMember, kindWord:
		if read, ok := v.reading(); ok {
			v.origin().usedAs = read.kind
			return u.number(read, at)
		}
		help := "members take no arithmetic; `ord(m)` is a member's position, from 1"
		if v.kind == kindMember {
			help += ", and `" + v.enum().Name + "[ord(m) + 1]` is the next member"
		}
		return u.noNumber(v, at, help)
	case kindList:
		return u.noNumber(v, at, eachItemHelp)
	case kindSet, kindInterval:
		return u.noNumber(v, at, "to test whether a value is among these, use `in`")
	case kindInfinity:
		return u.noNumber(v, at, "`inf` can only end a range or be compared with")
	case kindWildcard:
		return u.noNumber(v, at, "`_` stands only in the rows of a table")
	default:
		return u.noNumber(v, at, "")
	}
}

func (u *unroller) noNumber(v value, at ast.Expr, help string) value {
	return unknown(kindInteger, u.mismatch(v, at, aNumber, help))
}

// integral returns v as an integer.
func (u *unroller) integral(v value, at ast.Expr) value {
	if v.kind == kindInteger {
		return v
	}
	v = u.number(v, at).whole()
	if v.kind == kindDecimal && (v.known || v.variable) {
		u.mismatch(v, at, "an integer", "")
	}
	if v.kind == kindDecimal {
		return value{kind: kindInteger}
	}
	return v
}

// What a mismatch says is wanted, where that decides its help.
const (
	aNumber     = "a number"
	aCollection = "a range, a set or a list"
	aTruthValue = "a truth value"
)

// WantedTruth reports whether a diagnostic says that something else stands where a truth value must.
func WantedTruth(d diag.Diagnostic) bool {
	return d.Code == codeType && strings.HasPrefix(d.Message, "expected "+aTruthValue)
}

// truthOf returns v as a truth value.
func (u *unroller) truthOf(v value, at ast.Expr) value {
	if v.kind == kindTruth {
		return v
	}
	if cell, ok := u.cellAsTruth(v); ok {
		return cell
	}
	help := ""
	switch {
	case v.kind == kindAny && u.undefinedInSolution(v):
		return truth(false)
	case v.kind == kindInteger || v.kind == kindDecimal:
		if v.nowhere() {
			return u.test(ground.False, nil)
		}
		help = "a number is never a truth value: compare it, as in `x != 0`"
		if call, ok := at.(*ast.Call); ok && call.Func.Text == "cumulative" {
			help = "`cumulative` is the greatest need at any moment: give it a capacity, as in `cumulative(...) <= 4`"
		}
	case v.kind == kindMember:
		help = "compare it with a member, as in `x == m`; to count those that are m, write `count(x == m for x in list)`"
	case v.kind == kindList:
		help = "combine its items with `all(...)` or `any(...)`"
	}
	return unknown(kindTruth, u.mismatch(v, at, aTruthValue, help))
}
