package unroll

import (
	"fmt"

	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

const (
	comparisonHelp = "multiply the other side of the comparison instead"
	roundHelp      = "cut long decimals short with `round`, as in `round(w, 6)`"
)

// quotientHelp says what to write for a decimal quotient with a variable divisor.
func (u *unroller) quotientHelp() string {
	if _, inObjective := u.stmt.(*ast.Objective); inObjective {
		return "for a ratio as the objective, divide integers and scale them for the precision that you need, as in `1000 * a / b`"
	}
	return comparisonHelp
}

// inexactHelp says what to write for a quotient that no decimal holds.
func (u *unroller) inexactHelp() string {
	switch u.stmt.(type) {
	case *ast.Objective:
		return "leave the division out, which changes no optimum, or round a constant factor, as in `round(1.0 / 3, 6) * x`"
	case *ast.Constraint:
		return comparisonHelp + ", or round a constant, as in `round(1.0 / 3, 6)`"
	}
	return "round it, as in `round(1.0 / 3, 6)`, or where it is compared, " + comparisonHelp
}

// noteLongDecimal remembers the constant with the most places in the current statement, if it has enough to cause an overflow.
func (u *unroller) noteLongDecimal(v value) {
	const usualPlaces = 6
	if v.places <= usualPlaces || !v.constant() || u.stmt == nil || u.longDecimals[u.stmt.Span()].places >= v.places {
		return
	}
	if u.longDecimals == nil {
		u.longDecimals = map[diag.Span]value{}
	}
	u.longDecimals[u.stmt.Span()] = v
}

// blameLongDecimal explains an overflow by the longest decimal of some statements, if they have a long one.
func (u *unroller) blameLongDecimal(problem diag.Diagnostic, statements ...diag.Span) diag.Diagnostic {
	var longest value
	for _, statement := range statements {
		if v := u.longDecimals[statement]; v.places > longest.places {
			longest = v
		}
	}
	if !longest.known {
		return problem
	}
	problem.Message += fmt.Sprintf(", because %s has %d decimal places, and every other number is scaled to as many", longest.text(u.model), longest.places)
	problem.Help = roundHelp
	return u.traced(problem, longest)
}
