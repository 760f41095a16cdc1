package resolve

import "github.com/cspc-lang/cspc/lang/ast"

// The options of csv and sheet.
const (
	KeyOption   = "key"
	BlankOption = "blank"
)

const sheetDoc = "One column gives a plain list. As the value of a param with index sets, its rows and columns are matched by their labels. " +
	"The options are key: \"heading\", the column of the labels, and blank: value, what an empty cell stands for."

// ReadsSheet reports whether a built-in function is one of the two that read a sheet.
func ReadsSheet(function string) bool { return function == "csv" || function == "sheet" }

// SheetCall returns e if it is a call of the built-in csv or sheet, and otherwise nil.
func (n *Names) SheetCall(e ast.Node) *ast.Call {
	if call, ok := e.(*ast.Call); ok && ReadsSheet(call.Func.Text) && n.Of(call.Func) == nil {
		return call
	}
	return nil
}

// sheetArguments resolves what names a file, a tab or a heading. A string there is no use of a member that is spelt alike.
func (r *resolver) sheetArguments(call *ast.Call) {
	text := func(e ast.Expr) {
		if _, literal := e.(*ast.String); !literal {
			r.expr(e)
			r.markText(e)
		}
	}
	for _, arg := range call.Args {
		text(arg)
	}
	for _, option := range call.Options {
		if option.Name == BlankOption {
			r.expr(option.Value)
		} else {
			text(option.Value)
		}
	}
}

// markText marks the params that a text is made from.
func (r *resolver) markText(e ast.Expr) {
	ast.Inspect(e, func(node ast.Node) bool {
		name, ok := node.(*ast.Name)
		if !ok {
			return true
		}
		if symbol := r.names.Of(name); symbol != nil && symbol.Kind == Param && !symbol.Text {
			symbol.Text = true
			r.markText(symbol.Stmt.(*ast.Param).Value)
		}
		return false
	})
}
