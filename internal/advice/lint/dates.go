package lint

import (
	"fmt"
	"strings"
	"time"

	"github.com/cspc-lang/cspc/lang/ast"
	"github.com/cspc-lang/cspc/lang/diag"
)

var unquotedDate = Rule{
	Code: "unquoted-date", Severity: diag.Warning, check: checkUnquotedDates, needs: tree,
	Summary: "A date is written without quotes, and so is a subtraction.",
	Doc: "`2027-02-01` is the number 2024. A date is a string, and `day` turns it into a number. " +
		"Without a leading zero, as in `2027-12-24`, the subtraction may be meant, and this is only information.",
	Example: Example{Model: "var start in 0..30_000\nconstraint start >= 2027-02-01\n"},
}

func checkUnquotedDates(p *pass) {
	visit := func(node ast.Node) bool {
		chain, ok := node.(*ast.Chain)
		for i := 0; ok && i+2 < len(chain.Operands); i++ {
			parts := chain.Operands[i : i+3]
			if date := dateIn(parts); date != "" && chain.Ops[i] == ast.Sub && chain.Ops[i+1] == ast.Sub {
				d := p.report(diag.Span{Start: parts[0].Span().Start, End: parts[2].Span().End}, "this is a subtraction, not a date")
				d.Help = fmt.Sprintf("write `day(%q)`", date)
				if !strings.Contains(date, "-0") {
					d.Severity, d.Message = diag.Info, "this is a subtraction, although it looks like a date"
				}
			}
		}
		return true
	}
	for _, statement := range p.loaded.Whole.Statements {
		ast.Inspect(statement, visit)
	}
}

// dateIn returns the date that a year, a month and a day spell, if they are written with all their digits.
func dateIn(parts []ast.Expr) string {
	const firstYear, lastYear = 1970, 2099
	var fields []string
	for _, part := range parts {
		number, ok := part.(*ast.Int)
		if !ok {
			return ""
		}
		digits := number.Span().End - number.Span().Start
		fields = append(fields, fmt.Sprintf("%0*d", digits, number.Value))
	}
	text := strings.Join(fields, "-")
	date, err := time.Parse(time.DateOnly, text)
	if err != nil || date.Year() < firstYear || date.Year() > lastYear {
		return ""
	}
	return text
}
