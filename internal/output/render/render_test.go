package render

import (
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/lang/diag"
)

func marked(text, mark string) string {
	start := int32(strings.Index(text, mark))
	var out strings.Builder
	at := diag.Location{File: &diag.File{Name: "m.csp", Text: text}, Span: diag.Span{Start: start, End: start + int32(len(mark))}}
	Diagnostic(&out, Style{}, diag.Diagnostic{Location: at, Severity: diag.Error, Code: "c", Message: "m", Help: "h"})
	return out.String()
}

func TestMarkStandsUnderItsText(t *testing.T) {
	for _, c := range []struct{ text, mark, want string }{
		{"a\r\n\t漢字 e\u0301 bad\r\n", "bad", "m.csp:2:8: error[c]: m\n 2 |     漢字 e\u0301 bad\n   |            ^^^\n   = help: h\n\n"},
		{"x \x1b[2J y\nz", "y\nz", "m.csp:1:8: error[c]: m\n 1 | x \ufffd[2J y\n   |        ^\n   = help: h\n\n"},
		{"", "", "m.csp:1:1: error[c]: m\n   = help: h\n\n"},
	} {
		if got := marked(c.text, c.mark); got != c.want {
			t.Errorf("got\n%s\nwant\n%s", got, c.want)
		}
	}
}

func TestLongLineIsCut(t *testing.T) {
	lines := strings.Split(marked(strings.Repeat("é,", 50_000)+"bad"+strings.Repeat(",é", 50_000), "bad"), "\n")
	before, _, _ := strings.Cut(lines[1], "bad")
	if Width(lines[1]) > 100 || Width(before) != strings.Index(lines[2], "^^^") {
		t.Errorf("got\n%s\n%s", lines[1], lines[2])
	}
}
