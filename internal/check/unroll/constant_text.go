package unroll

import (
	"strings"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

// Literal spells the whole value of a param, enum, domain or table, so that it can stand in the model in place of its data.
// Members are quoted, as those from data must be.
func (o *Output) Literal(symbol *resolve.Symbol) string {
	v, w := o.values[symbol.Index], literalWriter{}
	dimensions := 0
	if param, ok := symbol.Stmt.(*ast.Param); ok {
		dimensions = len(param.Indices)
	}
	w.value(v, v.braced() && dimensions == 0, false)
	return w.text.String()
}

type literalWriter struct {
	text      strings.Builder
	lineStart int
}

func (w *literalWriter) value(v value, braces, row bool) {
	switch {
	case v.kind == kindList:
		brackets := "[]"
		if braces {
			brackets = "{}"
		} else if row && v.len() > 1 {
			brackets = "()"
		}
		w.items(brackets, v.len(), func(i int64) {
			item := v.stored(i)
			w.value(item, !braces && item.braced(), braces)
		})
	case v.kind == kindSet && v.set().kind == kindInteger:
		w.text.WriteString("{" + strings.Trim(v.set().domain.String(), "{}") + "}")
	case v.kind == kindSet:
		var members []value
		for n := range v.set().domain.Values() {
			members = append(members, v.set().item(n))
		}
		w.items("{}", int64(len(members)), func(i int64) { w.value(members[i], false, false) })
	case v.symbolic():
		w.text.WriteString(wording.Quote(v.memberName()))
	default:
		w.text.WriteString(v.text(nil))
	}
}

func (w *literalWriter) items(brackets string, n int64, write func(i int64)) {
	const lineLength = 80
	w.text.WriteByte(brackets[0])
	for i := range n {
		if i > 0 && w.text.Len()-w.lineStart > lineLength {
			w.text.WriteString(",\n")
			w.lineStart = w.text.Len()
		} else if i > 0 {
			w.text.WriteString(", ")
		}
		write(i)
	}
	w.text.WriteByte(brackets[1])
}
