package unroll

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/formats/data"
	"github.com/cspc-lang/cspc/lang/ast"
)

// A sheetCall is a call of csv or sheet, with its arguments worked out.
type sheetCall struct {
	*ast.Call
	path, tab string
	query     data.Query
	blank     value
	key       *ast.Option
}

func sheetForm(call *ast.Call) (fixed int, help string) {
	if call.Func.Text == "sheet" {
		return 2, "call it as `sheet(\"file.xlsx\", \"tab\", \"heading\", ...)`"
	}
	return 1, "call it as `csv(\"file.csv\", \"heading\", ...)`"
}

// sheetArguments reports false if they are at fault, or unknown.
func (u *unroller) sheetArguments(call *ast.Call) (c sheetCall, known bool) {
	fixed, form := sheetForm(call)
	if len(call.Args) < fixed {
		u.fail(call, codeArguments, form, "`%s` needs the name of %s", call.Func.Text, [...]string{1: "a file", 2: "a file and of a tab"}[fixed])
		return c, false
	}
	c.Call, known = call, true
	text := func(e ast.Expr) string {
		content, ok := u.text(e, form)
		known = known && ok
		return content
	}
	c.path = text(call.Args[0])
	if fixed == 2 {
		c.tab = text(call.Args[1])
	}
	for _, heading := range call.Args[fixed:] {
		c.query.Headings = append(c.query.Headings, text(heading))
	}
	for i, option := range call.Options {
		switch {
		case slices.ContainsFunc(call.Options[:i], func(earlier *ast.Option) bool { return earlier.Name == option.Name }):
			u.fail(option, codeArguments, "", "`%s` is given twice", option.Name)
			known = false
		case option.Name == resolve.KeyOption:
			c.key, c.query.Key = option, text(option.Value)
		case option.Name == resolve.BlankOption:
			c.blank, c.query.Blanks = u.blankValue(option.Value), true
			c.query.BlankIsFalse = c.blank.kind == kindTruth && c.blank.n == 0
			c.query.Lists = c.blank.kind == kindList
			known = known && c.blank.known
		default:
			u.fail(option, codeArguments, "the options are `key: \"heading\"` and `blank: value`", "`%s` has no option `%s`", call.Func.Text, option.Name)
			known = false
		}
	}
	return c, known
}

func (u *unroller) blankValue(e ast.Expr) value {
	var v value
	if _, makesMembers := u.stmt.(*ast.Enum); makesMembers {
		v = u.asText(func() value { return u.eval(e) })
	} else {
		v = u.eval(e)
	}
	v = u.needConstant(v, e, "the value of an empty cell", "")
	if v.collection() && (v.kind != kindList || v.braced() || v.len() > 0) {
		return u.mismatch(v, e, "a number, a truth value, a member, `_` or `[]`", "")
	}
	return v
}

// text evaluates the name of a file, a tab or a heading.
func (u *unroller) text(e ast.Expr, form string) (content string, known bool) {
	if literal, ok := e.(*ast.String); ok {
		return literal.Value, true
	}
	v := u.needConstant(u.asText(func() value { return u.eval(e) }), e, "the name of a file, a tab or a heading", "")
	switch from := v.origin(); {
	case v.kind == kindAny || !v.known && v.symbolic():
		return "", false
	case v.symbolic():
		return v.memberName(), true
	case from.maySpell() && from.names != nil:
		return from.names.text, true
	}
	u.report(u.traced(u.problem(e, codeType, form, "the file and the headings are written as strings"), v))
	return "", false
}

func (u *unroller) asText(evaluate func() value) value {
	u.inText++
	defer func() { u.inText-- }()
	return evaluate()
}
