package text

import (
	"strings"

	"github.com/cspc-lang/cspc/lang/diag"
)

// Apply makes edits that are in order and apart.
func Apply(source string, edits []diag.Edit) string {
	var result strings.Builder
	var at int32
	for _, edit := range edits {
		result.WriteString(source[at:edit.Span.Start])
		result.WriteString(edit.Text)
		at = edit.Span.End
	}
	return result.String() + source[at:]
}
