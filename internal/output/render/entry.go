package render

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// AppendEntry appends the keys of an entry, without the braces around them: its label, its place and its bindings.
// Of two loops with one name, the inner one is shown.
func AppendEntry(text []byte, model *ground.Model, instance ground.Instance) []byte {
	statement := instance.Statement
	label, at := "null", model.At(statement.Node.Span())
	if statement.Label != "" {
		label = wording.Quote(statement.Label)
	}
	start := at.File.Position(at.Span.Start)
	text = fmt.Appendf(text, `"label":%s,"file":%s,"line":%d,"column":%d,"bindings":`, label, wording.Quote(at.File.Name), start.Line, start.Column)
	var visible []int
	for i, name := range statement.LoopNames {
		if !slices.Contains(statement.LoopNames[i+1:], name) {
			visible = append(visible, i)
		}
	}
	return AppendObject(text, len(visible), func(i int) string { return statement.LoopNames[visible[i]] }, func(text []byte, i int) []byte {
		return append(text, instance.Bindings[visible[i]].JSON()...)
	})
}
