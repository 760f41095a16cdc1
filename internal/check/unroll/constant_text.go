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

// asUsed returns a cell as what its uses took it for, since a literal has only one reading.
func (v value) asUsed() value {
	from := v.origin()
	if from == nil {
		return v
	}
	read, readable := v.reading()
	switch {
	case from.usedAs == kindMember && from.names != nil:
		v.kind = kindWord
	case readable && from.usedAs != kindAny:
		return read
	case v.kind == kindInteger && (v.n == 0 || v.n == 1) && (from.usedAs == kindTruth || from.sheet != nil && from.sheet.truths):
		v.kind = kindTruth
	}
	return v
}

// OnlyText reports whether a param holds the name of a file, a tab or a heading, which no model without sheets can.
func (o *Output) OnlyText(symbol *resolve.Symbol) bool {
	v := o.values[symbol.Index]
	for v.kind == kindList && v.known && v.len() > 0 {
		v = v.stored(0)
	}
	return symbol.Text && v.kind == kindWord && v.known && len(v.origin().names.members) == 0
}

type literalWriter struct {
	text      strings.Builder
	lineStart int
}

func (w *literalWriter) value(v value, braces, row bool) {
	v = v.asUsed()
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
