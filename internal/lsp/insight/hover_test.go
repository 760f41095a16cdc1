package insight

import (
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/lsp/document"
	"github.com/cspc-lang/cspc/lang/diag"
)

func TestAHoverSaysWhenMoreIsToCome(t *testing.T) {
	file := &diag.File{Name: "model.csp", Text: "param most = 3\nvar x in 0..most\nconstraint x > 0\nprefer x == 2\n"}
	syntax := document.Parse(t.Context(), file, nil)
	for _, word := range []string{"most", "x", "constraint", "prefer"} {
		for _, pending := range []bool{true, false} {
			paragraphs, _ := View{File: file, Pending: pending}.Hover(t.Context(), syntax, int32(strings.Index(file.Text, word)))
			if slices.Contains(paragraphs, "*Still analysing…*") != pending {
				t.Errorf("on %s, pending %v: got %q", word, pending, paragraphs)
			}
		}
	}
}
