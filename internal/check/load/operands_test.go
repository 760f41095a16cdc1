package load_test

import (
	"fmt"
	"testing"
)

// Users put any kind of value anywhere, and must get a model or a diagnostic for it.
func TestEveryKindOfOperand(t *testing.T) {
	const prelude = "enum E = {red, green}\nvar x in 1..2\nvar b in bool\nvar c in E\nvar r in real\nvar a[1..2] in 1..2\n"
	operands := []string{
		"1", "1.5", "true", "red", `"red"`, "inf", "_", "missing", "x", "b", "c", "r", "1 / (x - 1)",
		"[]", "[1, 2]", "[[1, 2]]", "a", "E", "{1, 2}", "{x}", "1..2", "0.5..1.5", "1..x", "x..inf", "red..c",
		"[[1], [2]][x]", "[1..2, 1..x][x]", `["red", "green"][x]`,
	}
	forms := []string{
		"%s in %s", "%s not in %s", "[%s] in %s", "(%s, x) in %s", "x in [%s, %s]", "x in %s..%s",
		"%s == %s", "%s < %s", "%s and %s", "%s + %s > 0", "%s * %s > 0", "%s / %s > 0", "%s[%s] == 1",
		"distance(%s, %s) > 0", "min(%s, %s) > 0", "abs(%s) in %s", "ord(%s) == len(%s)", "sum(%s) == count(%s)",
		"alldifferent(%s) or not %s", "(if b then %s else %s) == 1", "sum(%s for i in %s) > 0",
	}
	for _, form := range forms {
		t.Run(form, func(t *testing.T) {
			for _, left := range operands {
				for _, right := range operands {
					checkResult(t, prelude+"constraint "+fmt.Sprintf(form, "("+left+")", "("+right+")"), "")
				}
			}
		})
	}
}
